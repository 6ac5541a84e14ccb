/* The simulation files of Cooja (.csc), of which only the motes' ids and positions are taken. */
#ifndef SIM_COOJA_FILE_H
#define SIM_COOJA_FILE_H

#include "sim/input/formats/placement.h"

/* The text is in UTF-8. */
bool cooja_file_recognize(const file_content *text);

/* Adds at least one mote, or fails. */
bool cooja_file_read(placement *out, input_notes *notes, const file_content *text, problem *error);

#endif
