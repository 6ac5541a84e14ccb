/* Says which runs can be saved and restored, as sharing their rounds requires.
 *
 * Such a run keeps all that changes in its region or its record, and plans nothing from its end. A
 * feature that breaks this would give wrong results with no sign. So the features that keep it are
 * listed, and any other one makes a sweep slower, but not wrong. */
#ifndef SIM_RESTORABLE_H
#define SIM_RESTORABLE_H

#include "sim/scenario/study.h"

bool restorable_at(const study *source, size_t point);

#endif
