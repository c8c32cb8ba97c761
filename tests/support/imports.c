#include "tests/support/imports.h"

#include <unistd.h>

#include "formats/show_file.h"
#include "tests/support/process.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

void import_scratch(struct imported *imported, const char *name, const char *option)
{
    struct process process = CUELIGHT("convert", name, "out.json", option);
    require_that(process.status == 0, "%s", process.err);
    snprintf(imported->messages, sizeof imported->messages, "%s", process.err);
    process_free(&process);
    struct problems problems = {0};
    imported->show = show_file_load(scratch_path("out.json").text, &problems);
    require_that(imported->show, "%s", problems.list.items[0].message);
    problems_free(&problems);
    require(level_rows_init(&imported->rows, imported->show));
}

void imported_free(struct imported *imported)
{
    level_rows_free(&imported->rows);
    show_free(imported->show);
}

const struct fixture *imported_fixture(const struct imported *imported, const char *name)
{
    const struct fixture *fixture = imported->show->rig.fixtures.items;
    const struct fixture *end = fixture + imported->show->rig.fixtures.count;
    while (fixture < end && strcmp(fixture->name, name) != 0) {
        fixture++;
    }
    require_that(fixture < end, "no fixture named %s", name);
    return fixture;
}

long imported_level(struct imported *imported, const char *fixture, size_t channel, double seconds)
{
    const float *levels =
        level_rows_at(&imported->rows, frame_showing(imported->show->rate, llround(seconds * 1e6)));
    return lroundf(255 * levels[imported_fixture(imported, fixture)->first_channel + channel]);
}

void expect_refusal(const char *name, const char *message)
{
    struct process process = CUELIGHT("convert", name, "refused.json");
    assert_int_equal(process.status, 1);
    assert_contains(process.err, name);
    assert_contains(process.err, message);
    require(access(scratch_path("refused.json").text, F_OK) != 0);
    process_free(&process);
}
