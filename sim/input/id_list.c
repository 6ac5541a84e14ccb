/* Parses and searches sets of node ids. */
#include "sim/input/id_list.h"

#include <stdlib.h>
#include <string.h>

#include "sim/input/list.h"
#include "sim/input/number.h"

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

id_list id_list_of(const bool *present)
{
    id_list list = {0};
    const bool *const end = present + NODES_MAX;
    for (const bool *flag = present; (flag = memchr(flag, true, (size_t)(end - flag))); flag++) {
        list.ids = memory_grow(list.ids, list.count, sizeof *list.ids);
        list.ids[list.count++] = (uint16_t)(flag - present);
    }
    return list;
}

id_list id_list_dense(uint32_t count)
{
    const id_list list = {memory_array(count, sizeof *list.ids), count};
    for (uint32_t id = 0; id < count; id++)
        list.ids[id] = (uint16_t)id;
    return list;
}

static int by_id(const void *a, const void *b)
{
    return *(const uint16_t *)a - *(const uint16_t *)b;
}

bool id_list_find(const id_list *list, uint16_t id, uint32_t *index)
{
    const bool is_dense = id < list->count && list->ids[list->count - 1] == list->count - 1;
    const uint16_t *found =
        is_dense ? &list->ids[id] : bsearch(&id, list->ids, list->count, sizeof id, by_id);
    if (found && index)
        *index = (uint32_t)(found - list->ids);
    return found != NULL;
}

bool id_list_require(const id_list *nodes, uint16_t id, uint32_t *index, origin at, problem *error)
{
    const uint16_t first = nodes->ids[0], last = nodes->ids[nodes->count - 1];
    return id_list_find(nodes, id, index) ||
           BAD_INPUT(error, at, "this run has no node %u; its ids go from %u to %u%s", id, first,
                     last, last - first + 1U > nodes->count ? ", with gaps" : "");
}
