/* Enters what the cores report of their handshake messages into the record's mishaps. */
#ifndef SIM_CORE_MISHAPS_H
#define SIM_CORE_MISHAPS_H

#include "sim/engine/record.h"

typedef struct core_witness core_witness;

typedef struct {
    run_record *record;
    core_witness *witnesses; /* one for each node; null without attackers */
} core_mishaps;

/* A node at the moment of a report. */
typedef struct {
    uint32_t node;
    const tinyake_node *core;
    ticks now, boot;
} reporter;

core_mishaps core_mishaps_open(run_record *record);
void core_mishaps_close(core_mishaps *self);

/* The node boots or begins a stage at this time. For TICKS_NEVER, it loses power. */
void core_mishaps_restart(core_mishaps *self, uint32_t node, ticks start);

/* Only with attackers: for every frame that a node sends, to tell it from theirs. */
void core_mishaps_vouch(core_mishaps *self, uint32_t node, const tinyake_frame *frame, ticks now);

void core_mishaps_add(core_mishaps *self, const reporter *at, const tinyake_outcome *outcome);

#endif
