/* Opens a plug-in's file, and checks that this program can use it. */
#include "sim/plugin/load.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "sim/plugin/descriptor_check.h"
#include "sim/plugin/interface.h"
#include "sim/schemes/registry.h"
#include "sim/system/checksum.h"
#include "sim/system/files.h"

#define FILE_SIZE_MAX ((size_t)256 << 20)
#define HOW_TO_BUILD "cc -shared -fPIC -o FILE.so FILE.c $(pkg-config --cflags --libs tinyake)"

static bool identify(scheme_file *out, const char *path, problem *error)
{
    file_content file;
    bool read = file_read(&file, path, FILE_SIZE_MAX, error) &&
                checksum_sha256(out->sha256, file.bytes, file.size, error);
    free(file.bytes);
    if (read && !realpath(path, out->path))
        read = BAD_INPUT(error, origin_of(path), "a plug-in must be a plain file");
    return read;
}

/* The library stays open until the program ends. With a whole path, dlopen() searches nowhere. */
static const tinyake_plugin *open_entry(const scheme_file *file, origin at, problem *error)
{
    void *library = dlopen(file->path, RTLD_NOW | RTLD_LOCAL);
    const tinyake_plugin *entry = library ? dlsym(library, "tinyake_plugin_entry") : NULL;
    if (!library)
        problem_report(error, PROBLEM_BAD_INPUT, at,
                       "cannot load this plug-in: %.600s. One is built with " HOW_TO_BUILD,
                       dlerror());
    else if (!entry)
        problem_report(
            error, PROBLEM_BAD_INPUT, at,
            "this library is not a plug-in: its source lacks TINYAKE_PLUGIN(descriptor)");
    return entry;
}

bool plugin_load(const char *path, problem *error)
{
    const origin at = origin_of(path);
    scheme_file file;
    const tinyake_plugin *entry =
        identify(&file, path, error) ? open_entry(&file, at, error) : NULL;
    /* The next free one. The registry points to those before it. */
    static scheme_copy copies[REGISTRY_PLUGINS_MAX + 1], *copy = copies;
    if (!entry || !interface_read(copy, entry, at, error) ||
        !descriptor_check(&copy->descriptor, at, error))
        return false;

    const tinyake_descriptor *namesake = registry_find(copy->descriptor.name);
    const scheme_file *other = namesake ? registry_file_of(namesake) : NULL;
    if (namesake)
        return (other && strcmp(other->sha256, file.sha256) == 0) ||
               BAD_INPUT(error, at, "there is a scheme named %s already, %s%.600s", namesake->name,
                         other ? "from " : "built in", other ? other->path : "");
    copy->scheme.exchange = &tinyake_exchange_turns;
    if (!registry_add(&copy->descriptor, &file))
        return BAD_INPUT(error, at, "at most %d plug-ins can be loaded", REGISTRY_PLUGINS_MAX);
    copy++;
    return true;
}
