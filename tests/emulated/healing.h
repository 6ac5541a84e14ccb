/* A link under protocol.admit: always that dies and heals, between a full image in the emulator and
 * a host node on OpenSSL. */
#ifndef TESTS_EMULATED_HEALING_H
#define TESTS_EMULATED_HEALING_H

#include "tests/emulated/board.h"

/* Runs the image for secp256r1. After the first key the host reboots, and all its rounds are lost.
 * Fails the test unless the two then get another key, and Data passes both ways under it. */
board_usage healing_run(void);

#endif
