/* Creates the KGC's keys, and the nodes'. */
#include "sim/kgc/issuing.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

#include "crypto/bytes.h"
#include "crypto/openssl/backend.h"
#include "crypto/openssl/pem.h"
#include "sim/system/files.h"
#include "sim/system/memory.h"

enum {
    PRIVATE_FILE = 0600,
    PUBLIC_FILE = 0644,
    PRIVATE_FOLDER = 0700,
};

/* The state is an errno. After a failure the bytes are a stand-in, and the key is thrown away. */
static void fill_from_system(void *state, uint8_t *out, size_t size)
{
    if (getentropy(out, size) != 0) {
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
        size > 0 ? file_create(path, secret ? PRIVATE_FILE : PUBLIC_FILE, text, size, error)
                 : FAILED(error, "OpenSSL could not encode the key for %s", path);
    tinyake_bytes_wipe(text, sizeof text);
    return written;
}

static bool write_authority(const char *path, const tinyake_crypto *crypto, arena *scratch,
                            problem *error)
{
    const tinyake_suite suite = crypto->suite;
    const char *private_path = arena_keep(scratch, path_join(path, KGC_PRIVATE_FILE));
    const char *public_path = arena_keep(scratch, path_join(path, KGC_PUBLIC_FILE));
    const char *settings_path = arena_keep(scratch, path_join(path, KGC_SETTINGS_FILE));
    const char *settings =
        ARENA_FORMAT(scratch, "format: %d\ncurve: %s\ncompressed: %s\n", KGC_FORMAT,
                     tinyake_openssl_curve_name(suite.curve), suite.compressed ? "true" : "false");

    if (file_exists(private_path) || file_exists(public_path) || file_exists(settings_path))
        return BAD_INPUT(error, origin_of(path),
                         "a KGC already exists here, and its keys are never overwritten");

    key_pair kgc;
    const bool written = generate(&kgc, crypto, error) &&
                         folder_create(path, PRIVATE_FOLDER, error) &&
                         folder_create(arena_keep(scratch, path_join(path, KGC_NODES_FOLDER)),
                                       PRIVATE_FOLDER, error) &&
                         write_key(private_path, suite, &kgc.public_key, &kgc.secret, error) &&
                         write_key(public_path, suite, &kgc.public_key, NULL, error) &&
                         file_create(settings_path, PUBLIC_FILE, settings, strlen(settings), error);
    tinyake_bytes_wipe(&kgc, sizeof kgc);
    return written;
}

bool kgc_init(const char *path, tinyake_suite suite, problem *error)
{
    tinyake_crypto crypto;
    if (!host_crypto_open(&crypto, suite, error))
        return false;
    arena scratch = {0};
    const bool written = write_authority(path, &crypto, &scratch, error);
    arena_free(&scratch);
    return host_crypto_close(&crypto, written, error);
}

/* Refuses ids that are taken, and finds the highest serial number in use. */
static bool find_last_serial(uint32_t *last_serial, const kgc_folder *folder, const id_list *wanted,
                             problem *error)
{
    const id_list taken = kgc_list_nodes(folder);
    bool clear = true;
    *last_serial = 0;
    for (uint32_t i = 0; clear && i < taken.count; i++) {
        uint8_t certificate[TINYAKE_CERTIFICATE_MAX];
        problem unreadable; /* that is for "kgc verify" to report */
        if (id_list_find(wanted, taken.ids[i], NULL))
            clear = BAD_INPUT(
                error, origin_of(folder->path),
                "node %u already exists, and keys are never overwritten; nothing was issued",
                taken.ids[i]);
        else if (kgc_read_certificate(certificate, folder, taken.ids[i], &unreadable) &&
                 tinyake_certificate_serial(certificate) > *last_serial)
            *last_serial = tinyake_certificate_serial(certificate);
    }
    free(taken.ids);
    return clear &&
           (*last_serial + wanted->count <= UINT16_MAX ||
            BAD_INPUT(error, origin_of(folder->path), "this KGC has only %u serial numbers left",
                      UINT16_MAX - *last_serial));
}

static bool issue_one(const kgc_folder *folder, const key_pair *kgc, uint16_t id, uint16_t serial,
                      problem *error)
{
    const tinyake_suite suite = folder->crypto.suite;
    char *key_path = kgc_node_path(folder, id, KGC_NODE_KEY);
    char *certificate_path = kgc_node_path(folder, id, KGC_NODE_CERTIFICATE);
    tinyake_identity identity;
    key_pair node;

    bool issued = generate(&node, &folder->crypto, error) &&
                  write_key(key_path, suite, &node.public_key, &node.secret, error);
    if (issued) {
        authority_enroll(&identity, &folder->crypto, kgc, &node, id, serial);
        issued = file_create(certificate_path, PUBLIC_FILE, identity.certificate,
                             tinyake_certificate_size(suite), error);
        if (!issued)
            unlink(key_path); /* or the id would be taken by a key that nothing vouches for */
    }
    tinyake_bytes_wipe(&identity, sizeof identity);
    tinyake_bytes_wipe(&node, sizeof node);
    free(key_path);
    free(certificate_path);
    return issued;
}

bool kgc_issue(const kgc_folder *folder, const id_list *ids, problem *error)
{
    char *nodes_path = path_join(folder->path, KGC_NODES_FOLDER);
    uint32_t serial = 0;
    key_pair kgc;

    bool issued = kgc_read_authority(&kgc, folder, error) &&
                  find_last_serial(&serial, folder, ids, error) &&
                  folder_create(nodes_path, PRIVATE_FOLDER, error);
    for (uint32_t i = 0; issued && i < ids->count; i++)
        issued = issue_one(folder, &kgc, ids->ids[i], (uint16_t)++serial, error);
    tinyake_bytes_wipe(&kgc, sizeof kgc);
    free(nodes_path);
    return issued;
}
