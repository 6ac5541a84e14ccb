/* The cache of verifications. A second meter, behind it, counts what reaches the back end. */
#include "sim/mote/certificate_cache.h"
#include "tests/fixtures/bench.h"

typedef struct {
    bench *network;
    crypto_meter host, front;
    tinyake_crypto crypto;
} rig;

static int set_up(void **state)
{
    rig *self = *state = memory_array(1, sizeof *self);
    self->network = bench_new((tinyake_suite){TINYAKE_SECP128R1, true});
    self->host.inner = self->network->crypto;
    self->front = (crypto_meter){.inner = meter_interface(&self->host),
                                 .cache = certificate_cache_new(BENCH_NODES)};
    self->crypto = meter_interface(&self->front);
    return 0;
}

static int tear_down(void **state)
{
    rig *self = *state;
    certificate_cache_free(self->front.cache);
    bench_free(self->network);
    free(self);
    return 0;
}

static bool is_valid(const rig *self, const tinyake_identity *holder)
{
    tinyake_point key, expected;
    if (tinyake_certificate_verify(&key, &self->crypto, &holder->kgc_key, holder->id,
                                   holder->certificate) != TINYAKE_CERTIFICATE_VALID)
        return false;
    const tinyake_crypto *direct = &self->network->crypto;
    direct->ops->derive_public(direct->backend, &expected, &holder->private_key);
    assert_memory_equal(&key, &expected, sizeof key);
    return true;
}

TEST(each_node_is_charged_for_a_certificate_that_the_host_checks_once)
{
    rig *self = *state;
    bench_node *nodes = self->network->nodes;
    const tinyake_frame new1 = bench_take(&nodes[0], 0, TINYAKE_NEW1);
    for (bench_node *node = nodes + 1; node < nodes + BENCH_NODES; node++) {
        node->meter.inner = self->crypto;
        bench_take(node, 0, TINYAKE_NEW1);
        bench_answer(node, 0, &new1);
        assert_int_equal(node->meter.calls[OPERATION_VERIFY_CERTIFICATE], 1);
        assert_int_equal(node->meter.calls[OPERATION_SQUARE_ROOT], 1);
    }
    assert_int_equal(self->host.calls[OPERATION_VERIFY_CERTIFICATE], 1);
    assert_int_equal(self->host.calls[OPERATION_SQUARE_ROOT], 1);
    assert_int_equal(self->host.calls[OPERATION_SIGN], BENCH_NODES - 1);
}

/* There are ten times as many copies as the cache has room for. */
TEST(a_tampered_copy_of_a_remembered_certificate_fails_however_full_the_cache_is)
{
    const rig *self = *state;
    const tinyake_identity *genuine = &self->network->nodes[0].identity;
    for (size_t bit = 0; bit < 8 * tinyake_certificate_size(self->crypto.suite); bit++) {
        tinyake_identity copy = *genuine;
        copy.certificate[bit / 8] ^= (uint8_t)(1 << bit % 8);
        assert_true(is_valid(self, genuine));
        assert_false(is_valid(self, &copy));
        assert_false(is_valid(self, &copy));
    }
}

TEST(a_remembered_certificate_fails_under_another_kgcs_key)
{
    const rig *self = *state;
    tinyake_identity holder = self->network->nodes[0].identity;
    const tinyake_crypto *direct = &self->network->crypto;
    assert_true(is_valid(self, &holder));
    direct->ops->derive_public(direct->backend, &holder.kgc_key, &holder.private_key);
    assert_false(is_valid(self, &holder));
}

TEST(a_message_too_long_to_remember_is_checked_to_its_end)
{
    const rig *self = *state;
    const tinyake_crypto *crypto = &self->crypto;
    const key_pair *kgc = &self->network->kgc;
    uint8_t message[300] = {0}, signature[TINYAKE_SIGNATURE_MAX];
    crypto->ops->sign(crypto->backend, signature, &kgc->secret, message, sizeof message);
    for (uint8_t last = 0; last < 2; last++) {
        message[sizeof message - 1] = last;
        assert_int_equal(crypto->ops->verify_certificate(crypto->backend, &kgc->public_key, message,
                                                         sizeof message, signature),
                         last == 0);
    }
}

#define ON_RIG(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_RIG(each_node_is_charged_for_a_certificate_that_the_host_checks_once),
        ON_RIG(a_tampered_copy_of_a_remembered_certificate_fails_however_full_the_cache_is),
        ON_RIG(a_remembered_certificate_fails_under_another_kgcs_key),
        ON_RIG(a_message_too_long_to_remember_is_checked_to_its_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
