/* Finds, checks and parses input files. */
#include "sim/plan/inputs.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "crypto/bytes.h"
#include "sim/input/encoding.h"
#include "sim/input/formats/noise_file.h"
#include "sim/input/gzip.h"
#include "sim/plan/cost_file.h"
#include "sim/plan/search_path.h"
#include "sim/scenario/builtin.h"
#include "sim/system/checksum.h"

#define MIB ((size_t)1 << 20)

static const struct {
    size_t field;
    const char *noun, *extension;
    size_t size_max;
} kinds[] = {
    [INPUT_POSITIONS] = {offsetof(scenario, topology.positions), "position file", "", 64 * MIB},
    [INPUT_GAINS] = {offsetof(scenario, topology.gains), "gain file", "", 1024 * MIB},
    [INPUT_LINKS] = {offsetof(scenario, topology.links), "file of measured links", "",
                     LINK_FILE_SIZE_MAX},
    [INPUT_NOISE] = {offsetof(scenario, radio.noise), "noise trace", ".txt", 128 * MIB},
    [INPUT_COST] = {offsetof(scenario, cost), "cost profile", "", DOCUMENT_SIZE_MAX},
    [INPUT_KGC] = {offsetof(scenario, kgc), "KGC folder", "", MIB},
};

const char *inputs_noun(input_kind kind)
{
    return kinds[kind].noun;
}

static const char *advice_for_missing(arena *owner, const input *wanted, const search_path *where)
{
    suggestion near = suggestion_for(wanted->name);
    for (const named_noise *noise = builtin_noises; wanted->kind == INPUT_NOISE && noise->name;
         noise++)
        suggestion_offer(&near, noise->name, noise->name);
    search_path_offer(&near, where, wanted->name);
    if (wanted->kind == INPUT_NOISE)
        return ARENA_FORMAT(owner,
                            ". tinyake-fetch-traces (in the sources, scripts/fetch-traces) "
                            "downloads the TinyOS traces: casino-lab, meyer-heavy and "
                            "TTX4-DemoNoiseTrace. The synthetic quiet and busy need no download%s",
                            near.text);
    if (wanted->kind == INPUT_LINKS)
        return ARENA_FORMAT(owner,
                            ". tinyake-fetch-traces (in the sources, scripts/fetch-traces) "
                            "downloads grenoble.k7.gz%s",
                            near.text);
    return wanted->kind == INPUT_COST && !*near.text ? cost_file_advice(owner, wanted->name)
                                                     : ARENA_FORMAT(owner, "%s", near.text);
}

static bool is_from_command_line(const study *self, const input *wanted)
{
    return study_layer(self, scenario_key_at(kinds[wanted->kind].field), wanted->point) ==
           LAYER_COMMAND_LINE;
}

/* What the file recorded says nothing about a file of the same name on the command line. */
static const input_pin *find_pin(const study *self, const input *wanted)
{
    for (size_t i = 0; i < self->pin_count && !is_from_command_line(self, wanted); i++)
        if (strcmp(self->pins[i].name, wanted->name) == 0)
            return &self->pins[i];
    return NULL;
}

static const char *locate(input_store *store, const input *wanted, const input_pin *pin, origin at,
                          problem *error)
{
    if (pin && pin->path && file_exists(pin->path))
        return pin->path;

    arena *owner = &store->memory;
    const search_path where =
        search_path_for(owner, store->study, is_from_command_line(store->study, wanted));
    const char *path = search_path_find(owner, &where, wanted->name, kinds[wanted->kind].extension);
    const bool absolute = wanted->name[0] == '/';
    if (!path)
        problem_report(error, PROBLEM_BAD_INPUT, at, "cannot find the %s \"%.300s\"%s%s%s",
                       kinds[wanted->kind].noun, wanted->name, absolute ? "" : " in ",
                       absolute ? "" : search_path_describe(owner, &where),
                       advice_for_missing(owner, wanted, &where));
    return path;
}

static bool take_checksum(input *item, const file_content *file, const input_pin *pin,
                          problem *error)
{
    if (!checksum_sha256(item->sha256, file->bytes, file->size, error))
        return false;
    if (pin && strcasecmp(pin->sha256, item->sha256) != 0)
        return BAD_INPUT(error, pin->at,
                         "%s has changed: its SHA-256 is not the one recorded here, so the result "
                         "would not repeat; remove this entry to use it anyway",
                         file->path);
    return true;
}

static bool open_kgc(input *item, arena *owner, const char *path, problem *error)
{
    kgc_keys *keys = ARENA_ARRAY(owner, kgc_keys, 1);
    const bool opened = kgc_folder_open(&keys->folder, path, error);
    item->as.keys = opened ? keys : NULL;
    return opened;
}

static bool parse(input *item, noise_trace *trace, arena *owner, const file_content *file,
                  problem *error)
{
    input_notes *notes = item->notes;
    const node_set *placed = item->placed_by ? &item->placed_by->as.positions.set : NULL;
    switch (item->kind) {
    case INPUT_POSITIONS:
        return position_file_parse(&item->as.positions, notes, owner, file, error);
    case INPUT_GAINS:
        return gain_file_parse(&item->as.gains, notes, owner, file, placed, error);
    case INPUT_LINKS:
        return link_file_parse(&item->as.links, notes, owner, file, placed, error);
    case INPUT_NOISE:
        return noise_file_read(trace, notes, file, item->channel, error);
    case INPUT_COST:
        return cost_file_parse(&item->as.cost, file, error);
    case INPUT_KGC:
        break;
    }
    return true;
}

