/* Picks the rows of one channel from a trace, and shifts their times to the run's. */
#include "sim/network/measured_links.h"

#include <stdlib.h>

#include "sim/network/passes.h"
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

/* The rows that apply, in the trace's order. Free them. */
static link_row *select_rows(size_t *count, const measured_source *source)
{
    const link_trace *trace = source->trace;
    link_row *rows = NULL;
    *count = 0;
    for (const link_row *row = trace->rows; row < trace->rows + trace->count; row++)
        if (applies(row, source)) {
            rows = memory_grow(rows, *count, sizeof *rows);
            rows[(*count)++] = *row;
        }
    return rows;
}

/* `stale_s` is null if stale links are held. */
static bool add_links(radio_links *out, const link_row *rows, const double *stale_s, size_t count,
                      double start_s, const id_list *nodes)
{
    link_measurement *next = out->measurements =
        memory_array(stale_s ? 2 * count : count, sizeof *next);

    /* The rows come by receiver, so ending a row of links leaves them beside their histories. */
    size_t i = 0;
    for (uint32_t from = 0; from < nodes->count; from++) {
        for (const size_t first = i; i < count && rows[i].from == nodes->ids[from]; i++) {
            uint32_t to = 0;
            if ((i == first || rows[i - 1].to != rows[i].to) &&
                !(id_list_find(nodes, rows[i].to, &to) && begin_link(out, to, next)))
                return false;
            *next++ = measurement_of(&rows[i], start_s);
            if (stale_s && isfinite(stale_s[i]))
                *next++ =
                    measurement_of(&(link_row){.since_s = stale_s[i], .rssi_dbm = NAN}, start_s);
            out->histories[out->count - 1].end = next;
        }
        links_end_row(out, from);
    }
    return true;
}

bool measured_links_build(radio_links *out, const measured_source *source, const id_list *nodes)
{
    size_t count;
    link_row *rows = select_rows(&count, source);
    double *stale_s = source->missing_is_dead ? passes_find_stale(rows, count) : NULL;
    const bool built = links_begin(out, nodes->count) &&
                       add_links(out, rows, stale_s, count, source->start_s, nodes);
    free(stale_s);
    free(rows);
    return built;
}

bool measured_links_improve(const measured_source *source, double prr)
{
    const link_trace *trace = source->trace;
    for (const link_row *row = trace->rows; row < trace->rows + trace->count; row++)
        if (applies(row, source) && row->since_s > source->start_s && row->prr >= prr)
            return true;
    return false;
}

stale_links measured_links_count_stale(const measured_source *source, double time_s,
                                       double strong_prr)
{
    size_t count;
    link_row *rows = select_rows(&count, source);
    double *stale_s = passes_find_stale(rows, count);
    stale_links found = {0};
    for (size_t i = 0; i < count; i++) {
        const bool is_replaced = i + 1 < count && link_rows_share_link(&rows[i], &rows[i + 1]) &&
                                 rows[i + 1].since_s <= time_s;
        if (rows[i].since_s > time_s || is_replaced || rows[i].prr == 0)
            continue;
        found.links++;
        found.stale += stale_s[i] <= time_s;
        found.strong += stale_s[i] <= time_s && rows[i].prr >= strong_prr;
    }
    free(stale_s);
    free(rows);
    return found;
}
