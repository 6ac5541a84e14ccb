/* What POSIX does not provide. Each has a fallback for systems that lack the usual way, and
 * defining TINYAKE_FALLBACKS chooses those everywhere, so that they can be tested. */
#ifndef SIM_PLATFORM_H
#define SIM_PLATFORM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Notes argv[0], from which the program is found if the system does not say where it is. */
void platform_note_invocation(const char *name);

/* Absolute, and without links. Null if it is not known. The caller frees it. */
char *platform_program_path(void);

/* Those that this process may use: a batch system may grant only a few of a machine's. */
uint32_t platform_cores(void);

/* At most 256 bytes that are fit for keys. On failure, errno has the cause. */
bool platform_random(void *out, size_t size);

/* Where Linux's sysfs lists the devices. Null on other systems. */
const char *platform_sysfs(void);

#endif
