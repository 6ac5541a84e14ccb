/* Lists and ranges written on one line: "grid, random", "[1, 2, 9]", "0..5". */
#ifndef SIM_LIST_H
#define SIM_LIST_H

#include "sim/network/id_list.h"
#include "sim/system/memory.h"

typedef struct {
    char **items;
    size_t count;
} text_list;

/* Splits at commas. Brackets around the list, and blanks around each item, are dropped. */
text_list list_split(arena *owner, const char *text);

/* Cuts "A..B" down to A, and returns B. Null, with nothing changed, for any other text. */
char *list_cut_range(char *item);

bool id_parse(uint16_t *out, const char *text, origin at, problem *error);

/* Ids and ranges, parted by commas: "7", "0..48", "1,2,9". */
bool id_list_parse(id_list *out, const char *text, origin at, problem *error);

#endif
