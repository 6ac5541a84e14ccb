/* EDHOC against the trace of RFC 9529, section 3, and the invalid messages of its section 4. */
#include "tests/fixtures/expect.h"

#include <openssl/hmac.h>

#include "crypto/openssl/backend.h"
#include "sim/schemes/edhoc_session.h"

#define X "368ec1f69aeb659ba37d5a8d45b21bdc0299dceaa8ef235f3ca42ce3530f9525"
#define Y "e2f4126777205e853b437d6eaca1e1f753cdcc3e2c69fa884b0a1a640977e418"
#define G_X "8af6f430ebe18d34184017a9a11bf511c8dff8f834730b96c1b7c8dbca2fc3b6"
#define G_Y "419701d7f00a26c2dc587a36dd752549f33763c893422c8ea0f955a13a4ff5d5"
#define SK_I "fb13adeb6518cee5f88417660841142e830a81fe334380a953406a1305e8706b"
#define SK_R "72cc4761dbd4c78f758931aa589d348d1ef874a7e303ede2f140dcf3e6aa4aac"
#define CRED_I                                                                                     \
    "a2027734322d35302d33312d46462d45462d33372d33322d333908a101a5010202412b2001215820"             \
    "ac75e9ece3e50bfc8ed60399889522405c47bf16df96660a41298cb4307f7eb6225820"                       \
    "6e5de611388a4b8a8211334ac7d37ecb52a387d257e6db3c2a93df21ff3affc8"
#define CRED_R                                                                                     \
    "a2026b6578616d706c652e65647508a101a501020241322001215820"                                     \
    "bbc34960526ea4d32e940cad2a234148ddc21791a12afbcbac93622046dd44f0225820"                       \
    "4519e257236b2a0ce2023f0931f1f386ca7afda64fcde0108c224c51eabf6072"
#define TH_2 "356efd53771425e008f3fe3a86c83ff4c6b16e57028ff39d5236c182b202084b"
#define PRK_2E "5aa0d69f3e3d1e0c479f0b8a486690c9802630c3466b1dc92371c982563170b5"
#define MAC_2 "0943305c899f5c54"
#define MESSAGE_1 "038206025820" G_X "37"
#define MESSAGE_2 "582b" G_Y "9862a1eef9e0e7e1886fcd"
#define MESSAGE_3 "52e562097bc417dd5919485ac7891ffd90a9fc"
#define PRK_OUT "2c71afc1a9338a940bb3529ca734b886f30d1aba0b4dc51beeaeabdfea9ecbf8"
#define OSCORE_MASTER_SECRET "f9868f6a3aca78a05d1485b35030b162"

/* The key in most of the invalid messages. */
#define OTHER_G_X "741a13d7ba048fbb615e94386aa3b61bea5b3d8f65f32620b749bee8d278efa9"

typedef struct side {
    edhoc_party party;
    edhoc_session session;
    tinyake_random random;
    tinyake_scalar private_key;
    cbor_buffer credential, kid, connection_id;
    const struct side *peer;
} side;

static tinyake_crypto crypto;
static side initiator, responder;

static cbor_buffer buffer_of(const char *hex)
{
    cbor_buffer made = {.size = strlen(hex) / 2};
    from_hex(made.bytes, made.size, hex);
    return made;
}

static void assert_buffer(const cbor_buffer *buffer, const char *hex)
{
    assert_int_equal(buffer->size, strlen(hex) / 2);
    assert_hex(buffer->bytes, hex);
}

static void fill_from_hex(void *hex, uint8_t *out, size_t size)
{
    from_hex(out, size, hex);
}

/* The x of a credential of the trace lies before the 35 bytes of its y. */
static bool find_peer(cbor_buffer *credential, tinyake_point *key, const edhoc_party *self,
                      edhoc_credential_id id)
{
    const side *peer = ((const side *)self->context)->peer;
    *credential = peer->credential;
    return id.parameter == COSE_KID && cbor_equal(id.value, cbor_span_of(&peer->kid)) &&
           crypto.ops->extended->decode_x(crypto.backend, key,
                                          credential->bytes + credential->size - 35 - 32);
}

