/* Keeps every run within the span of the simulator's clock. */
#include "sim/plan/lifetime.h"

#include "sim/scenario/duration.h"

/* Without a duration, a run goes on until the last node to boot has ended its stages. */
static bool check_length(const run_setup *setup, const study *source, const scenario *values,
                         size_t point, problem *error)
{
    const power_schedule schedule = setup->motes.power;
    const double stages_s = scenario_stage_s(values) * values->protocol.stages;
    double last_boot_s = values->boot_spread_s;
    for (size_t i = 0; i < schedule.count; i++)
        if (schedule.events[i].action != POWER_OFF)
            last_boot_s = fmax(last_boot_s, ticks_to_s(schedule.events[i].time));
    return last_boot_s + stages_s <= RUN_TIME_MAX_S ||
           BAD_INPUT(error, study_setting(source, SCENARIO_KEY(protocol.stages), point).at,
                     "the stages together%s are longer than four years, the limit",
                     stages_s > RUN_TIME_MAX_S ? "" : ", after the last boot,");
}

bool lifetime_plan(run_setup *setup, const study *source, const scenario *values, size_t point,
                   problem *error)
{
    motes_setup *motes = &setup->motes;
    motes->duration = ticks_from_s(values->duration_s);
    motes->battery_empties = values->battery_empties;
    motes->battery = run_battery(setup);
    setup->forgets_keys = motes->duration > 0 && setup->attackers.count == 0 &&
                          !(values->outputs & (OUTPUT_KEYS | OUTPUT_TIMELINE));
    if (motes->battery_empties && isnan(motes->battery.power.asleep_mw))
        return BAD_INPUT(error, study_setting(source, SCENARIO_KEY(cost), point).at,
                         "this cost file has no power.asleep, so it cannot tell when the battery "
                         "of a sleeping node is empty; add it, or set battery_empties: false");
    return motes->duration > 0 || check_length(setup, source, values, point, error);
}
