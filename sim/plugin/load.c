/* Opens a plug-in's file, and checks that this program can use it. */
#include "sim/plugin/load.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "proto/descriptor.h"
#include "sim/input/text.h"
#include "sim/plugin/interface.h"
#include "sim/scenario/options.h"
#include "sim/schemes/registry.h"
#include "sim/system/checksum.h"
#include "sim/system/files.h"
#include "sim/system/problem.h"

#define FILE_SIZE_MAX ((size_t)256 << 20)
#define HOW_TO_BUILD "cc -shared -fPIC -o FILE.so FILE.c $(pkg-config --cflags --libs tinyake)"

#define NAME_RULE "a lower-case letter and at most 39 more of those, digits, _ or -"

enum {
    STATE_SIZE_MAX = 1 << 16,
};

/* YAML would read null as no value at all. */
static bool is_line(const char *text)
{
    return text && *text && text_is_printable(text);
}

/* Each of these gives null if it finds no flaw. */
static const char *flaw_of_turns(const tinyake_turns *turns)
{
    if (!turns->turn || !turns->size)
        return "its tinyake_turns needs .turn and .size";
    if (turns->count < 1 || turns->count > TINYAKE_TURNS_MAX)
        return "its exchange must end: .count is from 1 to 127 messages";
    if (turns->turn[1].sender != TINYAKE_INITIATOR)
        return "message 1 must be the initiator's";
    for (size_t number = 1; number <= turns->count; number++)
        if (!turns->turn[number].write || !turns->turn[number].read ||
            turns->turn[number].sender > TINYAKE_RESPONDER)
            return "each message from 1 to .count needs a sender, a writer and a reader";
    return turns->state_size > STATE_SIZE_MAX ? "its .state_size is above 65536 bytes" : NULL;
}

static const char *flaw_of_messages(const tinyake_descriptor *descriptor)
{
    const tinyake_scheme *scheme = descriptor->scheme;
    if (!scheme || !scheme->turns || scheme->always ||
        (scheme->exchange && !scheme_takes_turns(scheme)))
        return "its .scheme needs .turns, and can have no other exchange and no .always";
    if (scheme->nonce_size > TINYAKE_NONCE_MAX)
        return "its .nonce_size is above TINYAKE_NONCE_MAX";
    const char *flaw = flaw_of_turns(scheme->turns);
    size_t named = 0;
    while (descriptor->messages && named <= scheme->turns->count &&
           is_line(descriptor->messages[named]))
        named++;
    if (!flaw && (named <= scheme->turns->count || descriptor->messages[named]))
        return "its .messages must name the hello and each of .count messages, and end with NULL";
    return flaw;
}

static const char *flaw_of(const tinyake_descriptor *scheme)
{
    if (!is_line(scheme->summary))
        return "it needs a .summary of one line";
    if (scheme->suite.curve > TINYAKE_SECP256R1)
        return "its .suite has no known curve";
    if (scheme->set_up && !scheme->enroll)
        return "it has .set_up, but no .enroll to load the result into nodes";
    if (scheme->keys > TINYAKE_KEYS_FORWARD_SECRET ||
        (scheme->keys == TINYAKE_KEYS_DEDUCED) != (scheme->deduce != NULL))
        return "its .keys must be TINYAKE_KEYS_DEDUCED with a .deduce, or else "
               "TINYAKE_KEYS_FORWARD_SECRET or left out";
    return flaw_of_messages(scheme);
}

