/* The links of a run that replays a measured trace. */
#ifndef SIM_MEASURED_LINKS_H
#define SIM_MEASURED_LINKS_H

#include "radio-models/links.h"
#include "sim/network/link_tables.h"

typedef struct {
    const link_trace *trace;
    uint32_t channel;
    double start_s; /* the time in the trace at which the run begins */
} measured_source;

/* `nodes` has all those of the trace. False if there is no room; free the links in any case. */
bool measured_links_build(radio_links *out, const measured_source *source, const id_list *nodes);

#endif
