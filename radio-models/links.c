/* The table of links, as one flat array. */
#include "radio-models/links.h"

#include <stdlib.h>
#include <string.h>

#include "sim/system/huge_pages.h"

enum {
    GROWTH = 4, /* the room that is never used takes no memory */
};

bool links_begin(radio_links *links, uint32_t nodes)
{
    *links = (radio_links){.nodes = nodes, .capacity = 64};
    links->first = calloc((size_t)nodes + 1, sizeof *links->first);
    links->all = calloc(links->capacity, sizeof *links->all);
    links->unsorted = calloc(nodes, sizeof *links->unsorted);
    links->rank_of = memory_array(nodes, sizeof *links->rank_of);
    links->node_at = memory_array(nodes, sizeof *links->node_at);
    for (uint32_t node = 0; node < nodes; node++)
        links->rank_of[node] = links->node_at[node] = node;
    return links->first && links->all && links->unsorted;
}

bool links_add(radio_links *links, uint32_t to, double power_mw)
{
    if (links->count == LINKS_MAX)
        return false;
    if (links->count == links->capacity) {
        /* Not realloc(): the pages that it moves would stay small. */
        const size_t size = links->capacity * sizeof *links->all;
        radio_link *larger = prefer_huge_pages(malloc(GROWTH * size), GROWTH * size);
        if (!larger)
            return false;
        memcpy(larger, links->all, size);
        free(links->all);
        links->all = larger;
        links->capacity *= GROWTH;
    }
    links->all[links->count++] = (radio_link){to, (float)power_mw};
    return true;
}

/* One pass of a radix sort, by the byte of the receiver at `shift`. */
static void sort_by_byte(radio_link *out, const radio_link *in, uint32_t count, uint32_t shift)
{
    uint32_t end[UINT8_MAX + 1] = {0};
    for (uint32_t i = 0; i < count; i++)
        end[(uint8_t)(in[i].rank >> shift)]++;
    for (uint32_t byte = 0, sum = 0; byte <= UINT8_MAX; byte++)
        end[byte] = sum += end[byte];
    for (uint32_t i = count; i-- > 0;)
        out[--end[(uint8_t)(in[i].rank >> shift)]] = in[i];
}

void links_end_row(radio_links *links, uint32_t from)
{
    radio_link *row = links->all + links->first[from];
    const uint32_t count = links->count - links->first[from];
    links->first[from + 1] = links->count;
    uint32_t sorted = 1;
    while (sorted < count && row[sorted - 1].rank < row[sorted].rank)
        sorted++;
    for (uint32_t shift = 0; sorted < count && (uint64_t)links->nodes >> shift > 0; shift += 8) {
        memcpy(links->unsorted, row, count * sizeof *row);
        sort_by_byte(row, links->unsorted, count, shift);
    }
}

void links_free(radio_links *links)
{
    free(links->first);
    free(links->all);
    free(links->rank_of);
    free(links->node_at);
    free(links->unsorted);
    free(links->histories);
    free(links->measurements);
    *links = (radio_links){0};
}

void links_rank(radio_links *links, const position *positions)
{
    layout_order(links->node_at, positions, links->nodes);
    for (uint32_t rank = 0; rank < links->nodes; rank++)
        links->rank_of[links->node_at[rank]] = rank;
    for (radio_link *link = links->all; link < links->all + links->count; link++)
        link->rank = links->rank_of[link->rank];
}

link_selection links_select(region *owner, const radio_links *links, double least_mw)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < links->count; i++)
        count += links->all[i].power_mw >= least_mw;
    const link_selection chosen = {REGION_ARRAY(owner, uint32_t, links->nodes + 1),
                                   REGION_ARRAY(owner, uint32_t, count + 1)};
    count = 0;
    for (uint32_t sender = 0; sender < links->nodes; sender++) {
        for (uint32_t i = links->first[sender]; i < links->first[sender + 1]; i++) {
            chosen.all[count] = i;
            count += links->all[i].power_mw >= least_mw;
        }
        chosen.first[sender + 1] = count;
    }
    return chosen;
}

const radio_link *links_find(const radio_links *links, uint32_t from, uint32_t to)
{
    const uint32_t end = links->first[from + 1];
    uint32_t low = links->first[from];
    for (uint32_t high = end; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (links_receiver(links, middle) < to)
            low = middle + 1;
        else
            high = middle;
    }
    return low < end && links_receiver(links, low) == to ? &links->all[low] : NULL;
}

link_measurement links_at(const radio_links *links, const radio_link *link, ticks time)
{
    if (!links_are_measured(links))
        return (link_measurement){0, NAN, link->power_mw, true};
    const link_history *history = &links->histories[link - links->all];
    const link_measurement *low = history->first;
    if (low->since > time)
        return (link_measurement){.since = low->since};
    for (const link_measurement *high = history->end; high - low > 1;) {
        const link_measurement *middle = low + (high - low) / 2;
        *(middle->since <= time ? &low : &high) = middle;
    }
    return (link_measurement){low->since, low->prr, low->power_mw * history->boost, low->has_rssi};
}
