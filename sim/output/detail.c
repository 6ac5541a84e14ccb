/* Writes a run's nodes, links, timeline and keys. */
#include "sim/output/detail.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sim/output/csv.h"
#include "sim/output/names.h"
#include "sim/output/pcap_writer.h"
#include "sim/run/timeline.h"
#include "sim/score/delivery.h"
#include "sim/score/diagnosis.h"
#include "sim/score/score.h"
#include "sim/system/checksum.h"

#define RUN_NAME "%zu-%u"
#define PCAP_NAME "frames.pcap"
#define READINGS_NAME "readings.csv"

/* Released columns keep their places, so later metrics follow the height and the name. */
#define FIRST_AFTER_NAME METRIC_HALF_KEYED_S

static void head_nodes(FILE *out)
{
    fputs("node,x,y", out);
    for (metric each = 0; each < METRIC_COUNT; each++) {
        if (each == FIRST_AFTER_NAME)
            fputs(",z,name,parent,state", out);
        if (metric_is_per_node(each))
            csv_text(out, metric_name(each));
    }
    fputc('\n', out);
}

static void put_route(FILE *out, const run_record *record, uint32_t node)
{
    const node_record *own = &record->nodes[node];
    csv_number(out,
               record->readings && own->parent != TINYAKE_BROADCAST ? (double)own->parent : NAN);
    csv_text(out, record->readings ? node_state_name(node_state_of(own)) : "");
}

static void write_nodes(FILE *out, const run_record *record, const run_setup *setup)
{
    const network *net = &record->net;
    exposure *exposed = exposure_count(record);
    bool *reachable = delivery_find_reachable(record, setup);
    for (uint32_t node = 0; node < net->nodes.count; node++) {
        const metric_values values = score_node(record, setup, node, exposed[node], reachable);
        fprintf(out, "%u", net->nodes.ids[node]);
        csv_number(out, net->positions ? net->positions[node].x_m : NAN);
        csv_number(out, net->positions ? net->positions[node].y_m : NAN);
        for (metric each = 0; each < METRIC_COUNT; each++) {
            if (each == FIRST_AFTER_NAME) {
                csv_number(out, net->positions ? net->positions[node].z_m : NAN);
                csv_text(out, setup->network.names ? setup->network.names[node] : "");
                put_route(out, record, node);
            }
            if (metric_is_per_node(each))
                csv_number(out, values.of[each]);
        }
        fputc('\n', out);
    }
    free(reachable);
    free(exposed);
}

/* Power is stored with seven digits, which is four decimals of a gain. */
static double gain_db(const run_setup *setup, link_measurement link)
{
    if (setup->model->by_range || !link.has_rssi)
        return NAN;
    return round((linear_to_db(link.power_mw) - setup->network.tx_power_dbm) * 1e4) / 1e4 + 0.0;
}

static void head_links(FILE *out)
{
    fputs("from,to,gain_db,sent,received,neighbor,state,prr,keyed_s,cause\n", out);
}

static void write_links(FILE *out, const run_record *record, const run_setup *setup)
{
    static const char *const states[] = {
        [PAIR_NONE] = "none",
        [PAIR_ONE_WAY] = "one_way",
        [PAIR_MISMATCHED] = "mismatched",
        [PAIR_SECURE] = "secure",
    };
    const network *net = &record->net;
    for (uint32_t from = 0; from < net->nodes.count; from++)
        for (uint32_t i = net->links.first[from]; i < net->links.first[from + 1]; i++) {
            const uint32_t to = links_receiver(&net->links, i);
            if (to >= net->nodes.count)
                break; /* the attackers follow */
            const link_measurement at_start = links_at(&net->links, &net->links.all[i], 0);
            if (at_start.since > record->end)
                continue;
            const pair_score pair = score_pair(record, setup, from, to);
            fprintf(out, "%u,%u", net->nodes.ids[from], net->nodes.ids[to]);
            csv_number(out, gain_db(setup, at_start));
            fprintf(out, ",%" PRIu64 ",%" PRIu32 ",%d,%s", record->nodes[from].frames_sent,
                    record->link_received[i], pair.neighbors, states[pair.state]);
            csv_number(out, at_start.prr);
            csv_number(out, pair.state == PAIR_SECURE ? ticks_to_s(pair.secure_since) : NAN);
            csv_text(out, pair_has_cause(record, pair)
                              ? cause_name(diagnosis_of(record, setup, from, to))
                              : "");
            fputc('\n', out);
        }
}

