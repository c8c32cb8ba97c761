#include "cli/input.h"

#include <stdio.h>
#include <unistd.h>

#include "cli/console.h"
#include "cli/options.h"
#include "formats/show_file.h"

#define PROGRESS_DELAY_SECONDS 0.3 /* work that ends sooner shows no progress */

static void show_progress(void *context, double fraction_done)
{
    struct progress *progress = context;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    double seconds = (double)(now.tv_sec - progress->started.tv_sec) +
                     (double)(now.tv_nsec - progress->started.tv_nsec) / 1e9;
    int percent = (int)(fraction_done * 100);
    if (seconds > PROGRESS_DELAY_SECONDS && percent != progress->percent_shown) {
        console_show_status(format_text("Compiling: %d %%", percent).text);
        progress->percent_shown = percent;
    }
}

void show_progress_of(struct compile_options *options, struct progress *progress)
{
    progress->percent_shown = -1;
    if (isatty(STDERR_FILENO) && clock_gettime(CLOCK_MONOTONIC, &progress->started) == 0) {
        options->progress = show_progress;
        options->context = progress;
    }
}

void print_problems(const struct problems *problems)
{
    for (size_t i = 0; i < problems->list.count; i++) {
        fprintf(stderr, "%s\n", problems->list.items[i].message);
    }
    size_t total = problems->errors + problems->warnings;
    if (total > problems->list.count) {
        fprintf(stderr, "more problems are not shown; fix these first\n");
    } else if (total > 1) {
        fprintf(stderr, "%zu error%s, %zu warning%s\n", problems->errors, plural(problems->errors),
                problems->warnings, plural(problems->warnings));
    }
}

static void print_message(void *context, const char *message)
{
    (void)context;
    fprintf(stderr, "%s\n", message);
}

const struct log_sink stderr_log = {print_message, NULL};

struct show *load_show(const char *path)
{
    struct problems problems = {0};
    struct show *show = show_file_load(path, &problems);
    problems_sort(&problems);
    print_problems(&problems);
    problems_free(&problems);
    return show;
}

enum exit_status open_input(const struct arguments *arguments, bool accepts_rig,
                            enum compile_extent extent, struct playable *playable)
{
    *playable = (struct playable){0};
    struct compile_options options;
    enum exit_status status = read_compile_options(arguments, &options);
    if (status != EXIT_DONE) {
        return status;
    }
    options.extent = extent;
    struct progress progress;
    show_progress_of(&options, &progress);
    struct problems problems = {0};
    bool opened = playable_open(playable, arguments->operands[0], &options, &problems);
    console_show_status(NULL);
    print_problems(&problems);
    problems_free(&problems);
    if (opened && !playable->show->node && !accepts_rig) {
        fprintf(stderr, "%s: this is a rig file; give a show that uses it\n",
                arguments->operands[0]);
        playable_free(playable);
        opened = false;
    }
    return opened ? EXIT_DONE : EXIT_FAILED;
}

enum exit_status open_rig(const struct arguments *arguments, struct playable *playable)
{
    struct problems problems = {0};
    bool opened = playable_open(playable, arguments->operands[0], NULL, &problems);
    print_problems(&problems);
    problems_free(&problems);
    return opened ? EXIT_DONE : EXIT_FAILED;
}

enum exit_status open_library(const struct arguments *arguments, enum compile_extent extent,
                              struct show_library *library)
{
    *library = (struct show_library){0};
    struct compile_options options;
    struct problems problems = {0};
    enum exit_status status = read_compile_options(arguments, &options);
    options.extent = extent;
    if (status == EXIT_DONE && !(show_library_open(library, arguments->operands[0], &problems) &&
                                 show_library_compile(library, &options, &problems))) {
        status = EXIT_FAILED;
    }
    print_problems(&problems);
    problems_free(&problems);
    return status;
}