static bool load_file(input_store *store, input *item, origin at, problem *error)
{
    arena *owner = &store->memory;
    const input_pin *pin = find_pin(store->study, item);
    const char *path = locate(store, item, pin, at, error);
    if (!path)
        return false;
    const char *absolute = arena_keep(owner, realpath(path, NULL));
    item->path = absolute ? absolute : path;

    if (item->kind == INPUT_KGC) {
        if (!open_kgc(item, owner, path, error))
            return false;
        path = arena_keep(owner, path_join(path, KGC_PUBLIC_FILE));
    }
    file_content file;
    noise_trace trace = {0};
    const size_t size_max = kinds[item->kind].size_max;
    const bool loaded =
        (item->kind == INPUT_LINKS ? gzip_read(&file, path, size_max, error)
                                   : encoding_read_text(&file, path, size_max, error)) &&
        take_checksum(item, &file, pin, error) && parse(item, &trace, owner, &file, error);
    free(file.bytes);
    if (loaded && item->kind == INPUT_NOISE) /* only now, with the room that its text took */
        item->as.noise = noise_file_make_noise(&trace);
    item->is_by_channel = trace.is_by_channel;
    free(trace.readings);
    memory_trim();
    return loaded;
}

/* False if the noise is in a file. */
static bool make_noise(input *item, quantity_or_name noise)
{
    if (!noise.name)
        item->as.noise = memory_require(noise_from_level(noise.quantity));
    else if (builtin_noise(noise.name))
        item->as.noise = memory_require(builtin_noise(noise.name)->make());
    return item->as.noise != NULL;
}

static int by_name(const void *a, const void *b)
{
    const input *left = a, *right = b;
    if (left->kind != right->kind)
        return (int)left->kind - (int)right->kind;
    const int order = strcmp(left->name, right->name);
    return order == 0 && (left->is_by_channel || right->is_by_channel)
               ? (int)left->channel - (int)right->channel
               : order;
}

/* The names in a file of links are turned into ids once. */
static bool check_names(const input *known, const input *placed_by, origin at, problem *error)
{
    const node_set *set = known->kind == INPUT_LINKS ? &known->as.links.set : &known->as.gains.set;
    return known->placed_by == placed_by || !set->by_name ||
           BAD_INPUT(error, at,
                     "%s has names in place of ids, so every point must use it with the same "
                     "position file",
                     known->name);
}

static const input *load(input_store *store, input_kind kind, size_t point, const input *placed_by,
                         problem *error)
{
    const setting named = study_setting(store->study, scenario_key_at(kinds[kind].field), point);
    const uint32_t channel =
        kind == INPUT_NOISE ? study_values(store->study, point).radio.channel : 0;
    const input wanted = {.kind = kind, .name = named.text, .channel = channel};
    const input *const *known = tfind(&wanted, &store->index, by_name);
    if (known)
        return check_names(*known, placed_by, named.at, error) ? *known : NULL;

    input *item = ARENA_ARRAY(&store->memory, input, 1);
    *item = (input){.kind = kind,
                    .name = named.text,
                    .point = point,
                    .channel = channel,
                    .placed_by = placed_by};
    item->notes = ARENA_ARRAY(&store->memory, input_notes, 1);
    *(store->last ? &store->last->next : &store->first) = item;
    store->last = item;
    memory_require(tsearch(item, &store->index, by_name));
    if (kind == INPUT_NOISE && make_noise(item, study_values(store->study, point).radio.noise))
        return item;
    return load_file(store, item, named.at, error) ? item : NULL;
}

const input *inputs_load(input_store *store, input_kind kind, size_t point, problem *error)
{
    const bool is_placed =
        (kind == INPUT_GAINS || kind == INPUT_LINKS) &&
        study_setting(store->study, SCENARIO_KEY(topology.positions), point).text;
    const input *positions = is_placed ? load(store, INPUT_POSITIONS, point, NULL, error) : NULL;
    return is_placed && !positions ? NULL : load(store, kind, point, positions, error);
}

bool inputs_load_identities(kgc_keys *keys, const id_list *nodes, origin at, problem *error)
{
    for (uint32_t i = 0; i < nodes->count; i++) {
        const uint16_t id = nodes->ids[i];
        if (keys->loaded[id])
            continue;
        if (!kgc_check_issued(&keys->folder, id, at, error))
            return false;
        keys->loaded[id] = true;
        if (!kgc_read_node(&keys->identities[id], &keys->folder, id, error))
            return false;
    }
    return true;
}

static void close_kgc(kgc_keys *keys)
{
    problem ignored; /* had the back end failed, a certificate would not have verified */
    host_crypto_close(&keys->folder.crypto, true, &ignored);
    for (uint32_t id = 0; id < NODES_MAX; id++)
        if (keys->loaded[id])
            tinyake_bytes_wipe(&keys->identities[id], sizeof keys->identities[id]);
}

void inputs_free(input_store *store)
{
    for (input *item = store->first; item; item = item->next) {
        tdelete(item, &store->index, by_name);
        if (item->kind == INPUT_NOISE)
            noise_free(item->as.noise);
        else if (item->kind == INPUT_KGC && item->as.keys)
            close_kgc(item->as.keys);
    }
    arena_free(&store->memory);
}
