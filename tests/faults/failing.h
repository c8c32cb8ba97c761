/*
 * Makes one call fail. The linker sends the program's calls here; tests/CMakeLists.txt lists them.
 */
#ifndef CUELIGHT_TESTS_FAULTS_FAILING_H
#define CUELIGHT_TESTS_FAULTS_FAILING_H

#include <stdbool.h>

enum failing_kind { FAILING_ALLOCATION, FAILING_FILE_CALL };

/* The call of that kind with this number, from 0, will fail. */
void failing_arm(enum failing_kind kind, long number);

/* Returns whether that call came. */
bool failing_disarm(void);

#endif
