/* The table of metrics, also of those that are empty in most runs. */
#include <string.h>

#include "sim/score/metrics.h"
#include "tests/fixtures/expect.h"

TEST(every_metric_has_a_name_of_its_own_and_plain_words)
{
    for (metric each = 0; each < METRIC_COUNT; each++) {
        assert_int_equal(metric_named(metric_name(each)), each);
        const char *label = metric_label(each);
        assert_non_null(label);
        assert_in_range(label[0], 'A', 'Z');
        assert_null(strpbrk(label, "_\""));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_metric_has_a_name_of_its_own_and_plain_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
