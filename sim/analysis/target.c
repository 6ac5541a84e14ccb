/* Parses a condition, and holds an interval against it. */
#include "sim/analysis/target.h"

#include <string.h>

static char *trimmed(arena *owner, const char *text, size_t length)
{
    const size_t blanks = strspn(text, " ");
    while (length > blanks && text[length - 1] == ' ')
        length--;
    return ARENA_FORMAT(owner, "%.*s", (int)(length > blanks ? length - blanks : 0), text + blanks);
}

const sweep_axis *target_find_axis(const study *source, const char *name, origin at, problem *error)
{
    const sweep_axis *axis = sweep_find_named(&source->swept, name);
    if (axis)
        return axis;
    problem_report(error, PROBLEM_BAD_INPUT, at, "\"%.60s\" is not a swept key; this folder %s",
                   name, source->swept.count > 0 ? "sweeps" : "has no sweep");
    for (size_t i = 0; i < source->swept.count; i++)
        problem_append(error, "%s %s", i > 0 ? "," : "", source->swept.axes[i].spec->name);
    return NULL;
}

bool target_find_step(size_t *out, const sweep_axis *axis, const char *value, origin at,
                      problem *error)
{
    arena scratch = {0};
    scenario parsed;
    const bool is_option = axis->key == SCENARIO_KEY(protocol.options);
    bool found = is_option || key_parse(&parsed, axis->spec, (setting){value, at}, error);
    if (found) {
        const char *cell = is_option ? value : key_format(&scratch, axis->spec, &parsed, false);
        *out = 0;
        while (*out < axis->count && strcmp(sweep_step_of(axis, *out, SWEEP_ROOM)->cell, cell) != 0)
            ++*out;
        found = *out < axis->count ||
                BAD_INPUT(error, at, "%s is never %.60s in this folder", axis->spec->name, value);
    }
    arena_free(&scratch);
    return found;
}

static bool read_limit(target *self, char *text, origin at, problem *error)
{
    const sweep_axis *axis = self->of.axis;
    const bool is_share = self->of.alone < METRIC_COUNT && metric_range(self->of.alone).high == 1;
    char *percent = is_share ? strchr(text, '%') : NULL;
    if (percent && percent[1] == '\0')
        text[strcspn(text, " %")] = '\0';
    if (axis ? quantity_parse(&self->limit, text, axis->spec->unit) != QUANTITY_OK
             : !number_parse(&self->limit, text))
        return BAD_INPUT(error, at, "\"%.60s\" is not %s", text,
                         axis ? dimension_description(axis->spec->unit)
                              : "a number; a metric's unit is in its name");
    self->limit /= percent ? 100 : 1;
    return !is_share || (self->limit >= 0 && self->limit <= 1) ||
           BAD_INPUT(error, at, "%s lies between 0 and 1; write 0.95 or 95%%", self->of.name);
}

bool target_read(target *out, results *source, const char *text, origin at, problem *error)
{
    arena *owner = &source->memory;
    const char *sign = text + strcspn(text, "<>=");
    if (*sign == '\0')
        return BAD_INPUT(error, at,
                         "expected a condition such as 'secure_ratio>=0.95'; put it in quotes, or "
                         "the shell takes > for a redirection");
    const char *name = trimmed(owner, text, (size_t)(sign - text));
    const char *rest = sign + 1 + (sign[1] == '=');
    char *value = trimmed(owner, rest, strlen(rest));
    *out = (target){.text = text,
                    .of.study = &source->study,
                    .is_equation = *sign == '=',
                    .at_least = *sign == '>',
                    .strictly = sign[1] != '='};
    if (!out->is_equation)
        return outcome_read(&out->of, source, name, at, error) && read_limit(out, value, at, error);

    out->of.axis = target_find_axis(&source->study, name, at, error);
    if (!out->of.axis)
        problem_append(error, ". A metric takes >= or <=");
    return out->of.axis && target_find_step(&out->step, out->of.axis, value, at, error);
}

static bool admits(const target *self, double value)
{
    if (value == self->limit)
        return !self->strictly;
    return self->at_least ? value > self->limit : value < self->limit;
}

target_verdict target_judge_sample(const target *self, size_t point, sample values)
{
    const estimate found = outcome_interval(&self->of, point, values);
    if (isnan(found.low))
        return isnan(found.mean) ? TARGET_MISSED : TARGET_OPEN;
    if (admits(self, found.low) != admits(self, found.high))
        return TARGET_OPEN;
    /* A lower bound can show that a value is above the limit, but not that it is below. */
    if (outcome_is_bound(&self->of, point) && admits(self, found.low) != self->at_least)
        return TARGET_OPEN;
    return admits(self, found.low) ? TARGET_MET : TARGET_MISSED;
}

target_verdict target_judge(const target *self, size_t point)
{
    if (!self->is_equation) {
        const sample values = outcome_sample(&self->of, point);
        return outcome_hides_runs(&self->of, values) ? TARGET_MISSED
                                                     : target_judge_sample(self, point, values);
    }
    return sweep_index_at(&self->of.study->swept, self->of.axis, point) == self->step
               ? TARGET_MET
               : TARGET_MISSED;
}
