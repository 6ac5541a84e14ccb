/* Reads a KGC folder:
 *
 *     kgc.yaml       the format's version, the curve and the point format
 *     kgc.pem        the KGC's private key; only issuing needs it
 *     kgc.pub.pem    its public key
 *     nodes/ID.pem   a node's private key
 *     nodes/ID.cert  its certificate, as it goes on the air */
#ifndef SIM_KGC_FOLDER_H
#define SIM_KGC_FOLDER_H

#include "sim/kgc/authority.h"
#include "sim/network/id_list.h"

#define KGC_SETTINGS_FILE "kgc.yaml"
#define KGC_PRIVATE_FILE "kgc.pem"
#define KGC_PUBLIC_FILE "kgc.pub.pem"
#define KGC_NODES_FOLDER "nodes"
#define KGC_NODE_KEY "pem"
#define KGC_NODE_CERTIFICATE "cert"

enum {
    KGC_FORMAT = 1,
};

/* Ended by null. Name i is that of kgc_curves[i]. */
extern const char *const kgc_curve_names[];
extern const tinyake_curve kgc_curves[];

typedef struct {
    const char *path; /* borrowed */
    tinyake_crypto crypto;
    tinyake_point public_key;
} kgc_folder;

/* Close it with host_crypto_close(). */
bool kgc_folder_open(kgc_folder *folder, const char *path, problem *error);

/* The caller frees the path, and the list. */
char *kgc_node_path(const kgc_folder *folder, uint16_t id, const char *extension);
id_list kgc_list_nodes(const kgc_folder *folder); /* those with a key, a certificate or both */

/* A node without a certificate is bad input at `at`, where its id was given. */
bool kgc_check_issued(const kgc_folder *folder, uint16_t id, origin at, problem *error);

/* Each checks what it reads against the KGC's public key. */
bool kgc_read_authority(key_pair *out, const kgc_folder *folder, problem *error);
bool kgc_read_node(tinyake_identity *out, const kgc_folder *folder, uint16_t id, problem *error);

/* Checks nothing but its size. */
bool kgc_read_certificate(uint8_t out[TINYAKE_CERTIFICATE_MAX], const kgc_folder *folder,
                          uint16_t id, problem *error);

#endif
