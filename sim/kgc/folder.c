/* Reads and checks the files of a KGC folder. */
#include "sim/kgc/folder.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "crypto/bytes.h"
#include "crypto/openssl/backend.h"
#include "crypto/openssl/pem.h"
#include "sim/input/yaml/schema.h"

enum {
    KEY_FILE_MAX = 65536,
};

const char *const kgc_curve_names[] = {"secp160r1", "secp128r1", "secp256r1", NULL};
const tinyake_curve kgc_curves[] = {TINYAKE_SECP160R1, TINYAKE_SECP128R1, TINYAKE_SECP256R1};

typedef struct {
    uint32_t format, curve;
    bool compressed;
} kgc_settings;

static const key_spec settings_keys[] = {
    {"format", KEY_COUNT, offsetof(kgc_settings, format), .min = KGC_FORMAT, .max = KGC_FORMAT},
    {"curve", KEY_CHOICE, offsetof(kgc_settings, curve), .choices = kgc_curve_names},
    {"compressed", KEY_FLAG, offsetof(kgc_settings, compressed), .fallback = "false"},
};

static bool read_file(file_content *out, arena *owner, char *path, problem *error)
{
    const bool read = file_read(out, arena_keep(owner, path), KEY_FILE_MAX, error);
    arena_keep(owner, out->bytes);
    return read;
}

static bool read_public_files(kgc_folder *folder, arena *scratch, problem *error)
{
    const schema format = {settings_keys, COUNT_OF(settings_keys)};
    kgc_settings settings = {0};
    file_content file;

    if (!file_exists(arena_keep(scratch, path_join(folder->path, KGC_SETTINGS_FILE))))
        return BAD_INPUT(error, origin_of(folder->path),
                         "not a KGC folder: it has no " KGC_SETTINGS_FILE
                         "; \"tinyake kgc init\" makes one");
    if (!read_file(&file, scratch, path_join(folder->path, KGC_SETTINGS_FILE), error) ||
        !schema_read(&settings, scratch, &format, &file, error) ||
        !read_file(&file, scratch, path_join(folder->path, KGC_PUBLIC_FILE), error))
        return false;

    /* This comes first, or a sound key would take the blame for a curve that OpenSSL lacks. */
    const tinyake_suite suite = {kgc_curves[settings.curve], settings.compressed};
    if (!host_crypto_open(&folder->crypto, suite, error))
        return false;
    const bool parsed = tinyake_pem_read_public(&folder->public_key, suite, file.bytes) ||
                        BAD_INPUT(error, origin_of(file.path), "not a PEM public key on %s",
                                  kgc_curve_names[settings.curve]);
    return parsed || host_crypto_close(&folder->crypto, false, error);
}

bool kgc_folder_open(kgc_folder *folder, const char *path, problem *error)
{
    arena scratch = {0};
    *folder = (kgc_folder){.path = path, .nodes_name = KGC_NODES_FOLDER};
    const bool opened = read_public_files(folder, &scratch, error);
    arena_free(&scratch);
    return opened;
}

bool kgc_lock_for_writing(file_lock *out, const char *path, problem *error)
{
    char *lock_path = path_join(path, KGC_LOCK_FILE);
    *out = lock_wait(lock_path, true);
    const bool open =
        out->descriptor >= 0 || FAILED(error, "cannot write %s: %s", lock_path, strerror(errno));
    if (out->outcome == LOCK_UNSUPPORTED)
        fprintf(stderr,
                "%s: warning: this file system has no locks, so run one kgc command at a time\n",
                path);
    free(lock_path);
    return open;
}

file_lock kgc_lock_for_reading(const char *path)
{
    char *lock_path = path_join(path, KGC_LOCK_FILE);
    const file_lock lock = lock_wait(lock_path, false);
    free(lock_path);
    return lock;
}

char *kgc_node_path(const kgc_folder *folder, uint16_t id, const char *extension)
{
    char name[32];
    snprintf(name, sizeof name, "%s/%u.%s", folder->nodes_name, id, extension);
    return path_join(folder->path, name);
}

id_list kgc_list_nodes(const kgc_folder *folder)
{
    arena scratch = {0};
    bool *present = ARENA_ARRAY(&scratch, bool, NODES_MAX);
    DIR *listing = opendir(arena_keep(&scratch, path_join(folder->path, folder->nodes_name)));

    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        char *rest = NULL;
        const unsigned long id = strtoul(entry->d_name, &rest, 10);
        if (rest != entry->d_name && id <= ID_MAX &&
            (strcmp(rest, "." KGC_NODE_KEY) == 0 || strcmp(rest, "." KGC_NODE_CERTIFICATE) == 0))
            present[id] = true;
    }
    if (listing)
        closedir(listing);
    const id_list list = id_list_of(present);
    arena_free(&scratch);
    return list;
}

