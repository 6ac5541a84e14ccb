/* Readings on a chain of five nodes, whose first is the sink. */
#include "crypto/bytes.h"
#include "tests/net/mesh.h"

static void submit(mesh_node *node, uint32_t sequence)
{
    tinyake_collection_submit(&node->collection, sequence, (const uint8_t *)"data", PAYLOAD);
}

static uint16_t parent_of(const mesh_node *node)
{
    return tinyake_collection_parent(&node->collection);
}

/* As the header describes it, from a child far down the tree. */
static tinyake_frame reading_for(const mesh_node *node, uint32_t sequence, uint8_t hops)
{
    tinyake_frame frame = {.source = 7,
                           .destination = node->id,
                           .type = TINYAKE_PLAIN,
                           .size = 1 + TINYAKE_READING_HEADER,
                           .payload = {TINYAKE_PORT_COLLECTION, hops, 0, 200, 0, 7}};
    tinyake_put_be32(frame.payload + 6, sequence);
    return frame;
}

static void give(void **state, mesh_node *node, uint32_t sequence, uint8_t hops)
{
    const tinyake_frame frame = reading_for(node, sequence, hops);
    mesh_inject(MESH, node, &frame);
}

TEST(a_reading_arrives_whole_with_one_try_for_each_hop)
{
    submit(NODE(4), 0x01020304);
    mesh_run(MESH, 1000);
    assert_int_equal(NODE(0)->events[TINYAKE_READING_DELIVERED], 1);
    assert_int_equal(NODE(0)->delivered.origin, NODE(4)->id);
    assert_int_equal(NODE(0)->delivered.sequence, 0x01020304);
    assert_int_equal(NODE(0)->delivered.hops, 4);
    assert_memory_equal(NODE(0)->payload, "data", PAYLOAD);
    for (size_t i = 1; i < BENCH_NODES; i++)
        assert_int_equal(NODE(i)->events[TINYAKE_READING_TRIED], 1);
}

TEST(frames_are_as_the_header_describes_them)
{
    assert_int_equal(NODE(2)->packet.size, 7);
    assert_hex(NODE(2)->packet.payload, "0100");
    assert_hex(NODE(2)->packet.payload + 3, "81010014");
    submit(NODE(3), 5);
    mesh_run(MESH, 0);
    assert_int_equal(NODE(2)->packet.size, 14);
    assert_hex(NODE(2)->packet.payload, "0101001481030000000564617461");
}

TEST(the_tree_grows_only_over_keys)
{
    mesh_link(MESH, 0, 4, true);
    mesh_run(MESH, 10 * STAGE_MS);
    assert_int_equal(parent_of(NODE(4)), NODE(3)->id);
}

TEST(a_quiet_tree_sends_one_beacon_in_512_s)
{
    mesh_run(MESH, 1024000);
    const uint32_t before = NODE(2)->frames;
    mesh_run(MESH, 100 * 512000);
    assert_in_range(NODE(2)->frames - before, 99, 101);
}

TEST(a_node_that_boots_late_pulls_a_route_within_seconds)
{
    mesh_run(MESH, 1024000);
    mesh_boot(MESH, NODE(4));
    mesh_run(MESH, 2000);
    assert_int_equal(parent_of(NODE(4)), NODE(3)->id);
}

TEST(lost_acknowledgments_cost_thirty_tries_and_bring_one_copy)
{
    MESH->reaches[1][2] = false;
    submit(NODE(2), 0);
    mesh_run(MESH, 1000);
    assert_int_equal(NODE(2)->events[TINYAKE_READING_TRIED], 30);
    assert_int_equal(NODE(2)->events[TINYAKE_READING_GIVEN_UP], 1);
    assert_int_equal(NODE(1)->events[TINYAKE_READING_QUEUED], 1);
    assert_int_equal(NODE(1)->events[TINYAKE_READING_REPEATED], 29);
    assert_int_equal(NODE(0)->events[TINYAKE_READING_DELIVERED], 1);
}

TEST(a_relay_tells_a_repeat_from_a_loop_and_a_sink_drops_both)
{
    give(state, NODE(1), 0, 3);
    give(state, NODE(1), 0, 3);
    give(state, NODE(1), 0, 6);
    give(state, NODE(1), 0, 254);
    give(state, NODE(1), 1, 255);
    mesh_run(MESH, 1000);
    assert_int_equal(NODE(1)->events[TINYAKE_READING_REPEATED], 1);
    assert_int_equal(NODE(1)->events[TINYAKE_READING_HANDED_ON], 2);
    assert_int_equal(NODE(1)->events[TINYAKE_READING_LOOPED], 2);
    assert_int_equal(NODE(0)->events[TINYAKE_READING_DELIVERED], 1);
}

TEST(the_cache_holds_the_latest_eight)
{
    for (uint32_t sequence = 0; sequence <= 8; sequence++)
        give(state, NODE(0), sequence, 0);
    for (uint32_t sequence = 9; sequence-- > 0;)
        give(state, NODE(0), sequence, 0);
    assert_int_equal(NODE(0)->events[TINYAKE_READING_REPEATED], 8);
}

