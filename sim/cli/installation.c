/* Finds the files that come with the program. No prefix is compiled in, so a tree can be moved. */
#include "sim/cli/commands.h"

#include <string.h>

#include "sim/system/files.h"
#include "sim/system/platform.h"

static void cut_last_name(char *path)
{
    char *slash = strrchr(path, '/');
    if (slash)
        *slash = '\0';
}

const char *installation_path(arena *owner, const char *name)
{
    char *folder = arena_keep(owner, platform_program_path());
    if (!folder)
        return name;
    cut_last_name(folder);
    const char *beside = ARENA_FORMAT(owner, "%s/%s", folder, name);
    cut_last_name(folder);
    const char *data = ARENA_FORMAT(owner, "%s/share/tinyake", folder);
    return file_exists(beside) || !folder_exists(data) ? beside
                                                       : ARENA_FORMAT(owner, "%s/%s", data, name);
}
