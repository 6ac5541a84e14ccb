/* The paper's exchange. Each side broadcasts a New1, and answers the other's with a New2, which it
 * stores. A New1 that comes again shows that the answer may have been lost. */
#include "crypto/bytes.h"
#include "proto/exchange.h"

/* All that it keeps for a peer lies in the tinyake_neighbor, where schemes expect it. */
static tinyake_needs needs(const tinyake_scheme *scheme, tinyake_suite suite, const void *options)
{
    (void)scheme, (void)suite, (void)options;
    return (tinyake_needs){0};
}

static size_t size_of(const tinyake_pair *pair, uint8_t type)
{
    const tinyake_scheme *scheme = pair->scheme;
    return (type == TINYAKE_NEW1 ? scheme->new1_size : scheme->new2_size)(pair->self->crypto.suite);
}

static bool is_same_new1(const tinyake_neighbor *sender, const tinyake_frame *new1)
{
    return tinyake_bytes_equal(sender->new1_start, new1->payload, sizeof sender->new1_start) &&
           sender->new1_checksum == tinyake_checksum(new1->payload, new1->size);
}

static tinyake_reaction react_as_in_paper(const tinyake_pair *pair, const tinyake_message *message)
{
    const tinyake_neighbor *sender = pair->peer;
    if (!sender || !sender->registered)
        return TINYAKE_WORK;

    /* Even when keyed: the first reply may have been lost, leaving a one-way link. */
    if (message->type == TINYAKE_NEW1 && size_of(pair, TINYAKE_NEW2) > 0 &&
        is_same_new1(sender, message->frame))
        return TINYAKE_REPEAT;
    return sender->key.held ? TINYAKE_IGNORE : TINYAKE_WORK;
}

static tinyake_reaction react_as_scheme_says(const tinyake_pair *pair,
                                             const tinyake_message *message)
{
    return pair->peer && pair->peer->registered
               ? pair->scheme->react(pair->self, pair->peer, message->frame)
               : TINYAKE_WORK;
}

/* Outside its establishment a node has no rounds, so its New1 goes along with its answer
 * wherever the sender may lack its certificate or its nonce. */
static bool needs_new1(const tinyake_pair *pair, const tinyake_message *message)
{
    return message->type == TINYAKE_NEW1 &&
           (message->frame->destination == TINYAKE_BROADCAST || !pair->scheme->new2_bears_nonce);
}

/* Of the certificate in a New1, as yet unverified. For any other message, the one that is known. */
static uint16_t serial_of(const tinyake_pair *pair, const tinyake_message *message)
{
    return TINYAKE_HAS_ADMISSION && message->type == TINYAKE_NEW1 && pair->scheme->certificate_in
               ? tinyake_certificate_serial(pair->scheme->certificate_in(message->bytes))
               : pair->peer->serial;
}

/* Anyone can replay a broadcast, so a working link spends no cryptography on one, unless it tells
 * of a mote that has replaced the peer. */
static tinyake_reaction react_at_any_time(const tinyake_pair *pair, const tinyake_message *message)
{
    if (pair->peer && serial_of(pair, message) != pair->peer->serial)
        return serial_of(pair, message) > pair->peer->serial ? TINYAKE_WORK : TINYAKE_IGNORE;
    if (pair->peer && pair->peer->key.confirmed && message->frame->destination == TINYAKE_BROADCAST)
        return TINYAKE_INTRODUCE;

    /* A peer that has confirmed the key, and asks for the answer again, has given up its entry. */
    const tinyake_reaction reaction = react_as_scheme_says(pair, message);
    return reaction == TINYAKE_REPEAT && (pair->peer->key.confirmed || needs_new1(pair, message))
               ? TINYAKE_CALL_AND_REPEAT
               : reaction;
}

static tinyake_status screen(const tinyake_pair *pair, const tinyake_message *message)
{
    if (message->size == 0 || message->size != size_of(pair, message->type))
        return TINYAKE_MALFORMED;

    /* Under an open exchange, every neighbor with a key answers a broadcast with a New1. */
    const tinyake_exchange *exchange = tinyake_exchange_of(pair->scheme);
    return (message->type == TINYAKE_NEW2 || tinyake_exchange_is_open(exchange)) &&
                   exchange->react(pair, message) == TINYAKE_IGNORE
               ? TINYAKE_REDUNDANT
               : TINYAKE_OK;
}

static bool work(tinyake_draft *draft, const tinyake_pair *pair, const tinyake_message *message)
{
    if (message->type == TINYAKE_NEW2)
        return pair->scheme->accept_new2(draft, pair->self, message->bytes);

    /* A scheme need not check the certificate of a registered peer, so one with another is shown as
     * new. Its keys stay until it has made the next. */
    tinyake_neighbor *peer = &draft->peer;
    const uint16_t serial = serial_of(pair, message);
    const bool was_registered = peer->registered,
               is_replaced = was_registered && serial != peer->serial;
    peer->registered = was_registered && !is_replaced;
    const bool verified = pair->scheme->answer_new1(draft, pair->self, message->bytes);
    peer->registered = was_registered;
    peer->serial = serial;
    tinyake_bytes_copy(peer->new1_start, message->bytes, sizeof peer->new1_start);
    draft->calls = TINYAKE_HAS_ADMISSION && (is_replaced || needs_new1(pair, message));
    peer->new1_checksum = tinyake_checksum(message->bytes, message->size);
    return verified;
}

static uint8_t answer(const tinyake_pair *pair, uint8_t previous)
{
    (void)pair;
    return previous == 0 ? TINYAKE_NEW2 : 0;
}

static bool write_message(uint8_t *out, size_t *size, const tinyake_pair *pair, uint8_t type)
{
    *size = size_of(pair, type);
    if (type == TINYAKE_NEW2)
        tinyake_bytes_copy(out, pair->peer->new2, *size);
    else
        pair->scheme->write_new1(out, pair->self, pair->peer);
    return true;
}

#define NEW1_AND_NEW2                                                                              \
    .call = TINYAKE_NEW1, .last = TINYAKE_NEW2, .awaits_call = TINYAKE_NEW2, .needs = needs,       \
    .screen = screen, .work = work, .answer = answer, .write = write_message

const tinyake_exchange tinyake_exchange_shares = {NEW1_AND_NEW2, .react = react_as_in_paper};
const tinyake_exchange tinyake_exchange_guarded_shares = {NEW1_AND_NEW2, .guarded = true,
                                                          .react = react_as_scheme_says};
const tinyake_exchange tinyake_exchange_open_shares = {NEW1_AND_NEW2, .guarded = true, .open = true,
                                                       .react = react_at_any_time};

/* A scheme written for release 0.1.0 names no exchange, and asks for the guard by having react().
 */
const tinyake_exchange *tinyake_exchange_of(const tinyake_scheme *scheme)
{
    if (scheme->exchange)
        return scheme->exchange;
    return scheme->react ? &tinyake_exchange_guarded_shares : &tinyake_exchange_shares;
}
