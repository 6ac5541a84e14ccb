/* The memory of a run, and its saved copies. */
#include <stdbool.h>

#include "sim/system/region.h"
#include "tests/fixtures/expect.h"

static bool is_filled(const uint8_t *bytes, size_t size, uint8_t value)
{
    return size == 0 || (bytes[0] == value && memcmp(bytes, bytes + 1, size - 1) == 0);
}

TEST(arrays_of_any_size_start_as_zeros_and_come_back_as_they_were_saved)
{
    /* Some are by themselves, some share huge pages, and some fill more than those. */
    static const size_t sizes[] = {0, 1, 300001, 7000000, 9000001, 7000000, 7000000, 5};
    uint8_t *arrays[COUNT_OF(sizes)];
    region memory = {0};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        arrays[i] = (i == 3 ? region_sparse_array : region_array)(&memory, sizes[i], 1);
        assert_true(is_filled(arrays[i], sizes[i], 0));
        memset(arrays[i], (int)i + 1, sizes[i]);
    }

    void *copy = region_save(&memory);
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        memset(arrays[i], 0xFF, sizes[i]);
    region_restore(&memory, copy);
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        assert_true(is_filled(arrays[i], sizes[i], (uint8_t)(i + 1)));
    free(copy);
    region_free(&memory);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arrays_of_any_size_start_as_zeros_and_come_back_as_they_were_saved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
