/* The folders in which input files are looked for. */
#include "sim/plan/search_path.h"

#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool add_from_environment(arena *owner, search_path *where, const char *variable,
                                 const char *below)
{
    const char *value = getenv(variable);
    if (!value || *value == '\0')
        return false;
    where->folders[where->count++] = ARENA_FORMAT(owner, "%s%s", value, below);
    return true;
}

search_path search_path_for(arena *owner, const study *self, bool from_command_line)
{
    search_path where = {0};
    const char *slash = strrchr(self->path, '/');
    if (from_command_line || !slash)
        where.folders[where.count++] = "";
    if (slash)
        where.folders[where.count++] =
            ARENA_FORMAT(owner, "%.*s", (int)(slash - self->path) + 1, self->path);

    add_from_environment(owner, &where, "TINYAKE_DATA", "");
    add_from_environment(owner, &where, "TOSDIR", "/lib/tossim/noise");
    if (!add_from_environment(owner, &where, "XDG_DATA_HOME", "/tinyake"))
        add_from_environment(owner, &where, "HOME", "/.local/share/tinyake");
    return where;
}

static const char *find_exactly(arena *owner, const char *folder, const char *name)
{
    const char *path = arena_keep(owner, path_join(folder, name));
    return file_exists(path) ? path : NULL;
}

/* Null unless just one entry of the folder has this name in some letter case. */
static const char *find_entry(arena *owner, const char *folder, const char *name)
{
    const char *path = find_exactly(owner, folder, name);
    DIR *listing = path ? NULL : opendir(*folder ? folder : ".");
    if (!listing)
        return path;
    size_t count = 0;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (strcasecmp(entry->d_name, name) == 0 && count++ == 0)
            path = arena_keep(owner, path_join(folder, entry->d_name));
    closedir(listing);
    return count == 1 ? path : NULL;
}

static const char *find_loosely(arena *owner, const char *folder, const char *name)
{
    const char *path = *name == '/' ? "/" : folder;
    char *rest = strlen(name) < PATH_MAX ? ARENA_FORMAT(owner, "%s", name) : NULL;
    if (!rest)
        return NULL;
    while (rest && path)
        path = find_entry(owner, path, strsep(&rest, "/\\"));
    return path;
}

const char *search_path_find(arena *owner, const search_path *where, const char *name,
                             const char *extension)
{
    const char *extended = ARENA_FORMAT(owner, "%s%s", name, extension), *path = NULL;
    for (size_t i = 0; !path && i < 2 * where->count; i++)
        path =
            find_exactly(owner, *name == '/' ? "" : where->folders[i / 2], i % 2 ? extended : name);
    for (size_t i = 0; !path && i < 2 * where->count; i++)
        path = find_loosely(owner, where->folders[i / 2], i % 2 ? extended : name);
    return path;
}

void search_path_offer(suggestion *near, const search_path *where, const char *name)
{
    arena scratch = {0};
    const char *slash = strrchr(name, '/');
    const char *leading = ARENA_FORMAT(&scratch, "%.*s", slash ? (int)(slash - name) + 1 : 0, name);
    suggestion best = suggestion_for(name + strlen(leading));
    best.distance = best.distance < near->distance ? best.distance : near->distance;

    for (size_t i = 0; i < where->count; i++) {
        const char *folder =
            arena_keep(&scratch, path_join(*name == '/' ? "" : where->folders[i], leading));
        DIR *listing = opendir(*folder ? folder : ".");
        for (const struct dirent *entry; listing && (entry = readdir(listing));) {
            if (entry->d_name[0] == '.')
                continue;
            char *answer = memory_format("%s%s", leading, entry->d_name);
            char *stem = memory_format("%s", entry->d_name), *dot = strrchr(stem, '.');
            suggestion_offer(&best, stem, answer);
            if (dot && !strchr(best.typed, '.')) {
                *dot = '\0';
                suggestion_offer(&best, stem, answer);
            }
            free(stem);
            free(answer);
        }
        if (listing)
            closedir(listing);
    }
    if (*best.text)
        *near = best;
    arena_free(&scratch);
}

const char *search_path_describe(arena *owner, const search_path *where)
{
    const char *text = "";
    for (size_t i = 0; i < where->count; i++)
        text = ARENA_FORMAT(owner, "%s%s%s", text, i > 0 ? ", " : "",
                            *where->folders[i] ? where->folders[i] : "./");
    return text;
}
