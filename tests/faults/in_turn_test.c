/*
 * Runs commands with each allocation and each write failing in turn. A command must either fail
 * with a message and leave its output file unchanged, or produce exactly the output of a normal
 * run. The exception is unreadable audio, which is only a warning.
 */
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#include "cli/command_table.h"
#include "tests/faults/failing.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define OLD_OUTPUT "{\"cuelight\": 1, \"rig\": {}}"

enum { MAX_WORDS = 7, WRITE_STEPS = 40 };

static const struct job {
    const char *output; /* or NULL */
    const char *words[MAX_WORDS];
} jobs[] = {
    {"o.cuestream",
     {"compile", "show.json", "-o", "o.cuestream", "--verify", "--without=roll-over"}},
    {"o.cuestream", {"compile", "short.json", "-o", "o.cuestream"}},
    {"o.xml", {"convert", "sign.json", "o.xml"}},
    {"o.json", {"convert", "idle.xml", "o.json"}},
    {"o.json", {"convert", "porch.lms", "o.json"}},
    {"o.json", {"convert", "yard.xsq", "o.json"}},
    {"o.json", {"convert", "porch.lms", "o.json", "--rig=rig.json"}},
    {"o.json", {"convert", "frames.fseq", "o.json"}},
    {"o.json", {"convert", "lyrics.xtiming", "o.json"}},
    {"o.json", {"convert", "waltz.mid", "o.json"}},
    {"o.fseq", {"convert", "short.json", "o.fseq", "--plain"}},
    {"o.csv", {"convert", "short.json", "o.csv", "--plain"}},
    {"o.vcd", {"convert", "short.json", "o.vcd", "--plain"}},
    {"o.h", {"convert", "short.json", "o.h", "--plain"}},
    {"o.png", {"render", "short.json", "--size=32x32", "-o", "o.png"}},
    {"o.xml", {"convert", "pictures.json", "o.xml"}},
    {NULL, {"dump", "short.cuestream", "--explain"}},
    {NULL, {"check", "list.json"}},
    {NULL, {"play", "short.json", "--simulate", "--from=0.09", "--plain"}},
    {NULL, {"check", "shared.json", "--fit", "--plain"}},
    {NULL, {"probe", "shared.json", "--simulate"}},
    {NULL, {"beats", "tone.wav"}},
    {"o.json", {"draft", "tone.wav", "--rig=short.json", "-o", "o.json"}},
};

struct outcome {
    enum exit_status status;
    char printed[MAX_MESSAGE_SIZE]; /* standard error */
    struct bytes output;
};

static void redirect(FILE *stream, int descriptor)
{
    require(dup2(descriptor, fileno(stream)) >= 0 && close(descriptor) == 0);
    clearerr(stream);
}

/* Captures messages through a pipe, which the file size limit does not affect. */
static enum exit_status run_quietly(const char *const *words, char printed[MAX_MESSAGE_SIZE])
{
    const struct command *command = NULL;
    for (size_t i = 0; !command; i++) {
        command = strcmp(command_at(i)->name, words[0]) == 0 ? command_at(i) : NULL;
    }
    int saved[] = {dup(STDOUT_FILENO), dup(STDERR_FILENO)};
    int messages[2];
    require(fflush_unlocked(stdout) == 0 && pipe2(messages, O_NONBLOCK) == 0);
    redirect(stdout, open("/dev/null", O_WRONLY));
    redirect(stderr, messages[1]);
    enum exit_status status = command_run(command, (char **)words + 1);
    fflush_unlocked(stdout);
    redirect(stdout, saved[0]);
    redirect(stderr, saved[1]);
    memset(printed, 0, MAX_MESSAGE_SIZE);
    require(read(messages[0], printed, MAX_MESSAGE_SIZE - 1) >= 0);
    close(messages[0]);
    return status;
}

typedef void fault_injector(long position);

static void fail_allocation(long position)
{
    failing_arm(FAILING_ALLOCATION, position);
}

static void fail_file_call(long position)
{
    failing_arm(FAILING_FILE_CALL, position);
}

static void limit_file_size(long size)
{
    struct rlimit limit;
    require(getrlimit(RLIMIT_FSIZE, &limit) == 0);
    limit.rlim_cur = size < 0 ? limit.rlim_max : (rlim_t)size;
    require(setrlimit(RLIMIT_FSIZE, &limit) == 0);
}

static struct outcome run_job(const struct job *job, fault_injector *inject, long position,
                              bool *triggered)
{
    struct outcome outcome = {0};
    struct short_string output = scratch_write(job->output ? job->output : "unused", OLD_OUTPUT);
    inject(position);
    outcome.status = run_quietly(job->words, outcome.printed);
    *triggered = failing_disarm();
    limit_file_size(-1);
    outcome.output = scratch_read(output.text);
    return outcome;
}

/* Runs a job with one injected fault, checks the outcome, and returns the exit status. */
static enum exit_status run_and_check(const struct job *job, const struct outcome *expected,
                                      fault_injector *inject, long position, bool *triggered)
{
    struct outcome outcome = run_job(job, inject, position, triggered);
    const struct bytes *actual = &outcome.output;
    bool is_correct = outcome.status == EXIT_FAILED
                          ? outcome.printed[0] && strcmp((char *)actual->data, OLD_OUTPUT) == 0
                          : outcome.status == EXIT_DONE && actual->size == expected->output.size &&
                                memcmp(actual->data, expected->output.data, actual->size) == 0;
    is_correct |= outcome.status == EXIT_DONE && strstr(outcome.printed, "without audio");
    glob_t left_over;
    is_correct &= glob("*.tmp", 0, NULL, &left_over) == GLOB_NOMATCH;
    require_that(is_correct, "%s %s, failure %ld: status %d; %s", job->words[0], job->words[1],
                 position, outcome.status, outcome.printed);
    bytes_free(&outcome.output);
    return outcome.status;
}

