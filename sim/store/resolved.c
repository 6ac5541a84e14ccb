/* Prints the resolved scenario. libyaml's emitter cannot write the comments. */
#include "sim/store/resolved.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sim/input/text.h"
#include "sim/scenario/caption.h"
#include "sim/store/identity.h"
#include "sim/system/version.h"

static void put_text(FILE *out, const char *text)
{
    arena scratch = {0};
    fputs(document_quote(&scratch, text), out);
    arena_free(&scratch);
}

static void put_value(FILE *out, const key_spec *key, const char *label)
{
    double level = 0;
    if (key->type == KEY_TEXT || key->type == KEY_IDS ||
        (key->type == KEY_SOURCE && quantity_parse(&level, label, key->unit) != QUANTITY_OK))
        put_text(out, label);
    else
        fputs(label, out);
}

/* Opens the sections of `name` that `previous` has not, and indents. Returns the last part. */
static const char *enter_sections(FILE *out, int *indent, const char *name, const char *previous)
{
    const char *part = name;
    for (const char *dot; (dot = strchr(part, '.')); part = dot + 1, *indent += 2)
        if (strncmp(name, previous, (size_t)(dot - name) + 1) != 0)
            fprintf(out, "%*s%.*s:\n", *indent, "", (int)(dot - part), part);
    fprintf(out, "%*s", *indent, "");
    return part;
}

/* What follows a key's name, which stands `indent` columns from the left. */
static void put_label(FILE *out, size_t index, const char *label, int indent)
{
    const key_spec *key = &scenario_schema.keys[index];
    if (key->collection) {
        fputs(":\n", out);
        for (const char *end; (end = strchr(label, '\n')); label = end + 1)
            fprintf(out, "%*s%.*s\n", indent, "", (int)(end - label), label);
        return;
    }
    const char *remark = caption_remark(index, label);
    fputs(": ", out);
    put_value(out, key, label);
    fprintf(out, "%s%s\n", remark ? "  # " : "", remark ? remark : "");
}

static void put_keys(FILE *out, const study *self, arena *scratch)
{
    const char *previous = "";
    for (size_t index = 0; index < scenario_schema.count; index++) {
        const char *name = scenario_schema.keys[index].name;
        const char *label =
            index == SCENARIO_KEY(version) ? TINYAKE_VERSION : study_label(scratch, self, 0, index);
        if (!label || self->varies[index])
            continue;
        int indent = 0;
        fputs(enter_sections(out, &indent, name, previous), out);
        put_label(out, index, label, indent);
        previous = name;
    }
}

/* A key that differs between the cases stands in each of them, and not above. */
static void put_cases(FILE *out, const study *self, arena *scratch)
{
    for (size_t i = 0; self->first.case_name && i < self->case_count; i++) {
        bool is_empty = true;
        fprintf(out, "%s  %s:", i == 0 ? "cases:\n" : "",
                document_quote(scratch, self->cases[i].values.case_name));
        for (size_t index = 0; index < scenario_schema.count; index++) {
            const char *label = self->varies[index] ? study_label(scratch, self, i, index) : NULL;
            if (!label)
                continue;
            fprintf(out, "%s    %s", is_empty ? "\n" : "", scenario_schema.keys[index].name);
            put_label(out, index, label, 4);
            is_empty = false;
        }
        fputs(is_empty ? " {}\n" : "", out);
    }
}

static void put_sweep(FILE *out, const sweep *swept)
{
    const sweep_axis *first = swept->axes + (sweep_find(swept, SCENARIO_KEY(case_name)) != NULL);
    for (const sweep_axis *axis = first; axis < swept->axes + swept->count; axis++) {
        const key_spec *key = axis->spec;
        fprintf(out, "%s  %s: [", axis == first ? "sweep:\n" : "", key->name);
        if (axis->range.text) {
            fprintf(out, "%" PRIu64 "..%" PRIu64 "]\n", axis->first, axis->first + axis->count - 1);
            continue;
        }
        for (size_t i = 0; i < axis->count; i++) {
            fputs(i > 0 ? ", " : "", out);
            put_value(out, key, axis->steps[i].label);
        }
        fputs("]", out);
        for (size_t i = 0; i < axis->count; i++) {
            const char *remark = caption_remark(axis->key, axis->steps[i].label);
            if (remark)
                fprintf(out, "  # %s: %s", axis->steps[i].label, remark);
        }
        fputs("\n", out);
    }
}

static void put_inputs(FILE *out, const study_identity *identity)
{
    const char *heading = "inputs:\n";
    for (size_t i = 0; i < identity->input_count; i++) {
        const input_pin *item = &identity->inputs[i];
        fprintf(out, "%s  - name: ", heading);
        put_text(out, item->name);
        if (text_is_printable(item->path)) {
            fputs("\n    path: ", out);
            put_text(out, item->path);
        }
        fprintf(out, "\n    sha256: \"%s\"\n", item->sha256);
        heading = "";
    }
}

char *resolved_scenario(const plan *source)
{
    const study *self = source->study;
    const uint64_t runs = (uint64_t)self->points * self->first.runs;
    arena scratch = {0};
    memory_text text;
    FILE *out = memory_text_begin(&text);

    fprintf(out, "# %" PRIu64 " run%s: %" PRIu32 " at %s%zu point%s\n", runs, runs == 1 ? "" : "s",
            self->first.runs, self->points == 1 ? "" : "each of ", self->points,
            self->points == 1 ? "" : "s");
    put_keys(out, self, &scratch);
    put_cases(out, self, &scratch);
    put_sweep(out, &self->swept);
    const study_identity identity = identity_of_plan(&scratch, source);
    put_inputs(out, &identity);

    arena_free(&scratch);
    return memory_text_end(&text);
}
