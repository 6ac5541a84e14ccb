/* Goes by the mean of the first runs, and repeats some of them with the symbolic back end. */
#include "sim/experiment/forecast.h"

#include <stdlib.h>
#include <time.h>

#include "sim/run/shared_rounds.h"

#define SAMPLE_S 0.5 /* less than this is mostly the start of the program */
#define LONG_S 60.0
#define GAIN_WORTH_TELLING 2.0

void forecast_begin(forecast *out, uint64_t runs, uint32_t threads)
{
    *out = (forecast){.runs_per_thread = ceil((double)runs / threads)};
}

double forecast_clock_s(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static bool ignore(void *context, const run_record *record, problem *error)
{
    (void)context, (void)record, (void)error;
    return true;
}

/* NaN if it fails. */
static double time_symbolically(const run_group *group)
{
    run_setup *setups = memory_array(group->count, sizeof *setups);
    for (size_t i = 0; i < group->count; i++) {
        setups[i] = group->setups[i];
        setups[i].motes.crypto = &crypto_backend_model;
        setups[i].motes.identities = NULL;
    }
    problem ignored;
    const double started_s = forecast_clock_s();
    const bool completed = shared_rounds_simulate(
        &(shared_rounds){setups, group->count, group->run, .completed = ignore}, &ignored);
    free(setups);
    return completed ? forecast_clock_s() - started_s : NAN;
}

void forecast_add(forecast *self, const run_group *group, double seconds)
{
    const uint64_t group_us = (uint64_t)(seconds * 1e6);
    const uint64_t spent_us = atomic_fetch_add(&self->spent_us, group_us) + group_us;
    const uint64_t runs = atomic_fetch_add(&self->runs, group->count) + group->count;
    const double spent_s = 1e-6 * (double)spent_us;
    const double real_s = spent_s / (double)runs * self->runs_per_thread;
    const run_setup *setup = group->setups;
    if (self->begun || spent_s < SAMPLE_S || real_s - spent_s < LONG_S ||
        !traffic_makes_keys(setup->traffic) || setup->motes.crypto->symbolic ||
        atomic_exchange(&self->begun, true))
        return;

    const double gain = seconds / time_symbolically(group);
    self->real_s = real_s;
    self->symbolic_s = real_s / gain;
    self->ready = gain >= GAIN_WORTH_TELLING;
}

bool forecast_take(forecast *self)
{
    return atomic_exchange(&self->ready, false);
}
