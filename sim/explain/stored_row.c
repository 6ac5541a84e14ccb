/* Finds a run's metrics in a result folder, and compares them with those of its replay. */
#include "sim/explain/stored_row.h"

#include "sim/output/names.h"
#include "sim/output/rows.h"
#include "sim/store/outdated.h"

/* runs.csv has ten digits. */
#define ROUNDING 1e-9

enum {
    COLUMN_POINT,
    COLUMN_RUN,
    COLUMN_COUNT,
};

/* An earlier version stored only the first so many metrics. */
typedef struct {
    metric_values values;
    size_t metrics;
} stored_row;

static bool find_row(row_reader *rows, const size_t *columns, run_id id, problem *error)
{
    double point = 0, run = 0;
    while (rows_next(rows, error) && rows_number(&point, rows, columns[COLUMN_POINT], error) &&
           rows_number(&run, rows, columns[COLUMN_RUN], error))
        if (point == (double)id.point && run == id.run)
            return true;
    return false;
}

/* If this is false and no problem is reported, the run is just not there. So too below. */
static bool read_table(stored_row *out, const char *path, run_id id, problem *error)
{
    static const char *const names[] = {[COLUMN_POINT] = "point", [COLUMN_RUN] = "run", NULL};
    size_t columns[COLUMN_COUNT], metric_columns[METRIC_COUNT];
    row_reader rows;
    bool found = rows_open(&rows, path, error) && rows_find(columns, &rows, names, error);
    for (out->metrics = 0; found && out->metrics < METRIC_COUNT; out->metrics++) {
        const char *const name[] = {metric_name((metric)out->metrics), NULL};
        if (!rows_find(&metric_columns[out->metrics], &rows, name, error))
            break;
    }
    found = found && out->metrics > 0 && find_row(&rows, columns, id, error);
    for (size_t each = 0; found && each < out->metrics; each++)
        found = rows_number(&out->values.of[each], &rows, metric_columns[each], error);
    rows_close(&rows);
    return found;
}

static bool read_store(stored_row *out, const replay *run, problem *error)
{
    const shard part = run->manifest.part;
    const uint64_t task = (uint64_t)run->id.point * run->study.first.runs + run->id.run;
    run_store store;
    stored_run stored;
    if (!store_open(&store, run->folder, false, error))
        return false;

    const store_state state = outdated_expect(&store, &run->manifest);
    const bool found = state == STORE_SAME && store_get(&stored, &store, task / part.count);
    if (found)
        *out = (stored_row){stored.values, store.metrics};
    else if (state == STORE_OTHER_RUNS || state == STORE_OTHER_FORMAT)
        problem_report(error, PROBLEM_BAD_INPUT, origin_of(store.path),
                       "it is from another scenario, or another version of this program");
    return store_close(&store, error) && found;
}

static const char *spell(arena *owner, double value)
{
    return isnan(value) ? "empty" : ARENA_FORMAT(owner, "%.10g", value);
}

static row_check compare(arena *owner, const replay *run, const stored_row *stored,
                         const char *file)
{
    const metric_values again = score_run(&run->record, &run->setup);
    const char *first = NULL;
    uint32_t count = 0;
    for (metric each = 0; each < stored->metrics; each++) {
        const double is = again.of[each], was = stored->values.of[each];
        if (isnan(is) ? isnan(was) : fabs(is - was) <= ROUNDING * fabs(is))
            continue;
        if (count++ == 0)
            first = ARENA_FORMAT(owner, "%s is %s, not %s", metric_name(each), spell(owner, is),
                                 spell(owner, was));
    }
    if (count == 0)
        return (row_check){false, ARENA_FORMAT(owner, "matches %s", file)};
    return (row_check){true, ARENA_FORMAT(owner, "differs from %s in %u metric%s: %s", file, count,
                                          count == 1 ? "" : "s", first)};
}

row_check stored_row_check(arena *owner, const replay *run)
{
    const char *table = arena_keep(owner, path_join(run->folder, RESULT_RUNS));
    const char *store = arena_keep(owner, path_join(run->folder, RESULT_STORE));
    if (!shard_has(run->manifest.part, &run->study, run->id))
        return (row_check){false, ARENA_FORMAT(owner, "is not checked: the run is not one of %s",
                                               shard_describe(owner, run->manifest.part))};

    stored_row stored;
    problem trouble = {0};
    if (file_exists(table) && read_table(&stored, table, run->id, &trouble))
        return compare(owner, run, &stored, RESULT_RUNS);
    if (file_exists(store) && read_store(&stored, run, &trouble))
        return compare(owner, run, &stored, RESULT_STORE);
    return (row_check){false, ARENA_FORMAT(owner, "is not checked: %s",
                                           trouble.kind == PROBLEM_NONE
                                               ? "the folder has no results of this run"
                                               : trouble.message)};
}
