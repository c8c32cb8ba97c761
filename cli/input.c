#include "cli/input.h"

#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "devices/base/file.h"
#include "devices/base/path.h"
#include "formats/document_file.h"

#define QUIET_SECONDS 0.3 /* work that ends sooner shows no progress */

struct progress {
    struct timespec started;
    int percent_shown; /* -1 for none */
};

static void show_progress(void *context, double share_done)
{
    struct progress *progress = context;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    double seconds = (double)(now.tv_sec - progress->started.tv_sec) +
                     (double)(now.tv_nsec - progress->started.tv_nsec) / 1e9;
    int percent = (int)(share_done * 100);
    if (seconds > QUIET_SECONDS && percent != progress->percent_shown) {
        fprintf(stderr, "\rCompiling: %d %%", percent);
        progress->percent_shown = percent;
    }
}

void print_problems(const struct problems *problems)
{
    for (size_t i = 0; i < problems->list.count; i++) {
        fprintf(stderr, "%s\n", problems->list.items[i].message);
    }
    size_t all = problems->errors + problems->warnings;
    if (all > problems->list.count) {
        fprintf(stderr, "and more; mend these first\n");
    } else if (all > 1) {
        fprintf(stderr, "%zu error%s, %zu warning%s\n", problems->errors, plural(problems->errors),
                problems->warnings, plural(problems->warnings));
    }
}

static void print_news(void *context, const char *news)
{
    (void)context;
    fprintf(stderr, "%s\n", news);
}

const struct listener news_printer = {print_news, NULL};

enum exit_status read_sound_options(const struct arguments *arguments, struct sound_choice *choice)
{
    const char *delay = option_value(arguments, "audio-delay");
    struct error error;
    *choice = (struct sound_choice){.mute = option_value(arguments, "mute"),
                                    .output = option_value(arguments, "audio-device"),
                                    .has_delay = delay};
    return !delay || scalar_parse(schema_field(&rig_schema, NULL, "audio_delay_ms"), delay, NULL,
                                  &choice->delay_ms, &error)
               ? EXIT_DONE
               : usage_error(arguments->command, "--audio-delay: %s", error.message);
}

static enum exit_status switch_off(const struct arguments *arguments, const char *name,
                                   unsigned *tactics)
{
    struct phrase all = phrase_of("use one of");
    struct spelling spelling = {.word = name};
    for (enum tactic tactic = 0; tactic < TACTIC_COUNT; tactic++) {
        if (strcasecmp(name, tactic_name(tactic)) == 0) {
            *tactics &= ~(1U << tactic);
            return EXIT_DONE;
        }
        spelling_consider(&spelling, tactic_name(tactic));
        phrase_append(&all, "%s %s", tactic > 0 ? "," : "", tactic_name(tactic));
    }
    return usage_error(arguments->command, "no tactic named \"%s\"%s", name,
                       spelling_hint(&spelling, all.text).text);
}

enum exit_status read_compile_options(const struct arguments *arguments,
                                      struct compile_options *options)
{
    *options =
        (struct compile_options){.tactics = option_value(arguments, "plain") ? 0 : ALL_TACTICS,
                                 .fit = option_value(arguments, "fit")};
    enum exit_status status = EXIT_DONE;
    for (size_t i = 0; status == EXIT_DONE && i < arguments->given_count; i++) {
        if (strcmp(arguments->given[i].name, "without") == 0) {
            status = switch_off(arguments, arguments->given[i].value, &options->tactics);
        }
    }
    return status;
}

