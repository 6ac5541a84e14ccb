/* Writes and reads the mark of an unfinished fleet. After its heading, it has a digit for each id
 * from 0 on, which is 1 if that node's image is being replaced. */
#include "sim/deploy/fleet.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sim/system/files.h"
#include "sim/system/memory.h"

#define MARK_FILE "provision.unfinished"
#define MARK_HEADING "TinyAKE unfinished fleet, format 1\n"

enum {
    HEADING_SIZE = sizeof MARK_HEADING - 1,
    MARK_SIZE_MAX = HEADING_SIZE + NODES_MAX,
};

static bool check_earlier_mark(const char *text, size_t size, const char *path, const id_list *ids,
                               problem *error)
{
    if (memcmp(text, MARK_HEADING, size < HEADING_SIZE ? size : HEADING_SIZE) != 0)
        return BAD_INPUT(error, origin_of(path),
                         "this release cannot read this file; choose another --out");
    for (size_t id = 0; HEADING_SIZE + id < size; id++)
        if (text[HEADING_SIZE + id] == '1' && !id_list_find(ids, (uint16_t)id, NULL))
            return BAD_INPUT(error, origin_of(path),
                             "a provision that was stopped here also had node %zu; give all of "
                             "its ids again, or choose another --out",
                             id);
    return true;
}

/* It only ever adds nodes to an earlier mark, so it may be cut short. */
static bool write_mark(int descriptor, char *text, const id_list *ids)
{
    const size_t size = HEADING_SIZE + (size_t)ids->ids[ids->count - 1] + 1;
    memcpy(text, MARK_HEADING, HEADING_SIZE);
    memset(text + HEADING_SIZE, '0', NODES_MAX);
    for (uint32_t i = 0; i < ids->count; i++)
        text[HEADING_SIZE + ids->ids[i]] = '1';
    errno = ENOSPC; /* a short write does not set it */
    return pwrite(descriptor, text, size, 0) == (ssize_t)size && fsync(descriptor) == 0;
}

bool fleet_begin(file_lock *mark, const char *folder, const id_list *ids, problem *error)
{
    char *path = path_join(folder, MARK_FILE), *text = memory_array(MARK_SIZE_MAX, 1);
    *mark = lock_wait(path, true);
    const ssize_t size =
        mark->descriptor < 0 ? -1 : pread(mark->descriptor, text, MARK_SIZE_MAX, 0);
    const bool marked = (size < 0 || check_earlier_mark(text, (size_t)size, path, ids, error)) &&
                        ((size >= 0 && write_mark(mark->descriptor, text, ids)) ||
                         FAILED(error, "cannot write %s: %s", path, strerror(errno))) &&
                        folder_sync(folder, error);
    free(text);
    free(path);
    return marked;
}

bool fleet_finish(const char *folder, problem *error)
{
    char *path = path_join(folder, MARK_FILE);
    const bool finished = folder_sync(folder, error) && output_remove(path, error);
    free(path);
    return finished;
}

bool fleet_check_image(const char *path, problem *error)
{
    char *real = realpath(path, NULL);
    if (!real)
        return true; /* reading it will tell why */
    char *mark = memory_format("%.*s/" MARK_FILE, (int)(strrchr(real, '/') - real), real);
    const bool finished = !file_exists(mark) && !file_begins_with(real, FILE_UNFINISHED_START);
    free(mark);
    free(real);
    return finished ||
           BAD_INPUT(error, origin_of(path),
                     "\"tinyake provision\" has not finished here, so images may be incomplete, "
                     "or a mix of old and new; repeat that command");
}
