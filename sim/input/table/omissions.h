/* Tells the user which columns of a table are used, and which are left out. */
#ifndef SIM_OMISSIONS_H
#define SIM_OMISSIONS_H

#include "sim/input/table/heading.h"

/* Finds the column that gives each row's unit, and warns of every other spare column, unless its
 * name shows that it cannot change a result. */
void omissions_check_columns(sheet_layout *layout, input_notes *notes, const sheet_form *form,
                             const text_reader *header);

/* Also warns if a line was skipped that may be a header, as one that `names_columns` may. */
void omissions_note_columns(input_notes *notes, const sheet_layout *layout, const sheet_form *form,
                            const heading *above, bool names_columns);

/* A unit that a title or a comment speaks of, as in "units: ft" and "positions in feet". */
typedef struct {
    char unit[16];
    uint32_t line; /* 0 if there is none */
} unit_remark;

/* Looks at the first line of the text. Only a unit that would change a number counts. */
void omissions_find_remark(unit_remark *out, const sheet_form *form, const char *text,
                           uint32_t line);

/* Warns if the unit suits a column that has none. */
void omissions_check_remark(input_notes *notes, const unit_remark *remark,
                            const sheet_layout *layout, const sheet_form *form, const char *path);

#endif
