/* One TinyAKE node, with no I/O, allocation or global state. tinyake.h shows how a host drives it.
 *
 * After booting and after each call that changes the node, there may be a job to begin, a frame to
 * take and a new tinyake_node_deadline(). `now` may wrap but never goes back, and every call that
 * takes it first catches up with it.
 *
 * Calls must not overlap, with one exception: tinyake_node_work() takes seconds on a mote, and may
 * be interrupted by any of the calls that do not concern jobs. Only it and tinyake_node_boot() use
 * cryptography or the random source. */
#ifndef TINYAKE_NODE_H
#define TINYAKE_NODE_H

#include "proto/exchange.h"
#include "proto/outbox.h"
#include "proto/queue.h"
#include "proto/session.h"
#include "proto/trace.h"

/* A build that runs only the paper's exchange, as for a mote, may set this to 0. It then has no
 * code for fragments, or for the state of other exchanges. */
#ifndef TINYAKE_HAS_WORKSPACE
#define TINYAKE_HAS_WORKSPACE 1
#endif

/* When a node takes part in handshakes. */
typedef enum {
    TINYAKE_ADMIT_ESTABLISHMENT, /* as in the paper */
    TINYAKE_ADMIT_ALWAYS,        /* in every phase, and after the last stage */
} tinyake_admission;

/* A whole stage and each timeout must be within TINYAKE_SPAN_MAX. */
typedef struct {
    const tinyake_scheme *scheme;
    uint8_t retransmissions;
    tinyake_ms round_ms;                /* at least 1 */
    tinyake_ms jitter_ms;               /* at most round_ms */
    tinyake_ms reply_jitter_ms;         /* how long an answer may be held before it is sent */
    tinyake_ms pending_timeout_ms;      /* or TINYAKE_NEVER */
    tinyake_ms registration_timeout_ms; /* or TINYAKE_NEVER */
    uint16_t neighbors;                 /* entries in the table */
    uint16_t queue;                     /* frames in each of the two queues */
    uint16_t renewals;                  /* stages after the first */
    tinyake_ms usage_ms;              /* if 0, no key is probed, or deleted for being unconfirmed */
    tinyake_ms reassembly_timeout_ms; /* or TINYAKE_NEVER; only for messages in fragments */
    tinyake_admission admit;          /* has no effect on a scheme whose `always` is null */
} tinyake_config;

/* The scheme, or the variant of it that the configuration asks for. */
static inline const tinyake_scheme *tinyake_config_scheme(const tinyake_config *config)
{
    const tinyake_scheme *scheme = config->scheme;
    return TINYAKE_HAS_ADMISSION && config->admit == TINYAKE_ADMIT_ALWAYS && scheme->always
               ? scheme->always
               : scheme;
}

typedef enum {
    TINYAKE_EVENT_KEYED,           /* a pairwise key was stored */
    TINYAKE_EVENT_QUEUE_DROP,      /* a handshake frame found a queue full, or lost its slot */
    TINYAKE_EVENT_TABLE_DROP,      /* a sender found the table full, or lost its entry */
    TINYAKE_EVENT_PENDING_EXPIRED, /* a message waited in vain for its sender's call */
    TINYAKE_EVENT_UNFINISHED,      /* a handshake frame was still queued when its time ran out */
    TINYAKE_EVENT_REJECTED,        /* a handshake frame was malformed or did not verify */
    TINYAKE_EVENT_THROTTLED,       /* one was dropped, as the round's allowance of work was spent */
    TINYAKE_EVENT_CONFIRMED,       /* the peer has shown that it holds this stage's key */
    TINYAKE_EVENT_KEY_DELETED,     /* a key was still unconfirmed when usage ended, or gave way */
    TINYAKE_EVENT_DATA_DROP, /* a Data frame was malformed, false or replayed, or had no key or room
                              */

    /* These have TINYAKE_BROADCAST for a peer. Each waits for the running job. */
    TINYAKE_EVENT_ESTABLISHMENT_OVER,
    TINYAKE_EVENT_STAGE_OVER,

    TINYAKE_EVENT_REASSEMBLY_DROP, /* a message was given up with a fragment missing */
    TINYAKE_EVENT_COUNT,
} tinyake_event;

