/* Shares the CPU among three levels, each of which may interrupt those below it:
 *
 *     inbox_drain()  in every interrupt, masked: empties the chip before the next frame arrives
 *     attend()       at the end of an interrupt, unmasked: receives, sends and keeps deadlines
 *     mote_turn()    the main loop: cryptography, random numbers, printing and the application
 *
 * The lower two take turns at the node. An interrupt that finds it held leaves a note, and the
 * holder calls attend() before it lets go. */
#include "firmware/telosb/mote.h"

#include "crypto/bytes.h"
#include "firmware/telosb/application.h"
#include "firmware/telosb/board/cpu.h"
#include "firmware/telosb/board/dco.h"
#include "firmware/telosb/board/pins.h"
#include "firmware/telosb/board/timer.h"
#include "firmware/telosb/board/watchdog.h"
#include "firmware/telosb/console.h"
#include "firmware/telosb/inbox.h"
#include "firmware/telosb/peers.h"
#include "firmware/telosb/uptime.h"
#include "firmware/telosb/variant.h"

enum {
    /* When a turn has taken this long, frames are left unread, so that a flood of them cannot
     * starve the main loop into a reset. */
    STARVED_MS = 10000,
    HUNG_MS = 20000, /* and from here on the watchdog is not fed */
    TRIM_PERIOD_MS = 4000,
    KEY_SIZE = IMAGE_IS_WIDE ? TINYAKE_KEY_MAX : TINYAKE_KEY_SIZE,
    KEY_HASH_SIZE = 4,
};

/* What the end of a job brought. It is acted on once the node is free again. */
typedef struct {
    uint16_t peer;
    bool keyed, confirmed;
    size_t data_size;
    uint8_t bytes[TINYAKE_DATA_MAX]; /* the key, or the data */
} job_outcome;

static tinyake_node node;

static volatile bool node_is_free; /* not until mote_start() */
static volatile bool attention_owed;
static volatile bool job_possible;

/* These belong to whoever holds the node. */
static tinyake_ms turn_began, deadline;
static bool node_changed; /* since it was last asked for a frame and a deadline */
static volatile bool establishment_ended, keys_aged; /* until the main loop has reported it */
static job_outcome *outcome; /* only within end_job(), on whose stack it lies */

/* These belong to the main loop. */
static uint16_t trimmed_at; /* the low half of a time */
static bool radio_reported_down;

/* The key is copied at once: if its stage is over, it is gone when the job has ended. */
static void note_event(void *context, tinyake_event event, uint16_t peer)
{
    (void)context;
    if (event == TINYAKE_EVENT_KEYED) {
        outcome->peer = peer;
        outcome->keyed = true;
        tinyake_bytes_copy(outcome->bytes, tinyake_node_key(&node, peer), KEY_SIZE);
    } else if (event == TINYAKE_EVENT_CONFIRMED) {
        outcome->peer = peer;
        outcome->confirmed = true;
    } else if (event == TINYAKE_EVENT_ESTABLISHMENT_OVER) {
        establishment_ended = true;
    } else if (event == TINYAKE_EVENT_KEY_DELETED || event == TINYAKE_EVENT_STAGE_OVER) {
        keys_aged = true;
    }
}

static void note_data(void *context, uint16_t peer, const uint8_t *data, size_t size)
{
    (void)context;
    outcome->peer = peer;
    outcome->data_size = size;
    tinyake_bytes_copy(outcome->bytes, data, size);
}

/* Apart from attend(), so that the frame is on the stack only while it is needed. */
__attribute__((noinline)) static void send_due_frame(tinyake_ms now)
{
    tinyake_frame frame;
    if (!tinyake_node_take_frame(&node, now, &frame))
        return;
    radio_send(&frame);

    /* A probe, or the answer to one, may have waited for its place. */
    if (frame.type == TINYAKE_DATA)
        job_possible = true;
}

static void attend(void)
{
    if (radio_attend())
        node_changed = true;

    const tinyake_ms now = uptime_now();
    if (now - turn_began < HUNG_MS)
        watchdog_feed();

    const tinyake_frame *frame = inbox_first();
    if (frame && now - turn_began < STARVED_MS) {
        if (tinyake_node_receive(&node, now, frame) == TINYAKE_OK)
            job_possible = true;
        inbox_release();
        node_changed = true;
        if (inbox_first())
            attention_owed = true;
    }

    if (tinyake_reached(now, deadline)) /* it may be that of a stage or a probe */
        job_possible = node_changed = true;

    /* These calls walk the queues, which would slow a job down if done at every back-off. */
    if (node_changed) {
        node_changed = false;
        if (radio_is_free())
            send_due_frame(now);
        else
            tinyake_node_advance(&node, now);
        if (!tinyake_node_deadline(&node, &deadline))
            deadline = now + TINYAKE_SPAN_MAX;
    }

    /* The radio is due twice a second, which is often enough for the clock and the watchdog. */
    timer_set_alarm(uptime_tick_of(deadline, radio_due()));
}

