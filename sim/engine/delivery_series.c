/* Finds the span of each event. */
#include "sim/engine/delivery_series.h"

void delivery_series_begin(delivery_series *out, ticks end)
{
    *out = (delivery_series){.span_length = end > DELIVERY_SPANS ? end / DELIVERY_SPANS : 1};
}

static delivery_span *span_at(delivery_series *self, ticks time)
{
    const ticks place = time / self->span_length;
    return &self->spans[place < DELIVERY_SPANS ? place : DELIVERY_SPANS - 1];
}

void delivery_series_add_reading(delivery_series *self, ticks made, bool is_delivered)
{
    delivery_span *span = span_at(self, made);
    span->made++;
    span->delivered += is_delivered;
}

void delivery_series_add_power(delivery_series *self, ticks now, bool is_on)
{
    span_at(self, now)->nodes_gained += is_on ? 1 : -1;
}
