/* Tests libcuelight through its public header only. */
#include <cuelight.h>
#include <pthread.h>
#include <signal.h>
#include <unistd.h>

#include "tests/emulator/emulator.h"
#include "tests/emulator/rigs.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define SHORT_SHOW SHOW_OF(I2C_BUS(""), I2C_DEVICES, I2C_FIXTURES, HOLD("a", "red", "0.1"))

static struct error last_report;

static void record_message(void *context, const char *message)
{
    error_set(context, "%s", message);
}

static struct cuelight *load(const char *name, const char *text)
{
    return cuelight_load(scratch_write(name, text).text, record_message, &last_report);
}

static void wait_until_finished(struct cuelight *light)
{
    for (int tries = 0; cuelight_is_playing(light); tries++) {
        require(tries < 6000);
        usleep(10000);
    }
}

TEST(triggers_start_and_end_shows_and_it_can_play_again)
{
    scratch_write("short.json", SHORT_SHOW);
    scratch_write("long.json", STILL_I2C_SHOW(""));
    struct cuelight *light = load("list.json", "{'cuelight': 1, 'shows': ['short.json']}");
    require(light && !cuelight_is_playing(light));
    for (int round = 0; round < 2; round++) {
        require(cuelight_play(light, CUELIGHT_SIMULATE | CUELIGHT_MUTE));
        wait_until_finished(light);
        require(cuelight_trigger(light, "play long\n") && cuelight_is_playing(light));
        require(cuelight_trigger(light, "seek 2:59.9"));
        wait_until_finished(light);
        require(cuelight_trigger(light, "play long") && cuelight_stop(light));
        require(!cuelight_is_playing(light) && cuelight_stop(light));
    }
    cuelight_free(light);
}

static void expect_refusal(bool was_done, const char *words)
{
    require(!was_done);
    assert_contains(last_report.message, words);
}

TEST(each_refusal_is_reported)
{
    expect_refusal(load("bad.json", "{'cuelight': 1,\n'rig': {}, 'fps': 0}"), "bad.json:2: fps:");
    assert_null(cuelight_load(scratch_path("bad.json").text, NULL, NULL));

    struct cuelight *light = load("empty.json", "{'cuelight': 1, 'rig': {}}");
    expect_refusal(cuelight_compile(light), "nothing to play");
    expect_refusal(cuelight_play(light, 0), "load again");
    cuelight_free(light);

    light = load("short.json", SHORT_SHOW);
    expect_refusal(cuelight_trigger(light, "stop"), "call cuelight_play first");
    expect_refusal(cuelight_play(light, 1U << 20), "an unknown flag");
    expect_refusal(cuelight_play(light, 0), "i2c-1");
    require(cuelight_play(light, CUELIGHT_SIMULATE));
    expect_refusal(cuelight_play(light, CUELIGHT_SIMULATE), "already playing");
    expect_refusal(cuelight_trigger(light, "play shotr"), "did you mean \"short\"");
    expect_refusal(cuelight_trigger(light, "stop\nplay"), "more than one trigger");
    cuelight_free(light);
}

static void *set_pixels_often(void *light)
{
    static const unsigned char rgb[] = {1, 2, 3, 4, 5, 6};
    for (size_t i = 0; i < 2000; i++) {
        cuelight_set_pixels(light, i % 2 ? "a" : "b", i % 4, 2, rgb, 1);
        cuelight_get_status(light, &(struct cuelight_status){0}, sizeof(struct cuelight_status));
    }
    return NULL;
}

static struct cuelight_status await_layers(struct cuelight *light, size_t count, bool is_paused)
{
    struct cuelight_status status;
    for (int tries = 0; cuelight_get_status(light, &status, sizeof status) &&
                        (status.layer_count != count || status.is_paused != is_paused);
         tries++) {
        require(tries < 6000);
        usleep(10000);
    }
    return status;
}

TEST(any_thread_sets_pixels_and_reads_the_status)
{
    struct cuelight *light = load("long.json", STILL_I2C_SHOW(""));
    const unsigned char rgb[18] = {0};
    pthread_t other;
    require(light && cuelight_play(light, CUELIGHT_SIMULATE));
    expect_refusal(cuelight_set_pixels(light, "a", 4, 2, rgb, 1), "\"a\" has 5 pixels");
    expect_refusal(cuelight_set_pixels(light, "coins", 0, 1, rgb, 1), "did you mean \"coin\"");
    require(pthread_create(&other, NULL, set_pixels_often, light) == 0);
    require(cuelight_trigger(light, "pause") && cuelight_trigger(light, "seek 12") &&
            cuelight_trigger(light, "volume 25%") && cuelight_trigger(light, "set coin 1"));
    struct cuelight_status status = await_layers(light, 3, true);
    assert_string_equal(status.show, "long");
    require(status.time_s == 12 && status.duration_s == 180 && status.brightness == 1 &&
            status.volume == 0.25 && status.missing_chips == 0);
    require(cuelight_stop(light) && pthread_join(other, NULL) == 0);
    require(!cuelight_get_status(light, &status, sizeof status) && !status.show);
    cuelight_free(light);
}

/* Acts as a game that changes its directory, and exits on a signal without calling cuelight_stop.
 */
static int play_and_exit_without_stopping(void)
{
    static struct cuelight *light;
    sigset_t awaited;
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGTERM);
    light = cuelight_load("show.json", NULL, NULL);
    return !(light && sigprocmask(SIG_BLOCK, &awaited, NULL) == 0 && chdir("/") == 0 &&
             cuelight_play(light, 0) &&
             cuelight_set_pixels(light, "a", 1, 1, (const unsigned char[]){0, 0, 204}, 1) &&
             sigwait(&awaited, &(int){0}) == 0);
}

TEST(the_lights_go_dark_when_the_program_ends)
{
    const char *const programs[][3] = {{"/proc/self/exe", "walk-away"}, {EXAMPLE, "show.json"}};
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        emulator_start(STILL_I2C_SHOW(""));
        struct process game = emulated_start(programs[i]);
        AWAIT(SHOWS_STILL_PAIR() && COIN_BLINKS() && board_shows(0, 5, i == 0 ? 0.8 : 0.6))
        emulated_finish(&game, SIGTERM);
        require_that(game.status == 0 && board_is_dark(), "status %d: %s", game.status, game.err);
        process_free(&game);
        emulator_stop();
    }
}

int main(int count, char **words __attribute__((unused)))
{
    const struct CMUnitTest tests[] = {CASE(triggers_start_and_end_shows_and_it_can_play_again),
                                       CASE(each_refusal_is_reported),
                                       CASE(any_thread_sets_pixels_and_reads_the_status),
                                       CASE(the_lights_go_dark_when_the_program_ends)};
    return count > 1 ? play_and_exit_without_stopping() : cmocka_run_group_tests(tests, NULL, NULL);
}