/* Returns with interrupts masked, so that one handler ends before the next can take the node. */
static void attend_and_let_go(void)
{
    do {
        attention_owed = false;
        cpu_unmask();
        attend();
        cpu_mask();
    } while (attention_owed);
    node_is_free = true;
}

void cpu_interrupted(void)
{
    inbox_drain();
    if (node_is_free) {
        node_is_free = false;
        attend_and_let_go();
    } else {
        attention_owed = true;
    }
}

/* For the main loop, which never finds the node held. Returns the time. */
static tinyake_ms hold(void)
{
    node_is_free = false;
    return uptime_now();
}

static void let_go(void)
{
    attend_and_let_go();
    cpu_unmask();
}

void mote_start(const tinyake_config *config, tinyake_host *host, const radio_settings *radio)
{
    /* These show in the times of frames, and say nothing about other output of the generator. */
    uint32_t seeds[3];
    host->random.fill(host->random.state, (uint8_t *)seeds, sizeof seeds);
    host->round_seed = seeds[0];
    host->reply_seed = seeds[1];
    host->notify = note_event;
    host->deliver = note_data;

    node_is_free = false;
    establishment_ended = false;
    peers_start();
    tinyake_node_boot(&node, config, host, 0);
    radio_start(host->identity->id, radio, seeds[2]);
    uptime_start();
    turn_began = trimmed_at = 0;
    job_possible = node_changed = true;
    let_go();
    application_start();
}

tinyake_status mote_send(uint16_t peer, const uint8_t *data, size_t size)
{
    const tinyake_status status = tinyake_node_send(&node, hold(), peer, data, size);
    if (status == TINYAKE_OK)
        job_possible = true;
    let_go();
    return status;
}

/* Replaces the key with its hash, and prints the start of that. */
static void report_key(uint8_t key[TINYAKE_MAC_MAX], uint16_t peer, tinyake_ms now)
{
    tinyake_digest(key, variant_hash(), key, KEY_SIZE);
    console_number("key peer=", peer);
    console_number(" ms=", now);
    console_hex(" hash=", key, KEY_HASH_SIZE);
    console_end_line("");
}

/* Apart from its caller, so that what it leaves on the stack is within reach of stack_clear(). */
__attribute__((noinline)) static void end_job(void)
{
    job_outcome result = {0};
    const tinyake_ms now = hold();
    outcome = &result;
    tinyake_node_end_job(&node, now);
    outcome = NULL;
    if (result.keyed)
        peers_add(result.peer, tinyake_node_neighbors(&node));
    node_changed = true;
    let_go();

    if (result.keyed)
        report_key(result.bytes, result.peer, now);
    if (result.confirmed)
        application_confirmed(result.peer);
    if (result.data_size > 0)
        application_received(result.peer, result.bytes, result.data_size);
}

static void report_establishment(void)
{
    const tinyake_ms now = hold();
    establishment_ended = false;
    const uint16_t keys = peers_count_renewed(tinyake_node_neighbors(&node));
    let_go();
    console_number("established keys=", keys);
    console_number(" ms=", now);
    console_end_line("");
}

static void report_lost_peer(void)
{
    const tinyake_ms now = hold();
    const uint16_t peer = peers_take_lost(tinyake_node_neighbors(&node));
    keys_aged = peer != TINYAKE_BROADCAST;
    let_go();
    if (peer != TINYAKE_BROADCAST) {
        console_number("deleted peer=", peer);
        console_number(" ms=", now);
        console_end_line("");
    }
}

/* An LED draws several times what a sleeping mote does, so the green one sleeps with the radio. */
static void report_keys(void)
{
    if (establishment_ended)
        report_establishment();
    while (keys_aged)
        report_lost_peer();
    pins_set_leds(LED_GREEN, peers_count() > 0 && !radio_is_asleep());
}

static void report_radio(void)
{
    const bool down = !radio_is_up();
    if (down != radio_reported_down) {
        radio_reported_down = down;
        pins_set_leds(LED_RED, down);
        console_end_line(down ? "radio down" : "radio up");
    }
}

/* Apart from its caller, so that its variables do not lie under the job's. */
__attribute__((noinline)) static bool begin_turn(void)
{
    application_turn();

    const tinyake_ms now = hold();
    turn_began = now;
    bool begun = false;
    if (job_possible) {
        job_possible = begun = tinyake_node_begin_job(&node, now);
        node_changed = true;
    }
    let_go();

    if ((uint16_t)(now - trimmed_at) >= TRIM_PERIOD_MS) {
        trimmed_at = (uint16_t)now;
        dco_trim();
    }
    report_radio();
    report_keys();
    return begun;
}

void mote_turn(void)
{
    const bool begun = begin_turn();
    pins_set_leds(LED_BLUE, begun);
    if (begun) {
        tinyake_node_work(&node);
        end_job();
        stack_clear();
    } else {
        cpu_mask();
        if (!job_possible)
            cpu_sleep();
        cpu_unmask();
    }
}
