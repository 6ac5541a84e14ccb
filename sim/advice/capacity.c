/* Shares a TelosB's spare RAM between the neighbor table and the queues. */
#include "sim/advice/capacity.h"

enum {
    RAM_SIZE = 10240,
    QUEUE_SLOT_SIZE = 134, /* one for receiving, and one for sending */
};

/* tests/end-to-end/test_capacity.py holds these against the linker. */
const firmware_build *capacity_build(tinyake_curve curve, bool full)
{
    static const firmware_build builds[] = {
        {"", 1696, 954, 204}, {"FULL_", 1792, 1242, 212}, {"P256_", 2304, 1412, 258}};
    return &builds[curve == TINYAKE_SECP256R1 ? 2 : full];
}

/* How many entries of a size fit beside others. */
static uint32_t room_for(const firmware_build *sizes, uint32_t size, uint32_t others,
                         uint32_t other_size)
{
    const uint32_t spare = RAM_SIZE - sizes->stack - sizes->other_variables;
    const uint64_t taken = (uint64_t)others * other_size;
    return taken < spare ? (uint32_t)(spare - taken) / size : 0;
}

bool capacity_build_fits(const firmware_build *sizes, uint32_t neighbors, uint32_t queue)
{
    return neighbors <= room_for(sizes, sizes->neighbor, queue, QUEUE_SLOT_SIZE);
}

void capacity_append_build_limits(problem *message, const firmware_build *sizes, uint32_t neighbors,
                                  uint32_t queue)
{
    uint32_t most_neighbors = room_for(sizes, sizes->neighbor, queue, QUEUE_SLOT_SIZE);
    const uint32_t most_queue = room_for(sizes, QUEUE_SLOT_SIZE, neighbors, sizes->neighbor);
    if (most_neighbors == 0 && most_queue == 0)
        most_neighbors = queue = room_for(sizes, sizes->neighbor + QUEUE_SLOT_SIZE, 0, 0);

    problem_append(message, "; its RAM has room for");
    if (most_neighbors > 0)
        problem_append(message, " %u neighbors with a queue of %u%s", most_neighbors, queue,
                       most_queue > 0 ? ", or" : "");
    if (most_queue > 0)
        problem_append(message, " %u neighbors with a queue of %u", neighbors, most_queue);
}
