/* A node with services above it. A host drives a stack as it would a node, through the functions of
 * the same names, and makes one call more: tinyake_stack_sent(), when the radio is done with a
 * frame.
 *
 *     services    collection, an application of your own
 *     stack       ports, one packet at a time, and the keys of broadcasts
 *     node        pairwise keys and Data
 *
 * A stack without a node sends its packets in the clear. That is the baseline against which the
 * cost of security is measured. */
#ifndef TINYAKE_STACK_H
#define TINYAKE_STACK_H

#include "net/broadcast_keys.h"

enum {
    TINYAKE_STACK_BROADCASTS = 3, /* that can wait for the CPU */
};

/* All that it points to must outlive the stack. Start it from zeros. */
typedef struct {
    uint16_t id;
    const tinyake_service *services; /* an earlier one's packet goes first */
    uint8_t service_count;

    /* The rest is not needed without a node. */
    tinyake_broadcaster *broadcasters; /* one more than config.neighbors */
    tinyake_random random;             /* for broadcast keys */
    uint32_t seed;                     /* for delays */
    tinyake_ms pace_ms; /* how long a frame and its answer may take: longer if radios sleep */
} tinyake_stack_setup;

/* Hosts allocate this. Its fields are private. */
struct tinyake_stack {
    tinyake_stack_setup setup;
    tinyake_node *node;
    tinyake_ms now;
    tinyake_broadcast_keys keys;

    /* The host's own, which the stack passes the node's calls on to. */
    void (*notify)(void *context, tinyake_event event, uint16_t peer);
    void (*trace)(void *context, const tinyake_trace *step);
    void (*conclude)(void *context, const tinyake_outcome *outcome);
    void *context;

    uint8_t sending, sender; /* the state of the one packet, and whose it is */
    uint16_t to_keep;        /* a link that a service has just used */
    tinyake_frame outgoing;

    uint8_t job, worker;
    bool worked, verified;
    tinyake_key job_key;

    uint8_t first_heard, heard_count;
    tinyake_frame heard[TINYAKE_STACK_BROADCASTS];
};

/* Boots the services, and then the node as tinyake_node_boot() does. The host's deliver() is not
 * called, since all data belongs to a service. Without a node, `config` and `host` may be null too.
 */
void tinyake_stack_boot(tinyake_stack *stack, const tinyake_stack_setup *setup, tinyake_node *node,
                        const tinyake_config *config, const tinyake_host *host, tinyake_ms now);

void tinyake_stack_receive(tinyake_stack *stack, tinyake_ms now, const tinyake_frame *frame);

/* It also takes the services' packets, so call it whenever something has happened. */
bool tinyake_stack_begin_job(tinyake_stack *stack, tinyake_ms now);
void tinyake_stack_work(tinyake_stack *stack);
void tinyake_stack_end_job(tinyake_stack *stack, tinyake_ms now);

/* Whether a frame carries a service's packet. The radio must send such a frame once, whatever its
 * own number of retries, and ask for an acknowledgment unless it is a broadcast. */
static inline bool tinyake_is_packet(const tinyake_frame *frame)
{
    return frame->type == TINYAKE_PLAIN || frame->type == TINYAKE_SEALED_BROADCAST ||
           (frame->type == TINYAKE_DATA && frame->size > TINYAKE_DATA_OVERHEAD);
}

bool tinyake_stack_take_frame(tinyake_stack *stack, tinyake_ms now, tinyake_frame *frame);

/* It ignores the outcome of a frame that was no packet. */
void tinyake_stack_sent(tinyake_stack *stack, tinyake_ms now, tinyake_send_outcome outcome);

bool tinyake_stack_deadline(const tinyake_stack *stack, tinyake_ms *when);

/* Only for the broadcast keys. */
void tinyake_stack_announce(tinyake_stack *stack, tinyake_neighbor_change change, uint16_t peer);
bool tinyake_stack_seeks_neighbors(const tinyake_stack *stack);

#endif
