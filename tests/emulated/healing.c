/* Reboots the mote's neighbor out of its hearing, and waits for their link to work again. */
#include "tests/emulated/healing.h"

#include "tests/emulated/peer.h"
#include "tests/firmware/fake_board.h"

enum {
    ROUND_MS = 12000,
    USAGE_MS = 600000,
    REBOOT_MS = ROUND_MS + 2000,
    GIVE_UP_MS = 5 * ROUND_MS,
};

static const char text[] = "healed";

static struct {
    bool rebooted, sent;
    uint32_t greetings;
    uint8_t keys[2][TINYAKE_KEY_MAX]; /* before the reboot, and after it */
} story;

static void note_greeting(void *context, uint16_t sender, const uint8_t *data, size_t size)
{
    (void)context;
    assert_int_equal(size, 5);
    assert_memory_equal(data, "hello", size);
    memcpy(story.keys[story.rebooted], tinyake_node_key(&peer.node->core, sender), TINYAKE_KEY_MAX);
    story.greetings++;
}

/* As if it had booted a while ago, and none of its frames had arrived since. */
static void reboot_unheard(void)
{
    tinyake_frame lost;
    bench_boot(peer.node, 0);
    peer.node->core.deliver = note_greeting;
    for (tinyake_ms then = 0; then < peer.now; then += 100) {
        bench_work(peer.node, then);
        while (tinyake_node_take_frame(&peer.node->core, then, &lost))
            continue;
    }
    story.rebooted = true;
}

static bool play(void)
{
    peer_play();
    if (!story.rebooted && peer.now >= REBOOT_MS) {
        assert_int_equal(story.greetings, 1);
        reboot_unheard();
    }
    if (story.greetings == 2 && !story.sent)
        story.sent = tinyake_node_send(&peer.node->core, peer.now, peer.mote_id,
                                       (const uint8_t *)text, strlen(text)) == TINYAKE_OK;
    if (peer.now > GIVE_UP_MS)
        fail_msg("the link has not healed; the mote printed: %s", board.uart);
    return !story.sent || !strstr(board.uart, text);
}

board_usage healing_run(void)
{
    const tinyake_config config = {.scheme = &tinyake_scheme_hardened,
                                   .admit = TINYAKE_ADMIT_ALWAYS,
                                   .round_ms = ROUND_MS,
                                   .usage_ms = USAGE_MS};
    peer_open((tinyake_suite){TINYAKE_SECP256R1, true}, &config, 1);
    peer.node->core.deliver = note_greeting;
    memset(&story, 0, sizeof story);

    const board_usage usage = board_run(peer.variant, peer.flash, play);
    peer_assert_key_printed(story.keys[0]);
    peer_assert_key_printed(story.keys[1]);
    assert_memory_not_equal(story.keys[0], story.keys[1], TINYAKE_KEY_MAX);
    assert_int_equal(board.watchdog_bit_us, FAKE_NEVER);
    peer_close();
    return usage;
}
