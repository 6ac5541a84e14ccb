/* tinyake kgc init, issue and verify: manage a key generation center. */
#include <stdlib.h>

#include "sim/cli/commands.h"
#include "sim/input/list.h"
#include "sim/kgc/batch.h"
#include "sim/kgc/issuing.h"
#include "sim/kgc/serials.h"

static bool init(const arguments *given, problem *error)
{
    static const key_spec curve_option = {"--curve", KEY_CHOICE, .choices = kgc_curve_names};
    uint32_t curve = 0;
    if (given->curve && !key_parse(&curve, &curve_option,
                                   (setting){given->curve, origin_of("tinyake kgc init")}, error))
        return false;

    const tinyake_suite suite = {kgc_curves[curve], given->given & OPTION_COMPRESSED};
    if (!kgc_init(given->operands[0], suite, error))
        return false;
    printf("Made a KGC on %s%s in %s. Keep its " KGC_PRIVATE_FILE " secret.\n",
           kgc_curve_names[curve], suite.compressed ? ", with compressed points," : "",
           given->operands[0]);
    return true;
}

static bool issue(const arguments *given, problem *error)
{
    id_list ids;
    kgc_issue_notes notes = {0};
    kgc_folder folder;
    const bool issued =
        id_list_parse(&ids, given->operands[1], origin_of("tinyake kgc issue"), error) &&
        kgc_folder_open(&folder, given->operands[0], error) &&
        host_crypto_close(&folder.crypto, kgc_issue(&notes, &folder, &ids, error), error);
    if (notes.inferred_counter)
        fprintf(stderr,
                "%s: warning: it had no " KGC_COUNTER_FILE ", so the last serial number was "
                "inferred from its certificates; that of a deleted one may be given again\n",
                folder.path);
    if (notes.resumed > 0)
        printf("Finished an issue of %u node%s that had been stopped.\n", notes.resumed,
               notes.resumed == 1 ? "" : "s");
    if (issued && notes.kept_keys > 0)
        printf("Kept %u key%s that had no certificate.\n", notes.kept_keys,
               notes.kept_keys == 1 ? "" : "s");
    if (issued)
        printf("Issued %u certificate%s in %s.\n", ids.count, ids.count == 1 ? "" : "s",
               folder.path);
    free(ids.ids);
    return issued;
}

/* `holders` has, for each serial number, 1 more than the first id that was found with it. */
static bool check_node(uint32_t *holders, const kgc_folder *folder, uint16_t id, problem *fault)
{
    if (kgc_is_uncertified(folder, id))
        return BAD_INPUT(fault, origin_of(folder->path),
                         "node %u has a key but no certificate; \"tinyake kgc issue\" for that id "
                         "certifies the key",
                         id);
    tinyake_identity identity;
    if (!kgc_read_node(&identity, folder, id, fault))
        return false;
    const uint16_t serial = tinyake_certificate_serial(identity.certificate);
    if (holders[serial] == 0) {
        holders[serial] = id + 1U;
        return true;
    }
    char *path = kgc_node_path(folder, id, KGC_NODE_CERTIFICATE);
    problem_report(fault, PROBLEM_BAD_INPUT, origin_of(path),
                   "its serial number %u is also that of node %u; remove this node's two files, "
                   "and issue it again",
                   serial, holders[serial] - 1);
    free(path);
    return false;
}

static uint32_t report(const problem *fault)
{
    fprintf(stderr, "%s\n", fault->message);
    return 1;
}

/* Reports every fault, and returns how many there were. */
static uint32_t find_faults(const kgc_folder *folder, const id_list *nodes)
{
    uint32_t faults = 0;
    problem fault;
    key_pair kgc;
    uint32_t last_serial = 0;

    /* The KGC's private key is best kept elsewhere, so it may be absent. */
    char *private_path = path_join(folder->path, KGC_PRIVATE_FILE);
    if (file_exists(private_path) && !kgc_read_authority(&kgc, folder, &fault))
        faults += report(&fault);
    free(private_path);

    if (!kgc_read_counter(&last_serial, folder, &fault))
        faults += report(&fault);
    if (kgc_batch_is_pending(folder)) {
        fprintf(stderr, "%s: a \"tinyake kgc issue\" was stopped; repeat it\n", folder->path);
        faults++;
    }

    uint32_t *holders = memory_array(KGC_SERIAL_MAX + 1, sizeof *holders);
    for (uint32_t i = 0; i < nodes->count; i++)
        if (!check_node(holders, folder, nodes->ids[i], &fault))
            faults += report(&fault);
    free(holders);
    return faults;
}

static bool verify(const arguments *given, problem *error)
{
    kgc_folder folder;
    if (!kgc_folder_open(&folder, given->operands[0], error))
        return false;
    file_lock lock = kgc_lock_for_reading(folder.path);
    const id_list nodes = kgc_list_nodes(&folder);
    const uint32_t faults = find_faults(&folder, &nodes);
    lock_release(&lock);
    free(nodes.ids);

    const bool sound = faults == 0 || FAILED(error, "%s has %u fault%s", folder.path, faults,
                                             faults == 1 ? "" : "s");
    if (!host_crypto_close(&folder.crypto, sound, error))
        return false;
    printf("Verified %u node%s in %s.\n", nodes.count, nodes.count == 1 ? "" : "s", folder.path);
    return true;
}

const command command_kgc_init = {
    .name = "kgc init",
    .synopsis = " DIR [--curve NAME] [--compressed]",
    .purpose = "Make a key generation center.",
    .details =
        "  --curve NAME  secp160r1 (the default), secp128r1, or secp256r1\n"
        "  --compressed  put compressed points into certificates; motes on secp256r1 need it\n"
        "\nexample: tinyake kgc init keys\n",
    .options = OPTION_CURVE | OPTION_COMPRESSED,
    .operands = 1,
    .run = init,
};

const command command_kgc_issue = {
    .name = "kgc issue",
    .synopsis = " DIR IDS",
    .purpose = "Make keys and certificates for nodes.",
    .details = "IDS is 7, 0..48 or 1,2,9. An existing key is never overwritten.\n"
               "\nexample: tinyake kgc issue keys 0..48\n",
    .operands = 2,
    .run = issue,
};

const command command_kgc_verify = {
    .name = "kgc verify",
    .synopsis = " DIR",
    .purpose = "Check every certificate, and that each private key fits it.",
    .details = "example: tinyake kgc verify keys\n",
    .operands = 1,
    .run = verify,
};
