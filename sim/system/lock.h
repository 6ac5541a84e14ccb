/* Opens a file under a POSIX record lock. Such a lock ends with its process however that ends, and
 * NFS carries it between hosts. It also ends if the process closes any descriptor of the file. */
#ifndef SIM_LOCK_H
#define SIM_LOCK_H

#include <stdbool.h>

typedef enum {
    LOCK_HELD,
    LOCK_UNSUPPORTED, /* the file is open, but its file system has no locks */
    LOCK_BUSY,
    LOCK_FAILED, /* errno says why */
} lock_outcome;

typedef struct {
    lock_outcome outcome;
    int descriptor; /* -1 if busy or failed */
    bool by_reader; /* if busy */
} file_lock;

/* Never waits. A writer is alone, makes the file if need be, and follows no link to it. */
file_lock lock_open(const char *path, bool for_writing);

/* The same, but it waits for its turn, and so is never busy. */
file_lock lock_wait(const char *path, bool for_writing);

/* Does nothing if the file is not open. */
void lock_release(file_lock *lock);

#endif
