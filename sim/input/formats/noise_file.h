/* Noise traces: one reading in dBm on each line, a millisecond apart unless a column gives times.
 */
#ifndef SIM_NOISE_FILE_H
#define SIM_NOISE_FILE_H

#include "radio-models/noise.h"
#include "sim/input/notes.h"
#include "sim/system/files.h"

typedef struct {
    noise_reading *readings; /* kept to 0.1 dB */
    uint32_t length;
    double hold_ms;     /* of each reading; at least 1 */
    bool is_by_channel; /* the file has a column of channels */
} noise_trace;

/* Takes the readings of the channel, or those of the only one that the file has.
 * The caller frees the readings, even if this fails. */
bool noise_file_read(noise_trace *out, input_notes *notes, const file_content *content,
                     uint32_t channel, problem *error);

radio_noise *noise_file_make_noise(const noise_trace *trace);

#endif