static void set_side(side *out, const side *peer, const char *ephemeral, const char *private_key,
                     const char *credential, const char *kid, const char *connection_id)
{
    *out = (side){.random = {fill_from_hex, (void *)ephemeral},
                  .credential = buffer_of(credential),
                  .kid = buffer_of(kid),
                  .connection_id = buffer_of(connection_id),
                  .peer = peer};
    from_hex(out->private_key.bytes, sizeof out->private_key.bytes, private_key);
    out->party = (edhoc_party){&crypto,
                               &out->random,
                               &out->private_key,
                               {COSE_KID, cbor_span_of(&out->kid)},
                               cbor_span_of(&out->credential),
                               cbor_span_of(&out->connection_id),
                               .find_peer = find_peer,
                               .context = out};
}

static int open_sides(void **state)
{
    static const int32_t suite_6 = 6;
    (void)state;
    set_side(&initiator, &responder, X, SK_I, CRED_I, "2b", "37");
    set_side(&responder, &initiator, Y, SK_R, CRED_R, "32", "27");
    initiator.party.preferred_suite = &suite_6;
    return !tinyake_openssl_open(&crypto, (tinyake_suite){TINYAKE_SECP256R1, true});
}

static int close_sides(void **state)
{
    (void)state;
    return !tinyake_openssl_close(&crypto);
}

typedef void writer(cbor_buffer *, edhoc_session *, const edhoc_party *);
typedef bool reader(edhoc_session *, const edhoc_party *, cbor_span);

static void pass(side *from, writer *write, side *to, reader *read, const char *expected)
{
    cbor_buffer message = {0};
    write(&message, &from->session, &from->party);
    assert_buffer(&message, expected);
    assert_true(read(&to->session, &to->party, cbor_span_of(&message)));
}

/* On a copy of the session, and on the heap, where a sanitizer sees a read beyond the end. */
static bool takes(const side *to, reader *read, cbor_buffer message)
{
    edhoc_session session = to->session;
    uint8_t *bytes = memcpy(memory_array(message.size, 1), message.bytes, message.size);
    const bool taken = read(&session, &to->party, (cbor_span){bytes, message.size});
    free(bytes);
    return taken;
}

static void pass_message_1(void)
{
    pass(&initiator, edhoc_write_message_1, &responder, edhoc_read_message_1, MESSAGE_1);
}

TEST(the_three_messages_and_the_keys_are_those_of_the_rfc)
{
    pass_message_1();
    pass(&responder, edhoc_write_message_2, &initiator, edhoc_read_message_2, MESSAGE_2);
    pass(&initiator, edhoc_write_message_3, &responder, edhoc_read_message_3, MESSAGE_3);
    for (size_t i = 0; i < 2; i++) {
        const edhoc_session *session = i == 0 ? &initiator.session : &responder.session;
        uint8_t secret[16];
        assert_hex(session->prk, PRK_OUT);
        edhoc_export(secret, sizeof secret, session, &crypto, 0);
        assert_hex(secret, OSCORE_MASTER_SECRET);
    }
}

TEST(each_invalid_message_1_of_the_rfc_is_refused)
{
    static const char *const invalid[] = {
        "8403025820" OTHER_G_X "0e",
        "03025820" OTHER_G_X "410e",
        "0381025820" OTHER_G_X "0e",
        "0302782020616972207370656564206f66206120756e6c6164656e207377616c6c6f77200e",
        "03820218185820" OTHER_G_X "0e",
        "03025820ffffffff00000001000000000000000000000000ffffffffffffffffffffffff0e",
        "03025820a04e73601df544a70ba7ea1e57030f7d4b4eb7f673924e58d54ca77a5e7d4d4a0e",
        "03005820edffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff7f0e",
        "0302581fd9697725d23a688b12d1c7e0108a08c9f71a85a09c20814976ab21122248fc0e",
        "190003025820" OTHER_G_X "0e",
        "039f0602ff5820" OTHER_G_X "0e",
    };
    assert_true(takes(&responder, edhoc_read_message_1, buffer_of("03025820" OTHER_G_X "0e")));
    for (size_t i = 0; i < COUNT_OF(invalid); i++)
        if (takes(&responder, edhoc_read_message_1, buffer_of(invalid[i])))
            fail_msg("%s was taken", invalid[i]);
}

