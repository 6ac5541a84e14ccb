/* Packets between services, and the keys of broadcasts. */
#include "tests/net/mesh.h"

static bool shows(const tinyake_frame *frame, const char *text)
{
    for (size_t i = 0; i + strlen(text) <= frame->size; i++)
        if (memcmp(frame->payload + i, text, strlen(text)) == 0)
            return true;
    return false;
}

/* A broadcast of node 1, which nobody has heard yet. */
static tinyake_frame withheld_broadcast(void **state)
{
    MESH->reaches[1][0] = MESH->reaches[1][2] = false;
    mesh_say(MESH, NODE(1), TINYAKE_BROADCAST, "to all");
    MESH->reaches[1][0] = MESH->reaches[1][2] = true;
    return NODE(1)->packet;
}

TEST(a_packet_is_sealed_for_one_neighbor_and_reaches_only_its_port)
{
    mesh_say(MESH, NODE(1), NODE(0)->id, "longer than a reading's header");
    assert_string_equal(NODE(0)->talker.text, "longer than a reading's header");
    assert_int_equal(NODE(0)->talker.heard_from, NODE(1)->id);
    assert_int_equal(NODE(0)->events[TINYAKE_READING_DELIVERED], 0);
    assert_int_equal(NODE(2)->talker.heard, 0);
    assert_int_equal(NODE(1)->packet.type, TINYAKE_DATA);
    assert_int_equal(NODE(1)->packet.size, 4 + 1 + 30 + 8);
    assert_false(shows(&NODE(1)->packet, "longer"));
}

TEST(without_a_node_a_packet_goes_in_the_clear)
{
    mesh_say(MESH, NODE(1), NODE(0)->id, "hello");
    assert_string_equal(NODE(0)->talker.text, "hello");
    assert_int_equal(NODE(2)->talker.heard, 0);
    assert_int_equal(NODE(1)->packet.size, 1 + 5);
    assert_true(shows(&NODE(1)->packet, "hello"));
}

TEST(a_stack_with_keys_takes_nothing_in_the_clear)
{
    const tinyake_frame plain = {.source = NODE(1)->id,
                                 .destination = NODE(0)->id,
                                 .type = TINYAKE_PLAIN,
                                 .size = 2,
                                 .payload = {TINYAKE_PORT_USER, 'a'}};
    mesh_inject(MESH, NODE(0), &plain);
    assert_int_equal(NODE(0)->talker.heard, 0);
}

TEST(each_packet_has_one_outcome)
{
    const talker *sender = &NODE(1)->talker;
    mesh_say(MESH, NODE(1), NODE(0)->id, "a");
    assert_int_equal(sender->outcome, TINYAKE_SENT);
    mesh_say(MESH, NODE(1), NODE(4)->id, "a");
    assert_int_equal(sender->outcome, TINYAKE_UNSEALED);
    mesh_link(MESH, 0, 1, false);
    mesh_say(MESH, NODE(1), NODE(0)->id, "a");
    assert_int_equal(sender->outcome, TINYAKE_UNACKNOWLEDGED);
    mesh_run(MESH, SETTLED_MS);
    assert_int_equal(sender->outcomes, 3);
}

TEST(the_longest_packet_fills_a_frame_and_a_longer_one_is_refused)
{
    char text[TINYAKE_PACKET_MAX + 1] = {0};
    memset(text, 'a', TINYAKE_PACKET_MAX);
    const uint16_t peers[] = {NODE(0)->id, TINYAKE_BROADCAST};
    for (size_t i = 0; i < 2; i++) {
        NODE(1)->talker.claimed_size = 0;
        mesh_say(MESH, NODE(1), peers[i], text);
        assert_int_equal(NODE(1)->packet.size, TINYAKE_PAYLOAD_MAX);
        NODE(1)->talker.claimed_size = TINYAKE_PACKET_MAX + 1;
        mesh_say(MESH, NODE(1), peers[i], text);
        assert_int_equal(NODE(1)->talker.outcome, TINYAKE_UNSEALED);
        assert_int_equal(NODE(0)->talker.heard, i + 1);
        assert_string_equal(NODE(0)->talker.text, text);
    }
}

TEST(a_broadcast_reaches_each_keyed_neighbor_and_no_stranger)
{
    assert_int_equal(NODE(1)->talker.changes[TINYAKE_NEIGHBOR_JOINED], 2);
    mesh_link(MESH, 1, 4, true);
    mesh_say(MESH, NODE(1), TINYAKE_BROADCAST, "to all");
    assert_false(shows(&NODE(1)->packet, "to all"));
    assert_string_equal(NODE(0)->talker.text, "to all");
    assert_string_equal(NODE(2)->talker.text, "to all");
    assert_int_equal(NODE(4)->talker.heard, 0);
}

