/* Reading and writing decimals. */
#include "base/random.h"
#include "base/text.h"
#include "engine/document/node_build.h"
#include "engine/document/number.h"
#include "tests/support/test.h"

TEST(digits_of_any_length_are_rounded_as_strtod_does)
{
    uint64_t seed = 1;
    for (int round = 0; round < 20000; round++) {
        char text[24] = {0};
        size_t length = 2 + (size_t)(random_next(&seed) % 20);
        for (size_t i = 0; i < length; i++) {
            text[i] = (char)('0' + random_next(&seed) % 10);
        }
        size_t point = (size_t)(random_next(&seed) % (length + 1));
        text[point] = point < length ? '.' : '\0';
        double value = -1;
        require_that(number_parse(text, &value) && value == strtod(text, NULL), "%s", text);
    }
}

TEST(scanning_stops_at_the_end_of_a_decimal_number)
{
    static const struct {
        const char *text, *rest;
        double value;
    } numbers[] = {
        {"250ms", "ms", 250}, {"1.5.2", ".2", 1.5}, {"1e3", "", 1000},
        {"2em", "em", 2},     {"3x4", "x4", 3},     {"-0.25,", ",", -0.25},
    };
    double value = 0;
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        const char *rest = number_scan(numbers[i].text, &value);
        require_that(rest && strcmp(rest, numbers[i].rest) == 0 && value == numbers[i].value, "%s",
                     numbers[i].text);
    }
    static const char *const others[] = {"", ".", " 1", "0x10", "inf", "nan", "1e999"};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        require_that(!number_scan(others[i], &value), "%s", others[i]);
    }
}

TEST(decimals_are_formatted_without_trailing_zeros)
{
    static const struct {
        double value;
        const char *text;
    } decimals[] = {
        {0, "0"},         {-1e-9, "0"},       {100, "100"},     {-0.5, "-0.5"},
        {10.05, "10.05"}, {1e-6, "0.000001"}, {0.9999999, "1"}, {-86400.123456, "-86400.123456"},
    };
    for (size_t i = 0; i < COUNT_OF(decimals); i++) {
        assert_string_equal(format_decimal(decimals[i].value).text, decimals[i].text);
    }
}

RUN_TESTS(CASE(digits_of_any_length_are_rounded_as_strtod_does),
          CASE(scanning_stops_at_the_end_of_a_decimal_number),
          CASE(decimals_are_formatted_without_trailing_zeros))