static void put_moment(FILE *out, ticks time, double ratio)
{
    fprintf(out, "%.6f", ticks_to_s(time));
    csv_number(out, ratio);
    fputc('\n', out);
}

static void head_timeline(FILE *out)
{
    fputs("time_s,secure_ratio\n", out);
}

static void write_timeline(FILE *out, const run_record *record, const run_setup *setup)
{
    const metric_values values = score_run(record, setup);
    const double final_ratio = values.of[METRIC_SECURE_RATIO];
    size_t count = 0;
    timeline_step *steps = timeline_of(record, setup, &count);

    put_moment(out, 0, isnan(final_ratio) ? NAN : 0);
    for (size_t i = 0; i < count && steps[i].time < record->scored; i++)
        put_moment(out, steps[i].time, steps[i].secure_pairs / values.of[METRIC_NEIGHBOR_PAIRS]);
    put_moment(out, record->scored, final_ratio);
    free(steps);
}

static void head_delivery(FILE *out)
{
    fputs("start_s,end_s,readings_made,readings_delivered,nodes_on\n", out);
}

static void write_delivery(FILE *out, const run_record *record, const run_setup *setup)
{
    const delivery_series *series = ledger_series(record->readings);
    int64_t nodes_on = 0;
    (void)setup;
    for (ticks i = 0; i < DELIVERY_SPANS; i++) {
        const delivery_span *span = &series->spans[i];
        nodes_on += span->nodes_gained;
        fprintf(out, "%.6f,%.6f,%" PRIu64 ",%" PRIu64 ",%" PRId64 "\n",
                ticks_to_s(i * series->span_length), ticks_to_s((i + 1) * series->span_length),
                span->made, span->delivered, nodes_on);
    }
}

static int by_stage_and_holder(const void *left, const void *right)
{
    const stored_key *a = left, *b = right;
    const int64_t differences[] = {a->stage - b->stage, (int64_t)a->node - b->node,
                                   a->peer_id - b->peer_id, a->since - b->since};
    for (size_t i = 0; i < COUNT_OF(differences); i++)
        if (differences[i] != 0)
            return differences[i] < 0 ? -1 : 1;
    return memcmp(a->key, b->key, sizeof a->key);
}

static void head_keys(FILE *out)
{
    fputs("stage,node,peer,key\n", out);
}

static void write_keys(FILE *out, const run_record *record, const run_setup *setup)
{
    const size_t count = record->history_count;
    stored_key *keys = memory_array(count, sizeof *keys);
    for (size_t i = 0; i < count; i++)
        keys[i] = record->history[i];
    qsort(keys, count, sizeof *keys, by_stage_and_holder);

    for (const stored_key *each = keys; each < keys + count; each++) {
        fprintf(out, "%u,%u,%u,", each->stage, record->net.nodes.ids[each->node], each->peer_id);
        for (size_t byte = 0; byte < tinyake_key_size(setup->motes.scheme.suite); byte++)
            fprintf(out, "%02x", each->key[byte]);
        fputc('\n', out);
    }
    free(keys);
}

const detail_file detail_files[] = {
    {OUTPUT_NODES, "nodes.csv", head_nodes, write_nodes},
    {OUTPUT_LINKS, "links.csv", head_links, write_links},
    {OUTPUT_TIMELINE, "timeline.csv", head_timeline, write_timeline},
    {OUTPUT_DELIVERY, "delivery.csv", head_delivery, write_delivery},
    {OUTPUT_KEYS, "keys.csv", head_keys, write_keys},
    {OUTPUT_PCAP, PCAP_NAME, NULL, NULL},
    {OUTPUT_READINGS, READINGS_NAME, readings_write_heading, NULL},
    {0},
};

char *detail_folder(const char *results, run_id id)
{
    char name[64];
    snprintf(name, sizeof name, RESULT_DETAIL "/" RUN_NAME, id.point, id.run);
    return path_join(results, name);
}

bool detail_parse_name(run_id *out, const char *name)
{
    char *dash = NULL, written[64];
    out->point = (size_t)strtoull(name, &dash, 10);
    out->run = *dash == '-' ? (uint32_t)strtoull(dash + 1, NULL, 10) : 0;
    snprintf(written, sizeof written, RUN_NAME, out->point, out->run);
    return strcmp(written, name) == 0;
}

