/* Holds the loaded plug-ins against the checksums in a study. */
#include "sim/scenario/plugin_pins.h"

#include <string.h>
#include <strings.h>

#include "sim/input/text.h"
#include "sim/schemes/registry.h"

/* Null unless the input is a plug-in. */
static const char *scheme_of(const input_pin *pin)
{
    const size_t length = strlen(PLUGIN_PIN);
    return strncmp(pin->name, PLUGIN_PIN, length) == 0 ? pin->name + length : NULL;
}

void plugin_expect(const input_pin *pin)
{
    const char *name = scheme_of(pin);
    if (name && registry_is_name(name) && !registry_find(name))
        registry_add_absent(name);
}

input_pin *plugin_add_pins(input_pin *pins, size_t *count, arena *owner, const study *source)
{
    const size_t key = SCENARIO_KEY(protocol.scheme), first = *count;
    for (size_t sample = 0; sample < study_sample_count(source, key); sample++) {
        const scenario values = study_values(source, study_sample_point(source, key, sample));
        const tinyake_descriptor *scheme = registry_schemes[values.protocol.scheme];
        const scheme_file *file = registry_file_of(scheme);
        size_t place = first;
        while (file && place < *count && pins[place].path != file->path)
            place++;
        if (!file || place < *count)
            continue;
        pins = memory_grow(pins, *count, sizeof *pins);
        pins[(*count)++] = (input_pin){ARENA_FORMAT(owner, PLUGIN_PIN "%s", scheme->name),
                                       file->path, .sha256 = file->sha256};
    }
    return pins;
}

bool plugin_check_present(const study *source, const tinyake_descriptor *scheme, size_t point,
                          problem *error)
{
    const scheme_file *file = registry_file_of(scheme);
    const input_pin *pin = NULL;
    for (size_t i = 0; (file || scheme_is_absent(scheme)) && i < source->pin_count; i++)
        if (scheme_of(&source->pins[i]) && strcmp(scheme_of(&source->pins[i]), scheme->name) == 0)
            pin = &source->pins[i];

    if (scheme_is_absent(scheme))
        return BAD_INPUT(error, study_setting(source, SCENARIO_KEY(protocol.scheme), point).at,
                         "the scheme %s is a plug-in, and only the command line loads code; if you "
                         "trust it, add --load %.600s",
                         scheme->name,
                         pin && pin->path && text_is_printable(pin->path) ? pin->path : "FILE.so");
    return !file || !pin || strcasecmp(pin->sha256, file->sha256) == 0 ||
           BAD_INPUT(
               error, pin->at,
               "%.600s is another build of %s than the one recorded here, so the result might "
               "not repeat; remove this entry to use it anyway",
               file->path, scheme->name);
}
