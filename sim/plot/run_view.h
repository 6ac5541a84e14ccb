/* What the figures of a single run share: finding its detail files, and saying which run it is. */
#ifndef SIM_RUN_VIEW_H
#define SIM_RUN_VIEW_H

#include "sim/output/results.h"
#include "sim/plot/figure.h"
#include "sim/scenario/study.h"

typedef struct {
    const results *source;
    run_id id;
} run_view;

/* Null, and the figure is skipped, if the folder does not have this file of the run. */
const char *run_view_path(figure *target, run_view run, output_kind kind);

void run_view_caption(figure *target, run_view run);

#endif
