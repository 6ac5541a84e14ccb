/* Looks up built-in noise and costs. */
#include "sim/scenario/builtin.h"

#include <strings.h>

#include "radio-models/noise.h"
#include "sim/mote/cost.h"

const named_noise builtin_noises[] = {{"quiet", synthetic_quiet}, {"busy", synthetic_busy}, {0}};

const named_noise *builtin_noise(const char *name)
{
    for (const named_noise *noise = builtin_noises; noise->name; noise++)
        if (strcasecmp(noise->name, name) == 0)
            return noise;
    return NULL;
}

setting builtin_spelling(size_t key, setting value)
{
    const named_noise *noise = key == SCENARIO_KEY(radio.noise) ? builtin_noise(value.text) : NULL;
    const named_cost *cost = key == SCENARIO_KEY(cost) ? cost_find(value.text) : NULL;
    if (noise || cost)
        value.text = noise ? noise->name : cost->name;
    return value;
}
