/* The lengths that follow from a setup. */
#include "sim/mote/setup.h"

ticks motes_rounds_length(const tinyake_config *config)
{
    return TICKS_PER_MS * config->round_ms * (config->retransmissions + 1);
}

ticks motes_stage_length(const tinyake_config *config)
{
    return motes_rounds_length(config) + TICKS_PER_MS * config->usage_ms;
}

ticks motes_planned_length(const motes_setup *setup)
{
    return setup->duration > 0 ? setup->duration
                               : motes_stage_length(&setup->config) * (setup->config.renewals + 1);
}

ticks motes_time_settled(const motes_setup *setup, ticks uptime)
{
    const ticks planned = motes_planned_length(setup);
    return uptime > planned ? uptime - planned : 0;
}
