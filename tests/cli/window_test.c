/* Tests the preview in a real window. */
#include "tests/support/display.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define TITLED(title)                                                                              \
    "{'cuelight': 1, 'title': '" title                                                             \
    "', 'duration': 5, " PCA9955_RIG("{'name': 'a', 'device': 'chip'}") "}"

TEST(the_window_opens_takes_input_reloads_and_closes)
{
    struct process server = display_start();
    scratch_write("show.json", TITLED("First"));
    struct process preview =
        process_start((const char *const[]){PROGRAM, "preview", "show.json", NULL});
    xdotool("search --sync --onlyvisible --name '^First' windowfocus --sync mousemove --window %1 "
            "600 368");
    xdotool("key space Right d l End Home");
    scratch_write("show.json", TITLED("Second"));
    xdotool("search --sync --name '^Second' windowsize --sync 700 500 windowfocus --sync");
    xdotool("key q");
    process_wait(&preview);
    require_that(preview.status == 0, "%s", preview.err);
    process_free(&preview);
    display_stop(&server);
}

RUN_TESTS(CASE(the_window_opens_takes_input_reloads_and_closes))
