/* tinyake schemes: lists the schemes, with their messages and work. */
#include "proto/fragment.h"
#include "sim/cli/commands.h"
#include "sim/mote/ideal_handshake.h"
#include "sim/output/csv.h"
#include "sim/plan/protocol.h"
#include "sim/plugin/crash_test.h"
#include "sim/schemes/registry.h"

/* "I hello 0, R hello 0, I request 126" */
static const char *list_messages(arena *owner, const tinyake_descriptor *scheme,
                                 const ideal_handshake *shown)
{
    const char *text = "";
    for (size_t i = 0; i < shown->message_count; i++) {
        const ideal_message *each = &shown->messages[i];
        text = ARENA_FORMAT(owner, "%s%s%c %s %u", text, i > 0 ? ", " : "", "IR"[each->sender],
                            scheme_message_name(scheme, each->type), each -> size);
    }
    return text;
}

static const char *list_operations(arena *owner, const ideal_handshake *shown)
{
    const char *text = "";
    for (operation each = 0; each < OPERATION_COUNT; each++)
        if (ideal_handshake_count(shown, each) > 0)
            text = ARENA_FORMAT(owner, "%s%s%u %s", text, *text ? ", " : "",
                                ideal_handshake_count(shown, each), operation_name(each));
    return text;
}

static const char *list_options(arena *owner, const tinyake_descriptor *scheme)
{
    const char *text = "";
    for (const tinyake_option *each = scheme->options; each && each->name; each++)
        text =
            ARENA_FORMAT(owner, "%s%s%s=%s", text, *text ? ", " : "", each->name, each->fallback);
    return text;
}

static void print_text(arena *owner, const tinyake_descriptor *scheme, const ideal_handshake *shown)
{
    printf("\n%s: %s%s.\n", scheme->name, scheme->summary,
           scheme->reconstructed ? " (a reconstruction)" : "");
    for (size_t i = 0; i < shown->message_count; i++) {
        const ideal_message *each = &shown->messages[i];
        const size_t frames = tinyake_message_frames(each->size);
        printf("  %c  %-14s %4u bytes in %zu frame%s\n", "IR"[each->sender],
               scheme_message_name(scheme, each->type), each -> size, frames,
               frames == 1 ? "" : "s");
    }
    printf("  On the air: %u bytes in %u frames, with all headers.\n", shown->bytes, shown->frames);
    printf("  Work: %s; that is %u SM.\n", list_operations(owner, shown),
           ideal_handshake_scalar_mults(shown));
    if (scheme->keys == TINYAKE_KEYS_UNKNOWN)
        puts("  Exposure is unknown: it does not say how its keys follow from secrets.");
    for (const tinyake_option *each = scheme->options; each && each->name; each++)
        printf("  protocol.options.%s takes %s; by default %s.\n      %s\n", each->name,
               options_describe(owner, each), each->fallback, each->help);
}

static void print_csv(arena *owner, const tinyake_descriptor *scheme, const ideal_handshake *shown)
{
    const double counts[] = {(double)shown->message_count,
                             shown->bytes,
                             shown->frames,
                             ideal_handshake_scalar_mults(shown),
                             ideal_handshake_count(shown, OPERATION_RSA_PRIVATE),
                             ideal_handshake_count(shown, OPERATION_RSA_PUBLIC),
                             scheme->reconstructed};
    fputs(scheme->name, stdout);
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        csv_number(stdout, counts[i]);
    csv_text(stdout, list_messages(owner, scheme, shown));
    csv_text(stdout, list_operations(owner, shown));
    csv_text(stdout, list_options(owner, scheme));
    csv_text(stdout, scheme->summary);
    putchar('\n');
}

static bool inspect_plugins(problem *error)
{
    for (const tinyake_descriptor *const *each = registry_schemes; *each; each++) {
        const scheme_file *file = registry_file_of(*each);
        const scheme_setup scheme = protocol_default_scheme(*each);
        problem warning = {0};
        if (file && (!protocol_check_scheme(&scheme, origin_of(file->path), error) ||
                     !crash_test_run(&warning, &scheme, &crypto_backend_model,
                                     origin_of(file->path), error)))
            return false;
        if (*warning.message)
            fprintf(stderr, "%s\n", warning.message);
    }
    return true;
}

static bool list_schemes(const arguments *given, problem *error)
{
    if (!inspect_plugins(error))
        return false;
    const bool is_csv = given->given & OPTION_CSV;
    puts(is_csv
             ? "scheme,messages,bytes,frames,scalar_mults,rsa_private_ops,rsa_public_ops,"
               "reconstructed,payloads,operations,options,summary"
             : "One handshake between two nodes that lose nothing, with default settings. I is "
               "the lower id,\nand R the higher. The work is that of both, and an SM is a scalar "
               "multiplication.");
    arena scratch = {0};
    for (const tinyake_descriptor *const *each = registry_schemes; *each; each++) {
        const scheme_setup scheme = protocol_default_scheme(*each);
        ideal_handshake shown;
        ideal_handshake_run(&shown, &scheme);
        (is_csv ? print_csv : print_text)(&scratch, *each, &shown);
    }
    arena_free(&scratch);
    return true;
}

const command command_schemes = {
    .name = "schemes",
    .synopsis = " [--csv] [--load FILE.so]...",
    .purpose = "List the schemes, with their messages, bytes, frames and operations.",
    .details =
        "  --csv               print CSV\n" HELP_FOR_LOAD "\nexample: tinyake schemes --csv\n",
    .options = OPTION_CSV,
    .run = list_schemes,
};
