/*
 * Runs commands with each allocation and each write failing in turn. A command must then fail with
 * a message and leave its output as it was, or else give the very output of an undisturbed run.
 * Audio that cannot be read is only ever a warning.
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
#include "tests/support/test.h"

#define OLD_OUTPUT "{\"cuelight\": 1, \"rig\": {}}"

enum { MAX_WORDS = 6, WRITE_STEPS = 40 };

static const struct job {
    const char *output; /* or NULL */
    const char *words[MAX_WORDS];
} jobs[] = {
    {"o.cuestream", {"compile", "show.json", "-o", "o.cuestream", "--verify"}},
    {"o.xml", {"convert", "sign.json", "o.xml"}},
    {"o.json", {"convert", "idle.xml", "o.json"}},
    {"o.json", {"convert", "porch.lms", "o.json"}},
    {"o.json", {"convert", "yard.xsq", "o.json"}},
    {"o.json", {"convert", "porch.lms", "o.json", "--rig=rig.json"}},
    {"o.json", {"convert", "frames.fseq", "o.json"}},
    {"o.json", {"convert", "lyrics.xtiming", "o.json"}},
    {"o.fseq", {"convert", "short.json", "o.fseq"}},
    {"o.csv", {"convert", "short.json", "o.csv"}},
    {"o.vcd", {"convert", "short.json", "o.vcd"}},
    {"o.h", {"convert", "short.json", "o.h"}},
    {"o.png", {"render", "short.json", "--size=32x32", "-o", "o.png"}},
    {NULL, {"dump", "short.cuestream", "--explain"}},
    {NULL, {"check", "list.json"}},
    {NULL, {"play", "short.json", "--simulate", "--from=0.09"}},
    {NULL, {"beats", "tone.wav"}},
};

struct outcome {
    enum exit_status status;
    struct error said;
    struct bytes output;
};

static void redirect(FILE *stream, int descriptor)
{
    require(dup2(descriptor, fileno(stream)) >= 0 && close(descriptor) == 0);
    clearerr(stream);
}

/* Messages go into a pipe, where a limit on the size of files does not reach them. */
static enum exit_status run_quietly(const char *const *words, struct error *said)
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
    *said = (struct error){0};
    require(read(messages[0], said->message, sizeof said->message - 1) >= 0);
    close(messages[0]);
    return status;
}

typedef void saboteur(long turn);

static void fail_allocation(long turn)
{
    failing_arm(FAILING_ALLOCATION, turn);
}

static void fail_file_call(long turn)
{
    failing_arm(FAILING_FILE_CALL, turn);
}

static void limit_file_size(long size)
{
    struct rlimit limit;
    require(getrlimit(RLIMIT_FSIZE, &limit) == 0);
    limit.rlim_cur = size < 0 ? limit.rlim_max : (rlim_t)size;
    require(setrlimit(RLIMIT_FSIZE, &limit) == 0);
}

static struct outcome run_job(const struct job *job, saboteur *sabotage, long turn, bool *came)
{
    struct outcome outcome = {0};
    struct short_string output = scratch_write(job->output ? job->output : "unused", OLD_OUTPUT);
    sabotage(turn);
    outcome.status = run_quietly(job->words, &outcome.said);
    *came = failing_disarm();
    limit_file_size(-1);
    outcome.output = scratch_read(output.text);
    return outcome;
}

/* Returns the status. */
static enum exit_status judge(const struct job *job, const struct outcome *sound,
                              saboteur *sabotage, long turn, bool *came)
{
    struct outcome outcome = run_job(job, sabotage, turn, came);
    const struct bytes *own = &outcome.output;
    bool is_right = outcome.status == EXIT_FAILED
                        ? outcome.said.message[0] && strcmp((char *)own->data, OLD_OUTPUT) == 0
                        : outcome.status == EXIT_DONE && own->size == sound->output.size &&
                              memcmp(own->data, sound->output.data, own->size) == 0;
    is_right |= outcome.status == EXIT_DONE && strstr(outcome.said.message, "without audio");
    glob_t left_over;
    is_right &= glob("*.tmp", 0, NULL, &left_over) == GLOB_NOMATCH;
    require_that(is_right, "%s %s, failure %ld: status %d; %s", job->words[0], job->words[1], turn,
                 outcome.status, outcome.said.message);
    bytes_free(&outcome.output);
    return outcome.status;
}

static struct outcome run_undisturbed(const struct job *job)
{
    struct outcome sound = run_job(job, limit_file_size, -1, &(bool){false});
    require_that(sound.status == EXIT_DONE, "%s %s fails", job->words[0], job->words[1]);
    return sound;
}

static void lay_out_inputs(void)
{
    glob_t inputs;
    require(glob(SOURCE_FOLDER "/tests/fixtures/{import,version1}/*", GLOB_BRACE, NULL, &inputs) ==
            0);
    for (size_t i = 0; i < inputs.gl_pathc; i++) {
        scratch_copy(inputs.gl_pathv[i]);
    }
    globfree(&inputs);
    scratch_copy(SOURCE_FOLDER "/shows/sign.json");
    scratch_write(
        "short.json",
        "{'cuelight': 1, /* noted */ 'rig': {'buses': [{'name': 'm', 'type': 'i2c', "
        "'clock': 400000}], 'devices': [{'name': 'd', 'chip': 'pca9955', 'bus': 'm', "
        "'address': 96}], 'fixtures': [{'name': 'a', 'device': 'd'}]}, 'tracks': [{'target': "
        "'a', 'cues': [{'type': 'set', 'at': 0, 'for': 0.1, 'color': 1}]}]}");
    scratch_write("list.json", "{'cuelight': 1, 'shows': ['short.json'], 'folder': 'none'}");
    require(chdir(scratch_path("").text) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    assert_int_equal(
        run_quietly((const char *const[]){"compile", "short.json", NULL}, &(struct error){""}),
        EXIT_DONE);
}

static void fail_each_call(const struct job *job, saboteur *sabotage)
{
    struct outcome sound = run_undisturbed(job);
    long failures = 0;
    bool came = true;
    for (long turn = 0; came; turn++) {
        failures += judge(job, &sound, sabotage, turn, &came) == EXIT_FAILED;
    }
    print_message("%s %s: %ld failures\n", job->words[0], job->words[1], failures);
    require(failures > 0);
    bytes_free(&sound.output);
}

TEST(each_allocation_may_fail)
{
    lay_out_inputs();
    for (size_t i = 0; i < COUNT_OF(jobs); i++) {
        fail_each_call(&jobs[i], fail_allocation);
    }
}

TEST(each_open_flush_sync_and_rename_may_fail)
{
    lay_out_inputs();
    for (const struct job *job = jobs; job->output; job++) {
        fail_each_call(job, fail_file_call);
    }
}

TEST(the_disk_may_fill_at_any_point)
{
    lay_out_inputs();
    for (const struct job *job = jobs; job->output; job++) {
        struct outcome sound = run_undisturbed(job);
        for (long step = 0; step <= WRITE_STEPS; step++) {
            long size = ((long)sound.output.size - 1) * step / WRITE_STEPS;
            assert_int_equal(judge(job, &sound, limit_file_size, size, &(bool){false}),
                             EXIT_FAILED);
        }
        bytes_free(&sound.output);
    }
}

RUN_TESTS(CASE(each_allocation_may_fail), CASE(each_open_flush_sync_and_rename_may_fail),
          CASE(the_disk_may_fill_at_any_point))
