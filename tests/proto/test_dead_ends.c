/* States under admit: always that only a rare order of losses reaches, and in which a link would
 * stay dead or be taken away. Each test steers a few real cores into one of them. */
#include "tests/fixtures/site.h"

static const tinyake_scheme *scheme; /* of the group that is running */

/* The frames of `type` from `source` to `receiver` are lost. Any of the three may be ANY. */
enum {
    ANY = -1,
};

typedef struct {
    int source, receiver, type;
    tinyake_frame latest; /* that was lost */
} filter;

static bool is_filtered(site *all, const tinyake_frame *frame, uint16_t receiver)
{
    filter *lost = all->context;
    if ((lost->source != ANY && lost->source != frame->source) ||
        (lost->receiver != ANY && lost->receiver != receiver) ||
        (lost->type != ANY && lost->type != frame->type))
        return false;
    lost->latest = *frame;
    return true;
}

static void lose(site *all, filter *lost)
{
    all->loses = lost ? is_filtered : NULL;
    all->context = lost;
}

/* Node 0 has a table of one entry, which holds node 1. All other nodes have room. */
static site *full_host(void)
{
    site *all = site_new(scheme, 1);
    all->config.neighbors = 1;
    site_boot(all, 0);
    all->config.neighbors = SITE_TABLE;
    site_boot(all, 1);
    site_run(all, HOUR);
    assert_true(site_link_works(all, 0, 1));
    return all;
}

/* A true broadcast of a node that is then switched off, and that nobody has heard. */
static tinyake_frame call_of(site *all, uint16_t id)
{
    filter lost = {id, ANY, ANY, {0}};
    lose(all, &lost);
    site_boot(all, id);
    while (lost.latest.type != TINYAKE_NEW1 || lost.latest.destination != TINYAKE_BROADCAST)
        site_run(all, 100);
    site_switch_off(all, id);
    site_run(all, SECOND);
    lose(all, NULL);
    return lost.latest;
}

/* A stranger's call has node 0 probe node 1, and all of those probes are lost. */
static void silence_the_peer(site *all, const tinyake_frame *call)
{
    lose(all, &(filter){ANY, ANY, ANY, {0}});
    site_inject(all, 0, call);
    site_run(all, DAY);
    lose(all, NULL);
}

TEST(a_replayed_call_takes_no_idle_link_whose_probes_fell_into_an_outage)
{
    site *all = full_host();
    const tinyake_frame call = call_of(all, 2);
    silence_the_peer(all, &call);
    for (uint32_t minute = 0; minute < 60; minute++) {
        site_inject(all, 0, &call);
        site_run(all, MINUTE);
        assert_true(site_link_works(all, 0, 1));
    }
    site_free(all);
}

TEST(a_peer_that_only_receives_keeps_its_entry_after_such_an_outage)
{
    site *all = full_host();
    const tinyake_frame call = call_of(all, 2);
    silence_the_peer(all, &call);
    for (uint32_t minute = 0; minute < 80; minute++) {
        if (minute == 20)
            site_boot(all, 2);
        site_send(all, 0, 1);
        site_run(all, MINUTE);
    }
    assert_true(site_link_works(all, 0, 2));
    assert_int_equal(all->nodes[0].events[TINYAKE_EVENT_KEY_DELETED], 0);
    site_free(all);
}

/* Under hardened, the answer to the knocker's call does not bear the certificate that it needs. */
TEST(a_knock_to_one_node_brings_its_call)
{
    site *all = site_new(scheme, 1);
    for (uint16_t id = 0; id < 3; id++)
        site_boot(all, id);
    site_run(all, HOUR);
    filter calls = {0, ANY, TINYAKE_NEW1, {0}};
    lose(all, &calls);
    site_inject(all, 0, &(tinyake_frame){1, 0, TINYAKE_DATA, .size = TINYAKE_DATA_OVERHEAD});
    site_run(all, MINUTE);
    assert_int_equal(calls.latest.type, TINYAKE_NEW1);
    assert_int_equal(calls.latest.destination, 1);
    site_free(all);
}

/* Node 2 has taken the entry of node 1, which still holds its confirmed key. */
static site *host_that_gave_up_its_peer(void)
{
    site *all = full_host();
    site_boot(all, 2);
    site_run(all, HOUR);
    assert_null(tinyake_node_key(&all->nodes[0].core, 1));
    assert_true(tinyake_node_is_confirmed(&all->nodes[1].core, 0));
    return all;
}

