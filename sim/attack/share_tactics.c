/* What attackers send under the paper's exchange. Their frames are written by the scheme's code. */
#include <string.h>

#include "sim/attack/tactics.h"

static void plan_new1(attacker *self, const false_identity *alias, uint16_t destination, ticks now)
{
    const tinyake_scheme *scheme = self->known->config->scheme;
    tinyake_frame frame = {alias->party->identity->id, destination, TINYAKE_NEW1,
                           .size = (uint8_t)scheme->new1_size(self->known->crypto.suite)};
    scheme->write_new1(frame.payload, alias->party, NULL);
    tactics_plan(self, &frame, now);
}

/* The reply to a node's New1, if the scheme has one. */
static void plan_new2(attacker *self, const false_identity *alias, const tinyake_frame *new1,
                      ticks now)
{
    const knowledge *known = self->known;
    const tinyake_scheme *scheme = known->config->scheme;
    const tinyake_suite suite = known->crypto.suite;
    if (scheme->new2_size(suite) == 0)
        return;

    /* NZMA looks the sender up in a table. This one holds the key at the end of its New1. */
    tinyake_roster_entry entry;
    tinyake_roster_enter(&entry, &known->crypto, new1->source,
                         new1->payload + new1->size - tinyake_point_size(suite));
    const tinyake_roster roster = {&entry, 1};
    tinyake_party party = *alias->party;
    party.roster = &roster;

    tinyake_draft draft = {.peer.id = new1->source};
    if (!scheme->answer_new1(&draft, &party, new1->payload))
        return;
    tinyake_frame frame = {party.identity->id, new1->source, TINYAKE_NEW2,
                           .size = (uint8_t)scheme->new2_size(suite)};
    memcpy(frame.payload, draft.peer.new2, frame.size);
    tactics_plan(self, &frame, now);
}

/* Does the false identity's whole side of a handshake with the sender of this New1. */
static void pose(attacker *self, const false_identity *alias, const tinyake_frame *new1, ticks now)
{
    plan_new1(self, alias, new1->source, now);
    plan_new2(self, alias, new1, now);
}

/* Shows another node's genuine New1 if it has heard one, beside a New2 of its own. */
static void impersonate(attacker *self, const false_identity *alias, const tinyake_frame *new1,
                        ticks now)
{
    const tinyake_frame *genuine = knowledge_new1_of(self->known, alias->party->identity->id);
    if (!genuine) {
        pose(self, alias, new1, now);
        return;
    }
    tinyake_frame copy = *genuine;
    copy.destination = new1->source;
    plan_new2(self, alias, new1, now);
    tactics_plan(self, &copy, now);
}

static void plan_another_nonce(attacker *self, const tinyake_frame *new1, ticks now)
{
    tinyake_frame frame = *new1;
    frame.destination = TINYAKE_BROADCAST;
    for (size_t i = 0; i < self->known->config->scheme->nonce_size; i++)
        frame.payload[i] = (uint8_t)stream_next(&self->dice);
    tactics_plan(self, &frame, now);
}

/* A man in the middle passes each frame on with its own keys in it, and each New1 also with the
 * genuine certificate and its own nonce. Where the real frame has arrived too, that is too late, so
 * it also answers a New1 in the name of the likely neighbors. */
static void hear(attacker *self, const tinyake_frame *frame, ticks now)
{
    const attack_kind kind = self->setup->kind;
    const knowledge *known = self->known;
    if (kind == ATTACK_MITM && frame->type == TINYAKE_NEW2) {
        const tinyake_frame *new1 = knowledge_new1_of(known, frame->destination);
        if (new1)
            plan_new2(self, tactics_made_up(self, frame->source), new1, now);
    }
    if (frame->type != TINYAKE_NEW1 || frame->destination != TINYAKE_BROADCAST)
        return;

    /* Without a New2, a genuine New1 vouches for nothing. */
    const bool shows_genuine =
        kind == ATTACK_IMPERSONATE && known->config->scheme->new2_size(known->crypto.suite) > 0;
    false_identity *aliases[ALIASES_MAX];
    const size_t count = tactics_choose(aliases, self, frame->source);
    for (size_t i = 0; i < count; i++)
        (shows_genuine ? impersonate : pose)(self, aliases[i], frame, now);
    if (kind == ATTACK_MITM)
        plan_new1(self, tactics_made_up(self, frame->source), TINYAKE_BROADCAST, now);
    if (kind == ATTACK_NONCE_SWAP || (kind == ATTACK_MITM && known->config->scheme->nonce_size > 0))
        plan_another_nonce(self, frame, now);
}

static void flood(attacker *self, ticks now)
{
    const knowledge *known = self->known;
    for (size_t tried = 0; tried < known->voice_count; tried++) {
        self->turn = (self->turn + 1) % known->voice_count;
        const tinyake_frame *new1 = knowledge_new1_of(known, known->voices[self->turn]);
        if (new1) {
            plan_another_nonce(self, new1, now);
            return;
        }
    }
}

const tactics tactics_for_shares = {hear, flood};
