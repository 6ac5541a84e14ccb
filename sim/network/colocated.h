/* Radios that stand at a node, their host, and so have its links. */
#ifndef SIM_COLOCATED_H
#define SIM_COLOCATED_H

#include "radio-models/links.h"

/* A radio that is nobody's guest is its own host. */
typedef struct {
    uint32_t host;
    double boost; /* its transmit power, over that of its host */
} radio_seat;

/* Makes the links anew for `count` radios. They need not have had rows for the guests. `close_mw`
 * is what a host's frame has at its guests. False if there is no room; free the links in any case.
 */
bool colocated_link(radio_links *links, const radio_seat *seats, uint32_t count, double close_mw);

#endif
