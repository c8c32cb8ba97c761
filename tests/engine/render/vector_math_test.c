/* The C library is the reference. */
#include "engine/effects/vector_math.h"

#include "base/array.h"
#include "tests/support/test.h"

TEST(round_down_equals_floor)
{
    const double values[] = {0,   1e-300, 0.5,           0.9999999999999999, 1,
                             1.5, 2.5,    8.64e13 + 0.5, 0x1p51 - 0.5};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        assert_true(round_down(values[i]) == floor(values[i]));
        assert_true(round_down(-values[i]) == floor(-values[i]));
    }
}

TEST(quarter_sine_is_within_its_stated_error_and_reaches_one)
{
    for (int i = -1000; i <= 1000; i++) {
        assert_near(quarter_sine(i / 1000.0), sin(i / 1000.0 * M_PI / 2), 1e-13);
    }
    assert_true(quarter_sine(0) == 0 && quarter_sine(1) >= 1);
}

RUN_TESTS(CASE(round_down_equals_floor),
          CASE(quarter_sine_is_within_its_stated_error_and_reaches_one))
