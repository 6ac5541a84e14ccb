/* Finds room for a stranger in a full table.
 *
 * Under a guarded exchange, an entry without a key is only lent. An open node also gives up keys,
 * but only for the table's one guest. Anyone can replay a call or forge a knock, so a guest
 * displaces nobody until a frame has come under its key:
 *
 * - When the node has to turn a stranger away, it probes the peers that it has not heard for a
 *   while. If some do not answer, any stranger may be the guest, and they give way to it.
 * - Otherwise the stranger must knock, or send Data, and its probes go unanswered. It must claim a
 *   place: by sending data or, if it has few links, an empty frame that is no probe. Then it takes
 *   the entry of a peer whose link has carried no data in this stage, or else stays as the guest.
 *   Such a claim marks the link as used, so the table comes to rest. */
#ifndef TINYAKE_NODE_ROOM_H
#define TINYAKE_NODE_ROOM_H

#include "proto/node.h"

/* Whether a sender without an entry could have one now. In a full table, this probes the quiet
 * peers. */
bool tinyake_room_seek(tinyake_node *node, uint16_t stranger);

/* Makes that room, once the stranger's message has verified. */
void tinyake_room_make(tinyake_node *node, uint16_t stranger);

/* Has the node draw a new secret, as it must before a peer whose key it gave up returns. */
void tinyake_room_start_afresh(tinyake_node *node);

/* Lets this peer be the next guest, if it needs that. False if there is no room for it at all. */
bool tinyake_room_invite(tinyake_node *node, uint16_t peer);

/* For Data from a peer without a key. */
void tinyake_room_note_keyless(tinyake_node *node, const tinyake_frame *frame);

static inline bool tinyake_room_is_unclaimed(const tinyake_node *node, uint16_t peer)
{
    const tinyake_neighbor *guest = node->neighbors.guest;
    return TINYAKE_HAS_ADMISSION && guest && guest->id == peer && !guest->used;
}

/* For when a link was used, or a peer was heard. Entries may move. */
void tinyake_room_seat_guest(tinyake_node *node);

/* How many links work, as far as the node knows. */
size_t tinyake_room_links(const tinyake_node *node);

/* Whether an open node has so few that it asks full neighbors for room: less than a quarter of its
 * table. */
bool tinyake_room_is_wanted(const tinyake_node *node);

#endif
