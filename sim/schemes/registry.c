/* Lists the schemes. A new one is a file in this folder, and a row here. */
#include "sim/schemes/registry.h"

#include <stdio.h>
#include <string.h>

/* Each row is the name of a tinyake_descriptor. */
#define BUILT_IN(ROW)                                                                              \
    ROW(scheme_tinyake)                                                                            \
    ROW(scheme_hardened)                                                                           \
    ROW(scheme_epki)                                                                               \
    ROW(scheme_nzma)                                                                               \
    ROW(scheme_tinypk)                                                                             \
    ROW(scheme_lssl_rsa)                                                                           \
    ROW(scheme_lssl_ecc)                                                                           \
    ROW(scheme_cl_ekm)                                                                             \
    ROW(scheme_akai)                                                                               \
    ROW(scheme_edhoc)                                                                              \
    ROW(scheme_predistribution)

#define DECLARATION(descriptor) extern const tinyake_descriptor descriptor;
#define ADDRESS(descriptor) &(descriptor),

typedef struct {
    tinyake_descriptor descriptor;
    scheme_file file;
    char name[REGISTRY_NAME_MAX + 1];
} plugin;

BUILT_IN(DECLARATION)

const tinyake_descriptor *registry_schemes[REGISTRY_SCHEMES_MAX + 1] = {BUILT_IN(ADDRESS)};
const char *registry_names[REGISTRY_SCHEMES_MAX + 1];

static plugin plugins[REGISTRY_PLUGINS_MAX];
static size_t plugin_count;

/* An initializer cannot read the names out of the descriptors. */
__attribute__((constructor)) static void list_names(void)
{
    for (size_t i = 0; registry_schemes[i]; i++)
        registry_names[i] = registry_schemes[i]->name;
}

const tinyake_descriptor *registry_find(const char *name)
{
    size_t i = 0;
    while (registry_names[i] && strcmp(registry_names[i], name) != 0)
        i++;
    return registry_schemes[i];
}

/* Null if there is no room. */
static plugin *append(const tinyake_descriptor *descriptor)
{
    size_t place = 0;
    while (registry_schemes[place])
        place++;
    if (plugin_count == REGISTRY_PLUGINS_MAX || place == REGISTRY_SCHEMES_MAX)
        return NULL;
    plugin *added = &plugins[plugin_count++];
    snprintf(added->name, sizeof added->name, "%s", descriptor->name);
    added->descriptor = *descriptor;
    added->descriptor.name = registry_names[place] = added->name;
    registry_schemes[place] = &added->descriptor;
    return added;
}

bool registry_add(const tinyake_descriptor *descriptor, const scheme_file *file)
{
    plugin *added = append(descriptor);
    if (added)
        added->file = *file;
    return added != NULL;
}

bool registry_add_absent(const char *name)
{
    return append(&(const tinyake_descriptor){.name = name}) != NULL;
}

const scheme_file *registry_file_of(const tinyake_descriptor *descriptor)
{
    for (size_t i = 0; i < plugin_count; i++)
        if (descriptor == &plugins[i].descriptor && !scheme_is_absent(descriptor))
            return &plugins[i].file;
    return NULL;
}

const char *scheme_message_name(const tinyake_descriptor *descriptor, uint8_t type)
{
    uint8_t named = tinyake_exchange_of(descriptor->scheme)->call;
    for (const char *const *name = descriptor->messages; *name; name++)
        if (named++ == type)
            return *name;
    return NULL;
}

bool registry_is_name(const char *text)
{
    const size_t length = text ? strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789_-") : 0;
    return length > 0 && length <= REGISTRY_NAME_MAX && text[length] == '\0' && *text >= 'a' &&
           strcmp(text, "null") != 0;
}

bool scheme_uses_curve(const tinyake_descriptor *scheme)
{
    return scheme != &scheme_tinypk && scheme != &scheme_lssl_rsa &&
           scheme != &scheme_predistribution;
}