bool kgc_check_issued(const kgc_folder *folder, uint16_t id, origin at, problem *error)
{
    char *path = kgc_node_path(folder, id, KGC_NODE_CERTIFICATE);
    const bool issued = file_exists(path);
    free(path);
    return issued || BAD_INPUT(error, at,
                               "%s has no certificate for node %u; \"tinyake kgc issue\" makes one",
                               folder->path, id);
}

bool kgc_is_uncertified(const kgc_folder *folder, uint16_t id)
{
    char *key = kgc_node_path(folder, id, KGC_NODE_KEY);
    char *certificate = kgc_node_path(folder, id, KGC_NODE_CERTIFICATE);
    const bool uncertified = file_exists(key) && !file_exists(certificate);
    free(certificate);
    free(key);
    return uncertified;
}

static bool read_key_pair(key_pair *out, const kgc_folder *folder, const char *path, problem *error)
{
    const tinyake_crypto *crypto = &folder->crypto;
    file_content file;
    if (!file_read(&file, path, KEY_FILE_MAX, error))
        return false;
    const bool parsed = tinyake_pem_read_private(&out->secret, crypto->suite, file.bytes);
    tinyake_bytes_wipe(file.bytes, file.size);
    free(file.bytes);
    if (!parsed)
        return BAD_INPUT(error, origin_of(path), "not an unencrypted PEM private key on %s",
                         tinyake_openssl_curve_name(crypto->suite.curve));
    crypto->ops->derive_public(crypto->backend, &out->public_key, &out->secret);
    return true;
}

bool kgc_read_key(key_pair *out, const kgc_folder *folder, uint16_t id, problem *error)
{
    char *path = kgc_node_path(folder, id, KGC_NODE_KEY);
    const bool read = read_key_pair(out, folder, path, error);
    free(path);
    return read;
}

/* Reads the private key that belongs to `public_key`, which comes from `public_source`. */
static bool read_private_key(tinyake_scalar *out, const kgc_folder *folder, const char *path,
                             const tinyake_point *public_key, const char *public_source,
                             problem *error)
{
    key_pair found = {0};
    const bool read = read_key_pair(&found, folder, path, error) &&
                      (memcmp(&found.public_key, public_key, sizeof *public_key) == 0 ||
                       BAD_INPUT(error, origin_of(path), "this private key does not belong to %s",
                                 public_source));
    *out = found.secret;
    tinyake_bytes_wipe(&found, sizeof found);
    return read;
}

bool kgc_read_authority(key_pair *out, const kgc_folder *folder, problem *error)
{
    char *path = path_join(folder->path, KGC_PRIVATE_FILE);
    out->public_key = folder->public_key;
    const bool read =
        read_private_key(&out->secret, folder, path, &out->public_key, KGC_PUBLIC_FILE, error);
    free(path);
    return read;
}

bool kgc_read_certificate(uint8_t out[TINYAKE_CERTIFICATE_MAX], const kgc_folder *folder,
                          uint16_t id, problem *error)
{
    const size_t size = tinyake_certificate_size(folder->crypto.suite);
    arena scratch = {0};
    file_content file;
    const bool read =
        read_file(&file, &scratch, kgc_node_path(folder, id, KGC_NODE_CERTIFICATE), error) &&
        (file.size == size ||
         BAD_INPUT(error, origin_of(file.path),
                   "it has %zu bytes, but a certificate of this KGC has %zu", file.size, size));
    if (read)
        memcpy(out, file.bytes, size);
    arena_free(&scratch);
    return read;
}

bool kgc_read_node(tinyake_identity *out, const kgc_folder *folder, uint16_t id, problem *error)
{
    static const char *const faults[] = {
        [TINYAKE_CERTIFICATE_OTHER_ID] = "it was issued to another id",
        [TINYAKE_CERTIFICATE_OTHER_VERSION] = "it has an unknown version",
        [TINYAKE_CERTIFICATE_OTHER_SUITE] = "it is for another curve or point format",
        [TINYAKE_CERTIFICATE_BAD_SIGNATURE] = "its signature is not this KGC's",
        [TINYAKE_CERTIFICATE_BAD_KEY] = "its public key is not on the curve",
    };
    *out = (tinyake_identity){.id = id, .kgc_key = folder->public_key};
    if (!kgc_read_certificate(out->certificate, folder, id, error))
        return false;

    tinyake_point public_key;
    const tinyake_certificate_verdict verdict = tinyake_certificate_verify(
        &public_key, &folder->crypto, &folder->public_key, id, out->certificate);
    const bool valid = verdict == TINYAKE_CERTIFICATE_VALID;
    char *path = kgc_node_path(folder, id, valid ? KGC_NODE_KEY : KGC_NODE_CERTIFICATE);
    const bool read =
        valid ? read_private_key(&out->private_key, folder, path, &public_key, "its certificate",
                                 error)
              : BAD_INPUT(error, origin_of(path), "invalid certificate: %s", faults[verdict]);
    free(path);
    return read;
}
