/* Layouts and path loss against their formulas. */
#include <gsl/gsl_statistics_double.h>

#include "radio-models/propagation.h"
#include "radio-models/units.h"
#include "tests/fixtures/expect.h"

static const stream_origin streams = {1, 0};

static double gain_db(const radio_links *links, uint32_t from, uint32_t to)
{
    const radio_link *link = links_find(links, from, to);
    return link ? linear_to_db(link->power_mw) : -INFINITY;
}

TEST(the_papers_grid_is_25_m_apart_with_its_edges_included)
{
    position at[961];
    layout_place(at, 961, LAYOUT_GRID, 750, streams);
    for (uint32_t row = 0, node = 0; row < 31; row++)
        for (uint32_t column = 0; column < 31; column++, node++) {
            assert_near(at[node].x_m, 25.0 * column, 0);
            assert_near(at[node].y_m, 25.0 * row, 0);
        }
}

TEST(uniform_has_one_node_in_each_cell_and_random_does_not)
{
    position uniform[100], random[100];
    uint32_t in_own_cell = 0;
    double x[100];
    layout_place(uniform, 100, LAYOUT_UNIFORM, 100, streams);
    layout_place(random, 100, LAYOUT_RANDOM, 100, streams);
    for (uint32_t node = 0; node < 100; node++) {
        assert_int_equal(
            (uint32_t)(uniform[node].y_m / 10) * 10 + (uint32_t)(uniform[node].x_m / 10), node);
        in_own_cell +=
            (uint32_t)(random[node].y_m / 10) * 10 + (uint32_t)(random[node].x_m / 10) == node;
        x[node] = random[node].x_m;
    }
    assert_true(in_own_cell < 10);
    assert_near(gsl_stats_mean(x, 1, 100), 50, 4 * 2.89);
}

static const double at_0_dbm[500];

TEST(gain_falls_with_the_logarithm_of_distance_from_one_meter_on)
{
    const position at[] = {{0, 0, 0}, {0.1, 0, 0}, {6, 8, 0}, {0, 100, 0}, {0, -1000, 0}};
    const double powers_dbm[] = {-3, 0, 0, 10, 0};
    radio_links links;
    assert_true(propagation_by_path_loss(&links, at, 5, &(path_loss){3.2, 40, 0, 0}, powers_dbm,
                                         -110, streams));
    assert_near(gain_db(&links, 0, 1), -43, 1e-5);
    assert_near(gain_db(&links, 0, 2), -75, 1e-5);
    assert_near(gain_db(&links, 0, 3), -107, 1e-5);
    assert_near(gain_db(&links, 3, 0), -94, 1e-5);
    assert_null(links_find(&links, 0, 4));
    assert_null(links_find(&links, 0, 0));
    links_free(&links);
}

TEST(shadowing_is_mutual_and_asymmetry_belongs_to_the_sender)
{
    enum {
        NODES = 400
    };
    static const position together[NODES];
    double shadowing[NODES - 1], asymmetry[NODES - 1];
    radio_links shadowed, skewed;
    assert_true(propagation_by_path_loss(&shadowed, together, NODES, &(path_loss){3, 40, 4, 0},
                                         at_0_dbm, -INFINITY, streams));
    assert_true(propagation_by_path_loss(&skewed, together, NODES, &(path_loss){3, 40, 0, 2},
                                         at_0_dbm, -INFINITY, streams));

    for (uint32_t node = 1; node < NODES; node++) {
        shadowing[node - 1] = gain_db(&shadowed, node, 0);
        asymmetry[node - 1] = gain_db(&skewed, node, 0);
        assert_near(gain_db(&shadowed, 0, node), shadowing[node - 1], 0);
        assert_near(gain_db(&skewed, node, node - 1), asymmetry[node - 1], 0);
    }
    assert_near(gsl_stats_mean(shadowing, 1, NODES - 1), -40, 4 * 4 / sqrt(NODES));
    assert_near(gsl_stats_sd(shadowing, 1, NODES - 1), 4, 4 * 4 / sqrt(2 * NODES));
    assert_near(gsl_stats_sd(asymmetry, 1, NODES - 1), 2, 4 * 2 / sqrt(2 * NODES));
    links_free(&shadowed);
    links_free(&skewed);
}

