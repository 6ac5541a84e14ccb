/* Tells the user which columns of a table are used, and which are left out. */
#ifndef SIM_OMISSIONS_H
#define SIM_OMISSIONS_H

#include "sim/input/table/heading.h"

/* Finds the column that gives each row's unit, and warns of every other spare column, unless its
 * name shows that it cannot change a result. */
void omissions_check_columns(sheet_layout *layout, input_notes *notes, const sheet_form *form,
                             const text_reader *header);

void omissions_note_columns(input_notes *notes, const sheet_layout *layout, const sheet_form *form,
                            const heading *above);

#endif
