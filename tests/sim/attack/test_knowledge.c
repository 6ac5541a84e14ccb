/* Which keys a capture gives the attackers, and whether each counts as read or as computed. */
#include "sim/attack/knowledge.h"
#include "sim/schemes/registry.h"
#include "tests/proto/steps.h"

typedef struct {
    motes_setup victims;
    generator secrets;
    knowledge known;
} attackers;

static void attackers_open(attackers *self, const bench *all)
{
    *self = (attackers){
        .victims = {.scheme = {registry_find("tinyake"), .suite = all->crypto.suite},
                    .config = all->nodes[0].config},
    };
    generator_seed(&self->secrets, (stream){1}, true);
    knowledge_open(&self->known, &self->victims, all->crypto, self->secrets);
}

static void capture(attackers *self, const bench_node *node)
{
    knowledge_capture(
        &self->known,
        (mote_memory){.identity = &node->identity, .secrets = &self->secrets, .core = &node->core});
}

/* Asserts that they know this key and no other, and frees them. */
static void assert_sole_key(attackers *self, key_copy key, bool only_in_service)
{
    knowledge_sort_keys(&self->known);
    assert_int_equal(self->known.key_count, 1);
    assert_memory_equal(self->known.keys[0].key, key.bytes, sizeof key.bytes);
    assert_int_equal(self->known.keys[0].only_in_service, only_in_service);
    knowledge_free(&self->known);
}

TEST(a_capture_takes_the_key_that_the_running_job_has_yet_to_store)
{
    boot_all(*state, &tinyake_scheme_tinyake, 1);
    const tinyake_frame a1 = next_frame(A, 0, TINYAKE_NEW1), b1 = next_frame(B, 0, TINYAKE_NEW1);
    const tinyake_frame a2 = bench_answer(A, 0, &b1), b2 = bench_answer(B, 0, &a1);
    process(B, 0, a2);
    give(A, 0, &b2, TINYAKE_OK);
    begin_and_work(A, 0);
    assert_null(bench_key(A, B));

    attackers all;
    attackers_open(&all, *state);
    capture(&all, A);
    assert_sole_key(&all, copy_key(B, A), true);
}

TEST(a_capture_takes_the_running_jobs_copy_of_a_stored_key)
{
    boot_all(*state, &tinyake_scheme_tinyake, 1);
    converse(A, B, 0);
    assert_int_equal(send_text(A, 0, B, "secret"), TINYAKE_OK);
    assert_true(tinyake_node_begin_job(&A->core, 0));
    memset(A->neighbors, 0, sizeof A->neighbors); /* so only the job has the key */

    attackers all;
    attackers_open(&all, *state);
    capture(&all, A);
    assert_sole_key(&all, copy_key(B, A), true);
}

TEST(a_key_that_is_both_read_and_computed_counts_as_computed)
{
    boot_all(*state, &tinyake_scheme_tinyake, 1);
    converse(A, B, 0);
    const key_copy key = copy_key(B, A);

    /* It is read from both ends, and computed before, between or after that, or never. */
    enum {
        READINGS = 2,
        NEVER = READINGS + 1
    };
    for (int computed = 0; computed <= NEVER; computed++) {
        attackers all;
        attackers_open(&all, *state);
        for (int step = 0; step <= READINGS; step++) {
            if (step == computed)
                knowledge_add_key(&all.known, key.bytes, false);
            if (step < READINGS)
                capture(&all, NODE(step));
        }
        assert_sole_key(&all, key, computed == NEVER);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_BENCH(a_capture_takes_the_key_that_the_running_job_has_yet_to_store),
        ON_BENCH(a_capture_takes_the_running_jobs_copy_of_a_stored_key),
        ON_BENCH(a_key_that_is_both_read_and_computed_counts_as_computed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
