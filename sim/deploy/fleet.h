/* Marks a fleet's folder while its images are being replaced, so that no mix of old and new ones is
 * flashed. The mark is a file, which is also the folder's lock. */
#ifndef SIM_DEPLOY_FLEET_H
#define SIM_DEPLOY_FLEET_H

#include "sim/network/id_list.h"
#include "sim/system/lock.h"

/* Where a mark was left behind, `ids` must include all of its nodes. Release the lock whatever the
 * result. The mark stays until fleet_finish(). */
bool fleet_begin(file_lock *mark, const char *folder, const id_list *ids, problem *error);
bool fleet_finish(const char *folder, problem *error);

/* An image that is unfinished, or lies in a marked folder, is bad input. */
bool fleet_check_image(const char *path, problem *error);

#endif
