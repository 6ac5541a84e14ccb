/* Splits lists and ranges, and reads those of node ids. */
#include "sim/input/list.h"

#include <string.h>

#include "sim/input/number.h"

static char *trim(char *text)
{
    text += strspn(text, " ");
    for (size_t length = strlen(text); length > 0 && text[length - 1] == ' '; length--)
        text[length - 1] = '\0';
    return text;
}

text_list list_split(arena *owner, const char *text)
{
    char *rest = trim(ARENA_FORMAT(owner, "%s", text));
    if (rest[0] == '[' && rest[strlen(rest) - 1] == ']') {
        rest[strlen(rest) - 1] = '\0';
        rest = trim(rest + 1);
    }

    text_list list = {0};
    if (*rest == '\0')
        return list;
    while (rest) {
        list.items = memory_grow(list.items, list.count, sizeof *list.items);
        list.items[list.count++] = trim(strsep(&rest, ","));
    }
    arena_keep(owner, list.items);
    return list;
}

char *list_cut_range(char *item)
{
    char *dots = strstr(item, "..");
    if (!dots)
        return NULL;
    *dots = '\0';
    trim(item);
    return trim(dots + 2);
}

bool id_parse(uint16_t *out, const char *text, origin at, problem *error)
{
    uint64_t id = 0;
    if (!number_parse_whole(&id, text) || id > ID_MAX)
        return BAD_INPUT(error, at, "\"%.40s\" is not a node id, a whole number from 0 to %d", text,
                         ID_MAX);
    *out = (uint16_t)id;
    return true;
}

static bool mark_item(bool *present, char *item, origin at, problem *error)
{
    const char *upper = list_cut_range(item);
    uint16_t first = 0, last = 0;
    if (!id_parse(&first, item, at, error) || !id_parse(&last, upper ? upper : item, at, error))
        return false;
    if (first > last)
        return BAD_INPUT(error, at, "the range %u..%u runs backwards", first, last);
    memset(present + first, true, (size_t)last - first + 1);
    return true;
}

bool id_list_parse(id_list *out, const char *text, origin at, problem *error)
{
    arena scratch = {0};
    bool *present = ARENA_ARRAY(&scratch, bool, NODES_MAX);
    const text_list list = list_split(&scratch, text);

    bool parsed = list.count > 0 || BAD_INPUT(error, at, "no ids; write them as 7, 0..48 or 1,2,9");
    if (list.count > NODES_MAX)
        parsed = BAD_INPUT(error, at, "more than %d ids or ranges", NODES_MAX);
    for (size_t i = 0; parsed && i < list.count; i++)
        parsed = mark_item(present, list.items[i], at, error);
    *out = parsed ? id_list_of(present) : (id_list){0};
    arena_free(&scratch);
    return parsed;
}