static bool begin_readings(run_detail *self, run_setup *setup, problem *error)
{
    if (!output_open(&self->readings.file, self->folder, READINGS_NAME, error))
        return false;
    readings_write_heading(self->readings.file.stream);
    self->readings.nodes = setup->network.nodes;
    self->readings_tap = (reading_tap){.see = readings_write_row, .context = &self->readings};
    setup->motes.readings.tap = &self->readings_tap;
    return true;
}

bool detail_begin(run_detail *out, const char *results, run_id id, uint32_t outputs,
                  run_setup *setup, problem *error)
{
    *out = (run_detail){.outputs = outputs};
    if (outputs == 0)
        return true;

    out->folder = detail_folder(results, id);
    if (!folder_create(out->folder, 0777, error) ||
        ((outputs & OUTPUT_READINGS) && !begin_readings(out, setup, error)))
        return false;
    if (!(outputs & OUTPUT_PCAP))
        return true;
    out->tap = (frame_tap){pcap_writer_frame, pcap_writer_open(out->folder, PCAP_NAME, error)};
    return out->tap.context != NULL;
}

const frame_tap *detail_tap(const run_detail *self)
{
    return self->tap.context ? &self->tap : NULL;
}

bool detail_write(run_detail *self, const run_record *record, const run_setup *setup,
                  problem *error)
{
    for (const detail_file *table = detail_files; table->name; table++) {
        output_file file;
        if (!(self->outputs & table->kind) || !table->write_rows)
            continue;
        if (!output_open(&file, self->folder, table->name, error))
            return false;
        table->write_heading(file.stream);
        table->write_rows(file.stream, record, setup);
        if (!output_commit(&file, error))
            return false;
    }
    return (!self->readings_tap.see || output_commit(&self->readings.file, error)) &&
           (!self->tap.context || pcap_writer_commit(self->tap.context, error));
}

void detail_free(run_detail *self)
{
    if (self->tap.context)
        pcap_writer_free(self->tap.context);
    output_abandon(&self->readings.file);
    free(self->folder);
}

bool detail_checksum(uint64_t *out, const char *results, run_id id, uint32_t outputs,
                     problem *error)
{
    *out = CHECKSUM_START;
    if (outputs == 0)
        return true;

    char *folder = detail_folder(results, id);
    bool read = true;
    for (const detail_file *file = detail_files; read && file->name; file++)
        read = !(outputs & file->kind) || checksum_file(out, folder, file->name) ||
               FAILED(error, "cannot read %s/%s: %s", folder, file->name, strerror(errno));
    free(folder);
    return read;
}

bool detail_is_intact(const char *results, run_id id, uint32_t outputs, uint64_t sum)
{
    uint64_t found = 0;
    problem unreadable;
    return detail_checksum(&found, results, id, outputs, &unreadable) && found == sum;
}

static bool has_heading(const char *folder, const detail_file *table)
{
    memory_text text;
    table->write_heading(memory_text_begin(&text));
    char *heading = memory_text_end(&text), *path = path_join(folder, table->name);
    const bool has = file_begins_with(path, heading);
    free(path);
    free(heading);
    return has;
}

const char *detail_with_other_columns(const char *results, run_id id, uint32_t outputs)
{
    char *folder = detail_folder(results, id);
    const detail_file *table = detail_files;
    while (table->name &&
           (!(outputs & table->kind) || !table->write_heading || has_heading(folder, table)))
        table++;
    free(folder);
    return table->name;
}

typedef bool file_carrier(const char *to, const char *from, const char *name, problem *error);

/* Frees the two paths. */
static bool carry_files(char *target, char *source, uint32_t outputs, file_carrier *carry,
                        problem *error)
{
    bool carried = outputs == 0 || folder_create(target, 0777, error);
    for (const detail_file *file = detail_files; carried && file->name; file++)
        carried = !(outputs & file->kind) || carry(target, source, file->name, error);
    free(source);
    free(target);
    return carried;
}

bool detail_copy(const char *to, const char *from, run_id id, uint32_t outputs, problem *error)
{
    return carry_files(detail_folder(to, id), detail_folder(from, id), outputs, output_copy, error);
}

bool detail_share(const char *to, run_id to_id, const char *from, run_id from_id, uint32_t outputs,
                  problem *error)
{
    return carry_files(detail_folder(to, to_id), detail_folder(from, from_id), outputs, output_link,
                       error);
}
