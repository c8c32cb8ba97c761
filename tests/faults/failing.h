/*
 * Fault injection: makes one call fail. The linker wraps the calls listed in tests/CMakeLists.txt.
 */
#ifndef CUELIGHT_TESTS_FAULTS_FAILING_H
#define CUELIGHT_TESTS_FAULTS_FAILING_H

#include <stdbool.h>

enum failing_kind { FAILING_ALLOCATION, FAILING_FILE_CALL };

/* Makes call `number` of this kind fail, counting from 0. */
void failing_arm(enum failing_kind kind, long number);

/* Stops injecting. Returns true if the failure was triggered. */
bool failing_disarm(void);

#endif