TEST(a_suite_that_is_not_ours_or_a_critical_extension_is_refused)
{
    assert_false(takes(&responder, edhoc_read_message_1, buffer_of("03065820" OTHER_G_X "0e")));
    assert_false(takes(&responder, edhoc_read_message_1, buffer_of("038202025820" G_X "0e")));
    assert_false(takes(&responder, edhoc_read_message_1, buffer_of(MESSAGE_1 "2041e9")));
    assert_true(takes(&responder, edhoc_read_message_1, buffer_of(MESSAGE_1 "0041e9")));
}

/* Encrypts with OpenSSL's HMAC and the trace's PRK_2e. The plaintext has at most 23 bytes. */
static cbor_buffer message_2_with(const char *plaintext)
{
    const cbor_buffer text = buffer_of(plaintext), prk = buffer_of(PRK_2E);
    cbor_buffer info = buffer_of("005820" TH_2 "0001"), message = buffer_of("5820" G_Y);
    uint8_t keystream[32];
    info.bytes[info.size - 2] = (uint8_t)text.size;
    HMAC(EVP_sha256(), prk.bytes, (int)prk.size, info.bytes, info.size, keystream, NULL);
    message.bytes[1] += (uint8_t)text.size;
    for (size_t i = 0; i < text.size; i++)
        message.bytes[message.size++] = text.bytes[i] ^ keystream[i];
    return message;
}

/* The RFC's have wrong MACs as well. So each is followed by one with the same flaw and no other. */
TEST(each_invalid_message_2_of_the_rfc_is_refused)
{
    static const char *const invalid[] = {
        "27a10442321048fa5efa2ebf920bf3",
        "27a104413248" MAC_2,
        "27413248fa5efa2ebf920bf3",
        "27413248" MAC_2,
        "273244fa5efa2e",
        "2732440943305c",
    };
    pass_message_1();
    assert_true(takes(&initiator, edhoc_read_message_2, message_2_with("273248" MAC_2)));
    for (size_t i = 0; i < COUNT_OF(invalid); i++)
        if (takes(&initiator, edhoc_read_message_2, message_2_with(invalid[i])))
            fail_msg("%s was taken", invalid[i]);
    assert_false(
        takes(&initiator, edhoc_read_message_2, buffer_of("5820" G_Y "4b9862a11de42a95d785386a")));
    assert_false(takes(&initiator, edhoc_read_message_2, buffer_of(MESSAGE_2 "40")));
}

static void assert_no_change_is_taken(const side *to, reader *read, const char *genuine)
{
    cbor_buffer message = buffer_of(genuine);
    assert_true(takes(to, read, message));
    for (size_t i = 0; i < message.size; i++) {
        cbor_buffer changed = message;
        changed.bytes[i] ^= (uint8_t)(1 << i % 8);
        assert_false(takes(to, read, changed));
        changed.size = i;
        assert_false(takes(to, read, changed));
    }
}

TEST(a_changed_or_cut_message_is_refused)
{
    pass_message_1();
    assert_no_change_is_taken(&initiator, edhoc_read_message_2, MESSAGE_2);
    pass(&responder, edhoc_write_message_2, &initiator, edhoc_read_message_2, MESSAGE_2);
    assert_no_change_is_taken(&responder, edhoc_read_message_3, MESSAGE_3);
}

TEST(an_initiator_without_the_private_key_of_its_credential_is_refused)
{
    cbor_buffer message = {0};
    initiator.private_key = responder.private_key;
    pass_message_1();
    pass(&responder, edhoc_write_message_2, &initiator, edhoc_read_message_2, MESSAGE_2);
    edhoc_write_message_3(&message, &initiator.session, &initiator.party);
    assert_false(takes(&responder, edhoc_read_message_3, message));
}

#define WITH_SIDES(test) cmocka_unit_test_setup_teardown(test, open_sides, close_sides)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_SIDES(the_three_messages_and_the_keys_are_those_of_the_rfc),
        WITH_SIDES(each_invalid_message_1_of_the_rfc_is_refused),
        WITH_SIDES(a_suite_that_is_not_ours_or_a_critical_extension_is_refused),
        WITH_SIDES(each_invalid_message_2_of_the_rfc_is_refused),
        WITH_SIDES(a_changed_or_cut_message_is_refused),
        WITH_SIDES(an_initiator_without_the_private_key_of_its_credential_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
