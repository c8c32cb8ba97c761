/* The real window, on an X server of the test's own. */
#include <signal.h>
#include <unistd.h>

#include "tests/support/process.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define TITLED(title)                                                                              \
    "{'cuelight': 1, 'title': '" title                                                             \
    "', 'duration': 5, " PCA9955_RIG("{'name': 'a', 'device': 'chip'}") "}"

static struct process start_display(void)
{
    struct process server = process_start(
        (const char *const[]){"Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", NULL});
    for (int tries = 0; tries < 3000; tries++) {
        struct bytes said = scratch_read(server.out_path.text);
        struct phrase display = phrase_of(":%ld", strtol((char *)said.data, NULL, 10));
        bool ready = strchr((char *)said.data, '\n');
        bytes_free(&said);
        if (ready) {
            require(setenv("DISPLAY", display.text, 1) == 0);
            return server;
        }
        usleep(10000);
    }
    require_that(false, "Xvfb did not start");
    return server;
}

static void run_xdotool(const char *commands)
{
    struct process process = process_run(
        (const char *const[]){"sh", "-c", phrase_of("timeout 60 xdotool %s", commands).text, NULL});
    require_that(process.status == 0, "xdotool %s: %s", commands, process.err);
    process_free(&process);
}

TEST(the_window_opens_takes_input_reloads_and_closes)
{
    struct process server = start_display();
    require(setenv("SDL_VIDEODRIVER", "x11", 1) == 0 &&
            setenv("SDL_RENDER_DRIVER", "software", 1) == 0);
    require(setenv("ASAN_OPTIONS", "detect_leaks=0", 1) ==
            0); /* the display libraries keep memory */
    scratch_write("show.json", TITLED("First"));
    struct process preview =
        process_start((const char *const[]){PROGRAM, "preview", "show.json", NULL});
    run_xdotool("search --sync --onlyvisible --name '^First' windowfocus --sync mousemove --window "
                "%1 600 368");
    run_xdotool("key space Right d l End Home");
    scratch_write("show.json", TITLED("Second"));
    run_xdotool("search --sync --name '^Second' windowsize --sync 700 500 windowfocus --sync");
    run_xdotool("key q");
    process_wait(&preview);
    require_that(preview.status == 0, "%s", preview.err);
    process_free(&preview);
    require(kill(server.id, SIGTERM) == 0);
    process_wait(&server);
    process_free(&server);
}

RUN_TESTS(CASE(the_window_opens_takes_input_reloads_and_closes))
