/* Links each two radios as their hosts are linked, and those with the same host perfectly. */
#include "sim/network/colocated.h"

#include <stdlib.h>
#include <string.h>

#include "sim/system/memory.h"

#define NOBODY UINT32_MAX

typedef struct {
    const radio_links *old;
    const radio_seat *seats;
    uint32_t *next; /* from a host, through all its guests */
    double close_mw;
} seating;

static bool link_to_all_at(radio_links *out, const seating *self, uint32_t from, uint32_t host,
                           double power_mw)
{
    for (uint32_t to = host; to != NOBODY; to = self->next[to])
        if (to != from && !links_add(out, to, power_mw * self->seats[from].boost))
            return false;
    return true;
}

static bool link_sender(radio_links *out, const seating *self, uint32_t from)
{
    const radio_links *old = self->old;
    const uint32_t host = self->seats[from].host;
    for (uint32_t i = old->first[host]; i < old->first[host + 1]; i++) {
        const uint32_t to = links_receiver(old, i);
        if (self->seats[to].host == to &&
            !link_to_all_at(out, self, from, to, old->all[i].power_mw))
            return false;
    }
    if (!link_to_all_at(out, self, from, host, links_are_measured(old) ? 0 : self->close_mw))
        return false;
    links_end_row(out, from);
    return true;
}

/* The old measurements move over, with one more for the links within a host. */
static void copy_histories(radio_links *out, const seating *self)
{
    const radio_links *old = self->old;
    const size_t count =
        old->count > 0 ? (size_t)(old->histories[old->count - 1].end - old->measurements) : 0;
    link_measurement *all = out->measurements = memory_array(count + 1, sizeof *all);
    memcpy(all, old->measurements, count * sizeof *all);
    all[count] = (link_measurement){0, 1, (float)self->close_mw, true};

    out->histories = memory_array(out->count, sizeof *out->histories);
    for (uint32_t from = 0; from < out->nodes; from++)
        for (uint32_t i = out->first[from]; i < out->first[from + 1]; i++) {
            const radio_seat seat = self->seats[from];
            const radio_link *link =
                links_find(old, seat.host, self->seats[links_receiver(out, i)].host);
            const link_history *was = link ? &old->histories[link - old->all] : NULL;
            out->histories[i] = (link_history){
                was ? all + (was->first - old->measurements) : all + count,
                was ? all + (was->end - old->measurements) : all + count + 1, (float)seat.boost};
        }
}

bool colocated_link(radio_links *links, const radio_seat *seats, uint32_t count, double close_mw)
{
    radio_links old = *links;
    const seating self = {&old, seats, memory_array(count, sizeof *self.next), close_mw};
    for (uint32_t radio = 0; radio < count; radio++)
        self.next[radio] = NOBODY;
    for (uint32_t radio = 0; radio < count; radio++)
        if (seats[radio].host != radio) {
            self.next[radio] = self.next[seats[radio].host];
            self.next[seats[radio].host] = radio;
        }

    bool linked = links_begin(links, count);
    for (uint32_t from = 0; linked && from < count; from++)
        linked = link_sender(links, &self, from);
    if (linked && links_are_measured(&old))
        copy_histories(links, &self);
    free(self.next);
    links_free(&old);
    return linked;
}