enum exit_status open_input(const struct arguments *arguments, bool takes_rig,
                            struct playable *playable)
{
    *playable = (struct playable){0};
    struct compile_options options;
    enum exit_status status = read_compile_options(arguments, &options);
    if (status != EXIT_DONE) {
        return status;
    }
    struct progress progress = {.percent_shown = -1};
    if (isatty(STDERR_FILENO) && clock_gettime(CLOCK_MONOTONIC, &progress.started) == 0) {
        options.progress = show_progress;
        options.context = &progress;
    }
    struct problems problems = {0};
    bool opened = playable_open(playable, arguments->operands[0], &options, &problems);
    fputs(progress.percent_shown >= 0 ? "\r\033[K" : "", stderr);
    print_problems(&problems);
    problems_free(&problems);
    if (opened && !playable->show->node && !takes_rig) {
        fprintf(stderr, "%s: this is a rig on its own; name a show that uses it\n",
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

enum exit_status open_repertoire(const struct arguments *arguments, bool only_rigs,
                                 struct repertoire *repertoire)
{
    *repertoire = (struct repertoire){0};
    struct compile_options options;
    struct problems problems = {0};
    enum exit_status status = read_compile_options(arguments, &options);
    if (status == EXIT_DONE &&
        !(repertoire_open(repertoire, arguments->operands[0], &problems) &&
          (only_rigs || repertoire_compile(repertoire, &options, &problems)))) {
        status = EXIT_FAILED;
    }
    print_problems(&problems);
    problems_free(&problems);
    return status;
}

enum exit_status read_bind_option(const struct arguments *arguments, uint16_t port,
                                  struct sockaddr_in *address)
{
    const char *text = option_value(arguments, "bind");
    struct error error;
    return udp_address_parse(text ? text : "127.0.0.1", port, address, &error)
               ? EXIT_DONE
               : usage_error(arguments->command, "--bind: %s", error.message);
}

enum exit_status read_count_option(const struct arguments *arguments, const char *name, long most,
                                   long *value)
{
    const char *text = option_value(arguments, name);
    char *rest = NULL;
    *value = text ? strtol(text, &rest, 10) : *value;
    return !text || (!*rest && *value >= 1 && *value <= most)
               ? EXIT_DONE
               : usage_error(arguments->command, "--%s takes a number from 1 to %ld", name, most);
}

connector *connector_of(const struct arguments *arguments)
{
    return option_value(arguments, "simulate") ? connect_simulation : connect_hardware;
}

enum exit_status read_device_option(const struct arguments *arguments, const struct rig *rig,
                                    const struct device **device)
{
    struct spelling spelling = {.word = option_value(arguments, "device")};
    for (size_t i = 0; spelling.word && i < rig->devices.count; i++) {
        if (strcmp(rig->devices.items[i].name, spelling.word) == 0) {
            *device = &rig->devices.items[i];
            return EXIT_DONE;
        }
        spelling_consider(&spelling, rig->devices.items[i].name);
    }
    return !spelling.word
               ? EXIT_DONE
               : usage_error(arguments->command, "no device named \"%s\"%s", spelling.word,
                             spelling_hint(&spelling, "use a name from the rig").text);
}

enum exit_status read_time_option(const struct arguments *arguments, const char *name,
                                  const struct show *show, int64_t *time_us)
{
    const char *text = option_value(arguments, name);
    struct error error;
    *time_us = 0;
    if (text && !time_base_position(&show->time_base, text, time_us, &error)) {
        return usage_error(arguments->command, "--%s: %s", name, error.message);
    }
    if (*time_us > show->duration_us) {
        return usage_error(arguments->command, "--%s %s is after the show's end at %s", name, text,
                           phrase_time(show->duration_us).text);
    }
    return EXIT_DONE;
}

bool keep_commented_copy(const char *path, struct error *error)
{
    if (!document_has_comments(path)) {
        return true;
    }
    struct bytes contents = {0};
    struct error copy;
    error_set(&copy, "%s.bak", path);
    bool is_kept = file_read(path, SIZE_MAX / 2, &contents, error) &&
                   file_replace_with(copy.message, &contents, error);
    if (is_kept) {
        fprintf(stderr, "%s: warning: saving drops its comments; they are still in %s\n", path,
                copy.message);
    }
    bytes_free(&contents);
    return is_kept;
}

enum exit_status check_output(const struct arguments *arguments, const struct show *show,
                              const char *path)
{
    bool is_input = show->audio.path && path_same_file(show->audio.path, path);
    for (size_t i = 0; i < show->files.count; i++) {
        is_input |= path_same_file(show->files.items[i], path);
    }
    return is_input ? usage_error(arguments->command,
                                  "%s is read by this command; write to another file", path)
                    : EXIT_DONE;
}
