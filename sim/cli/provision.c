/* tinyake provision: writes nodes' images for TelosB motes. */
#include <stdlib.h>
#include <string.h>

#include "crypto/openssl/backend.h"
#include "sim/advice/warnings.h"
#include "sim/cli/commands.h"
#include "sim/deploy/cooja.h"
#include "sim/deploy/provisioning.h"
#include "sim/input/list.h"
#include "sim/plan/plan.h"

#define COMMAND "tinyake provision"

static bool parse_order(provisioning_order *out, const arguments *given, problem *error)
{
    const origin at = origin_of(COMMAND);
    const bool for_cooja = given->given & OPTION_COOJA;
    *out = (provisioning_order){
        .source.is_scenario = given->scenario != NULL,
        .firmware_path = given->firmware,
        .out_path = given->out,
        .is_fleet = for_cooja || strpbrk(given->operands[1], ",.") != NULL,
    };
    if (!given->out)
        return BAD_INPUT(error, at, "--out is missing; it names the %s to write",
                         out->is_fleet ? "folder" : "image");
    if (!given->scenario && (for_cooja || given->point))
        return BAD_INPUT(error, at, "%s needs --scenario FILE",
                         for_cooja ? "--cooja takes positions and links from a scenario, and so"
                                   : "--point");
    if (given->run && !for_cooja)
        return BAD_INPUT(error, at, "--run chooses the network for --cooja, which is missing");
    return id_list_parse(&out->ids, given->operands[1], at, error);
}

static bool read_study(study *out, size_t *point, const arguments *given, problem *error)
{
    if (!given->scenario)
        return study_of_changes(out, COMMAND, given->changes, given->change_count, error);

    uint64_t chosen = 0;
    if (!study_read(out, given->scenario, given->changes, given->change_count, error) ||
        !arguments_index(&chosen, given->point, "--point", out->points, origin_of(COMMAND), error))
        return false;
    *point = (size_t)chosen;
    return given->point || out->points == 1 ||
           BAD_INPUT(error, origin_of(given->scenario),
                     "this study has %zu points; choose one with --point, as runs.csv numbers them",
                     out->points);
}

static bool override_channel(mote_settings *settings, const char *text, problem *error)
{
    static const key_spec option = {"--channel", KEY_COUNT, .min = CHANNEL_MIN, .max = CHANNEL_MAX};
    uint32_t channel = settings->channel;
    if (text && !key_parse(&channel, &option, (setting){text, origin_of(COMMAND)}, error))
        return false;
    settings->channel = (uint8_t)channel;
    return true;
}

static bool find_firmware(provisioning_order *order, arena *owner, problem *error)
{
    if (order->firmware_path)
        return true;
    const char *name = settings_firmware_name(owner, &order->settings);
    order->firmware_path = installation_path(owner, ARENA_FORMAT(owner, "firmware/%s", name));
    return file_exists(order->firmware_path) ||
           BAD_INPUT(error, origin_of(COMMAND),
                     "there is no %s; build it with \"make firmware\" in TinyAKE's sources, or "
                     "name a file with --firmware",
                     order->firmware_path);
}

static bool describe_network(provisioning_order *order, arena *owner, const char *run_text,
                             problem *error)
{
    const study *source = order->source.study;
    const origin at = origin_of(COMMAND);
    uint64_t run = 0;
    run_setup setup;
    plan points;
    plan_begin(&points, source);
    if (arguments_index(&run, run_text, "--run", source->first.runs, at, error) &&
        plan_point(&setup, &points, order->source.point, error))
        order->cooja_text =
            arena_keep(owner, cooja_describe(&setup, (uint32_t)run, &order->ids, at, error));
    plan_free(&points);
    return order->cooja_text != NULL;
}

