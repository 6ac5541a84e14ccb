/* Paths and captions for the figures of a single run. */
#include "sim/plot/run_view.h"

#include "sim/output/detail.h"
#include "sim/plot/conditions.h"
#include "sim/scenario/subject.h"

const char *run_view_path(figure *target, run_view run, output_kind kind)
{
    arena *owner = &target->memory;
    if (!(subject_outputs(&run.source->study) & kind)) {
        target->skipped = "the runs wrote no detail for it; run with "
                          "--set outputs=nodes,links,timeline";
        return NULL;
    }
    const detail_file *file = detail_files;
    while (file->kind != kind)
        file++;
    const char *name =
        arena_keep(owner, path_join(arena_keep(owner, detail_folder("", run.id)), file->name));
    const char *path = arena_keep(owner, path_join(run.source->folder, name));
    if (file_exists(path))
        return path;
    target->skipped = ARENA_FORMAT(owner, "%s is gone; \"tinyake run\" writes it again", name);
    return NULL;
}

void run_view_caption(figure *target, run_view run)
{
    figure_note(target, "Simulated: run %u at point %zu.", run.id.run, run.id.point);
    target->conditions =
        conditions_of(&target->memory, (results_set){run.source, 1}, &run.id.point);
}
