/* Commits and delivers a batch of new nodes. */
#include "sim/kgc/batch.h"

#include <stdlib.h>
#include <string.h>

#include "crypto/bytes.h"
#include "sim/kgc/serials.h"
#include "sim/system/files.h"
#include "sim/system/memory.h"

#define DRAFT_FOLDER KGC_BATCH_FOLDER FILE_PARTIAL_SUFFIX

static kgc_folder view_of(const kgc_folder *folder, const char *nodes_name)
{
    kgc_folder view = *folder;
    view.nodes_name = nodes_name;
    return view;
}

static const char *path_in(arena *owner, const kgc_folder *folder, const char *name)
{
    return arena_keep(owner, path_join(folder->path, name));
}

/* The files are on the disk before the new name is. */
static bool rename_batch(const kgc_folder *folder, const char *from, const char *to, problem *error)
{
    arena scratch = {0};
    const char *source = path_in(&scratch, folder, from);
    const bool renamed = folder_sync(source, error) &&
                         file_move(source, path_in(&scratch, folder, to), error) &&
                         folder_sync(folder->path, error);
    arena_free(&scratch);
    return renamed;
}

bool kgc_batch_discard(const kgc_folder *folder, problem *error)
{
    char *path = path_join(folder->path, DRAFT_FOLDER);
    const bool removed = folder_remove(path, error);
    free(path);
    return removed;
}

bool kgc_batch_begin(kgc_folder *draft, const kgc_folder *folder, problem *error)
{
    arena scratch = {0};
    *draft = view_of(folder, DRAFT_FOLDER);
    const bool begun =
        folder_create(path_in(&scratch, folder, KGC_NODES_FOLDER), KGC_FOLDER_MODE, error) &&
        kgc_batch_discard(folder, error) &&
        folder_create(path_in(&scratch, folder, DRAFT_FOLDER), KGC_FOLDER_MODE, error);
    arena_free(&scratch);
    return begun;
}

bool kgc_batch_commit(const kgc_folder *folder, problem *error)
{
    return rename_batch(folder, DRAFT_FOLDER, KGC_BATCH_FOLDER, error);
}

bool kgc_batch_is_pending(const kgc_folder *folder)
{
    char *path = path_join(folder->path, KGC_BATCH_FOLDER);
    const bool pending = folder_exists(path);
    free(path);
    return pending;
}

/* Whether the certificate is for a key that the folder already has. */
static bool certifies_key(const kgc_folder *folder, uint16_t id, const uint8_t *certificate)
{
    key_pair present;
    tinyake_point certified;
    problem unreadable;
    const bool fits = kgc_read_key(&present, folder, id, &unreadable) &&
                      tinyake_certificate_verify(&certified, &folder->crypto, &folder->public_key,
                                                 id, certificate) == TINYAKE_CERTIFICATE_VALID &&
                      memcmp(&certified, &present.public_key, sizeof certified) == 0;
    tinyake_bytes_wipe(&present, sizeof present);
    return fits;
}

/* The certificate goes first, so that every release sees its serial number as taken. It also stays
 * in the batch, by which a later delivery knows the node as the batch's own. */
static bool deliver_node(bool *delivered, const kgc_folder *folder, uint16_t id,
                         const uint8_t *certificate, const kgc_serials *serials, problem *error)
{
    const kgc_folder batch = view_of(folder, KGC_BATCH_FOLDER);
    const size_t size = tinyake_certificate_size(folder->crypto.suite);
    char *new_key = kgc_node_path(&batch, id, KGC_NODE_KEY);
    char *key = kgc_node_path(folder, id, KGC_NODE_KEY);
    char *path = kgc_node_path(folder, id, KGC_NODE_CERTIFICATE);
    const bool key_waits = file_exists(new_key) && !file_exists(key);
    uint8_t present[TINYAKE_CERTIFICATE_MAX];

    bool sound = true;
    if (file_exists(path)) {
        sound = kgc_read_certificate(present, folder, id, error);
        *delivered = sound && memcmp(present, certificate, size) == 0;
    } else if ((key_waits || certifies_key(folder, id, certificate)) &&
               !serials->held[tinyake_certificate_serial(certificate)]) {
        sound = *delivered = file_replace(path, KGC_PUBLIC_MODE, certificate, size, error);
    }
    sound = sound && (!*delivered || !key_waits || file_move(new_key, key, error));
    free(path);
    free(key);
    free(new_key);
    return sound;
}

bool kgc_batch_deliver(bool *delivered, const kgc_folder *folder, problem *error)
{
    if (!kgc_batch_is_pending(folder))
        return true;
    arena scratch = {0};
    const kgc_folder batch = view_of(folder, KGC_BATCH_FOLDER);
    const char *nodes_path = path_in(&scratch, folder, KGC_NODES_FOLDER);
    const id_list nodes = kgc_list_nodes(&batch);
    kgc_serials *old = ARENA_ARRAY(&scratch, kgc_serials, 1);
    kgc_serials *new = ARENA_ARRAY(&scratch, kgc_serials, 1);

    bool sound = kgc_read_serials(old, folder, error) && kgc_read_serials(new, &batch, error) &&
                 kgc_write_counter(folder, old->last > new->last ? old->last : new->last, error) &&
                 folder_create(nodes_path, KGC_FOLDER_MODE, error);
    for (uint32_t i = 0; sound && i < nodes.count; i++) {
        const uint16_t id = nodes.ids[i];
        uint8_t certificate[TINYAKE_CERTIFICATE_MAX];
        sound = kgc_read_certificate(certificate, &batch, id, error) &&
                deliver_node(&delivered[id], folder, id, certificate, old, error);
    }
    /* As a draft again, the batch ends in one step. */
    sound = sound && folder_sync(nodes_path, error) &&
            rename_batch(folder, KGC_BATCH_FOLDER, DRAFT_FOLDER, error) &&
            kgc_batch_discard(folder, error);
    free(nodes.ids);
    arena_free(&scratch);
    return sound;
}