static void print_summary(const provisioning_order *order, arena *scratch)
{
    const tinyake_suite suite = order->settings.suite;
    const settings_source *source = &order->source;
    if (order->ids.count == 1)
        printf("Provisioned node %u", order->ids.ids[0]);
    else
        printf("Provisioned %u nodes", order->ids.count);
    printf(" in %s, on %s%s and channel %u.\n", order->out_path,
           tinyake_openssl_curve_name(suite.curve),
           suite.compressed ? " with compressed points" : "", order->settings.channel);

    const scenario values = study_values(source->study, source->point);
    for (size_t i = 0; i < scenario_schema.count; i++) {
        const key_spec *key = &scenario_schema.keys[i];
        if (settings_include(i) && !key->collection && i != SCENARIO_KEY(radio.channel) &&
            study_layer(source->study, i, source->point) != LAYER_DEFAULT)
            printf("  %s: %s\n", key->name, key_format(scratch, key, &values, true));
    }
    if (order->cooja_text)
        printf("To emulate the motes, open %s in Cooja.\n",
               (char *)arena_keep(scratch, path_join(order->out_path, COOJA_FILE_NAME)));
    puts(order->is_fleet ? "Keep the images secret: each holds its node's private key."
                         : "Keep the file secret: it holds the node's private key.");
}

static bool provision_from(provisioning_order order, const arguments *given, problem *error)
{
    kgc_folder folder;
    if (!kgc_folder_open(&folder, given->operands[0], error))
        return false;
    arena scratch = {0};
    order.source.kgc = &folder;
    const bool done =
        settings_read(&order.settings, &order.source, error) &&
        override_channel(&order.settings, given->channel, error) &&
        find_firmware(&order, &scratch, error) &&
        (!(given->given & OPTION_COOJA) || describe_network(&order, &scratch, given->run, error)) &&
        provisioning_run(&order, error);
    problem warning;
    if (done && warnings_find_short_queue(&warning, order.source.study, order.source.point))
        fprintf(stderr, "%s\n", warning.message);
    if (done)
        print_summary(&order, &scratch);
    arena_free(&scratch);
    return host_crypto_close(&folder.crypto, done, error);
}

static bool provision(const arguments *given, problem *error)
{
    provisioning_order order;
    if (!parse_order(&order, given, error))
        return false;
    study settings;
    order.source.study = &settings;
    const bool done = read_study(&settings, &order.source.point, given, error) &&
                      provision_from(order, given, error);
    study_free(&settings);
    free(order.ids.ids);
    return done;
}

const command command_provision = {
    .name = "provision",
    .synopsis = " KGC_DIR IDS --out PATH [--scenario FILE] [--point P] [--set KEY=VALUE]... "
                "[--channel N] [--firmware FILE] [--cooja] [--run R]",
    .purpose = "Write the images of nodes for TelosB motes.",
    .details =
        "IDS is one id, or several, such as 0..8 or 1,2,9. An image holds its node's private "
        "key.\n\n"
        "  --out PATH       for one id, the image; for several, a folder that gets ID.hex\n"
        "  --scenario FILE  take the protocol's and the radio's settings from this study\n"
        "  --point P        the point of its sweep, as in runs.csv\n"
        "  --set KEY=VALUE  as in a scenario; a mote takes protocol.*, radio.retries,\n"
        "                   radio.wake_interval, radio.tx_power and radio.channel\n"
        "  --channel N      the radio channel, from 11 to 26, in place of radio.channel\n"
        "  --firmware FILE  by default, this program's own that fits the settings\n"
        "  --cooja          also write ID.sky for each node, and " COOJA_FILE_NAME " for Cooja\n"
        "  --run R          the run whose positions and links Cooja gets; by default 0\n"
        "\nexample: tinyake provision keys 0..8 --out fleet --scenario scenarios/deploy.yaml\n",
    .options = OPTION_OUT | OPTION_FIRMWARE | OPTION_CHANNEL | OPTION_SET | OPTION_SCENARIO |
               OPTION_POINT | OPTION_COOJA | OPTION_RUN,
    .operands = 2,
    .run = provision,
};