/* What a host lends a node. All that it points to must outlive the node. */
typedef struct {
    const tinyake_identity *identity;
    const tinyake_roster *roster; /* only for tinyake_scheme_nzma */
    tinyake_crypto crypto;
    tinyake_random random;

    /* Seeds for the times of the broadcasts, and of all other frames. They are apart so that the
     * rounds fall the same way however many replies are sent. */
    uint32_t round_seed, reply_seed;

    tinyake_neighbor *neighbors;  /* config.neighbors of them */
    tinyake_slot *receive_slots;  /* config.queue of them; or see tinyake_node_lend_slot() */
    tinyake_outgoing *send_slots; /* config.queue of them */

    /* Neither may call into the node, other than the functions that take it as const. */
    void (*notify)(void *context, tinyake_event event, uint16_t peer);

    /* Is given, once, what a peer passed to tinyake_node_send(). It is called from
     * tinyake_node_end_job(), and the data is wiped when it returns. May be null. */
    void (*deliver)(void *context, uint16_t peer, const uint8_t *data, size_t size);
    void *context;

    /* Is told of every step, under the same rule as notify(). May be null. */
    void (*trace)(void *context, const tinyake_trace *step);

    const void *options, *material; /* for a scheme that has them; see tinyake_party */
    void *workspace;                /* tinyake_workspace_size() bytes, aligned as by malloc() */

    /* Is told, under the same rule, of each handshake message that is verified or comes to nothing,
     * and of each peer that is displaced, times out or has its key deleted. May be null. */
    void (*conclude)(void *context, const tinyake_outcome *outcome);

    /* If so, data alone keeps no peer in a full table, and the host calls tinyake_node_keep(). */
    bool keeps_links_itself;
} tinyake_host;

/* 0 under the paper's exchange. */
size_t tinyake_workspace_size(const tinyake_config *config, tinyake_suite suite,
                              const void *options);

typedef enum {
    TINYAKE_ESTABLISHING,
    TINYAKE_CLOSING, /* establishment is over, but for the running job */
    TINYAKE_USING,
    TINYAKE_SETTLED, /* the last stage is over, and its keys stay */
} tinyake_phase;

typedef enum {
    TINYAKE_JOB_NONE,
    TINYAKE_JOB_RENEW, /* draws a stage's nonce and secret */
    TINYAKE_JOB_HANDSHAKE,
    TINYAKE_JOB_OPEN,
    TINYAKE_JOB_SEAL,
} tinyake_job;

/* Of the one Data frame that a node can have on its way out. */
typedef enum {
    TINYAKE_DATA_NONE,
    TINYAKE_DATA_PLAIN,
    TINYAKE_DATA_SEALING, /* it belongs to the running job */
    TINYAKE_DATA_SEALED,
} tinyake_data_state;

enum {
    TINYAKE_ALLOWANCES = 4,
};

typedef struct tinyake_workspace tinyake_workspace;

/* The simulator and the firmware define this as an attribute, so that each use is warned of. */
#ifndef TINYAKE_PRIVATE
#define TINYAKE_PRIVATE
#endif