static struct outcome run_without_faults(const struct job *job)
{
    struct outcome expected = run_job(job, limit_file_size, -1, &(bool){false});
    require_that(expected.status == EXIT_DONE, "%s %s fails", job->words[0], job->words[1]);
    return expected;
}

static void create_inputs(void)
{
    glob_t inputs;
    require(glob(SOURCE_FOLDER "/tests/fixtures/{import,version1}/*", GLOB_BRACE, NULL, &inputs) ==
            0);
    for (size_t i = 0; i < inputs.gl_pathc; i++) {
        scratch_copy(inputs.gl_pathv[i]);
    }
    globfree(&inputs);
    scratch_copy(SOURCE_FOLDER "/shows/sign.json");
    scratch_copy(SOURCE_FOLDER "/tests/fuzz/seeds/midi/waltz.mid");
    scratch_write(
        "short.json",
        "{'cuelight': 1, /* noted */ 'rig': {'buses': [{'name': 'm', 'type': 'i2c', "
        "'clock': 400000}], 'devices': [{'name': 'd', 'chip': 'pca9955', 'bus': 'm', "
        "'address': 96}], 'fixtures': [{'name': 'a', 'device': 'd'}]}, 'tracks': [{'target': "
        "'a', 'cues': [{'type': 'set', 'at': 0, 'for': 0.1, 'color': 1}]}]}");
    scratch_write(
        "shared.json",
        "{'cuelight': 1, 'fps': 1000, 'rig': {'buses': [{'name': 'm', 'type': 'i2c', 'wire': 'w', "
        "'clock': 100000}, {'name': 'n', 'type': 'i2c', 'wire': 'w', 'clock': 100000}], "
        "'devices': [{'name': 'd', 'chip': 'pca9685', 'bus': 'm', 'address': 64}, {'name': 'e', "
        "'chip': 'pca9685', 'bus': 'n', 'address': 64}], 'fixtures': [{'name': 'a', 'count': 4, "
        "'devices': ['d', 'e'], 'channel': 14}], 'power': {'supply_volts': 5, 'led_volts': 3, "
        "'limit_ma': 20, 'dim_to_limit': true}}, 'tracks': [{'target': 'a', 'cues': [{'type': "
        "'blink', 'at': 0, 'for': 0.01, 'period': 0.002, 'color': 1}]}]}");
    scratch_copy(SOURCE_FOLDER "/tests/fuzz/seeds/picture/disposal.gif");
    scratch_write("pictures.json",
                  "{'cuelight': 1, " PCA9955_RIG(
                      "{'name': 'a', 'device': 'chip'}") ", 'tracks': [{'target': 'a', 'cues': ["
                                                         "{'type': 'image', 'at': 0, 'for': 1, "
                                                         "'file': 'disposal.gif'}, {'type': "
                                                         "'text', 'at': 0, 'for': 1, 'text': 'A', "
                                                         "'curves': [{'field': 'x', 'keys': "
                                                         "[{'at': 0, 'value': -1}]}]}]}]}");
    scratch_write("list.json", "{'cuelight': 1, 'shows': ['short.json'], 'folder': 'none'}");
    require(chdir(scratch_path("").text) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    assert_int_equal(run_quietly((const char *const[]){"compile", "short.json", NULL},
                                 (char[MAX_MESSAGE_SIZE]){0}),
                     EXIT_DONE);
}

static void fail_each_call(const struct job *job, fault_injector *inject)
{
    struct outcome expected = run_without_faults(job);
    long failures = 0;
    bool triggered = true;
    for (long position = 0; triggered; position++) {
        failures += run_and_check(job, &expected, inject, position, &triggered) == EXIT_FAILED;
    }
    print_message("%s %s: %ld failures\n", job->words[0], job->words[1], failures);
    require(failures > 0);
    bytes_free(&expected.output);
}

TEST(each_allocation_may_fail)
{
    create_inputs();
    for (size_t i = 0; i < COUNT_OF(jobs); i++) {
        fail_each_call(&jobs[i], fail_allocation);
    }
}

TEST(each_open_flush_sync_and_rename_may_fail)
{
    create_inputs();
    for (const struct job *job = jobs; job->output; job++) {
        fail_each_call(job, fail_file_call);
    }
}

TEST(the_disk_may_fill_at_any_point)
{
    create_inputs();
    for (const struct job *job = jobs; job->output; job++) {
        struct outcome expected = run_without_faults(job);
        for (long step = 0; step <= WRITE_STEPS; step++) {
            long size = ((long)expected.output.size - 1) * step / WRITE_STEPS;
            assert_int_equal(run_and_check(job, &expected, limit_file_size, size, &(bool){false}),
                             EXIT_FAILED);
        }
        bytes_free(&expected.output);
    }
}

RUN_TESTS(CASE(each_allocation_may_fail), CASE(each_open_flush_sync_and_rename_may_fail),
          CASE(the_disk_may_fill_at_any_point))
