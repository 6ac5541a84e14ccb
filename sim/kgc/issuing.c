/* Creates the KGC's keys, and the nodes'. */
#include "sim/kgc/issuing.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "crypto/bytes.h"
#include "crypto/openssl/backend.h"
#include "crypto/openssl/pem.h"
#include "sim/kgc/batch.h"
#include "sim/kgc/serials.h"
#include "sim/system/files.h"
#include "sim/system/memory.h"
#include "sim/system/platform.h"

/* The state is an errno. After a failure the bytes are a stand-in, and the key is thrown away. */
static void fill_from_system(void *state, uint8_t *out, size_t size)
{
    if (!platform_random(out, size)) {
        *(int *)state = errno;
        memset(out, 1, size);
    }
}

static bool generate(key_pair *out, const tinyake_crypto *crypto, problem *error)
{
    int cause = 0;
    authority_generate(out, crypto, &(tinyake_random){fill_from_system, &cause});
    return cause == 0 || FAILED(error, "the system's random source failed: %s", strerror(cause));
}

static bool write_key(const char *path, tinyake_suite suite, const tinyake_point *public_key,
                      const tinyake_scalar *secret, problem *error)
{
    char text[TINYAKE_PEM_MAX];
    const size_t size = tinyake_pem_write(text, suite, public_key, secret);
    const bool written =
        size > 0 ? file_create(path, secret ? KGC_PRIVATE_MODE : KGC_PUBLIC_MODE, text, size, error)
                 : FAILED(error, "OpenSSL could not encode the key for %s", path);
    tinyake_bytes_wipe(text, sizeof text);
    return written;
}

typedef struct {
    const char *folder, *private_key, *public_key, *settings;
    const char *draft; /* of the settings: written before the keys, and renamed after them */
} authority_paths;

/* Keys may only go if a stopped init has left them, so that they have never signed anything. */
static bool check_vacant(const authority_paths *paths, problem *error)
{
    if (file_exists(paths->settings))
        return BAD_INPUT(error, origin_of(paths->folder),
                         "a KGC already exists here, and its keys are never overwritten");
    const id_list nodes =
        kgc_list_nodes(&(kgc_folder){.path = paths->folder, .nodes_name = KGC_NODES_FOLDER});
    free(nodes.ids);
    return (!file_exists(paths->private_key) && !file_exists(paths->public_key)) ||
           (file_exists(paths->draft) && nodes.count == 0) ||
           BAD_INPUT(
               error, origin_of(paths->folder),
               "a KGC's key already exists here without its " KGC_SETTINGS_FILE
               ", and keys are never overwritten; restore that file, or remove " KGC_PRIVATE_FILE
               " and " KGC_PUBLIC_FILE " if they were never used");
}

static bool write_authority(const authority_paths *paths, const tinyake_crypto *crypto,
                            arena *scratch, problem *error)
{
    const tinyake_suite suite = crypto->suite;
    const char *settings =
        ARENA_FORMAT(scratch, "format: %d\ncurve: %s\ncompressed: %s\n", KGC_FORMAT,
                     tinyake_openssl_curve_name(suite.curve), suite.compressed ? "true" : "false");
    key_pair kgc;
    const bool written =
        generate(&kgc, crypto, error) &&
        folder_create(arena_keep(scratch, path_join(paths->folder, KGC_NODES_FOLDER)),
                      KGC_FOLDER_MODE, error) &&
        output_remove(paths->private_key, error) && output_remove(paths->public_key, error) &&
        file_replace(paths->draft, KGC_PUBLIC_MODE, settings, strlen(settings), error) &&
        folder_sync(paths->folder, error) &&
        write_key(paths->private_key, suite, &kgc.public_key, &kgc.secret, error) &&
        write_key(paths->public_key, suite, &kgc.public_key, NULL, error) &&
        file_move(paths->draft, paths->settings, error) && folder_sync(paths->folder, error);
    tinyake_bytes_wipe(&kgc, sizeof kgc);
    return written;
}

