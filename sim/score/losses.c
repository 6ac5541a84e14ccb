/* Ranks the fates, and has words for each. */
#include "sim/score/losses.h"

#include "sim/score/delivery.h"

size_t loss_shares(loss_share out[FATE_COUNT], const metric_values *counts)
{
    double total = 0;
    size_t count = 0;
    for (reading_fate each = 0; each < FATE_COUNT; each++) {
        const double readings = counts->of[fate_metric(each)];
        if (each == FATE_DELIVERED || !(readings > 0))
            continue;
        size_t place = count++;
        for (; place > 0 && out[place - 1].share < readings; place--)
            out[place] = out[place - 1];
        out[place] = (loss_share){each, readings};
        total += readings;
    }
    for (size_t i = 0; i < count; i++)
        out[i].share /= total;
    return count;
}

const char *loss_meaning(reading_fate fate)
{
    static const char *const meanings[FATE_COUNT] = {
        [FATE_UNOPENED] = "a radio acknowledged the reading, but its node never opened it",
        [FATE_TRIES] = "no try of one hop was acknowledged",
        [FATE_QUEUE_FULL] = "the reading found a queue full",
        [FATE_NO_ROUTE] = "a node had no route to a sink",
        [FATE_LOOPED] = "the reading went round in a loop",
        [FATE_DIED] = "the node that held the reading lost its power",
        [FATE_UNDER_WAY] = "the reading was still on its way when the run ended",
    };
    return meanings[fate];
}
