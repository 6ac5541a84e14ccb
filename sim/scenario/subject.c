/* Reads the answers from a study's settings. */
#include "sim/scenario/subject.h"

#include "sim/mote/cost.h"
#include "sim/scenario/duration.h"

metric subject_headline(const study *self)
{
    return self->has_readings       ? METRIC_DELIVERY_RATIO
           : study_makes_keys(self) ? METRIC_SECURE_RATIO
                                    : METRIC_RECEPTIONS_PER_FRAME;
}

const char *subject_lacks_keys_at(const study *self, size_t point)
{
    if (!study_makes_keys(self))
        return "beacons make no keys";
    return self->has_readings && !study_values(self, point).traffic.secure
               ? "unsecured traffic makes no keys"
               : NULL;
}

const char *subject_lacks_keys(const study *self)
{
    const size_t key = SCENARIO_KEY(traffic.secure);
    for (size_t i = 0; i < study_sample_count(self, key); i++)
        if (!subject_lacks_keys_at(self, study_sample_point(self, key, i)))
            return NULL;
    return subject_lacks_keys_at(self, 0);
}

bool subject_draws_power(const study *self)
{
    const size_t key = SCENARIO_KEY(cost);
    for (size_t i = 0; i < study_sample_count(self, key); i++)
        if (cost_find(study_values(self, study_sample_point(self, key, i)).cost) !=
            cost_find("none"))
            return true;
    return false;
}

bool subject_batteries_empty(const study *self)
{
    const size_t key = SCENARIO_KEY(battery_empties);
    for (size_t i = 0; study_makes_keys(self) && i < study_sample_count(self, key); i++)
        if (study_values(self, study_sample_point(self, key, i)).battery_empties)
            return true;
    return false;
}

double subject_length_s(const study *self, size_t point)
{
    const scenario values = study_values(self, point);
    const double readings_s =
        self->has_readings ? values.traffic.start_s + values.traffic.count * values.traffic.period_s
                           : 0;
    return values.duration_s > 0
               ? values.duration_s
               : fmax(values.protocol.stages * scenario_stage_s(&values), readings_s);
}

uint32_t subject_outputs(const study *self)
{
    const uint32_t asked = self->first.outputs;
    return self->has_readings && (asked & OUTPUT_TIMELINE) ? asked | OUTPUT_DELIVERY : asked;
}
