/* A child process calls the scheme's functions one by one, and notes each step in shared memory. */
#include "sim/plugin/crash_test.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "proto/fragment.h"
#include "sim/mote/enrollment.h"
#include "sim/mote/ideal_handshake.h"
#include "sim/mote/meter.h"

enum {
    CPU_LIMIT_S = 10,
    MORE_PAIRS_UNTIL_S = 2,
    GUARD_SIZE = 4096,
    GUARD_BYTE = 0xa5,
};

typedef enum {
    UNFINISHED,
    FAULTY,
    UNKEYED,
    KEYED,
} outcome;

typedef struct {
    outcome outcome;
    uint32_t pairs;
    char step[128], finding[256];
} report;

#define NOTE(field, ...) snprintf(field, sizeof(field), __VA_ARGS__)
#define FIND(out, found, ...) (NOTE((out)->finding, __VA_ARGS__), (out)->outcome = (found), false)

typedef struct {
    report *out;
    const scheme_setup *scheme;
    crypto_meter meter;
    region *memory;
    generator secrets[2];
    tinyake_party parties[2];
    tinyake_handshake sides[2]; /* by tinyake_role, as the two above */
} trial;

static uint8_t *guarded(region *owner, size_t size)
{
    uint8_t *bytes = REGION_ARRAY(owner, uint8_t, size + GUARD_SIZE);
    memset(bytes + size, GUARD_BYTE, GUARD_SIZE);
    return bytes;
}

static bool is_overrun(const uint8_t *bytes, size_t size)
{
    return bytes[size] != GUARD_BYTE || memcmp(bytes + size, bytes + size + 1, GUARD_SIZE - 1) != 0;
}

static bool check_side(const trial *self, const tinyake_handshake *side)
{
    const size_t state_size = self->scheme->descriptor->scheme->turns->state_size;
    const size_t key_size = tinyake_key_size(self->scheme->suite);
    if (is_overrun(side->state, state_size))
        return FIND(self->out, FAULTY, "writes beyond its .state_size of %zu bytes", state_size);
    return !is_overrun(side->key, key_size) ||
           FIND(self->out, FAULTY, "writes more than tinyake_key_size(), %zu bytes, of a key",
                key_size);
}

/* A node writes its hello outside any job, where no work would be charged. */
static bool write_hello(trial *self, uint8_t *message, size_t *size)
{
    const tinyake_turn *turn = self->scheme->descriptor->scheme->turns->turn;
    tinyake_handshake hello = {&self->parties[TINYAKE_RESPONDER], TINYAKE_BROADCAST, .size = *size};
    if (!turn->write || !turn->read)
        return FIND(self->out, FAULTY, "has no writer or no reader for its %zu bytes", *size);
    memset(self->meter.calls, 0, sizeof self->meter.calls);
    turn->write(&hello, message);
    *size = hello.size;
    for (operation each = 0; each < OPERATION_COUNT; each++)
        if (self->meter.calls[each] > 0)
            return FIND(self->out, FAULTY, "uses cryptography, which a hello may not");
    return true;
}

/* False if the handshake cannot go on. */
static bool pass_message(trial *self, uint8_t number)
{
    const tinyake_turns *turns = self->scheme->descriptor->scheme->turns;
    const char *name = self->scheme->descriptor->messages[number];
    const tinyake_role sender = number > 0 ? turns->turn[number].sender : TINYAKE_RESPONDER;
    tinyake_handshake *writer = &self->sides[sender], *reader = &self->sides[!sender];
    NOTE(self->out->step, "writing message %u (%.40s)", number, name);
    const size_t stated = turns->size(number, self->scheme->suite, &self->scheme->options);
    if (number == 0 && stated == 0)
        return true;

    uint8_t *message = guarded(self->memory, stated);
    writer->size = stated;
    if (number > 0)
        turns->turn[number].write(writer, message);
    else if (!write_hello(self, message, &writer->size))
        return false;
    if (is_overrun(message, stated) || writer->size > stated)
        return FIND(self->out, FAULTY, "writes more than the %zu bytes that its .size gives",
                    stated);
    if (writer->size < stated && !turns->sizes_vary)
        return FIND(self->out, FAULTY, "lowers the size, but does not set .sizes_vary");
    if (!check_side(self, writer))
        return false;

    NOTE(self->out->step, "reading message %u (%.40s)", number, name);
    reader->size = writer->size;
    const bool verifies = turns->turn[number].read(reader, message);
    return check_side(self, reader) &&
           (verifies ||
            FIND(self->out, UNKEYED, "it refuses its own message %u (%.40s)", number, name));
}

static bool compare_keys(const trial *self)
{
    const tinyake_handshake *first = &self->sides[0], *second = &self->sides[1];
    if (!first->keyed || !second->keyed)
        return FIND(self->out, UNKEYED, "after the last message, the %s has not set .keyed",
                    first->keyed ? "responder" : "initiator");
    return memcmp(first->key, second->key, tinyake_key_size(self->scheme->suite)) == 0 ||
           FIND(self->out, UNKEYED, "the two sides store different keys");
}

