/* Reads a KGC folder:
 *
 *     kgc.yaml       the format's version, the curve and the point format
 *     kgc.pem        the KGC's private key; only issuing needs it
 *     kgc.pub.pem    its public key
 *     nodes/ID.pem   a node's private key
 *     nodes/ID.cert  its certificate, as it goes on the air
 *     serials.yaml   the last serial number given out; see serials.h
 *     kgc.lock       empty; a command that changes the folder locks it
 *     issuing/       nodes on their way to nodes/; see batch.h
 *
 * The last three may be absent. Releases up to 0.2.0 pass over files that they do not know, but
 * refuse a new key in kgc.yaml. So each new kind of record gets a file or folder of its own. */
#ifndef SIM_KGC_FOLDER_H
#define SIM_KGC_FOLDER_H

#include "sim/kgc/authority.h"
#include "sim/network/id_list.h"
#include "sim/system/lock.h"

#define KGC_SETTINGS_FILE "kgc.yaml"
#define KGC_PRIVATE_FILE "kgc.pem"
#define KGC_PUBLIC_FILE "kgc.pub.pem"
#define KGC_NODES_FOLDER "nodes"
#define KGC_COUNTER_FILE "serials.yaml"
#define KGC_LOCK_FILE "kgc.lock"
#define KGC_BATCH_FOLDER "issuing"
#define KGC_NODE_KEY "pem"
#define KGC_NODE_CERTIFICATE "cert"

enum {
    KGC_FORMAT = 1,
    KGC_PRIVATE_MODE = 0600,
    KGC_PUBLIC_MODE = 0644,
    KGC_FOLDER_MODE = 0700,
};

/* Ended by null. Name i is that of kgc_curves[i]. */
extern const char *const kgc_curve_names[];
extern const tinyake_curve kgc_curves[];

typedef struct {
    const char *path;       /* borrowed */
    const char *nodes_name; /* of the folder within it that has the nodes' files */
    tinyake_crypto crypto;
    tinyake_point public_key;
} kgc_folder;

/* Close it with host_crypto_close(). */
bool kgc_folder_open(kgc_folder *folder, const char *path, problem *error);

/* Waits until no other command uses the folder. Release the lock whatever the result. */
bool kgc_lock_for_writing(file_lock *out, const char *path, problem *error);

/* Waits until no command changes the folder. It writes nothing, and may find no lock to take. */
file_lock kgc_lock_for_reading(const char *path);

/* The caller frees the path, and the list. */
char *kgc_node_path(const kgc_folder *folder, uint16_t id, const char *extension);
id_list kgc_list_nodes(const kgc_folder *folder); /* those with a key, a certificate or both */

/* A node without a certificate is bad input at `at`, where its id was given. */
bool kgc_check_issued(const kgc_folder *folder, uint16_t id, origin at, problem *error);

/* Each checks what it reads against the KGC's public key. */
bool kgc_read_authority(key_pair *out, const kgc_folder *folder, problem *error);
bool kgc_read_node(tinyake_identity *out, const kgc_folder *folder, uint16_t id, problem *error);

/* Whether the node has a key but no certificate, as after a stopped issue of an earlier release. */
bool kgc_is_uncertified(const kgc_folder *folder, uint16_t id);

/* Reads a node's key, whatever its certificate says. */
bool kgc_read_key(key_pair *out, const kgc_folder *folder, uint16_t id, problem *error);

/* Checks nothing but its size. */
bool kgc_read_certificate(uint8_t out[TINYAKE_CERTIFICATE_MAX], const kgc_folder *folder,
                          uint16_t id, problem *error);

#endif