TEST(the_spatial_search_finds_every_link_that_all_pairs_would)
{
    enum {
        NODES = 500
    };
    const path_loss loss = {3.2, 40, 4, 2.45};
    position at[NODES];
    radio_links all, cut;
    layout_place(at, NODES, LAYOUT_RANDOM, 3000, streams);
    assert_true(propagation_by_path_loss(&all, at, NODES, &loss, at_0_dbm, -INFINITY, streams));
    assert_true(propagation_by_path_loss(&cut, at, NODES, &loss, at_0_dbm, -110, streams));
    assert_int_equal(all.count, NODES * (NODES - 1));
    assert_in_range(cut.count, 1000, 10000);

    for (uint32_t from = 0; from < NODES; from++)
        for (uint32_t to = 0; to < NODES; to++)
            assert_int_equal(links_find(&cut, from, to) != NULL, gain_db(&all, from, to) >= -110);
    links_free(&all);
    links_free(&cut);
}

TEST(a_range_includes_nodes_that_are_exactly_at_it)
{
    position at[49];
    radio_links links;
    layout_place(at, 49, LAYOUT_GRID, 0.6, streams);
    assert_true(propagation_by_range(&links, at, 49, 0.1));
    assert_int_equal(links.count, 2 * 2 * 7 * 6);
    links_free(&links);
}

TEST(ranks_keep_the_links_and_bring_nearby_nodes_together)
{
    enum {
        NODES = 400
    };
    const path_loss loss = {3.2, 40, 4, 2.45};
    position at[NODES];
    radio_links plain, ranked;
    layout_place(at, NODES, LAYOUT_RANDOM, 1000, streams);
    assert_true(propagation_by_path_loss(&plain, at, NODES, &loss, at_0_dbm, -110, streams));
    assert_true(propagation_by_path_loss(&ranked, at, NODES, &loss, at_0_dbm, -110, streams));
    links_rank(&ranked, at);

    double path_m = 0;
    for (uint32_t from = 0; from < NODES; from++) {
        for (uint32_t i = plain.first[from]; i < plain.first[from + 1]; i++)
            assert_ptr_equal(links_find(&ranked, from, links_receiver(&plain, i)), &ranked.all[i]);
        assert_null(links_find(&ranked, from, from));
        if (from > 0)
            path_m += position_distance_m(at[ranked.node_at[from - 1]], at[ranked.node_at[from]]);
    }
    /* Nodes are 50 m apart, and two that are picked at random 521 m. */
    assert_true(path_m / NODES < 100);
    links_free(&plain);
    links_free(&ranked);
}

TEST(a_range_finds_every_pair_that_is_within_it)
{
    enum {
        NODES = 300
    };
    position at[NODES];
    layout_place(at, NODES, LAYOUT_RANDOM, 100, streams);
    for (uint32_t range_m = 1; range_m < 200; range_m *= 3) {
        radio_links links;
        assert_true(propagation_by_range(&links, at, NODES, range_m));
        for (uint32_t from = 0; from < NODES; from++)
            for (uint32_t to = 0; to < NODES; to++)
                assert_int_equal(links_find(&links, from, to) != NULL,
                                 to != from && position_distance_m(at[from], at[to]) <= range_m);
        links_free(&links);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_papers_grid_is_25_m_apart_with_its_edges_included),
        cmocka_unit_test(uniform_has_one_node_in_each_cell_and_random_does_not),
        cmocka_unit_test(gain_falls_with_the_logarithm_of_distance_from_one_meter_on),
        cmocka_unit_test(shadowing_is_mutual_and_asymmetry_belongs_to_the_sender),
        cmocka_unit_test(the_spatial_search_finds_every_link_that_all_pairs_would),
        cmocka_unit_test(a_range_includes_nodes_that_are_exactly_at_it),
        cmocka_unit_test(ranks_keep_the_links_and_bring_nearby_nodes_together),
        cmocka_unit_test(a_range_finds_every_pair_that_is_within_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
