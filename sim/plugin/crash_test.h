/* Tries a user's scheme before any run relies on it. The handshakes take place in a process of
 * their own and between guarded buffers, so that a crash, an endless loop or a write out of bounds
 * becomes a message that names the scheme's mistake. */
#ifndef SIM_CRASH_TEST_H
#define SIM_CRASH_TEST_H

#include "sim/mote/setup.h"

/* False if the scheme cannot be run. If it can, but gave no pair a key, `warning` says why;
 * otherwise its message is empty. No other thread may be running. */
bool crash_test_run(problem *warning, const scheme_setup *scheme, const crypto_backend *backend,
                    origin at, problem *error);

#endif
