#include "base/text.h"

#include "base/names.h"
#include "tests/support/test.h"

TEST(quantities_are_formatted_with_units)
{
    assert_string_equal(format_hertz(400000).text, "400 kHz");
    assert_string_equal(format_hertz(1000000).text, "1 MHz");
    assert_string_equal(format_time(62500000).text, "1:02.500");
    assert_string_equal(format_count(1002003).text, "1,002,003");
    assert_string_equal(format_current(19.8).text, "19.8 mA");
    assert_string_equal(format_current(1250).text, "1.25 A");
}

TEST(only_a_similar_name_is_suggested)
{
    struct names names = {0};
    const char *known[] = {"arch", "start", "everything"};
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        require(names_add(&names, known[i], &known[i]));
    }
    assert_ptr_equal(names_find(&names, "start"), &known[1]);
    assert_null(names_find(&names, "Start"));
    assert_string_equal(names_nearest(&names, "arhc").nearest, "arch");
    assert_string_equal(names_nearest(&names, "START").nearest, "start");
    assert_null(names_nearest(&names, "floods").nearest);
    names_free(&names);
}

RUN_TESTS(CASE(quantities_are_formatted_with_units), CASE(only_a_similar_name_is_suggested))
