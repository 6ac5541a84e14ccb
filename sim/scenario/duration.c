/* A long run renews its keys weekly, for as long as it lasts, and its batteries empty. */
#include "sim/scenario/duration.h"

const char *duration_default(size_t key)
{
    return key == SCENARIO_KEY(protocol.usage_s)  ? "168 h"
           : key == SCENARIO_KEY(protocol.stages) ? NULL
           : key == SCENARIO_KEY(battery_empties) ? "true"
                                                  : scenario_schema.keys[key].fallback;
}

double scenario_rounds_s(const scenario *values)
{
    return (values->protocol.retransmissions + 1.0) * values->protocol.round_s;
}

double scenario_stage_s(const scenario *values)
{
    return scenario_rounds_s(values) + values->protocol.usage_s;
}

/* Half a millisecond keeps rounding away from rounds that end just with the run. */
void duration_fit_stages(scenario *values)
{
    if (values->duration_s == 0)
        return;
    const double room_s = fmax(values->duration_s - scenario_rounds_s(values) - 0.0005, 0);
    const uint32_t most = values->protocol.stages > 0 ? values->protocol.stages : UINT32_MAX;
    values->protocol.stages = (uint32_t)fmin(floor(room_s / scenario_stage_s(values)) + 1, most);
}
