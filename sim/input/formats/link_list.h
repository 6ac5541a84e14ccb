/* The rows of measured links as they are read, and the formats that are not a table of them. */
#ifndef SIM_LINK_LIST_H
#define SIM_LINK_LIST_H

#include "sim/input/formats/link_file.h"

typedef struct {
    link_trace *trace;
    node_roster *nodes;
    input_notes *notes;
    bool is_recognized; /* by one of the readers below */
} link_list;

/* Adds the row once for each of a set of channels. */
bool link_list_add(link_list *self, link_row row, uint64_t channels, origin at, problem *error);

/* Each reads the text if it is of its format, and otherwise changes nothing. */
bool link_list_try_matrix(link_list *self, const file_content *text, problem *error);
bool link_list_try_zep(link_list *self, const file_content *text, problem *error);
bool link_list_try_cooja(link_list *self, const file_content *text, problem *error);

#endif
