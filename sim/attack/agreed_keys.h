/* From ephemeral keys and recorded frames to the keys that nodes agreed on. */
#ifndef SIM_AGREED_KEYS_H
#define SIM_AGREED_KEYS_H

#include "sim/attack/knowledge.h"

void deduce_agreed_keys(knowledge *known, const run_record *record);

#endif
