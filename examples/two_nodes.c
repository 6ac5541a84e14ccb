/* Two nodes agree on a key, over a wire that loses nothing and by a clock that jumps.
 *
 *     cc -o two_nodes two_nodes.c $(pkg-config --cflags --libs tinyake)
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h> /* musl declares getentropy() here */

#include <tinyake/tinyake.h>

enum {
    NEIGHBORS = 1,
    QUEUE = 4
};

/* A node, and the storage that its host lends it. */
typedef struct {
    tinyake_node node;
    tinyake_identity identity;
    tinyake_neighbor neighbors[NEIGHBORS];
    tinyake_slot receive_slots[QUEUE];
    tinyake_outgoing send_slots[QUEUE];
} mote;

static const tinyake_config config = {
    .scheme = &tinyake_scheme_tinyake,
    .retransmissions = 1,
    .round_ms = 10000,
    .jitter_ms = 1000,
    .reply_jitter_ms = 100,
    .pending_timeout_ms = TINYAKE_NEVER,
    .registration_timeout_ms = TINYAKE_NEVER,
    .neighbors = NEIGHBORS,
    .queue = QUEUE,
};

/* The core has no way to go on without randomness. */
static void fill_from_system(void *state, uint8_t *out, size_t size)
{
    (void)state;
    if (getentropy(out, size) != 0) {
        perror("getentropy");
        exit(EXIT_FAILURE);
    }
}

static const tinyake_random system_random = {.fill = fill_from_system};

/* The work of the key generation center, before deployment. */
static void issue(tinyake_identity *out, uint16_t id, const tinyake_crypto *crypto,
                  const tinyake_scalar *kgc_secret)
{
    tinyake_point public_key;
    *out = (tinyake_identity){.id = id};
    tinyake_scalar_draw(&out->private_key, crypto->suite, &system_random);
    crypto->ops->derive_public(crypto->backend, &public_key, &out->private_key);
    crypto->ops->derive_public(crypto->backend, &out->kgc_key, kgc_secret);
    tinyake_certificate_issue(out->certificate, crypto, kgc_secret, id, id, &public_key);
}

static void notify(void *context, tinyake_event event, uint16_t peer)
{
    const mote *self = context;
    if (event == TINYAKE_EVENT_KEYED)
        printf("node %u has a key for node %u\n", self->identity.id, peer);
}

/* Any call may leave the node with work, so this follows each of them. */
static void give_cpu(mote *self, tinyake_ms now)
{
    while (tinyake_node_begin_job(&self->node, now)) {
        tinyake_node_work(&self->node);
        tinyake_node_end_job(&self->node, now);
    }
}

static void boot(mote *self, const tinyake_crypto *crypto)
{
    uint32_t seeds[2];
    fill_from_system(NULL, (uint8_t *)seeds, sizeof seeds);
    const tinyake_host host = {
        .identity = &self->identity,
        .crypto = *crypto,
        .random = system_random,
        .round_seed = seeds[0],
        .reply_seed = seeds[1],
        .neighbors = self->neighbors,
        .receive_slots = self->receive_slots,
        .send_slots = self->send_slots,
        .notify = notify,
        .context = self,
    };
    tinyake_node_boot(&self->node, &config, &host, 0);
    give_cpu(self, 0);
}

/* Carries one frame across. False if none was due. */
static bool carry(mote *from, mote *to, tinyake_ms now)
{
    tinyake_frame frame;
    tinyake_node_advance(&from->node, now);
    give_cpu(from, now);
    if (!tinyake_node_take_frame(&from->node, now, &frame))
        return false;
    give_cpu(from, now);
    printf("%4u ms: node %u sends %s, %u bytes\n", (unsigned)now, frame.source,
           frame.type == TINYAKE_NEW1 ? "New1" : "New2", frame.size);
    tinyake_node_receive(&to->node, now, &frame);
    give_cpu(to, now);
    return true;
}

/* Moves the clock to the earlier of their deadlines. False if neither has one. */
static bool wait_for(const mote *a, const mote *b, tinyake_ms *now)
{
    tinyake_ms other;
    const bool a_waits = tinyake_node_deadline(&a->node, now);
    if (!tinyake_node_deadline(&b->node, &other))
        return a_waits;
    if (!a_waits || tinyake_reached(*now, other))
        *now = other;
    return true;
}

static void print_key(const mote *self, const uint8_t *key, size_t size)
{
    printf("node %u: ", self->identity.id);
    for (size_t i = 0; i < size; i++)
        printf("%02x", key[i]);
    putchar('\n');
}

int main(void)
{
    static tinyake_comb generator;
    static mote a, b;

    tinyake_comb_build(&generator, &tinyake_ec_secp160r1, NULL);
    const tinyake_portable setup = {.curve = &tinyake_ec_secp160r1, .generator = &generator};
    tinyake_crypto crypto;
    tinyake_portable_open(&crypto, &setup);

    tinyake_scalar kgc_secret;
    tinyake_scalar_draw(&kgc_secret, crypto.suite, &system_random);
    issue(&a.identity, 1, &crypto, &kgc_secret);
    issue(&b.identity, 2, &crypto, &kgc_secret);
    boot(&a, &crypto);
    boot(&b, &crypto);

    tinyake_ms now = 0;
    while (carry(&a, &b, now) || carry(&b, &a, now) || wait_for(&a, &b, &now)) {
        const uint8_t *a_key = tinyake_node_key(&a.node, b.identity.id);
        const uint8_t *b_key = tinyake_node_key(&b.node, a.identity.id);
        if (a_key && b_key) {
            const size_t size = tinyake_key_size(crypto.suite);
            print_key(&a, a_key, size);
            print_key(&b, b_key, size);
            return memcmp(a_key, b_key, size) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
        }
    }
    fputs("Establishment ended without a key.\n", stderr);
    return EXIT_FAILURE;
}
