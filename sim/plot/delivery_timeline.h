/* The figure that is drawn from delivery.csv. It may come out skipped. */
#ifndef SIM_PLOT_DELIVERY_TIMELINE_H
#define SIM_PLOT_DELIVERY_TIMELINE_H

#include "sim/plot/run_view.h"

/* The delivery ratio and the live nodes of one run over time. */
bool delivery_timeline_figure(figure *target, run_view run, problem *error);

#endif
