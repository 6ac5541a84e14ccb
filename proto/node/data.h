/* Data: the application's frames, and the probes and answers that confirm keys. */
#ifndef TINYAKE_NODE_DATA_H
#define TINYAKE_NODE_DATA_H

#include "proto/node.h"

/* Takes the application's data, for a job to seal. */
tinyake_status tinyake_data_offer(tinyake_node *node, uint16_t peer, const uint8_t *data,
                                  size_t size);

/* Each returns the job to begin, if any. */
tinyake_job tinyake_data_begin_seal(tinyake_node *node);
tinyake_job tinyake_data_begin_open(tinyake_node *node, const tinyake_frame *frame);

/* Each is false if its job has failed. */
bool tinyake_data_seal(tinyake_node *node);
bool tinyake_data_open(tinyake_node *node);

/* Whether no Data frame is on its way out, and no probe is waiting to be sent or answered. */
bool tinyake_data_is_at_rest(const tinyake_node *node);

void tinyake_data_end(tinyake_node *node);

/* Hands over the sealed frame, if there is one. */
bool tinyake_data_take(tinyake_node *node, tinyake_frame *frame);

#endif
