/* Takes a lock with fcntl(), and makes sure that it is on the file that bears the name. */
#include "sim/system/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

/* A holder may have replaced the file between our opening and our locking it. */
static bool still_named(int descriptor, const char *path)
{
    struct stat opened, named;
    return fstat(descriptor, &opened) == 0 && stat(path, &named) == 0 &&
           opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

static lock_outcome outcome_of(int cause)
{
    if (cause == EACCES || cause == EAGAIN)
        return LOCK_BUSY;
    return cause == ENOLCK || cause == ENOSYS || cause == EOPNOTSUPP ? LOCK_UNSUPPORTED
                                                                     : LOCK_FAILED;
}

static file_lock take(const char *path, bool for_writing, int command)
{
    const int flags = for_writing ? O_RDWR | O_CREAT | O_NOFOLLOW : O_RDONLY | O_NONBLOCK;
    file_lock lock = {LOCK_FAILED, open(path, flags | O_CLOEXEC, 0666), false};
    if (lock.descriptor < 0)
        return lock;

    struct flock whole = {.l_type = for_writing ? F_WRLCK : F_RDLCK, .l_whence = SEEK_SET};
    if (fcntl(lock.descriptor, command, &whole) == 0)
        lock.outcome = still_named(lock.descriptor, path) ? LOCK_HELD : LOCK_BUSY;
    else
        lock.outcome = outcome_of(errno);
    if (lock.outcome == LOCK_HELD || lock.outcome == LOCK_UNSUPPORTED)
        return lock;

    const int cause = errno;
    lock.by_reader = fcntl(lock.descriptor, F_GETLK, &whole) == 0 && whole.l_type == F_RDLCK;
    close(lock.descriptor);
    lock.descriptor = -1;
    errno = cause;
    return lock;
}

file_lock lock_open(const char *path, bool for_writing)
{
    return take(path, for_writing, F_SETLK);
}

file_lock lock_wait(const char *path, bool for_writing)
{
    file_lock lock = {.outcome = LOCK_BUSY};
    while (lock.outcome == LOCK_BUSY)
        lock = take(path, for_writing, F_SETLKW);
    return lock;
}

void lock_release(file_lock *lock)
{
    if (lock->descriptor >= 0)
        close(lock->descriptor);
    lock->descriptor = -1;
}
