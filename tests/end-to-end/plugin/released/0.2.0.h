/* The types and constants of release 0.2.0, as its headers had them, and the few functions that the
 * example scheme calls. Programs were built on these, so never edit this file. */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What a plug-in sees. */
static inline void tinyake_put_be16(uint8_t out[2], uint16_t value)
{
    out[0] = (uint8_t)(value >> 8);
    out[1] = (uint8_t)value;
}
#ifndef TINYAKE_FIELD_MAX
#define TINYAKE_FIELD_MAX 32
#endif
#define TINYAKE_HAS_SECP256R1 (TINYAKE_FIELD_MAX >= 32)
enum {
    TINYAKE_SCALAR_SIZE = TINYAKE_FIELD_MAX + 1,
    TINYAKE_SIGNATURE_MAX = 2 * TINYAKE_FIELD_MAX,
    TINYAKE_MAC_MAX = TINYAKE_HAS_SECP256R1 ? 32 : 20,
    TINYAKE_SESSION_KEY_SIZE = 16,
    TINYAKE_CCM_NONCE_SIZE = 13,
    TINYAKE_TAG_SIZE = 8,
    TINYAKE_SEALED_TEXT_MAX = 102,
};
typedef enum {
    TINYAKE_SECP160R1 = 1,
    TINYAKE_SECP128R1 = 2,
    TINYAKE_SECP256R1 = 3,
} tinyake_curve;
typedef struct {
    tinyake_curve curve;
    bool compressed;
} tinyake_suite;
typedef struct {
    uint8_t bytes[TINYAKE_SCALAR_SIZE];
} tinyake_scalar;
typedef struct {
    uint8_t xy[2 * TINYAKE_FIELD_MAX];
} tinyake_point;
typedef struct {
    void (*fill)(void *state, uint8_t *out, size_t size);
    void *state;
} tinyake_random;
typedef bool tinyake_verify_fn(void *backend, const tinyake_point *signer, const uint8_t *message,
                               size_t size, const uint8_t *signature);