/* Hosts allocate this, and use it only through the functions below. */
typedef struct {
    TINYAKE_PRIVATE const tinyake_config *config;
    TINYAKE_PRIVATE const tinyake_exchange *exchange;
    TINYAKE_PRIVATE tinyake_workspace *workspace;
    TINYAKE_PRIVATE void (*trace)(void *context, const tinyake_trace *step);
    TINYAKE_PRIVATE void (*conclude)(void *context, const tinyake_outcome *outcome);
    TINYAKE_PRIVATE void (*notify)(void *context, tinyake_event event, uint16_t peer);
    TINYAKE_PRIVATE void (*deliver)(void *context, uint16_t peer, const uint8_t *data, size_t size);
    TINYAKE_PRIVATE void *context;
    TINYAKE_PRIVATE tinyake_neighbors neighbors;
    TINYAKE_PRIVATE tinyake_queue receiving;
    TINYAKE_PRIVATE tinyake_outbox sending;

    TINYAKE_PRIVATE tinyake_ms now, probe_due;
    union {
        TINYAKE_PRIVATE tinyake_ms call_due; /* during establishment */
        TINYAKE_PRIVATE tinyake_ms refilled; /* after it: when the allowances last grew */
    };
    TINYAKE_PRIVATE tinyake_ms round_end; /* from the last round on, that of establishment */
    TINYAKE_PRIVATE uint32_t round_generator, reply_generator, probe_generator;
    TINYAKE_PRIVATE uint32_t data_counter; /* one for all keys and peers, to spare each its own */
    TINYAKE_PRIVATE uint16_t stage;
    TINYAKE_PRIVATE uint16_t spent[TINYAKE_ALLOWANCES]; /* in this round */
    TINYAKE_PRIVATE uint8_t rounds_left;                /* after the current one */
    TINYAKE_PRIVATE tinyake_phase phase;
    TINYAKE_PRIVATE tinyake_data_state data_state;
    TINYAKE_PRIVATE bool renewed, call_owed, probing, keeps_used_links;
    TINYAKE_PRIVATE bool has_forgotten;   /* it has given up a key since it last drew its secret */
    TINYAKE_PRIVATE uint16_t refill_turn; /* the entry whose allowance last grew */
    TINYAKE_PRIVATE uint16_t data_streak; /* jobs in a row for the sake of Data */

    struct {
        tinyake_ms since, wait; /* the latest attempt, and the time until another may follow */
        tinyake_ms recall_due;  /* while is_recalling */
        uint16_t peer;          /* that is doubted; TINYAKE_BROADCAST for several */
        uint16_t invited;       /* the stranger that may be a full table's guest */
        uint8_t attempts;       /* since it last stored a key */
        bool doubts, knocks, is_alone, is_recalling;
    } repair TINYAKE_PRIVATE;

    struct {
        tinyake_job kind;
        tinyake_slot *slot; /* of the frame that it works on, or null */
        bool worked, verified;
        uint32_t counter; /* for the frame that it seals */
        tinyake_draft draft;
    } job TINYAKE_PRIVATE;

    TINYAKE_PRIVATE tinyake_party party;
    TINYAKE_PRIVATE tinyake_frame data;
#if TINYAKE_HAS_ADMISSION
    TINYAKE_PRIVATE tinyake_neighbor guest;
#endif
#if TINYAKE_HAS_TRACE
    TINYAKE_PRIVATE bool overrun; /* never set; a host of release 0.2.0 may name it */
#endif
} tinyake_node;

/* Starts the first stage. `config` must outlive the node. */
void tinyake_node_boot(tinyake_node *node, const tinyake_config *config, const tinyake_host *host,
                       tinyake_ms now);

/* For a host that is about to cut the power: traces all that is lost from the queues. The node must
 * boot before any other call. */
void tinyake_node_stop(tinyake_node *node);

/* Queues a copy of a received frame for a job. */
tinyake_status tinyake_node_receive(tinyake_node *node, tinyake_ms now, const tinyake_frame *frame);

/* Takes a copy of 1 to TINYAKE_DATA_MAX bytes, for a job to seal. They are sent once, with no
 * acknowledgment. TINYAKE_QUEUE_FULL means that another Data frame has yet to be taken. After
 * TINYAKE_NO_KEY, a node that admits at any time tries to get a key with that peer. */
tinyake_status tinyake_node_send(tinyake_node *node, tinyake_ms now, uint16_t peer,
                                 const uint8_t *data, size_t size);

/* Under TINYAKE_ADMIT_ALWAYS, keeps the peer in a full table for this stage, for as long as it
 * answers. No job may be running. */
void tinyake_node_keep(tinyake_node *node, uint16_t peer);

/* Starts rounds, applies timeouts, and ends phases and stages, as `now` requires. */
void tinyake_node_advance(tinyake_node *node, tinyake_ms now);

