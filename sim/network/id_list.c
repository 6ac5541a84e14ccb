/* Makes and searches sets of node ids. */
#include "sim/network/id_list.h"

#include <stdlib.h>
#include <string.h>

#include "sim/system/memory.h"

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