bool kgc_init(const char *path, tinyake_suite suite, problem *error)
{
    tinyake_crypto crypto;
    if (!host_crypto_open(&crypto, suite, error))
        return false;
    arena scratch = {0};
    const authority_paths paths = {
        .folder = path,
        .private_key = arena_keep(&scratch, path_join(path, KGC_PRIVATE_FILE)),
        .public_key = arena_keep(&scratch, path_join(path, KGC_PUBLIC_FILE)),
        .settings = arena_keep(&scratch, path_join(path, KGC_SETTINGS_FILE)),
        .draft = arena_keep(&scratch, path_join(path, KGC_SETTINGS_FILE FILE_PARTIAL_SUFFIX)),
    };
    /* The first check leaves no lock in a folder that is refused. */
    file_lock lock = {.descriptor = -1};
    const bool written = check_vacant(&paths, error) &&
                         folder_create(path, KGC_FOLDER_MODE, error) &&
                         kgc_lock_for_writing(&lock, path, error) && check_vacant(&paths, error) &&
                         write_authority(&paths, &crypto, &scratch, error);
    lock_release(&lock);
    arena_free(&scratch);
    return host_crypto_close(&crypto, written, error);
}

static bool check_kept_key(const kgc_folder *folder, uint16_t id, problem *error)
{
    key_pair node;
    const bool read = kgc_read_key(&node, folder, id, error);
    tinyake_bytes_wipe(&node, sizeof node);
    if (!read)
        problem_append(error, "; it has no certificate, so remove it and repeat the command");
    return read;
}

static bool check_new(uint32_t *kept_keys, const kgc_folder *folder, const id_list *wanted,
                      problem *error)
{
    const id_list taken = kgc_list_nodes(folder);
    bool clear = true;
    for (uint32_t i = 0; clear && i < taken.count; i++) {
        const uint16_t id = taken.ids[i];
        if (!id_list_find(wanted, id, NULL))
            continue;
        clear = kgc_is_uncertified(folder, id)
                    ? check_kept_key(folder, id, error)
                    : BAD_INPUT(error, origin_of(folder->path),
                                "node %u already exists, and keys are never overwritten; nothing "
                                "was issued",
                                id);
        *kept_keys += clear;
    }
    free(taken.ids);
    return clear;
}

static bool find_last_serial(uint32_t *last, const kgc_folder *folder, uint32_t needed,
                             problem *error)
{
    kgc_serials *serials = memory_array(1, sizeof *serials);
    const bool read = kgc_read_serials(serials, folder, error);
    *last = serials->last;
    free(serials);
    return read && (*last + needed <= KGC_SERIAL_MAX ||
                    BAD_INPUT(error, origin_of(folder->path),
                              "this KGC has only %u serial numbers left, and needs %u; nothing was "
                              "issued. No number is used twice, so more nodes need a new KGC",
                              KGC_SERIAL_MAX - *last, needed));
}

static bool issue_one(const kgc_folder *draft, const kgc_folder *folder, const key_pair *kgc,
                      uint16_t id, uint16_t serial, problem *error)
{
    const tinyake_suite suite = folder->crypto.suite;
    char *key_path = kgc_node_path(draft, id, KGC_NODE_KEY);
    char *certificate_path = kgc_node_path(draft, id, KGC_NODE_CERTIFICATE);
    tinyake_identity identity;
    key_pair node;

    bool issued = kgc_is_uncertified(folder, id)
                      ? kgc_read_key(&node, folder, id, error)
                      : generate(&node, &folder->crypto, error) &&
                            write_key(key_path, suite, &node.public_key, &node.secret, error);
    if (issued) {
        authority_enroll(&identity, &folder->crypto, kgc, &node, id, serial);
        issued = file_create(certificate_path, KGC_PUBLIC_MODE, identity.certificate,
                             tinyake_certificate_size(suite), error);
    }
    tinyake_bytes_wipe(&identity, sizeof identity);
    tinyake_bytes_wipe(&node, sizeof node);
    free(key_path);
    free(certificate_path);
    return issued;
}

