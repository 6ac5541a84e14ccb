/* Writes readings.csv during a run, a row as soon as a reading's fate is certain. */
#ifndef SIM_READINGS_WRITER_H
#define SIM_READINGS_WRITER_H

#include "sim/engine/ledger.h"
#include "sim/network/id_list.h"
#include "sim/system/files.h"

typedef struct {
    output_file file;
    id_list nodes; /* borrowed */
} readings_writer;

void readings_write_heading(FILE *out);

/* Fits reading_tap, with a readings_writer whose file is open as its context. */
void readings_write_row(void *context, const closed_reading *reading);

#endif