TEST(thirteen_readings_wait_for_a_route)
{
    mesh *all = mesh_new(false, 0);
    mesh_node *node = &all->nodes[1];
    for (uint32_t sequence = 0; sequence < 15; sequence++)
        submit(node, sequence);
    assert_int_equal(node->events[TINYAKE_READING_NO_ROUTE], 2);
    mesh_run(all, SETTLED_MS);
    assert_int_equal(all->nodes[0].events[TINYAKE_READING_DELIVERED], 13);
    assert_int_equal(all->nodes[0].delivered.sequence, 12);

    for (uint32_t sequence = 15; sequence < 29; sequence++)
        submit(node, sequence);
    assert_int_equal(node->events[TINYAKE_READING_QUEUE_FULL], 1);
    tinyake_collection_stop(&node->collection);
    assert_int_equal(node->events[TINYAKE_READING_LOST_AT_STOP], 13);
    mesh_free(all);
}

TEST(a_reading_that_is_cut_short_or_too_long_is_not_queued)
{
    tinyake_frame frame = reading_for(NODE(1), 0, 0);
    for (frame.size = 0; frame.size < UINT8_MAX; frame.size++)
        if (frame.size <= TINYAKE_READING_HEADER ||
            frame.size > 1 + TINYAKE_READING_HEADER + PAYLOAD)
            mesh_inject(MESH, NODE(1), &frame);
    assert_int_equal(NODE(1)->events[TINYAKE_READING_QUEUED], 0);
}

/* Nodes 1, 2 and 3 all hear each other, so each can take another's stale cost for a route. */
TEST(a_loop_that_has_lost_its_sink_dissolves_and_the_tree_grows_again)
{
    mesh_link(MESH, 1, 3, true);
    mesh_run(MESH, 4 * 512000);
    mesh_link(MESH, 0, 1, false);
    for (uint32_t sequence = 0; sequence < 60; sequence++) {
        submit(NODE(1), sequence);
        mesh_run(MESH, 10000);
    }
    assert_true(NODE(2)->events[TINYAKE_READING_QUEUED] + NODE(3)->events[TINYAKE_READING_QUEUED]);
    for (size_t i = 1; i < BENCH_NODES; i++)
        assert_int_equal(parent_of(NODE(i)), TINYAKE_BROADCAST);

    mesh_link(MESH, 0, 4, true);
    mesh_run(MESH, 2 * 512000);
    submit(NODE(1), 60);
    mesh_run(MESH, 1000);
    assert_int_equal(NODE(0)->delivered.sequence, 60);
    assert_in_range(NODE(0)->delivered.hops, 3, 4);
}

static void play(uint32_t frames[BENCH_NODES], tinyake_ms start)
{
    mesh *all = mesh_new(true, start);
    for (uint32_t sequence = 0; sequence < 100; sequence++) {
        submit(&all->nodes[4], sequence);
        mesh_run(all, 10000);
    }
    assert_int_equal(all->nodes[0].events[TINYAKE_READING_DELIVERED], 100);
    for (size_t i = 0; i < BENCH_NODES; i++)
        frames[i] = all->nodes[i].frames;
    mesh_free(all);
}

TEST(nothing_notices_the_wrap_of_the_clock)
{
    static const tinyake_ms before_wrap[] = {1, 150, 2500, 30001, STAGE_MS, TINYAKE_SPAN_MAX};
    uint32_t expected[BENCH_NODES], frames[BENCH_NODES];
    play(expected, 0);
    for (size_t i = 0; i < sizeof before_wrap / sizeof *before_wrap; i++) {
        play(frames, 0 - before_wrap[i]);
        assert_memory_equal(frames, expected, sizeof frames);
    }
}

TEST(a_reading_arrives_after_fifty_days_of_silence)
{
    for (uint32_t sequence = 0; sequence < 2; sequence++) {
        for (int day = 0; day < 50 * (int)sequence; day++)
            mesh_run(MESH, 86400000);
        submit(NODE(4), sequence);
        mesh_run(MESH, 1000);
    }
    assert_int_equal(NODE(0)->events[TINYAKE_READING_DELIVERED], 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_KEYS(a_reading_arrives_whole_with_one_try_for_each_hop),
        WITHOUT_KEYS(frames_are_as_the_header_describes_them),
        WITH_KEYS(the_tree_grows_only_over_keys),
        WITHOUT_KEYS(a_quiet_tree_sends_one_beacon_in_512_s),
        WITHOUT_KEYS(a_node_that_boots_late_pulls_a_route_within_seconds),
        WITHOUT_KEYS(lost_acknowledgments_cost_thirty_tries_and_bring_one_copy),
        WITHOUT_KEYS(a_relay_tells_a_repeat_from_a_loop_and_a_sink_drops_both),
        WITHOUT_KEYS(the_cache_holds_the_latest_eight),
        cmocka_unit_test(thirteen_readings_wait_for_a_route),
        WITHOUT_KEYS(a_reading_that_is_cut_short_or_too_long_is_not_queued),
        WITHOUT_KEYS(a_loop_that_has_lost_its_sink_dissolves_and_the_tree_grows_again),
        cmocka_unit_test(nothing_notices_the_wrap_of_the_clock),
        WITH_KEYS(a_reading_arrives_after_fifty_days_of_silence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
