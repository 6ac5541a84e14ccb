/* A trace does not mark its passes. One ends where the sender's rows pause for more than half the
 * shortest time in which one of its links is measured again. */
#include "sim/network/passes.h"

#include <math.h>
#include <stdlib.h>

#include "sim/system/memory.h"

static int by_value(const void *a, const void *b)
{
    const double left = *(const double *)a, right = *(const double *)b;
    return (left > right) - (left < right);
}

/* Infinity for a link's last row. */
static double next_of_link_s(const link_row *row, const link_row *end)
{
    return row + 1 < end && link_rows_share_link(row, row + 1) ? row[1].since_s : INFINITY;
}

/* For the rows of one sender. The starts are in order, and infinite ones fill up count + 2. */
static void find_starts(double *starts_s, const link_row *rows, size_t count)
{
    double shortest_s = INFINITY;
    for (size_t i = 0; i < count; i++) {
        const double again_s = next_of_link_s(&rows[i], rows + count) - rows[i].since_s;
        shortest_s = again_s > 0 ? fmin(shortest_s, again_s) : shortest_s;
        starts_s[i] = rows[i].since_s;
    }
    qsort(starts_s, count, sizeof *starts_s, by_value);

    size_t passes = 1;
    double last_s = starts_s[0];
    for (size_t i = 1; i < count; i++) {
        const double time_s = starts_s[i];
        if (time_s - last_s > shortest_s / 2)
            starts_s[passes++] = time_s;
        last_s = time_s;
    }
    while (passes < count + 2)
        starts_s[passes++] = INFINITY;
}

static const double *first_after(const double *starts_s, size_t count, double time_s)
{
    size_t low = 0, high = count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (starts_s[middle] > time_s)
            high = middle;
        else
            low = middle + 1;
    }
    return &starts_s[low];
}

double *passes_find_stale(const link_row *rows, size_t count)
{
    double *stale_s = memory_array(count, sizeof *stale_s);
    double *starts_s = memory_array(count + 2, sizeof *starts_s);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && rows[end].from == rows[first].from)
            end++;
        find_starts(starts_s, rows + first, end - first);
        for (size_t i = first; i < end; i++) {
            const double *next_pass_s = first_after(starts_s, end - first, rows[i].since_s);
            const bool is_in_it = next_of_link_s(&rows[i], rows + end) < next_pass_s[1];
            stale_s[i] = is_in_it ? INFINITY : next_pass_s[0];
        }
    }
    free(starts_s);
    return stale_s;
}