typedef struct {
    void (*derive_public)(void *backend, tinyake_point *out, const tinyake_scalar *secret);
    bool (*decode_point)(void *backend, tinyake_point *out, const uint8_t *wire);
    void (*sign)(void *backend, uint8_t *signature, const tinyake_scalar *secret,
                 const uint8_t *message, size_t size);
    tinyake_verify_fn *verify;
    tinyake_verify_fn *verify_certificate;
    void (*encrypt)(void *backend, uint8_t *ciphertext, const tinyake_point *receiver,
                    const tinyake_scalar *ephemeral, const uint8_t *message, size_t size);
    bool (*decrypt)(void *backend, uint8_t *message, size_t size, const tinyake_scalar *secret,
                    const uint8_t *ciphertext);
    void (*mac)(void *backend, uint8_t *out, const uint8_t *key, size_t key_size,
                const uint8_t *message, size_t size);
    void (*agree)(void *backend, uint8_t *shared_x, const tinyake_scalar *secret,
                  const tinyake_point *peer);
    void (*seal)(void *backend, uint8_t *text, size_t size,
                 const uint8_t key[TINYAKE_SESSION_KEY_SIZE],
                 const uint8_t nonce[TINYAKE_CCM_NONCE_SIZE]);
    bool (*unseal)(void *backend, uint8_t *text, size_t size,
                   const uint8_t key[TINYAKE_SESSION_KEY_SIZE],
                   const uint8_t nonce[TINYAKE_CCM_NONCE_SIZE]);
    const struct tinyake_extended_ops *extended;
} tinyake_crypto_ops;
typedef struct {
    const tinyake_crypto_ops *ops;
    void *backend;
    tinyake_suite suite;
} tinyake_crypto;
size_t tinyake_field_size(tinyake_suite suite);
#if TINYAKE_HAS_SECP256R1
#endif
#define TINYAKE_LONG_TEXT_MAX 65000U
enum {
    TINYAKE_RSA_SIZE = 128,
    TINYAKE_RSA_PRIME_SIZE = TINYAKE_RSA_SIZE / 2,
    TINYAKE_RSA_SEED_SIZE = 32,
    TINYAKE_RSA_ENCRYPTED_MAX = 62,
    TINYAKE_RSA_RECOVERED_MAX = 117,
};
typedef struct {
    bool finite;
    uint8_t xy[2 * TINYAKE_FIELD_MAX];
} tinyake_group_point;
typedef struct {
    uint8_t modulus[TINYAKE_RSA_SIZE];
} tinyake_rsa_public_key;
typedef struct {
    tinyake_rsa_public_key public_key;
    uint8_t p[TINYAKE_RSA_PRIME_SIZE], q[TINYAKE_RSA_PRIME_SIZE];
    uint8_t dp[TINYAKE_RSA_PRIME_SIZE], dq[TINYAKE_RSA_PRIME_SIZE];
    uint8_t q_inverse[TINYAKE_RSA_PRIME_SIZE];
} tinyake_rsa_private_key;
typedef struct tinyake_extended_ops {
    void (*hash)(void *backend, uint8_t *digest, const uint8_t *message, size_t size);
    void (*seal_with)(void *backend, uint8_t *text, size_t size, const uint8_t *associated,
                      size_t associated_size, const uint8_t key[TINYAKE_SESSION_KEY_SIZE],
                      const uint8_t nonce[TINYAKE_CCM_NONCE_SIZE]);
    bool (*unseal_with)(void *backend, uint8_t *text, size_t size, const uint8_t *associated,
                        size_t associated_size, const uint8_t key[TINYAKE_SESSION_KEY_SIZE],
                        const uint8_t nonce[TINYAKE_CCM_NONCE_SIZE]);
    bool (*decode_x)(void *backend, tinyake_point *out, const uint8_t *x);
    void (*multiply_generator)(void *backend, tinyake_group_point *out,
                               const tinyake_scalar *factor);
    void (*multiply_point)(void *backend, tinyake_group_point *out, const tinyake_scalar *factor,
                           const tinyake_group_point *point);
    void (*add_points)(void *backend, tinyake_group_point *out, const tinyake_group_point *a,
                       const tinyake_group_point *b);
    bool (*decode_group_point)(void *backend, tinyake_group_point *out, const uint8_t *wire);
    void (*multiply_add)(void *backend, tinyake_scalar *out, const tinyake_scalar *a,
                         const tinyake_scalar *b, const tinyake_scalar *c);
    void (*rsa_generate)(void *backend, tinyake_rsa_private_key *out,
                         const uint8_t seed[TINYAKE_RSA_SEED_SIZE]);
    bool (*rsa_private)(void *backend, uint8_t block[TINYAKE_RSA_SIZE],
                        const tinyake_rsa_private_key *key);
    bool (*rsa_public)(void *backend, uint8_t block[TINYAKE_RSA_SIZE],
                       const tinyake_rsa_public_key *key);
    bool (*rsa_verify_certificate)(void *backend, const tinyake_rsa_public_key *signer,
                                   const uint8_t *message, size_t size,
                                   const uint8_t signature[TINYAKE_RSA_SIZE]);
} tinyake_extended_ops;
enum {
    TINYAKE_CERTIFICATE_VERSION = 1,
    TINYAKE_CERTIFICATE_HEADER = 6,
    TINYAKE_CERTIFICATE_MAX =
        TINYAKE_CERTIFICATE_HEADER + 2 * TINYAKE_FIELD_MAX + TINYAKE_SIGNATURE_MAX,
};
typedef enum {
    TINYAKE_CERTIFICATE_VALID,
    TINYAKE_CERTIFICATE_OTHER_ID,
    TINYAKE_CERTIFICATE_OTHER_VERSION,
    TINYAKE_CERTIFICATE_OTHER_SUITE,
    TINYAKE_CERTIFICATE_BAD_SIGNATURE,
    TINYAKE_CERTIFICATE_BAD_KEY,
} tinyake_certificate_verdict;
typedef struct {
    uint16_t id;
    tinyake_scalar private_key;
    tinyake_point kgc_key;
    uint8_t certificate[TINYAKE_CERTIFICATE_MAX];
} tinyake_identity;
typedef uint32_t tinyake_ms;
#define TINYAKE_SPAN_MAX UINT32_C(0x7FFFFFFF)
#define TINYAKE_NEVER UINT32_MAX
#define TINYAKE_BROADCAST UINT16_C(0xFFFF)
enum {
    TINYAKE_PAN = 0x22,
    TINYAKE_FRAME_HEADER = 11,
    TINYAKE_FRAME_OVERHEAD = TINYAKE_FRAME_HEADER + 2,
    TINYAKE_FRAME_MAX = 127,
    TINYAKE_PAYLOAD_MAX = TINYAKE_FRAME_MAX - TINYAKE_FRAME_OVERHEAD,
};
typedef enum {
    TINYAKE_NEW1 = 0x41,
    TINYAKE_NEW2 = 0x42,
    TINYAKE_DATA = 0x43,
    TINYAKE_FRAGMENT = 0x44,
} tinyake_frame_type;
typedef struct {
    uint16_t source, destination;
    uint8_t type;
    uint8_t size;
    uint8_t payload[TINYAKE_PAYLOAD_MAX];
} tinyake_frame;
#ifndef TINYAKE_HAS_ADMISSION
#define TINYAKE_HAS_ADMISSION 1
#endif
enum {
    TINYAKE_KEY_SIZE = 10,
    TINYAKE_KEY_MAX = TINYAKE_FIELD_MAX / 2,
    TINYAKE_NEW1_START = 4,
    TINYAKE_NEW2_MAX = TINYAKE_HAS_SECP256R1 ? TINYAKE_PAYLOAD_MAX + 14
                                             : 4 * TINYAKE_FIELD_MAX + TINYAKE_KEY_MAX +
                                                   TINYAKE_MAC_MAX + 8 * TINYAKE_HAS_ADMISSION,
};
static inline size_t tinyake_key_size(tinyake_suite suite)
{
    return tinyake_field_size(suite) > 20 ? TINYAKE_KEY_MAX : TINYAKE_KEY_SIZE;
}
typedef struct {
    bool held;
    bool confirmed;
    uint8_t bytes[TINYAKE_KEY_MAX];
    uint32_t counter;
} tinyake_key;
typedef struct {
    uint16_t id;
    bool registered;
    uint8_t probes_left;
    tinyake_ms time;
    tinyake_key key;
    tinyake_key old_key;
    uint16_t new1_checksum;
    uint8_t new1_start[TINYAKE_NEW1_START];
    tinyake_point public_key;
    uint8_t new2[TINYAKE_NEW2_MAX];
} tinyake_neighbor;
typedef struct {
    tinyake_neighbor *entries;
    uint16_t count, capacity;
} tinyake_neighbors;
enum {
    TINYAKE_ROSTER_HASH_SIZE = 20,
};
typedef struct {
    uint16_t id;
    uint8_t hash[TINYAKE_ROSTER_HASH_SIZE];
} tinyake_roster_entry;
typedef struct {
    const tinyake_roster_entry *entries;
    uint16_t count;
} tinyake_roster;
enum {
    TINYAKE_NONCE_SIZE = 4,
    TINYAKE_NONCE_MAX = 8,
    TINYAKE_STAGE_SECRET_SIZE = 20,
    TINYAKE_KEY_NAME_SIZE = 4,
};
typedef struct {
    const tinyake_identity *identity;
    const tinyake_roster *roster;
    tinyake_crypto crypto;
    tinyake_random random;
    const void *options;
    const void *material;
    uint8_t nonce[TINYAKE_NONCE_MAX];
    union {
        uint8_t shares[TINYAKE_STAGE_SECRET_SIZE];
        tinyake_scalar ephemeral;
    } secret;
    uint8_t ephemeral_point[2 * TINYAKE_FIELD_MAX];
} tinyake_party;
typedef struct {
    tinyake_neighbor peer;
    bool replies;
    bool calls;
    bool keyed;
    uint8_t key[TINYAKE_KEY_MAX];
    uint8_t key_name[TINYAKE_KEY_NAME_SIZE];
} tinyake_draft;
typedef enum {
    TINYAKE_IGNORE,
    TINYAKE_REPEAT,
    TINYAKE_INTRODUCE,
    TINYAKE_WORK,
    TINYAKE_CALL_AND_REPEAT,
} tinyake_reaction;
typedef struct tinyake_exchange tinyake_exchange;
typedef struct tinyake_turns tinyake_turns;
typedef struct tinyake_scheme {
    uint8_t nonce_size;
    bool agrees;
    size_t (*new1_size)(tinyake_suite suite);
    size_t (*new2_size)(tinyake_suite suite);
    void (*write_new1)(uint8_t *new1, const tinyake_party *self, const tinyake_neighbor *peer);
    bool (*answer_new1)(tinyake_draft *draft, const tinyake_party *self, const uint8_t *new1);
    bool (*accept_new2)(tinyake_draft *draft, const tinyake_party *self, const uint8_t *new2);
    tinyake_reaction (*react)(const tinyake_party *self, const tinyake_neighbor *sender,
                              const tinyake_frame *frame);
    const tinyake_exchange *exchange;
    const tinyake_turns *turns;
    const struct tinyake_scheme *always;
    bool new2_bears_nonce;
} tinyake_scheme;
typedef enum {
    TINYAKE_OK,
    TINYAKE_NOT_OURS,
    TINYAKE_CLOSED,
    TINYAKE_MALFORMED,
    TINYAKE_REDUNDANT,
    TINYAKE_QUEUE_FULL,
    TINYAKE_NO_KEY,
} tinyake_status;
typedef struct {
    const tinyake_scheme *scheme;
    const tinyake_party *self;
    const tinyake_neighbor *peer;
    void *state;
} tinyake_pair;
typedef struct {
    const tinyake_frame *frame;
    const uint8_t *bytes;
    size_t size;
    uint8_t type;
    uint8_t round;
} tinyake_message;
typedef struct {
    size_t state_size;
    size_t longest;
} tinyake_needs;
struct tinyake_exchange {
    uint8_t call, last;
    uint8_t awaits_call;
    bool guarded;
    bool open;
    tinyake_needs (*needs)(const tinyake_scheme *scheme, tinyake_suite suite, const void *options);
    tinyake_status (*screen)(const tinyake_pair *pair, const tinyake_message *message);
    tinyake_reaction (*react)(const tinyake_pair *pair, const tinyake_message *message);
    bool (*work)(tinyake_draft *draft, const tinyake_pair *pair, const tinyake_message *message);
    uint8_t (*answer)(const tinyake_pair *pair, uint8_t previous);
    bool (*write)(uint8_t *out, size_t *size, const tinyake_pair *pair, uint8_t type);
};
enum {
    TINYAKE_HELLO = 0x50,
    TINYAKE_TURNS_MAX = 127,
};
typedef enum {
    TINYAKE_INITIATOR,
    TINYAKE_RESPONDER,
} tinyake_role;
typedef struct {
    const tinyake_party *self;
    uint16_t peer;
    void *state;
    size_t size;
    uint8_t *key;
    bool keyed;
} tinyake_handshake;
typedef struct {
    tinyake_role sender;
    void (*write)(tinyake_handshake *handshake, uint8_t *message);
    bool (*read)(tinyake_handshake *handshake, const uint8_t *message);
} tinyake_turn;
struct tinyake_turns {
    const tinyake_turn *turn;
    uint8_t count;
    size_t (*size)(uint8_t number, tinyake_suite suite, const void *options);
    bool sizes_vary;
    size_t state_size;
};
static inline tinyake_role tinyake_role_of(uint16_t id, uint16_t peer)
{
    return id < peer ? TINYAKE_INITIATOR : TINYAKE_RESPONDER;
}
enum {
    TINYAKE_OPTIONS_MAX = 16,
    TINYAKE_OPTIONS_SIZE = 128,
};
typedef enum {
    TINYAKE_OPTION_COUNT,
    TINYAKE_OPTION_NUMBER,
    TINYAKE_OPTION_CHOICE,
} tinyake_option_type;
typedef struct {
    const char *name;
    tinyake_option_type type;
    size_t offset;
    const char *fallback;
    double min, max;
    const char *const *choices;
    const char *help;
} tinyake_option;
typedef struct tinyake_enrollment {
    tinyake_crypto crypto;
    tinyake_random random;
    const void *options;
    const tinyake_identity *nodes;
    size_t node_count;
    void *(*allocate)(const struct tinyake_enrollment *self, size_t size);
    void *host;
} tinyake_enrollment;
typedef struct {
    tinyake_crypto crypto;
    const void *options;
    uint16_t ids[2];
    const uint8_t *const *messages;
    const size_t *sizes;
    const tinyake_party *parties[2];
    const tinyake_party *const *captured;
    size_t captured_count;
} tinyake_evidence;
typedef enum {
    TINYAKE_KEYS_UNKNOWN,
    TINYAKE_KEYS_DEDUCED,
    TINYAKE_KEYS_FORWARD_SECRET,
    TINYAKE_KEYS_AGREED,
    TINYAKE_KEYS_ONE_SHARE,
    TINYAKE_KEYS_TWO_SHARES,
} tinyake_key_source;
typedef struct {
    const char *name;
    const char *summary;
    bool reconstructed;
    const tinyake_scheme *scheme;
    const char *const *messages;
    tinyake_suite suite;
    const tinyake_option *options;
    const char *(*check)(tinyake_suite suite, const void *options);
    bool runs_on_portable;
    bool needs_roster;
    const void *(*set_up)(const tinyake_enrollment *enrollment);
    const void *(*enroll)(const tinyake_enrollment *enrollment, const void *authority,
                          const tinyake_identity *node);
    tinyake_key_source keys;
    bool (*deduce)(uint8_t *key, const tinyake_evidence *evidence);
    void (*agree)(tinyake_draft *draft, const tinyake_party *party, const tinyake_frame *frame);
} tinyake_descriptor;
enum {
    TINYAKE_INTERFACE_VERSION = 1,
    TINYAKE_INTERFACE_LAYOUT =
        sizeof(tinyake_descriptor) + sizeof(tinyake_scheme) + sizeof(tinyake_turns) +
        sizeof(tinyake_turn) + sizeof(tinyake_handshake) + sizeof(tinyake_party) +
        sizeof(tinyake_identity) + sizeof(tinyake_option) + sizeof(tinyake_enrollment) +
        sizeof(tinyake_evidence) + sizeof(tinyake_crypto_ops) + sizeof(tinyake_extended_ops),
};
typedef struct {
    uint32_t version, layout;
    const tinyake_descriptor *descriptor;
} tinyake_plugin;
#define TINYAKE_PLUGIN(descriptor)                                                                 \
    __attribute__((visibility("default"))) const tinyake_plugin tinyake_plugin_entry = {           \
        TINYAKE_INTERFACE_VERSION, TINYAKE_INTERFACE_LAYOUT, &(descriptor)}

