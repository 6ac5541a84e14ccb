/* Loads what a study names: each trace, gain file, KGC folder and so on once, for all its runs. */
#ifndef SIM_INPUTS_H
#define SIM_INPUTS_H

#include "sim/input/formats/gain_file.h"
#include "sim/input/formats/link_file.h"
#include "sim/input/formats/position_file.h"
#include "sim/kgc/folder.h"
#include "sim/mote/cost.h"
#include "sim/scenario/study.h"

typedef enum {
    INPUT_POSITIONS,
    INPUT_GAINS,
    INPUT_LINKS,
    INPUT_NOISE,
    INPUT_COST,
    INPUT_KGC,
} input_kind;

typedef struct {
    kgc_folder folder;
    tinyake_identity identities[NODES_MAX];
    bool loaded[NODES_MAX];
} kgc_keys;

typedef struct input {
    struct input *next;
    input_kind kind;
    const char *name;   /* as the scenario has it */
    const char *path;   /* absolute; null if it is not a file */
    char sha256[65];    /* of the file; for a KGC folder, of its public key */
    size_t point;       /* the first that names it */
    uint32_t channel;   /* radio.channel at that point */
    bool is_by_channel; /* a noise trace that is loaded anew for each channel */
    input_notes *notes;
    const struct input *placed_by; /* for a file of links: the positions that it was read with */
    union {
        position_table positions;
        gain_table gains;
        link_trace links;
        radio_noise *noise;
        cost_profile cost;
        kgc_keys *keys;
    } as;
} input;

typedef struct {
    const study *study;
    arena memory;
    input *first, *last; /* in order of loading */
    void *index;         /* for tsearch() */
} input_store;

/* Returns the input that a key names at a point, loading it if need be. Null on failure. */
const input *inputs_load(input_store *store, input_kind kind, size_t point, problem *error);

/* Makes sure that a loaded KGC folder has yielded the keys of these nodes. */
bool inputs_load_identities(kgc_keys *keys, const id_list *nodes, origin at, problem *error);

void inputs_free(input_store *store);

const char *inputs_noun(input_kind kind);

#endif
