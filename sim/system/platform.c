/* Asks Linux where it can, and otherwise makes do with what every Unix has. */
#define _GNU_SOURCE /* for the CPUs that this process may use */

#include "sim/system/platform.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sim/system/files.h"
#include "sim/system/memory.h"

#if defined __linux__ && !defined TINYAKE_FALLBACKS
#define ON_LINUX 1
#else
#define ON_LINUX 0
#endif

static const char *invocation = "";

void platform_note_invocation(const char *name)
{
    invocation = name;
}

/* As the shell found it. */
static char *search_path(const char *name)
{
    const char *path = getenv("PATH");
    char *folders = memory_format("%s", path ? path : ""), *found = NULL;
    for (char *rest = folders; rest && !found;) {
        const char *folder = strsep(&rest, ":");
        char *candidate = path_join(*folder ? folder : ".", name);
        if (access(candidate, X_OK) == 0 && !folder_exists(candidate))
            found = realpath(candidate, NULL);
        free(candidate);
    }
    free(folders);
    return found;
}

char *platform_program_path(void)
{
    char *path = ON_LINUX ? realpath("/proc/self/exe", NULL) : NULL;
    if (path)
        return path;
    return strchr(invocation, '/') ? realpath(invocation, NULL) : search_path(invocation);
}

uint32_t platform_cores(void)
{
#if ON_LINUX
    cpu_set_t granted;
    if (sched_getaffinity(0, sizeof granted, &granted) == 0)
        return (uint32_t)CPU_COUNT(&granted);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (uint32_t)online : 1;
}

bool platform_random(void *out, size_t size)
{
#if ON_LINUX
    return getentropy(out, size) == 0;
#else
    const int source = open("/dev/urandom", O_RDONLY | O_CLOEXEC);
    if (source < 0)
        return false;
    const ssize_t got = read(source, out, size);
    const int cause = got < 0 ? errno : EIO;
    close(source);
    errno = cause;
    return got == (ssize_t)size;
#endif
}

const char *platform_sysfs(void)
{
    return ON_LINUX ? "/sys" : NULL;
}
