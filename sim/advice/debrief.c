/* Puts the warnings and the advice after a study in order. */
#include "sim/advice/debrief.h"

#include "sim/advice/deaths.h"
#include "sim/advice/empty_battery.h"
#include "sim/advice/low_delivery.h"
#include "sim/advice/low_ratio.h"
#include "sim/advice/untried_attacks.h"

void debrief_give(FILE *out, plan *points, const result_folder *folder, bool quiet)
{
    fflush(stdout); /* the table comes first */
    empty_battery_warn(out, folder);
    untried_attacks_report(out, folder);
    if (quiet)
        return;
    deaths_tell_after_run(out, folder);
    plan own;
    plan_begin(&own, folder->study);
    low_delivery_advise(out, points ? points : &own, folder);
    low_ratio_advise(out, points ? points : &own, folder);
    plan_free(&own);
}
