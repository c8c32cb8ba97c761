/* Imports other programs' files with the real `convert` command. */
#ifndef CUELIGHT_TESTS_SUPPORT_IMPORTS_H
#define CUELIGHT_TESTS_SUPPORT_IMPORTS_H

#include "formats/export/level_rows.h"

struct imported {
    struct show *show;
    struct level_rows rows;
    char messages[4096]; /* the command's standard error */
};

/* Converts a scratch file to "out.json" and loads that. `option` may be NULL. */
void import_scratch(struct imported *imported, const char *name, const char *option);
void imported_free(struct imported *imported);

const struct fixture *imported_fixture(const struct imported *imported, const char *name);

/* Returns the level, from 0 to 255, of one of a fixture's channels. */
long imported_level(struct imported *imported, const char *fixture, size_t channel, double seconds);

/* Asserts that importing fails with this message and writes nothing. */
void expect_refusal(const char *name, const char *message);

#endif
