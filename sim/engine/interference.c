/* The radios say which frames were lost to other frames, and this knows when an attacker's was one
 * of those. */
#include "sim/engine/interference.h"

#include "proto/fragment.h"
#include "sim/engine/counters.h"

/* An attacker's frame that is weaker than this share of the signal is not what spoiled it. */
#define HARMFUL_SHARE 0.1

struct interference {
    run_record *record;
    radio_trace losses;
    const radio_trace *next;
    bool *reached;     /* for each radio, whether a frame of theirs has ever reached it */
    double *attack_mw; /* at each node, of the attackers' latest frame */
    bool *spoiled;     /* for each link, whether they have spoiled the frame that is on it */
};

static bool is_attackers_work(const interference *self, const radio_loss *loss,
                              const radio_link *link)
{
    const network *net = &self->record->net;
    if (loss->reason != RADIO_LOST_IN_COLLISION && loss->reason != RADIO_LOST_WHILE_LOCKED)
        return loss->reason == RADIO_LOST_TO_JAMMING;
    if (loss->culprit != RADIO_ANY_SENDER)
        return loss->culprit >= net->nodes.count;
    return self->record->nodes[loss->receiver].attacked_until > loss->since &&
           self->attack_mw[loss->receiver] >=
               HARMFUL_SHARE * links_at(&net->links, link, loss->time).power_mw;
}

static void note_loss(void *context, const radio_loss *loss)
{
    interference *self = context;
    const network *net = &self->record->net;
    if (self->next)
        self->next->report(self->next->context, loss);
    if (loss->sender >= net->nodes.count || loss->receiver >= net->nodes.count ||
        loss->reason == RADIO_LOST_WHILE_ASLEEP || loss->reason == RADIO_LOST_WHILE_OFF ||
        !self->reached[loss->receiver])
        return;
    const radio_link *link = links_find(&net->links, loss->sender, loss->receiver);
    if (link)
        self->spoiled[link - net->links.all] = is_attackers_work(self, loss, link);
}

interference *interference_open(region *owner, run_record *record, const radio_trace *next)
{
    interference *self = REGION_ARRAY(owner, interference, 1);
    self->record = record;
    self->next = next;
    self->attack_mw = REGION_ARRAY(owner, double, record->net.nodes.count);
    self->spoiled = REGION_ARRAY(owner, bool, record->net.links.count);
    if (next)
        self->losses = *next;
    self->losses.report = note_loss;
    self->losses.context = self;
    self->losses.others = self->reached = REGION_ARRAY(owner, bool, record->net.links.nodes);
    return self;
}

const radio_trace *interference_losses(const interference *self)
{
    return &self->losses;
}

static void note_attack(interference *self, const radio_frame *frame)
{
    const network *net = &self->record->net;
    const radio_links *links = &net->links;
    for (uint32_t i = links->first[frame->sender]; i < links->first[frame->sender + 1]; i++) {
        const uint32_t node = links_receiver(links, i);
        if (node >= net->nodes.count)
            return;
        ticks *until = &self->record->nodes[node].attacked_until;
        const double power_mw = links_at(links, &links->all[i], frame->start).power_mw;
        self->reached[node] = true;
        self->attack_mw[node] =
            *until > frame->start ? fmax(power_mw, self->attack_mw[node]) : power_mw;
        *until = frame->end > *until ? frame->end : *until;
    }
}

/* Of a frame that has ended, or that the attackers have kept off the air altogether. */
static void blame(interference *self, const transmission *sent, const mac_step *step, bool blocked)
{
    const radio_links *links = &self->record->net.links;
    const uint32_t sender = transmission_sender(sent), to = sent->mac.destination;
    for (uint32_t i = 0; i < step->link_count; i++)
        self->spoiled[step->links[i]] = false;
    for (uint32_t i = links->first[sender]; i < links->first[sender + 1]; i++) {
        const uint32_t node = links_receiver(links, i);
        if ((blocked || self->spoiled[i]) && (to == MAC_BROADCAST || to == node) &&
            counters_is_handshake(&sent->frame))
            record_add_mishap(self->record, node, sender, tinyake_message_type(&sent->frame),
                              CAUSE_ATTACK);
        self->spoiled[i] = false;
    }
}

void interference_add_step(interference *self, const transmission *sent, const mac_step *step,
                           ticks now)
{
    const network *net = &self->record->net;
    const uint32_t sender = transmission_sender(sent);
    if (self->record->attack_frames == 0)
        return;
    if (sender >= net->nodes.count) {
        if (step->event == MAC_FRAME_BEGINS)
            note_attack(self, &sent->mac.frame);
    } else if (step->event == MAC_FRAME_ENDS) {
        blame(self, sent, step, false);
    } else if (step->event == MAC_ACCESS_FAILED) {
        blame(self, sent, step, record_is_under_attack(self->record, sender, now));
    }
    if (step->event == MAC_ACK_ENDS)
        for (uint32_t i = net->links.first[sent->mac.destination];
             i < net->links.first[sent->mac.destination + 1]; i++)
            self->spoiled[i] = false;
}