static bool commit_batch(kgc_issue_notes *notes, const kgc_folder *folder, const key_pair *kgc,
                         const id_list *ids, problem *error)
{
    uint32_t serial = 0;
    if (!check_new(&notes->kept_keys, folder, ids, error) ||
        !find_last_serial(&serial, folder, ids->count, error))
        return false;
    kgc_folder draft;
    bool written = kgc_batch_begin(&draft, folder, error);
    for (uint32_t i = 0; written && i < ids->count; i++)
        written = issue_one(&draft, folder, kgc, ids->ids[i], (uint16_t)++serial, error);
    if (written && host_crypto_check(&folder->crypto, error) && kgc_batch_commit(folder, error))
        return true;
    problem ignored; /* the next issue tries again */
    kgc_batch_discard(folder, &ignored);
    return false;
}

/* Those of `ids` whose flags are not set. The caller frees them. */
static id_list undelivered(const id_list *ids, const bool *delivered)
{
    id_list rest = {memory_array(ids->count, sizeof *ids->ids), 0};
    for (uint32_t i = 0; i < ids->count; i++)
        if (!delivered[ids->ids[i]])
            rest.ids[rest.count++] = ids->ids[i];
    return rest;
}

static bool issue_locked(kgc_issue_notes *notes, const kgc_folder *folder, const key_pair *kgc,
                         const id_list *ids, problem *error)
{
    bool *delivered = memory_array(NODES_MAX, sizeof *delivered);
    bool issued = kgc_batch_discard(folder, error) && kgc_batch_deliver(delivered, folder, error);
    for (uint32_t id = 0; issued && id < NODES_MAX; id++)
        notes->resumed += delivered[id];

    const id_list rest = undelivered(ids, delivered);
    issued = issued && (rest.count == 0 || (commit_batch(notes, folder, kgc, &rest, error) &&
                                            kgc_batch_deliver(delivered, folder, error)));
    for (uint32_t i = 0; issued && i < rest.count; i++)
        issued = delivered[rest.ids[i]] ||
                 FAILED(error,
                        "node %u was not issued: another program took its id or its serial "
                        "number in %s meanwhile",
                        rest.ids[i], folder->path);
    if (!issued && kgc_batch_is_pending(folder))
        problem_append(error, "; mend that, and repeat the command to finish it");
    free(rest.ids);
    free(delivered);
    return issued;
}

static bool has_file(const kgc_folder *folder, const char *name)
{
    char *path = path_join(folder->path, name);
    const bool exists = file_exists(path);
    free(path);
    return exists;
}

/* A new KGC has no counter either, but it has a lock file and no nodes. */
static bool was_used_without_counter(const kgc_folder *folder)
{
    const id_list nodes = kgc_list_nodes(folder);
    free(nodes.ids);
    return !has_file(folder, KGC_COUNTER_FILE) &&
           (nodes.count > 0 || !has_file(folder, KGC_LOCK_FILE));
}

bool kgc_issue(kgc_issue_notes *notes, const kgc_folder *folder, const id_list *ids, problem *error)
{
    file_lock lock = {.descriptor = -1};
    key_pair kgc;
    *notes = (kgc_issue_notes){0};
    const bool was_uncounted = was_used_without_counter(folder);
    const bool issued = kgc_read_authority(&kgc, folder, error) &&
                        kgc_lock_for_writing(&lock, folder->path, error) &&
                        issue_locked(notes, folder, &kgc, ids, error);
    notes->inferred_counter = was_uncounted && has_file(folder, KGC_COUNTER_FILE);
    lock_release(&lock);
    tinyake_bytes_wipe(&kgc, sizeof kgc);
    return issued;
}
