/* The links of a run that replays a measured trace. */
#ifndef SIM_MEASURED_LINKS_H
#define SIM_MEASURED_LINKS_H

#include "radio-models/links.h"
#include "sim/network/link_tables.h"

typedef struct {
    const link_trace *trace;
    uint32_t channel;
    double start_s;       /* the time in the trace at which the run begins */
    bool missing_is_dead; /* or else a stale link keeps its last value */
} measured_source;

/* `nodes` has all those of the trace. False if there is no room; free the links in any case. */
bool measured_links_build(radio_links *out, const measured_source *source, const id_list *nodes);

/* Whether a row after the run's start gives a link this ratio or more. */
bool measured_links_improve(const measured_source *source, double prr);

typedef struct {
    size_t links;  /* that deliver anything, if their last values are held */
    size_t stale;  /* of those, the ones that a later pass of their sender does not have */
    size_t strong; /* of those, the ones that are held at `strong_prr` or more */
} stale_links;

/* At this time in the trace. */
stale_links measured_links_count_stale(const measured_source *source, double time_s,
                                       double strong_prr);

#endif