/* The host calls with the nonce behind the lost key, and the certificate went with the entry. */
TEST(a_host_that_gave_up_an_entry_gets_the_certificate_again)
{
    site *all = host_that_gave_up_its_peer();
    site_time_to_deliver(all, 1, 0, 20 * MINUTE);
    assert_non_null(tinyake_node_key(&all->nodes[0].core, 1));
    site_free(all);
}

TEST(a_guest_that_seals_under_a_key_which_its_host_lost_has_its_probe_answered)
{
    site *all = host_that_gave_up_its_peer();
    assert_in_range(site_time_to_deliver(all, 1, 0, 20 * MINUTE), 0, 20 * MINUTE);
    site_free(all);
}

TEST(a_sender_with_few_links_probes_until_its_key_is_confirmed)
{
    site *all = site_new(scheme, 1);
    lose(all, &(filter){ANY, ANY, TINYAKE_DATA, {0}});
    site_boot(all, 0);
    site_boot(all, 1);
    site_run(all, DAY);
    lose(all, NULL);
    assert_false(tinyake_node_is_confirmed(&all->nodes[0].core, 1));
    for (uint32_t minute = 0; minute < 20; minute++) {
        assert_int_equal(site_send(all, 0, 1), TINYAKE_OK);
        site_run(all, MINUTE);
    }
    assert_true(tinyake_node_is_confirmed(&all->nodes[0].core, 1));
    site_free(all);
}

/* Nodes 0 and 1 have a link with node 2, but no key in common, after two hours of these losses.
 * Node 0 then draws new shares, as if it had given up some key before a stranger's call came. */
static site *with_new_shares(bool (*loses)(site *, const tinyake_frame *, uint16_t))
{
    site *all = site_new(scheme, 1);
    site_boot(all, 2);
    const tinyake_frame call = call_of(all, 3);
    all->loses = loses;
    site_boot(all, 0);
    site_boot(all, 1);
    site_run(all, 2 * HOUR);
    all->nodes[0].core.has_forgotten = true;
    site_inject(all, 0, &call);
    assert_false(all->nodes[0].core.has_forgotten);
    lose(all, NULL);
    return all;
}

static bool loses_new2s_between_0_and_1(site *all, const tinyake_frame *frame, uint16_t receiver)
{
    (void)all;
    return frame->source + receiver == 1 && frame->type == TINYAKE_NEW2;
}

TEST(an_answer_with_an_old_share_is_not_repeated)
{
    site *all = with_new_shares(loses_new2s_between_0_and_1);
    const uint8_t *here = NULL, *there = NULL;
    for (const int64_t end = all->now + 20 * MINUTE; !here || !there; site_run(all, 100)) {
        assert_true(all->now < end);
        site_send(all, 1, 0);
        here = tinyake_node_key(&all->nodes[0].core, 1);
        there = tinyake_node_key(&all->nodes[1].core, 0);
    }
    assert_true(site_link_works(all, 0, 1));
    site_free(all);
}

static bool loses_new2s_from_0_to_1(site *all, const tinyake_frame *frame, uint16_t receiver)
{
    return receiver == 1 && loses_new2s_between_0_and_1(all, frame, receiver);
}

/* Node 1 has signed the name of node 0's key, and can only repeat that New2. */
TEST(a_known_new2_makes_another_key_with_new_shares)
{
    site *all = with_new_shares(loses_new2s_from_0_to_1);
    assert_in_range(site_time_to_deliver(all, 1, 0, 20 * MINUTE), 0, 20 * MINUTE);
    site_free(all);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_replayed_call_takes_no_idle_link_whose_probes_fell_into_an_outage),
        cmocka_unit_test(a_peer_that_only_receives_keeps_its_entry_after_such_an_outage),
        cmocka_unit_test(a_knock_to_one_node_brings_its_call),
        cmocka_unit_test(a_host_that_gave_up_an_entry_gets_the_certificate_again),
        cmocka_unit_test(a_guest_that_seals_under_a_key_which_its_host_lost_has_its_probe_answered),
        cmocka_unit_test(a_sender_with_few_links_probes_until_its_key_is_confirmed),
    };
    const struct CMUnitTest tests_of_shares[] = {
        cmocka_unit_test(an_answer_with_an_old_share_is_not_repeated),
        cmocka_unit_test(a_known_new2_makes_another_key_with_new_shares),
    };
    scheme = &tinyake_scheme_tinyake;
    const int failed = cmocka_run_group_tests_name("tinyake", tests, NULL, NULL) +
                       cmocka_run_group_tests_name("shares", tests_of_shares, NULL, NULL);
    scheme = &tinyake_scheme_hardened;
    return failed + cmocka_run_group_tests_name("hardened", tests, NULL, NULL);
}
