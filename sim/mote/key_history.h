/* Keeps the history of a run's keys. Events only say when to look: every byte is read from a node.
 */
#ifndef SIM_KEY_HISTORY_H
#define SIM_KEY_HISTORY_H

#include "sim/engine/record.h"

/* A node's keys of this stage. */
typedef struct {
    uint32_t latest; /* one more than the place of the newest in the history */
    uint64_t peers;  /* a bit for each id modulo 64, which spares most searches */
} key_chain;

typedef struct {
    run_record *record;
    key_chain *chains;
    uint32_t scored_count; /* the keys that there were at the scoring keep their places */
    bool is_confirmed;
    bool keeps_origins;
} key_history;

/* The core of a node, by index. Null while it is off. */
typedef const tinyake_node *key_history_reader(const void *context, uint32_t node);

/* Whether each of two nodes could open Data from the other. A core is null while it is off. */
bool keys_work(const tinyake_node *a, uint16_t a_id, const tinyake_node *b, uint16_t b_id);

void key_history_open(key_history *out, run_record *record, const tinyake_scheme *scheme,
                      region *owner);

/* For a job that has just been worked, if the history keeps origins. */
void key_history_note_origin(key_history *self, const tinyake_node *core);

void key_history_store(key_history *self, uint32_t node, const tinyake_node *core, uint16_t peer,
                       ticks now);
void key_history_delete(key_history *self, uint32_t node, uint16_t peer, ticks now);

/* The keys stay only after a node's last stage. */
void key_history_end_stage(key_history *self, uint32_t node, ticks now, bool is_last);
void key_history_power_off(key_history *self, uint32_t node, ticks now);

/* Drops the keys of past stages and lives. */
void key_history_forget(key_history *self);

/* Reads the keys by which pairs are scored. */
void key_history_score(key_history *self, key_history_reader *core_of, const void *context,
                       ticks now);

/* Notes which of those are still there and confirmed. Only the first call counts. */
void key_history_confirm(key_history *self, key_history_reader *core_of, const void *context);

/* Does that, and notes which pairs work. The nodes' tables tell
 * that unless the run has ended only because its stages have. */
void key_history_finish(key_history *self, key_history_reader *core_of, const void *context,
                        bool tables_tell);

/* Fills in the record's link_opens, from the nodes' tables as they are now. */
void key_history_find_open_links(run_record *record, key_history_reader *core_of,
                                 const void *context);

#endif
