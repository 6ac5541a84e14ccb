/* The means of a finished study's metrics, which the advice after it goes by. */
#ifndef SIM_POINT_MEANS_H
#define SIM_POINT_MEANS_H

#include "sim/store/folder.h"

/* Over the runs that have the metric `needed`. All are NaN if none has. */
metric_values point_means(const result_folder *folder, size_t point, metric needed);

/* The point at which a metric is lowest, with its means. SIZE_MAX unless that is below the limit.
 */
size_t point_means_find_lowest(metric_values *out, const result_folder *folder, metric which,
                               double limit);

#endif