static const char *flaw_of_option(const tinyake_descriptor *scheme, const tinyake_option *option)
{
    const size_t size = option->type == TINYAKE_OPTION_NUMBER ? sizeof(double) : sizeof(uint32_t);
    if (!registry_is_name(option->name) || options_find(scheme, option->name) != option)
        return "needs a name of its own: " NAME_RULE;
    if (option - scheme->options >= TINYAKE_OPTIONS_MAX)
        return "is one more than TINYAKE_OPTIONS_MAX";
    if (option->type > TINYAKE_OPTION_CHOICE || !is_line(option->fallback) ||
        !is_line(option->help))
        return "needs a type, a default and a line of help";
    if (option->offset > TINYAKE_OPTIONS_SIZE - size || option->offset % size != 0)
        return "has no field of its type within TINYAKE_OPTIONS_SIZE bytes";
    if (option->type == TINYAKE_OPTION_COUNT && !(option->min >= 0 && option->max <= UINT32_MAX))
        return "has a range that does not fit a uint32_t";
    if (option->type == TINYAKE_OPTION_CHOICE && (!option->choices || !option->choices[0]))
        return "has no choices";
    return NULL;
}

static bool descriptor_check(const tinyake_descriptor *scheme, origin at, problem *error)
{
    if (!registry_is_name(scheme->name))
        return BAD_INPUT(error, at, "its scheme needs a .name: " NAME_RULE);
    const char *flaw = flaw_of(scheme);
    if (flaw)
        return BAD_INPUT(error, at, "the scheme %s cannot be used: %s", scheme->name, flaw);
    for (const tinyake_option *each = scheme->options; each && each->name; each++) {
        flaw = flaw_of_option(scheme, each);
        if (flaw)
            return BAD_INPUT(error, at, "the scheme %s cannot be used: its option \"%.60s\" %s",
                             scheme->name, each->name, flaw);
    }
    scheme_options defaults;
    problem wrong;
    return options_fill(&defaults, scheme, &(const option_list){0}, &wrong) ||
           BAD_INPUT(error, at, "a default is wrong in the scheme %.1000s", wrong.message);
}

static bool identify(scheme_file *out, const char *path, problem *error)
{
    file_content file;
    bool read = file_read(&file, path, FILE_SIZE_MAX, error) &&
                checksum_sha256(out->sha256, file.bytes, file.size, error);
    free(file.bytes);
    if (read && !realpath(path, out->path))
        read = BAD_INPUT(error, origin_of(path), "a plug-in must be a plain file");
    return read;
}

/* The library stays open until the program ends. With a whole path, dlopen() searches nowhere. */
static const tinyake_plugin *open_entry(const scheme_file *file, origin at, problem *error)
{
    void *library = dlopen(file->path, RTLD_NOW | RTLD_LOCAL);
    const tinyake_plugin *entry = library ? dlsym(library, "tinyake_plugin_entry") : NULL;
    if (!library)
        problem_report(error, PROBLEM_BAD_INPUT, at,
                       "cannot load this plug-in: %.600s. One is built with " HOW_TO_BUILD,
                       dlerror());
    else if (!entry)
        problem_report(
            error, PROBLEM_BAD_INPUT, at,
            "this library is not a plug-in: its source lacks TINYAKE_PLUGIN(descriptor)");
    return entry;
}

bool plugin_load(const char *path, problem *error)
{
    const origin at = origin_of(path);
    scheme_file file;
    const tinyake_plugin *entry =
        identify(&file, path, error) ? open_entry(&file, at, error) : NULL;
    /* The next free one. The registry points to those before it. */
    static scheme_copy copies[REGISTRY_PLUGINS_MAX + 1], *copy = copies;
    if (!entry || !interface_read(copy, entry, at, error) ||
        !descriptor_check(&copy->descriptor, at, error))
        return false;

    const tinyake_descriptor *namesake = registry_find(copy->descriptor.name);
    const scheme_file *other = namesake ? registry_file_of(namesake) : NULL;
    if (namesake)
        return (other && strcmp(other->sha256, file.sha256) == 0) ||
               BAD_INPUT(error, at, "there is a scheme named %s already, %s%.600s", namesake->name,
                         other ? "from " : "built in", other ? other->path : "");
    copy->scheme.exchange = &tinyake_exchange_turns;
    if (!registry_add(&copy->descriptor, &file))
        return BAD_INPUT(error, at, "at most %d plug-ins can be loaded", REGISTRY_PLUGINS_MAX);
    copy++;
    return true;
}