/* For a host that has just raised config->retransmissions by so many: the node goes on as if it had
 * booted with that. It must be in its first establishment, and have received no Data. */
void tinyake_node_add_rounds(tinyake_node *node, uint8_t rounds);

/* The next time after the latest `now` at which something is due. False if nothing is. A frame or
 * a job that is already due sets no deadline: it waits for the radio or the CPU. */
bool tinyake_node_deadline(const tinyake_node *node, tinyake_ms *when);

/* Starts the next job that needs cryptography, after settling those before it that need none.
 * False if there is no such job, or one is running. */
bool tinyake_node_begin_job(tinyake_node *node, tinyake_ms now);

/* Does the cryptography of the job that was begun, unless it is done already. */
void tinyake_node_work(tinyake_node *node);

/* Makes the job's result take effect: a frame is queued, a key is stored, or data is delivered.
 * A job that was not worked fails: its frame is dropped, or the stage's secret is still to draw. */
void tinyake_node_end_job(tinyake_node *node, tinyake_ms now);

/* Hands over the next frame of the handshake message that has been due the longest, or else a Data
 * frame. False if there is neither. */
bool tinyake_node_take_frame(tinyake_node *node, tinyake_ms now, tinyake_frame *frame);

/* For a host that has begun any job that was due, and may then have taken a frame. If this is true,
 * it need not call the node when its radio becomes free: nothing is waiting for that. */
bool tinyake_node_is_at_rest(const tinyake_node *node);

/* This stage's pairwise key, valid until the next call; null without one. It has TINYAKE_KEY_MAX
 * bytes, of which tinyake_key_size() count. */
const uint8_t *tinyake_node_key(const tinyake_node *node, uint16_t peer);
bool tinyake_node_is_confirmed(const tinyake_node *node, uint16_t peer);

/* The message that the running job works on. False unless that is a TINYAKE_JOB_HANDSHAKE. */
bool tinyake_node_job_message(const tinyake_node *node, tinyake_message *out);

/* The exchange's state for an entry of the table, or for the peer of the draft once its job has
 * verified a message. Null before that, and under the paper's exchange. */
const void *tinyake_node_peer_state(const tinyake_node *node, const tinyake_neighbor *entry);

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations" /* these may use the private fields */

/* Most receive queues are nearly empty, so a host of many nodes may give them no receive_slots, and
 * share its slots among them. It then lends one before each tinyake_node_receive(). */
static inline void tinyake_node_lend_slot(tinyake_node *node, tinyake_slot *slot)
{
    slot->next = node->receiving.released;
    node->receiving.released = slot;
}

/* Gives back a slot that was lent and holds no frame. Null if there is none. */
static inline tinyake_slot *tinyake_node_return_slot(tinyake_node *node)
{
    tinyake_slot *slot = node->receiving.released;
    if (slot)
        node->receiving.released = slot->next;
    return slot;
}

/* False while another Data frame has yet to be taken. */
static inline bool tinyake_node_can_send(const tinyake_node *node)
{
    return node->data_state == TINYAKE_DATA_NONE;
}

/* Counts from 0 at boot. */
static inline uint16_t tinyake_node_stage(const tinyake_node *node)
{
    return node->stage;
}

static inline tinyake_phase tinyake_node_phase(const tinyake_node *node)
{
    return node->phase;
}

static inline const tinyake_config *tinyake_node_config(const tinyake_node *node)
{
    return node->config;
}

static inline const tinyake_neighbors *tinyake_node_neighbors(const tinyake_node *node)
{
    return &node->neighbors;
}

static inline const tinyake_queue *tinyake_node_receive_queue(const tinyake_node *node)
{
    return &node->receiving;
}

static inline const tinyake_party *tinyake_node_party(const tinyake_node *node)
{
    return &node->party;
}

/* The job that has begun and not yet ended. */
static inline tinyake_job tinyake_node_job(const tinyake_node *node)
{
    return node->job.kind;
}

/* What that job has made so far. */
static inline const tinyake_draft *tinyake_node_draft(const tinyake_node *node)
{
    return &node->job.draft;
}

#pragma GCC diagnostic pop

#endif