TEST(a_broadcast_with_any_bit_changed_is_refused)
{
    const tinyake_frame genuine = withheld_broadcast(state);
    for (size_t bit = 0; bit < (size_t)8 * genuine.size; bit++) {
        tinyake_frame forged = genuine;
        forged.payload[bit / 8] ^= (uint8_t)(1 << bit % 8);
        mesh_inject(MESH, NODE(2), &forged);
    }
    tinyake_frame forged = genuine;
    forged.source = NODE(3)->id;
    mesh_inject(MESH, NODE(2), &forged);
    for (forged = genuine; forged.size-- > 0;)
        mesh_inject(MESH, NODE(2), &forged);
    assert_int_equal(NODE(2)->talker.heard, 0);

    mesh_inject(MESH, NODE(2), &genuine);
    assert_int_equal(NODE(2)->talker.heard, 1);
}

TEST(a_replayed_broadcast_is_refused_even_after_the_key_is_given_again)
{
    const tinyake_frame earlier = withheld_broadcast(state), later = withheld_broadcast(state);
    mesh_inject(MESH, NODE(2), &later);
    for (int i = 0; i < 3; i++) {
        mesh_inject(MESH, NODE(2), &later);
        mesh_inject(MESH, NODE(2), &earlier);
        mesh_run(MESH, SETTLED_MS);
    }
    assert_int_equal(NODE(2)->talker.heard, 1);
    assert_int_equal(NODE(2)->talker.changes[TINYAKE_NEIGHBOR_LEFT], 0);
}

TEST(a_flood_of_replays_draws_few_frames)
{
    const tinyake_frame frame = withheld_broadcast(state);
    const uint32_t before = NODE(2)->frames;
    for (int i = 0; i < 1000; i++) {
        mesh_inject(MESH, NODE(2), &frame);
        mesh_run(MESH, 10);
    }
    assert_in_range(NODE(2)->frames - before, 1, 1 + 10000 / (32 * PACE_MS) + 1);
}

TEST(a_new_stage_brings_a_new_broadcast_key)
{
    const tinyake_key *held = tinyake_broadcast_keys_find(&NODE(2)->stack.keys, NODE(1)->id);
    const tinyake_key before = *held;
    const tinyake_frame old = withheld_broadcast(state);
    mesh_run(MESH, STAGE_MS);
    mesh_say(MESH, NODE(1), TINYAKE_BROADCAST, "makes the neighbors ask");
    mesh_run(MESH, SETTLED_MS);
    assert_memory_not_equal(held->bytes, before.bytes, TINYAKE_KEY_SIZE);

    mesh_say(MESH, NODE(1), TINYAKE_BROADCAST, "new");
    mesh_inject(MESH, NODE(2), &old);
    assert_string_equal(NODE(2)->talker.text, "new");
}

TEST(a_neighbor_that_has_lost_its_keys_is_found_out)
{
    mesh_boot(MESH, NODE(1));
    mesh_run(MESH, SETTLED_MS);
    assert_int_equal(NODE(2)->talker.changes[TINYAKE_NEIGHBOR_LEFT], 1);
    assert_int_equal(tinyake_collection_parent(&NODE(2)->collection), TINYAKE_BROADCAST);
}

static bool begin_once(void *state, tinyake_ms now)
{
    (void)now;
    return ((talker *)state)->heard++ == 0;
}

static void work(void *state, const tinyake_crypto *crypto)
{
    assert_int_equal(crypto->suite.curve, TINYAKE_SECP160R1);
    ((talker *)state)->outcomes++;
}

TEST(a_service_gets_its_job_worked_once_and_needs_no_other_function)
{
    static const tinyake_service_ops worker = {.begin_job = begin_once, .work = work};
    tinyake_stack *stack = &NODE(1)->stack;
    NODE(1)->services[0].ops = &worker;
    assert_true(tinyake_stack_begin_job(stack, MESH->now));
    assert_false(tinyake_stack_begin_job(stack, MESH->now));
    tinyake_stack_work(stack);
    tinyake_stack_work(stack);
    tinyake_stack_end_job(stack, MESH->now);
    mesh_run(MESH, SETTLED_MS);
    assert_int_equal(NODE(1)->talker.outcomes, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_KEYS(a_packet_is_sealed_for_one_neighbor_and_reaches_only_its_port),
        WITHOUT_KEYS(without_a_node_a_packet_goes_in_the_clear),
        WITH_KEYS(a_stack_with_keys_takes_nothing_in_the_clear),
        WITH_KEYS(each_packet_has_one_outcome),
        WITH_KEYS(the_longest_packet_fills_a_frame_and_a_longer_one_is_refused),
        WITH_KEYS(a_broadcast_reaches_each_keyed_neighbor_and_no_stranger),
        WITH_KEYS(a_broadcast_with_any_bit_changed_is_refused),
        WITH_KEYS(a_replayed_broadcast_is_refused_even_after_the_key_is_given_again),
        WITH_KEYS(a_flood_of_replays_draws_few_frames),
        WITH_KEYS(a_new_stage_brings_a_new_broadcast_key),
        WITH_KEYS(a_neighbor_that_has_lost_its_keys_is_found_out),
        WITH_KEYS(a_service_gets_its_job_worked_once_and_needs_no_other_function),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
