/* Picks the rows of one channel from a trace, and shifts their times to the run's. */
#include "sim/network/measured_links.h"

#include "sim/system/memory.h"

/* A link without RSSI is above every model's threshold of carrier sense. As all such links are
 * equally strong, two frames that overlap on them are both lost. */
#define ASSUMED_RSSI_DBM (-70.0)

/* No run lasts so long, and ticks can hold it. */
#define HORIZON_S 1e8

static bool applies(const link_row *row, const measured_source *source)
{
    return (row->channel == source->channel || row->channel == LINK_EVERY_CHANNEL) &&
           row->since_s - source->start_s < HORIZON_S;
}

static link_measurement measurement_of(const link_row *row, double start_s)
{
    const bool has_rssi = !isnan(row->rssi_dbm);
    const double rssi_dbm = has_rssi ? row->rssi_dbm : row->prr > 0 ? ASSUMED_RSSI_DBM : -INFINITY;
    return (link_measurement){ticks_from_s(fmax(row->since_s - start_s, 0)), row->prr,
                              (float)db_to_linear(rssi_dbm), has_rssi};
}

static bool begin_link(radio_links *out, uint32_t to, const link_measurement *first)
{
    out->histories = memory_grow(out->histories, out->count, sizeof *out->histories);
    out->histories[out->count] = (link_history){first, first, 1};
    return links_add(out, to, 0);
}

bool measured_links_build(radio_links *out, const measured_source *source, const id_list *nodes)
{
    const link_row *row = source->trace->rows, *const end = row + source->trace->count;
    if (!links_begin(out, nodes->count))
        return false;
    size_t count = 0;
    for (const link_row *each = row; each < end; each++)
        count += applies(each, source);
    link_measurement *next = out->measurements = memory_array(count, sizeof *next);

    /* The rows come by receiver, so ending a row of links leaves them beside their histories. */
    for (uint32_t from = 0; from < nodes->count; from++) {
        for (const link_row *last = NULL; row < end && row->from == nodes->ids[from]; row++) {
            uint32_t to = 0;
            if (!applies(row, source))
                continue;
            if ((!last || last->to != row->to) &&
                !(id_list_find(nodes, row->to, &to) && begin_link(out, to, next)))
                return false;
            *next++ = measurement_of(row, source->start_s);
            out->histories[out->count - 1].end = next;
            last = row;
        }
        links_end_row(out, from);
    }
    return true;
}
