/* cmocka, and the few assertions that it lacks. */
#ifndef CUELIGHT_TESTS_SUPPORT_TEST_H
#define CUELIGHT_TESTS_SUPPORT_TEST_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "base/array.h"

#define TEST(name) static void name(void **unused __attribute__((unused)))
#define CASE(name) cmocka_unit_test(name)
#define RUN_TESTS(...)                                                                             \
    int main(void)                                                                                 \
    {                                                                                              \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        return cmocka_run_group_tests(tests, NULL, NULL);                                          \
    }

/* Unlike cmocka's own assertions, this tells the static analyser that a failure does not return. */
#define require_that(condition, ...)                                                               \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fail_msg(__VA_ARGS__);                                                                 \
            abort();                                                                               \
        }                                                                                          \
    } while (0)
#define require(condition) require_that(condition, "%s", #condition)

#define assert_near(actual, expected, margin)                                                      \
    require_that(fabs((double)(actual) - (double)(expected)) <= (margin), "%s is %.9g, not %.9g",  \
                 #actual, (double)(actual), (double)(expected))

static inline size_t count_of_part(const char *text, const char *part)
{
    size_t count = 0;
    for (const char *found = strstr(text, part); found; found = strstr(found + 1, part)) {
        count++;
    }
    return count;
}

#define assert_contains(text, part)                                                                \
    require_that(strstr(text, part), "\"%s\" is not in:\n%s", part, text)
#define assert_lacks(text, part) require_that(!strstr(text, part), "\"%s\" is in:\n%s", part, text)

#endif
