/* Estimates of links, and the choice of a parent. Costs are in tenths of a try. */
#include "net/routes.h"
#include "tests/fixtures/expect.h"

enum {
    SELF = 9,
    NOBODY = TINYAKE_BROADCAST,
};

static tinyake_route entries[3];
static tinyake_routes routes;
static uint8_t sequences[SELF];

static void start(uint16_t capacity)
{
    routes = (tinyake_routes){entries, 0, capacity, SELF, NOBODY, TINYAKE_NO_ROUTE};
    memset(sequences, 250, sizeof sequences); /* they wrap */
}

/* So many beacons arrive, which are one in `every` of those that were sent. */
static void hear(uint16_t id, uint16_t cost, int count, uint8_t every)
{
    while (count-- > 0) {
        tinyake_routes_hear(&routes, id, &(tinyake_advertisement){sequences[id] += every, 0, cost});
        tinyake_routes_choose(&routes);
    }
}

static void try_link(uint16_t id, int count, int acknowledged_every)
{
    for (int i = 1; i <= count; i++) {
        tinyake_routes_note_try(&routes, id, i % acknowledged_every == 0);
        tinyake_routes_choose(&routes);
    }
}

TEST(a_link_is_used_after_three_beacons_and_adds_one_try)
{
    start(3);
    hear(1, 25, 2, 1);
    assert_int_equal(routes.parent, NOBODY);
    hear(1, 25, 1, 1);
    assert_int_equal(routes.parent, 1);
    assert_int_equal(routes.cost, 35);
}

TEST(a_link_costs_the_inverse_of_the_share_of_its_beacons)
{
    for (uint8_t every = 1; every <= 5; every++) {
        start(3);
        hear(1, 0, 400, every);
        assert_near(routes.cost, 10 * every, every);
    }
}

TEST(a_link_that_loses_nearly_all_beacons_is_not_taken_for_a_good_one)
{
    start(3);
    hear(1, 0, 30, 20);
    assert_int_equal(routes.parent, NOBODY);
}

TEST(acknowledgments_move_the_estimate_a_tenth_of_the_way)
{
    start(3);
    hear(1, 0, 3, 1);
    try_link(1, 5, 5);
    assert_int_equal(routes.cost, 14);
    try_link(1, 500, 5);
    assert_int_equal(routes.cost, 50);
}

TEST(a_neighbor_that_acknowledges_none_of_thirty_tries_is_forgotten)
{
    start(3);
    hear(1, 0, 3, 1);
    try_link(1, 29, 100);
    assert_int_equal(routes.parent, 1);
    try_link(1, 1, 100);
    assert_int_equal(routes.parent, NOBODY);
    assert_int_equal(routes.cost, TINYAKE_NO_ROUTE);
}

TEST(the_parent_changes_only_for_more_than_one_and_a_half_tries)
{
    start(3);
    hear(1, 40, 3, 1);
    hear(2, 25, 3, 1);
    assert_int_equal(routes.parent, 1);
    hear(2, 24, 1, 1);
    assert_int_equal(routes.parent, 2);
    assert_int_equal(routes.cost, 34);
}

TEST(a_parent_that_loses_its_route_or_becomes_a_child_is_left_at_once)
{
    start(3);
    hear(1, 10, 3, 1);
    hear(2, 20, 3, 1);
    hear(1, UINT16_MAX, 1, 1);
    assert_int_equal(routes.parent, 2);
    tinyake_routes_hear(&routes, 2, &(tinyake_advertisement){++sequences[2], SELF, 20});
    tinyake_routes_choose(&routes);
    assert_int_equal(routes.parent, NOBODY);
}

TEST(a_full_table_keeps_the_parent_and_gives_up_its_worst_route)
{
    start(2);
    hear(1, 30, 3, 1);
    hear(2, 29, 3, 1);
    hear(3, 20, 3, 1); /* not better by a whole try */
    assert_int_equal(entries[1].id, 2);
    hear(4, 19, 3, 1);
    assert_int_equal(entries[1].id, 4);
    assert_int_equal(routes.parent, 1);

    start(1);
    hear(1, 30, 3, 1);
    hear(2, 0, 3, 1);
    assert_int_equal(routes.parent, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_link_is_used_after_three_beacons_and_adds_one_try),
        cmocka_unit_test(a_link_costs_the_inverse_of_the_share_of_its_beacons),
        cmocka_unit_test(a_link_that_loses_nearly_all_beacons_is_not_taken_for_a_good_one),
        cmocka_unit_test(acknowledgments_move_the_estimate_a_tenth_of_the_way),
        cmocka_unit_test(a_neighbor_that_acknowledges_none_of_thirty_tries_is_forgotten),
        cmocka_unit_test(the_parent_changes_only_for_more_than_one_and_a_half_tries),
        cmocka_unit_test(a_parent_that_loses_its_route_or_becomes_a_child_is_left_at_once),
        cmocka_unit_test(a_full_table_keeps_the_parent_and_gives_up_its_worst_route),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
