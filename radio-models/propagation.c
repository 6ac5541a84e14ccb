/* Log-normal path loss, and the unit disk. */
#include "radio-models/propagation.h"

#include <stdlib.h>

#include <gsl/gsl_cdf.h>

#include "radio-models/spatial_grid.h"
#include "radio-models/units.h"

/* Shadowing gains at most this many deviations, which bounds how far a link can reach. Three
 * pairs in ten million would have drawn more. */
#define SHADOWING_LIMIT 5.0

/* So that rounding does not decide about nodes that are exactly at the limit. */
#define REACH_SLACK (1 + 1e-9)

enum {
    LUCK_BITS = 8,
    LUCK_CLASSES = 1 << LUCK_BITS,
};

typedef struct {
    const position *positions;
    const path_loss *loss;
    const double *tx_powers_dbm;
    double cutoff_dbm;
    stream_origin streams;
    stream shadowing;
    spatial_grid *grid;
    const spatial_member **plausible; /* for one sender */
    /* The leading bits of a pair's draw bound its shadowing. This is how far that can stretch the
     * square of the reach, so most distant pairs are ruled out without a logarithm. */
    double stretch[LUCK_CLASSES];
} path_loss_field;

/* What shadowing adds to the gain. It falls as the draw rises. */
static double shadowing_gain_db(const path_loss *loss, uint64_t draw)
{
    return loss->shadowing_db *
           fmin(gsl_cdf_ugaussian_Qinv(stream_bits_to_uniform(draw)), SHADOWING_LIMIT);
}

static double squared_distance_for(const path_loss *loss, double loss_db)
{
    return pow(10, loss_db / (5 * loss->exponent));
}

static uint64_t draw_for(stream shadowing, uint64_t a, uint64_t b)
{
    const uint64_t forth = a << 32 | b, back = b << 32 | a;
    return stream_peek(shadowing, forth < back ? forth : back);
}

/* Passes over the nine in ten that are out of reach with their luck. Returns how many are left. */
static size_t list_plausible(path_loss_field *field, uint32_t from, double reach_squared)
{
    const position center = field->positions[from];
    const stream shadowing = field->shadowing;
    const spatial_strip *strips = NULL;
    const size_t rows =
        spatial_grid_search(field->grid, center, sqrt(reach_squared * field->stretch[0]), &strips);
    const spatial_member **next = field->plausible;
    for (const spatial_strip *strip = strips; strip < strips + rows; strip++)
        for (const spatial_member *other = strip->first; other < strip->end; other++) {
            const uint64_t luck = draw_for(shadowing, from, other->node) >> (64 - LUCK_BITS);
            *next = other; /* in any case, which is faster than a branch that is a toss-up */
            next +=
                spatial_distance_squared(other->at, center) <= reach_squared * field->stretch[luck];
        }
    return (size_t)(next - field->plausible);
}

static bool link_sender(radio_links *links, path_loss_field *field, uint32_t from)
{
    const path_loss *loss = field->loss;
    stream asymmetry = stream_open(field->streams, STREAM_ASYMMETRY, from);
    const double at_1m_dbm =
        field->tx_powers_dbm[from] - loss->reference_db +
        loss->asymmetry_db * gsl_cdf_ugaussian_Pinv(stream_uniform(&asymmetry));
    const double reach_squared =
        squared_distance_for(loss, at_1m_dbm - field->cutoff_dbm) * REACH_SLACK;

    const size_t count = list_plausible(field, from, reach_squared);
    for (size_t i = 0; i < count; i++) {
        const uint32_t to = field->plausible[i]->node;
        const double distance_squared =
            spatial_distance_squared(field->plausible[i]->at, field->positions[from]);
        const double power_dbm = at_1m_dbm +
                                 shadowing_gain_db(loss, draw_for(field->shadowing, from, to)) -
                                 5 * loss->exponent * log10(fmax(distance_squared, 1));
        if (to != from && power_dbm >= field->cutoff_dbm &&
            !links_add(links, to, db_to_linear(power_dbm)))
            return false;
    }
    links_end_row(links, from);
    return true;
}

bool propagation_by_path_loss(radio_links *links, const position *positions, uint32_t nodes,
                              const path_loss *loss, const double *tx_powers_dbm, double cutoff_dbm,
                              stream_origin streams)
{
    path_loss_field field = {
        .positions = positions,
        .loss = loss,
        .tx_powers_dbm = tx_powers_dbm,
        .cutoff_dbm = cutoff_dbm,
        .streams = streams,
        .shadowing = stream_open(streams, STREAM_SHADOWING, 0),
        .grid = spatial_grid_new(positions, nodes),
        .plausible = memory_array(nodes, sizeof(const spatial_member *)),
    };
    for (uint64_t luck = 0; luck < LUCK_CLASSES; luck++)
        field.stretch[luck] =
            squared_distance_for(loss, shadowing_gain_db(loss, luck << (64 - LUCK_BITS)));

    bool built = links_begin(links, nodes);
    for (uint32_t from = 0; built && from < nodes; from++)
        built = link_sender(links, &field, from);
    spatial_grid_free(field.grid);
    free(field.plausible);
    return built;
}

bool propagation_by_range(radio_links *links, const position *positions, uint32_t nodes,
                          double range_m)
{
    const double reach_m = range_m * REACH_SLACK;
    spatial_grid *grid = spatial_grid_new(positions, nodes);
    bool built = links_begin(links, nodes);
    for (uint32_t from = 0; built && from < nodes; from++) {
        const spatial_strip *strips = NULL;
        const size_t rows = spatial_grid_search(grid, positions[from], reach_m, &strips);
        for (const spatial_strip *strip = strips; strip < strips + rows; strip++)
            for (const spatial_member *other = strip->first; built && other < strip->end; other++)
                if (other->node != from &&
                    spatial_distance_squared(other->at, positions[from]) <= reach_m * reach_m)
                    built = links_add(links, other->node, 1);
        links_end_row(links, from);
    }
    spatial_grid_free(grid);
    return built;
}
