/* The course of a run's traffic, in equal spans of time. Its size does not depend on the run. */
#ifndef SIM_DELIVERY_SERIES_H
#define SIM_DELIVERY_SERIES_H

#include <stdbool.h>

#include "radio-models/units.h"

enum {
    DELIVERY_SPANS = 200,
};

typedef struct {
    uint64_t made, delivered; /* a reading counts in the span in which it was made */
    int64_t nodes_gained;     /* that came on, less those that went off */
} delivery_span;

typedef struct {
    ticks span_length;
    delivery_span spans[DELIVERY_SPANS];
} delivery_series;

/* For a run that ends then. What happens later counts in the last span. */
void delivery_series_begin(delivery_series *out, ticks end);

void delivery_series_add_reading(delivery_series *self, ticks made, bool is_delivered);
void delivery_series_add_power(delivery_series *self, ticks now, bool is_on);

#endif
