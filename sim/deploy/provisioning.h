/* Makes nodes' images from a firmware, a KGC folder and a study's settings. */
#ifndef SIM_PROVISIONING_H
#define SIM_PROVISIONING_H

#include "sim/deploy/settings.h"

typedef struct {
    settings_source source;
    mote_settings settings; /* as read from it */
    id_list ids;
    const char *firmware_path; /* may be another node's image, of which no secret is kept */

    const char *out_path; /* the one image, or the folder of a fleet */
    bool is_fleet;
    const char *cooja_text; /* if not null, a fleet gets this file, and an ELF for each node */
} provisioning_order;

/* Checks all nodes and files before it writes any. A file is only replaced if it is empty, or if
 * provisioning wrote it. After a stop, fleet_check_image() refuses whatever is not whole. */
bool provisioning_run(const provisioning_order *order, problem *error);

#endif