/* With what attackers would have after capturing both nodes, but before they had heard anything. */
static void try_deduction(const trial *self)
{
    const uint8_t *messages[1 + TINYAKE_TURNS_MAX] = {0};
    const size_t sizes[1 + TINYAKE_TURNS_MAX] = {0};
    const tinyake_party *both[] = {&self->parties[0], &self->parties[1]};
    const tinyake_evidence evidence = {.crypto = self->meter.inner,
                                       .options = &self->scheme->options,
                                       .ids = {0, 1},
                                       .messages = messages,
                                       .sizes = sizes,
                                       .parties = {both[0], both[1]},
                                       .captured = both,
                                       .captured_count = 2};
    uint8_t key[TINYAKE_KEY_MAX];
    NOTE(self->out->step, "deducing a key from messages that were not heard, and so are null");
    self->scheme->descriptor->deduce(key, &evidence);
}

static void try_pair(trial *self, stream_origin streams)
{
    const tinyake_scheme *scheme = self->scheme->descriptor->scheme;
    region memory = {0};
    enrollment enrolled;
    NOTE(self->out->step, "setting up and enrolling two nodes");
    enrollment_make(&enrolled, &memory, self->scheme, &(const id_list){(uint16_t[]){0, 1}, 2}, NULL,
                    &self->meter.inner, streams);
    self->memory = &memory;
    for (uint16_t side = 0; side < 2; side++) {
        generator_seed(&self->secrets[side], stream_open(streams, STREAM_CRYPTO, side), true);
        self->parties[side] = (tinyake_party){.identity = &enrolled.identities[side],
                                              .roster = &enrolled.roster,
                                              .crypto = meter_interface(&self->meter),
                                              .random = generator_interface(&self->secrets[side]),
                                              .options = &self->scheme->options,
                                              .material = enrolled.materials[side]};
        tinyake_party_renew(&self->parties[side], scheme);
        self->sides[side] = (tinyake_handshake){
            &self->parties[side], !side, guarded(self->memory, scheme->turns->state_size),
            .key = guarded(self->memory, tinyake_key_size(self->scheme->suite))};
    }
    if (self->scheme->descriptor->deduce)
        try_deduction(self);

    uint8_t number = 0;
    while (number <= scheme->turns->count && pass_message(self, number))
        number++;
    if (number > scheme->turns->count && compare_keys(self))
        self->out->outcome = KEYED;
    region_free(&memory);
}

/* A lower limit that is in force stays. */
static rlim_t cpu_limit_s(void)
{
    struct rlimit limit;
    return getrlimit(RLIMIT_CPU, &limit) == 0 && limit.rlim_cur < CPU_LIMIT_S ? limit.rlim_cur
                                                                              : CPU_LIMIT_S;
}

static _Noreturn void inspect(report *out, const scheme_setup *scheme, const tinyake_crypto *crypto)
{
    trial self = {.out = out, .scheme = scheme, .meter = {.inner = *crypto, .counts_blocks = true}};
    struct rlimit limit;
    getrlimit(RLIMIT_CPU, &limit);
    limit.rlim_cur = cpu_limit_s();
    setrlimit(RLIMIT_CPU, &limit);
    setrlimit(RLIMIT_CORE, &(const struct rlimit){0, 0});
    do {
        out->outcome = UNFINISHED;
        try_pair(&self, (stream_origin){.run = out->pairs++});
    } while (out->outcome == UNKEYED && out->pairs < IDEAL_HANDSHAKE_PAIRS &&
             clock() < MORE_PAIRS_UNTIL_S * CLOCKS_PER_SEC);
    fflush(NULL);
    _exit(0);
}

static bool judge(problem *warning, const report *found, int status, const char *name, origin at,
                  problem *error)
{
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGXCPU)
        return BAD_INPUT(error, at, "the scheme %s seems never to end: after %u s, it was still %s",
                         name, (unsigned)cpu_limit_s(), found->step);
    if (WIFSIGNALED(status) || found->outcome == UNFINISHED)
        return BAD_INPUT(error, at, "the scheme %s crashed while %s: %s", name, found->step,
                         WIFSIGNALED(status) ? strsignal(WTERMSIG(status))
                                             : "it ended the program");
    if (found->outcome == FAULTY)
        return BAD_INPUT(error, at, "while %s, the scheme %s %s", found->step, name,
                         found->finding);
    if (found->outcome == UNKEYED)
        problem_report(
            warning, PROBLEM_NONE, at,
            "warning: the scheme %s gave no key to any of %u pairs on a perfect link: %s", name,
            found->pairs, found->finding);
    return true;
}

bool crash_test_run(problem *warning, const scheme_setup *scheme, const crypto_backend *backend,
                    origin at, problem *error)
{
    tinyake_crypto crypto;
    *warning = (problem){0};
    if (!backend->open(&crypto, scheme->suite, error))
        return false;
    report *found =
        mmap(NULL, sizeof *found, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (found == MAP_FAILED)
        memory_exhausted();

    fflush(NULL);
    int status = 0;
    const pid_t child = fork();
    if (child == 0)
        inspect(found, scheme, &crypto);
    const bool sound = child > 0 && waitpid(child, &status, 0) == child
                           ? judge(warning, found, status, scheme->descriptor->name, at, error)
                           : FAILED(error, "cannot try the scheme %s: %s", scheme->descriptor->name,
                                    strerror(errno));
    munmap(found, sizeof *found);
    backend->close(&crypto);
    return sound;
}
