/* Prints times from whole microseconds, which keeps every digit however long the run is. */
#include "sim/output/readings_writer.h"

#include <inttypes.h>

void readings_write_heading(FILE *out)
{
    fputs("origin,sequence,made_s,delivered_s,hops,fate,at,ended_s\n", out);
}

static void put_time(FILE *out, ticks time)
{
    fprintf(out, "%" PRId64 ".%06" PRId64, time / TICKS_PER_S, time % TICKS_PER_S / TICKS_PER_US);
}

void readings_write_row(void *context, const closed_reading *reading)
{
    const readings_writer *self = context;
    FILE *out = self->file.stream;
    fprintf(out, "%u,%" PRIu32 ",", self->nodes.ids[reading->origin], reading->sequence);
    put_time(out, reading->made);
    fputc(',', out);
    if (reading->fate == FATE_DELIVERED)
        put_time(out, reading->ended);
    fprintf(out, ",%u,%s,%u,", reading->hops, fate_name(reading->fate),
            self->nodes.ids[reading->at]);
    put_time(out, reading->ended);
    fputc('\n', out);
}
