/* What a finished study shows, in words: the opening of its report. */
#ifndef SIM_FINDINGS_H
#define SIM_FINDINGS_H

#include "sim/report/report.h"

/* From runs.csv; if that cannot be read, a remark says so. They last as long as the results, and
 * are ended by one without text. */
const finding *findings_of(results *source);

#endif
