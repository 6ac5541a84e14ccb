/* A plug-in that sends its key in the open, with the mistake that its option `flaw` names. Mistakes
 * in the descriptor come from the compiler's command line, as CHANGE. */
#include <stdlib.h>
#include <string.h>

#include "proto/plugin.h"

enum {
    NONE,
    LONG_MESSAGE,
    RAISED_SIZE,
    LOWERED_SIZE,
    LONG_STATE,
    LONG_KEY,
    CRASH,
    EXIT,
    LOOP,
    COSTLY_HELLO,
    REFUSAL,
    NO_KEY,
    OTHER_KEY,

    STATE_SIZE = 4,
};

typedef struct {
    uint32_t flaw, size, hello;
    double unused;
} options;

static const options *options_of(const tinyake_handshake *side)
{
    return side->self->options;
}

static size_t message_size(uint8_t number, tinyake_suite suite, const void *chosen)
{
    (void)suite;
    return number == 0 ? ((const options *)chosen)->hello : ((const options *)chosen)->size;
}

static void write_hello(tinyake_handshake *side, uint8_t *message)
{
    const tinyake_crypto *crypto = &side->self->crypto;
    memset(message, 'h', side->size);
    if (options_of(side)->flaw == COSTLY_HELLO)
        crypto->ops->extended->hash(crypto->backend, message, side->self->nonce, 1);
}

static bool read_hello(tinyake_handshake *side, const uint8_t *message)
{
    return message[side->size - 1] == 'h';
}

static void write_key(tinyake_handshake *side, uint8_t *message)
{
    const uint32_t flaw = options_of(side)->flaw;
    side->self->random.fill(side->self->random.state, message, side->size + (flaw == LONG_MESSAGE));
    memcpy(side->key, message, tinyake_key_size(side->self->crypto.suite) + (flaw == LONG_KEY));
    memset(side->state, 0, STATE_SIZE + (flaw == LONG_STATE));
    side->size = side->size + (flaw == RAISED_SIZE) - (flaw == LOWERED_SIZE);
    side->keyed = true;
}

static bool read_key(tinyake_handshake *side, const uint8_t *message)
{
    const volatile uint32_t flaw = options_of(side)->flaw;
    if (flaw == CRASH)
        abort();
    if (flaw == EXIT)
        _Exit(0);
    while (flaw == LOOP) // NOLINT(bugprone-infinite-loop)
        ;
    memcpy(side->key, message + (flaw == OTHER_KEY), tinyake_key_size(side->self->crypto.suite));
    side->keyed = flaw != NO_KEY;
    return flaw != REFUSAL;
}

static tinyake_turn turn[] = {
    {TINYAKE_RESPONDER, write_hello, read_hello},
    {TINYAKE_INITIATOR, write_key, read_key},
};

static tinyake_turns turns = {turn, 1, message_size, .state_size = STATE_SIZE};

static tinyake_option settings[] = {
    {"flaw", TINYAKE_OPTION_CHOICE, offsetof(options, flaw), "none",
     .choices = (const char *const[]){"none", "long_message", "raised_size", "lowered_size",
                                      "long_state", "long_key", "crash", "exit", "loop",
                                      "costly_hello", "refusal", "no_key", "other_key", NULL},
     .help = "What goes wrong."},
    {"size", TINYAKE_OPTION_COUNT, offsetof(options, size), "20", .min = 20, .max = 5000,
     .help = "Bytes of the message."},
    {"hello", TINYAKE_OPTION_COUNT, offsetof(options, hello), "0", .max = 5000,
     .help = "Bytes of the hello."},
    {"unused", TINYAKE_OPTION_NUMBER, offsetof(options, unused), "0.5", .max = 1,
     .help = "A number."},
    {0},
};

static tinyake_descriptor flawed = {
    .name = "flawed",
    .summary = "The key in the open",
    .scheme = &(const tinyake_scheme){.turns = &turns},
    .messages = (const char *const[]){"hello", "key", NULL},
    .options = settings,
};

tinyake_plugin tinyake_plugin_entry = {
    TINYAKE_INTERFACE_VERSION, TINYAKE_INTERFACE_LAYOUT, &flawed, {TINYAKE_INTERFACE_SIZES}};

#ifdef CHANGE
__attribute__((constructor)) static void change(void)
{
    CHANGE;
}
#endif
