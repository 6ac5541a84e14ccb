/* Builds a run's network from a layout, positions, gains or measured links. */
#include "sim/network/network.h"

#include <stdlib.h>
#include <string.h>

#include "radio-models/units.h"
#include "sim/system/memory.h"

#define GUEST_GAIN_DB (-20.0) /* that of 10 cm in free space */

enum {
    KNOWN_LEVELS = 4096,
};

typedef struct {
    double dbm, mw;
} known_level;

/* A gain file has a hundred values to a decibel, which come again and again. */
static double milliwatts(known_level *known, double dbm)
{
    known_level *same = &known[(uint32_t)(fabs(dbm) * 100 + 0.25) % KNOWN_LEVELS];
    if (same->dbm != dbm || same->mw == 0)
        *same = (known_level){dbm, db_to_linear(dbm)};
    return same->mw;
}

static bool link_by_gains(radio_links *links, const network_setup *setup)
{
    const gain_entry *entry = setup->gains->entries, *end = entry + setup->gains->count;
    known_level known[KNOWN_LEVELS] = {0};
    if (!links_begin(links, setup->nodes.count))
        return false;

    for (uint32_t from = 0; from < setup->nodes.count; from++) {
        for (; entry < end && entry->from == setup->nodes.ids[from]; entry++) {
            const double power_dbm = setup->tx_power_dbm + entry->gain_db;
            uint32_t to = 0;
            id_list_find(&setup->nodes, entry->to, &to);
            if (power_dbm >= setup->cutoff_dbm &&
                !links_add(links, to, milliwatts(known, power_dbm)))
                return false;
        }
        links_end_row(links, from);
    }
    return true;
}

static position middle_of(const position *positions, uint32_t count)
{
    const position_box box = position_bounds(positions, count);
    return (position){(box.low.x_m + box.high.x_m) / 2, (box.low.y_m + box.high.y_m) / 2,
                      (box.low.z_m + box.high.z_m) / 2};
}

static position *place(const network_setup *setup, stream_origin streams)
{
    const uint32_t count = setup->nodes.count;
    position *placed = memory_array(count + setup->outsider_count, sizeof *placed);
    if (setup->positions)
        memcpy(placed, setup->positions, count * sizeof *placed);
    else
        layout_place(placed, count, setup->layout, setup->field_m, streams);

    const position middle = middle_of(placed, count);
    for (uint32_t i = 0; i < setup->outsider_count; i++) {
        const position at = setup->outsiders[i].at;
        placed[count + i] = isnan(at.x_m) ? middle : (position){at.x_m, at.y_m, middle.z_m};
    }
    return placed;
}

static bool link_by_path_loss(network *net, const network_setup *setup, stream_origin streams)
{
    const uint32_t count = setup->nodes.count, radios = count + setup->outsider_count;
    double *powers_dbm = memory_array(radios, sizeof *powers_dbm);
    for (uint32_t i = 0; i < radios; i++) {
        const double own_dbm = i < count ? NAN : setup->outsiders[i - count].tx_power_dbm;
        powers_dbm[i] = isnan(own_dbm) ? setup->tx_power_dbm : own_dbm;
    }
    const bool linked = propagation_by_path_loss(&net->links, net->positions, radios, &setup->loss,
                                                 powers_dbm, setup->cutoff_dbm, streams);
    free(powers_dbm);
    return linked;
}

static radio_seat *seat_guests(const network_setup *setup)
{
    const uint32_t count = setup->nodes.count, radios = count + setup->outsider_count;
    radio_seat *seats = NULL;
    for (uint32_t i = 0; i < setup->outsider_count; i++) {
        const outside_radio *guest = &setup->outsiders[i];
        if (!guest->is_guest)
            continue;
        if (!seats) {
            seats = memory_array(radios, sizeof *seats);
            for (uint32_t radio = 0; radio < radios; radio++)
                seats[radio] = (radio_seat){radio, 1};
        }
        id_list_find(&setup->nodes, (uint16_t)guest->host_id, &seats[count + i].host);
        if (!isnan(guest->tx_power_dbm) && !setup->by_range)
            seats[count + i].boost = db_to_linear(guest->tx_power_dbm - setup->tx_power_dbm);
    }
    return seats;
}

bool network_build(network *out, const network_setup *setup, stream_origin streams, problem *error)
{
    *out = (network){.nodes = setup->nodes, .positions = setup->positions};
    out->seats = seat_guests(setup);
    if (!network_has_link_file(setup))
        out->positions = out->placed = place(setup, streams);

    bool linked;
    if (setup->by_range)
        linked = propagation_by_range(&out->links, out->positions,
                                      setup->nodes.count + setup->outsider_count, setup->range_m);
    else if (setup->gains)
        linked = link_by_gains(&out->links, setup);
    else if (setup->measured.trace)
        linked = measured_links_build(&out->links, &setup->measured, &setup->nodes);
    else
        linked = link_by_path_loss(out, setup, streams);
    if (linked && out->seats)
        linked =
            colocated_link(&out->links, out->seats, setup->nodes.count + setup->outsider_count,
                           setup->by_range ? 1 : db_to_linear(setup->tx_power_dbm + GUEST_GAIN_DB));
    if (linked && out->placed)
        links_rank(&out->links, out->placed);
    return linked || FAILED(error,
                            "no room for more than %u links; spread the nodes out, or raise "
                            "radio.cutoff",
                            out->links.count);
}

void network_free(network *net)
{
    free(net->placed);
    free(net->seats);
    links_free(&net->links);
}