/* What only a host sees. */
typedef struct {
    tinyake_ms due;
    uint16_t destination;
    uint8_t type;
} tinyake_outgoing;
typedef struct {
    tinyake_outgoing *entries;
    uint16_t count, capacity;
} tinyake_outbox;
typedef struct tinyake_slot {
    struct tinyake_slot *next;
    tinyake_ms time;
    tinyake_frame frame;
} tinyake_slot;
typedef struct {
    tinyake_slot *oldest;
    tinyake_slot *released;
    tinyake_slot *untouched;
    uint16_t room;
} tinyake_queue;
enum {
    TINYAKE_COUNTER_SIZE = 4,
    TINYAKE_DATA_OVERHEAD = TINYAKE_COUNTER_SIZE + TINYAKE_TAG_SIZE,
    TINYAKE_DATA_MAX = TINYAKE_PAYLOAD_MAX - TINYAKE_DATA_OVERHEAD,
};
#define TINYAKE_COUNTER_MAX UINT32_C(0x7FFFFFFF)
#define TINYAKE_PROBE UINT32_C(0x80000000)
#ifndef TINYAKE_HAS_TRACE
#define TINYAKE_HAS_TRACE 1
#endif
typedef enum {
    TINYAKE_TRACE_ARRIVED,
    TINYAKE_TRACE_QUEUED,
    TINYAKE_TRACE_WAITING,
    TINYAKE_TRACE_JOB_BEGUN,
    TINYAKE_TRACE_VERIFIED,
    TINYAKE_TRACE_ANSWERED_AGAIN,
    TINYAKE_TRACE_INTRODUCED,
    TINYAKE_TRACE_ROUNDS_OVER,
    TINYAKE_TRACE_REGISTRATION_TIMEOUT,
    TINYAKE_TRACE_REMOVED_UNKEYED,
    TINYAKE_TRACE_QUEUED_AT_STOP,
    TINYAKE_TRACE_UNSENT_AT_STOP,
    TINYAKE_TRACE_SUPERSEDED,
    TINYAKE_TRACE_TOO_LATE,
    TINYAKE_TRACE_COPY,
    TINYAKE_TRACE_ALREADY_KEYED,
    TINYAKE_TRACE_OUT_OF_TURN,
    TINYAKE_TRACE_NO_KEY,
    TINYAKE_TRACE_MALFORMED,
    TINYAKE_TRACE_QUEUE_FULL,
    TINYAKE_TRACE_EVICTED,
    TINYAKE_TRACE_TABLE_FULL,
    TINYAKE_TRACE_THROTTLED,
    TINYAKE_TRACE_REJECTED,
    TINYAKE_TRACE_PENDING_TIMEOUT,
    TINYAKE_TRACE_WAITING_AT_END,
    TINYAKE_TRACE_QUEUED_AT_END,
    TINYAKE_TRACE_REASSEMBLY_TIMEOUT,
    TINYAKE_TRACE_INCOMPLETE_EVICTED,
    TINYAKE_TRACE_INCOMPLETE_AT_END,
    TINYAKE_TRACE_OVERLAPPED,
    TINYAKE_TRACE_SEND_QUEUE_FULL,
    TINYAKE_TRACE_UNSENT_AT_END,
    TINYAKE_TRACE_UNSENT_TO_REMOVED,
    TINYAKE_TRACE_UNSEALED,
    TINYAKE_TRACE_DISPLACED,
    TINYAKE_TRACE_KEYED,
    TINYAKE_TRACE_CONFIRMED,
    TINYAKE_TRACE_KEY_DELETED,
    TINYAKE_TRACE_ESTABLISHMENT_OVER,
    TINYAKE_TRACE_STAGE_OVER,
    TINYAKE_TRACE_KIND_COUNT,
} tinyake_trace_kind;
typedef struct {
    tinyake_trace_kind kind;
    uint16_t peer;
    uint8_t type;
    const tinyake_frame *frame;
    uint16_t others, others_waiting;
    struct {
        const tinyake_frame *frame;
        tinyake_ms since_arrival_ms;
        bool replies, keyed;
    } job;
} tinyake_trace;
#ifndef TINYAKE_HAS_WORKSPACE
#define TINYAKE_HAS_WORKSPACE 1
#endif
typedef enum {
    TINYAKE_ADMIT_ESTABLISHMENT,
    TINYAKE_ADMIT_ALWAYS,
} tinyake_admission;
typedef struct {
    const tinyake_scheme *scheme;
    uint8_t retransmissions;
    tinyake_ms round_ms;
    tinyake_ms jitter_ms;
    tinyake_ms reply_jitter_ms;
    tinyake_ms pending_timeout_ms;
    tinyake_ms registration_timeout_ms;
    uint16_t neighbors;
    uint16_t queue;
    uint16_t renewals;
    tinyake_ms usage_ms;
    tinyake_ms reassembly_timeout_ms;
    tinyake_admission admit;
} tinyake_config;
typedef enum {
    TINYAKE_EVENT_KEYED,
    TINYAKE_EVENT_QUEUE_DROP,
    TINYAKE_EVENT_TABLE_DROP,
    TINYAKE_EVENT_PENDING_EXPIRED,
    TINYAKE_EVENT_UNFINISHED,
    TINYAKE_EVENT_REJECTED,
    TINYAKE_EVENT_THROTTLED,
    TINYAKE_EVENT_CONFIRMED,
    TINYAKE_EVENT_KEY_DELETED,
    TINYAKE_EVENT_DATA_DROP,
    TINYAKE_EVENT_ESTABLISHMENT_OVER,
    TINYAKE_EVENT_STAGE_OVER,
    TINYAKE_EVENT_REASSEMBLY_DROP,
    TINYAKE_EVENT_COUNT,
} tinyake_event;
typedef struct {
    const tinyake_identity *identity;
    const tinyake_roster *roster;
    tinyake_crypto crypto;
    tinyake_random random;
    uint32_t round_seed, reply_seed;
    tinyake_neighbor *neighbors;
    tinyake_slot *receive_slots;
    tinyake_outgoing *send_slots;
    void (*notify)(void *context, tinyake_event event, uint16_t peer);
    void (*deliver)(void *context, uint16_t peer, const uint8_t *data, size_t size);
    void *context;
    void (*trace)(void *context, const tinyake_trace *step);
    const void *options, *material;
    void *workspace;
} tinyake_host;
typedef enum {
    TINYAKE_ESTABLISHING,
    TINYAKE_CLOSING,
    TINYAKE_USING,
    TINYAKE_SETTLED,
} tinyake_phase;
typedef enum {
    TINYAKE_JOB_NONE,
    TINYAKE_JOB_RENEW,
    TINYAKE_JOB_HANDSHAKE,
    TINYAKE_JOB_OPEN,
    TINYAKE_JOB_SEAL,
} tinyake_job;
typedef enum {
    TINYAKE_DATA_NONE,
    TINYAKE_DATA_PLAIN,
    TINYAKE_DATA_SEALING,
    TINYAKE_DATA_SEALED,
} tinyake_data_state;
enum {
    TINYAKE_ALLOWANCES = 4 + TINYAKE_HAS_ADMISSION,
};
typedef struct tinyake_workspace tinyake_workspace;
typedef struct {
    const tinyake_config *config;
    const tinyake_exchange *exchange;
    tinyake_workspace *workspace;
    void (*trace)(void *context, const tinyake_trace *step);
    void (*notify)(void *context, tinyake_event event, uint16_t peer);
    void (*deliver)(void *context, uint16_t peer, const uint8_t *data, size_t size);
    void *context;
    tinyake_neighbors neighbors;
    tinyake_queue receiving;
    tinyake_outbox sending;
    tinyake_ms now, probe_due;
    union {
        tinyake_ms call_due;
        tinyake_ms refilled;
    };
    tinyake_ms round_end;
    uint32_t round_generator, reply_generator, probe_generator;
    uint32_t data_counter;
    uint16_t stage;
    uint16_t spent[TINYAKE_ALLOWANCES];
    uint8_t rounds_left;
    tinyake_phase phase;
    tinyake_data_state data_state;
    bool renewed, call_owed, probing;
    bool overrun;
    struct {
        tinyake_job kind;
        tinyake_slot *slot;
        bool worked, verified;
        uint32_t counter;
        tinyake_draft draft;
    } job;
    tinyake_party party;
    tinyake_frame data;
} tinyake_node;
