/* The paper's five rivals in turns, with every byte of every message tampered with. */
#include "proto/fragment.h"
#include "sim/mote/enrollment.h"
#include "sim/schemes/registry.h"
#include "tests/fixtures/expect.h"

static const char *const rivals[] = {"tinypk", "lssl-rsa", "lssl-ecc", "cl-ekm", "akai"};

typedef struct {
    tinyake_party party;
    generator secrets;
    tinyake_neighbor peer;
    max_align_t state[128];
    uint8_t key[TINYAKE_KEY_MAX];
    bool keyed;
} side;

typedef struct {
    scheme_setup setup;
    const crypto_backend *backend;
    tinyake_crypto crypto;
    enrollment enrolled;
    region memory;
    side sides[2];
} pair;

static void open_pair(pair *out, const char *name, const crypto_backend *backend,
                      tinyake_suite suite)
{
    problem error;
    *out = (pair){.setup = {registry_find(name), .suite = suite}, .backend = backend};
    assert_true(backend->open(&out->crypto, suite, &error));
    enrollment_make(&out->enrolled, &out->memory, &out->setup, &(id_list){(uint16_t[]){0, 1, 2}, 3},
                    NULL, &out->crypto, (stream_origin){1, 0});
}

static void close_pair(pair *self)
{
    problem error;
    assert_true(self->backend->check_sound(&self->crypto, &error));
    self->backend->close(&self->crypto);
    region_free(&self->memory);
}

/* Each side has the id of its role, and the secrets of the node that is given for it. */
static void begin(pair *self, uint16_t initiator, uint16_t responder)
{
    static tinyake_identity identities[2];
    for (uint16_t role = 0; role < 2; role++) {
        const uint16_t node = role == TINYAKE_INITIATOR ? initiator : responder;
        side *each = &self->sides[role];
        identities[role] = self->enrolled.identities[node];
        identities[role].id = role;
        *each = (side){.party = {.identity = &identities[role],
                                 .crypto = self->crypto,
                                 .random = generator_interface(&each->secrets),
                                 .material = self->enrolled.materials[node]},
                       .peer.id = 1 - role};
        generator_seed(&each->secrets, (stream){role}, true);
    }
}

static tinyake_role sender_of(const tinyake_turns *turns, uint8_t number)
{
    return number == 0 ? TINYAKE_RESPONDER : turns->turn[number].sender;
}

/* Passes the messages on until one is rejected. One bit is flipped in a byte of message `victim`.
 */
static void shake_hands(pair *self, int victim, size_t byte)
{
    const tinyake_scheme *scheme = self->setup.descriptor->scheme;
    for (uint8_t number = 0; number <= scheme->turns->count; number++) {
        const tinyake_role role = sender_of(scheme->turns, number);
        side *from = &self->sides[role], *to = &self->sides[1 - role];
        const tinyake_pair sending = {scheme, &from->party, &from->peer, from->state};
        const tinyake_pair receiving = {scheme, &to->party, &to->peer, to->state};
        uint8_t bytes[TINYAKE_MESSAGE_MAX];
        tinyake_message message = {&(tinyake_frame){.source = (uint16_t)role}, bytes, 0,
                                   (uint8_t)(TINYAKE_HELLO + number), 0};
        assert_true(scheme->exchange->write(bytes, &message.size, &sending, message.type));
        if (number == victim)
            bytes[byte] ^= (uint8_t)(1 << byte % 8);

        tinyake_draft draft = {.peer = to->peer};
        if (!scheme->exchange->work(&draft, &receiving, &message))
            return;
        to->keyed |= draft.keyed;
        if (draft.keyed)
            memcpy(to->key, draft.key, sizeof to->key);
    }
}

static bool share_a_key(const pair *self)
{
    static const uint8_t zeros[TINYAKE_KEY_MAX];
    const side *sides = self->sides;
    return sides[0].keyed && sides[1].keyed && memcmp(sides[0].key, zeros, sizeof zeros) != 0 &&
           memcmp(sides[0].key, sides[1].key, TINYAKE_KEY_MAX) == 0;
}

TEST(each_gives_equal_keys_on_every_curve_and_back_end)
{
    const crypto_backend *const backends[] = {&crypto_backend_openssl, &crypto_backend_model};
    const tinyake_suite suites[] = {
        {TINYAKE_SECP160R1, false}, {TINYAKE_SECP128R1, true}, {TINYAKE_SECP256R1, false}};
    for (size_t i = 0; i < COUNT_OF(rivals) * COUNT_OF(suites) * 2; i++) {
        pair both;
        open_pair(&both, rivals[i / 6], backends[i % 2], suites[i / 2 % 3]);
        begin(&both, 0, 1);
        shake_hands(&both, -1, 0);
        assert_true(share_a_key(&both));
        close_pair(&both);
    }
}

static void tamper_with_each_message(const crypto_backend *backend, size_t stride)
{
    const tinyake_suite suite = {.curve = TINYAKE_SECP160R1};
    for (size_t i = 0; i < COUNT_OF(rivals); i++) {
        pair both;
        open_pair(&both, rivals[i], backend, suite);
        const tinyake_turns *turns = both.setup.descriptor->scheme->turns;
        for (uint8_t number = 0; number <= turns->count; number++)
            for (size_t byte = 0; byte < turns->size(number, suite, NULL); byte += stride) {
                begin(&both, 0, 1);
                shake_hands(&both, number, byte);
                if (both.sides[1 - sender_of(turns, number)].keyed)
                    fail_msg("%s takes byte %zu of message %u tampered", rivals[i], byte, number);
            }
        close_pair(&both);
    }
}

TEST(whoever_receives_a_tampered_message_stores_no_key)
{
    tamper_with_each_message(&crypto_backend_model, 1);
    tamper_with_each_message(&crypto_backend_openssl, 19);
}

TEST(another_nodes_credentials_pass_only_as_the_responder_of_tinypk)
{
    for (size_t i = 0; i < COUNT_OF(rivals); i++) {
        pair both;
        open_pair(&both, rivals[i], &crypto_backend_openssl,
                  (tinyake_suite){.curve = TINYAKE_SECP160R1});
        begin(&both, 2, 1);
        shake_hands(&both, -1, 0);
        assert_false(both.sides[TINYAKE_RESPONDER].keyed);
        begin(&both, 0, 2);
        shake_hands(&both, -1, 0);
        assert_int_equal(both.sides[TINYAKE_INITIATOR].keyed, strcmp(rivals[i], "tinypk") == 0);
        close_pair(&both);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_gives_equal_keys_on_every_curve_and_back_end),
        cmocka_unit_test(whoever_receives_a_tampered_message_stores_no_key),
        cmocka_unit_test(another_nodes_credentials_pass_only_as_the_responder_of_tinypk),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
