/* Tests light and audio sync, with a fake clock and a simulated sound card whose clock drifts. */
#include "engine/playback/soundtrack.h"

#include "base/random.h"
#include "tests/support/playlists.h"
#include "tests/support/shows.h"
#include "tests/support/staged_bus.h"
#include "tests/support/test.h"
#include "tests/support/tracks.h"

enum { KEPT_CHUNKS = 32, JITTER_US = 3000 };

struct simulation {
    struct playable show;
    struct staged_bus bus;
    struct sound_mixer *mixer;
    struct soundtrack *soundtrack;

    double chunk_us; /* measured on the system clock */
    int64_t speaker_delay_us;
    int64_t pulls, next_pull_us, next_tick_us, next_step_us;
    bool is_starved, is_stalled;
    uint64_t seed;
    struct stereo chunks[KEPT_CHUNKS][CHUNK_SAMPLES];

    double worst_ms; /* the largest offset between a frame and its audio */
    size_t compared;
    int64_t steps_back;
};

static struct simulation *simulation_new(struct short_string path, const char *seconds,
                                         double card_error, int64_t speaker_delay_us)
{
    struct simulation *sim = calloc(1, sizeof *sim);
    require(sim);
    sim->show = compile_text(
        format_text("{'cuelight': 1, 'fps': 60, 'duration': %s, " PCA9551_RIG("") "}", seconds)
            .text,
        ALL_TACTICS);
    staged_bus_open(&sim->bus, &sim->show, 0, 0);
    struct error error;
    struct decoder *decoder = decoder_open(path.text, &error);
    require(decoder && (sim->mixer = sound_mixer_new(decoder_rate(decoder))));
    sim->chunk_us = CHUNK_SAMPLES * 1e6 / decoder_rate(decoder) / (1 + card_error);
    decoder_close(decoder);
    sound_mixer_set_card(sim->mixer, CARD_OPENING, 0);
    sound_mixer_set_card(sim->mixer, CARD_OPEN, 0);
    struct sound_settings settings = {.path = path.text, .delay_us = speaker_delay_us};
    sim->soundtrack =
        soundtrack_open(&settings, &(struct sound_choice){.mixer = sim->mixer}, &ignored_log);
    require(sim->soundtrack);
    soundtrack_set_music(sim->soundtrack, &settings);
    sim->speaker_delay_us = speaker_delay_us;
    sim->bus.now_us = sim->bus.playhead.clock_us = 0;
    return sim;
}

static void finish(struct simulation *sim)
{
    soundtrack_close(sim->soundtrack);
    sound_mixer_free(sim->mixer);
    staged_bus_close(&sim->bus);
    playable_free(&sim->show);
    free(sim);
}

static struct stereo heard_at(const struct simulation *sim, int64_t time_us)
{
    double chunks = (double)(time_us - sim->speaker_delay_us) / sim->chunk_us - QUEUED_CHUNKS;
    size_t sample = (size_t)(fmax(0, chunks) * CHUNK_SAMPLES);
    return chunks < 0 ? (struct stereo){0, 0}
                      : sim->chunks[sample / CHUNK_SAMPLES % KEPT_CHUNKS][sample % CHUNK_SAMPLES];
}

static void run_audio_callback(struct simulation *sim)
{
    while (!sim->is_starved && sound_mixer_feed(sim->mixer)) {
    }
    struct stereo *chunk = sim->chunks[sim->pulls++ % KEPT_CHUNKS];
    memset(chunk, 0, sizeof sim->chunks[0]);
    if (!sim->is_stalled) {
        sound_mixer_pull(sim->mixer, chunk, sim->bus.now_us);
    }
    sim->next_pull_us =
        llround((double)sim->pulls * sim->chunk_us + random_unit(&sim->seed) * JITTER_US);
}

static void step_lights(struct simulation *sim)
{
    struct error error;
    int64_t before = sim->bus.player.shown;
    struct stereo heard = heard_at(sim, sim->bus.now_us);
    require(bus_player_step(&sim->bus.player, &sim->bus.playhead, &sim->next_step_us, &error));
    int64_t frame = sim->bus.player.shown;
    sim->steps_back += frame < before;
    if (frame == before + 1 && frame > 1 && heard.left > 0) {
        double lap_s = (double)sim->bus.playhead.duration_us / 1e6;
        sim->worst_ms =
            fmax(sim->worst_ms,
                 1000 * fabs(remainder(time_in_sample(heard) - (double)frame / 60, lap_s)));
        sim->compared++;
    }
}

static void run(struct simulation *sim, double seconds)
{
    int64_t *now_us = &sim->bus.now_us;
    sim->worst_ms = 0;
    sim->compared = 0;
    for (int64_t end_us = *now_us + llround(seconds * 1e6); *now_us < end_us;) {
        if (*now_us >= sim->next_pull_us) {
            run_audio_callback(sim);
        } else if (*now_us >= sim->next_tick_us) {
            struct playhead *playhead = &sim->bus.playhead;
            struct play_range range = {0, playhead->duration_us, playhead->looping};
            soundtrack_tick(sim->soundtrack, playhead, range, (struct next_music){0}, *now_us);
            sim->next_tick_us = *now_us + AUDIO_SYNC_INTERVAL_US;
            sim->next_step_us = *now_us;
        } else if (*now_us >= sim->next_step_us) {
            step_lights(sim);
        } else {
            *now_us = MIN(sim->next_pull_us, MIN(sim->next_tick_us, sim->next_step_us));
        }
    }
}

static void expect_in_sync(struct simulation *sim, double seconds)
{
    run(sim, seconds);
    require_that(sim->worst_ms < 5 && (double)sim->compared > 40 * seconds,
                 "off by %.1f ms in %zu frames", sim->worst_ms, sim->compared);
}

/* Returns the playhead advanced to the current time, as a user's action would see it. */
static struct playhead *playhead_now(struct simulation *sim)
{
    playhead_advance(&sim->bus.playhead, sim->bus.now_us);
    sim->next_tick_us = sim->bus.now_us;
    return &sim->bus.playhead;
}

TEST(at_60_fps_the_lights_are_within_5_ms_for_an_hour_on_a_fast_or_slow_card)
{
    struct short_string hour = track_of_times("hour.wav", 4000, 3605);
    for (int sign = -1; sign <= 1; sign += 2) {
        struct simulation *sim = simulation_new(hour, "3605", sign * 200e-6, 0);
        run(sim, 2);
        expect_in_sync(sim, 3600);
        require(sim->steps_back == 0 && sim->bus.player.shown > 3600 * 60);
        finish(sim);
    }
}

TEST(the_lights_allow_for_speaker_latency_and_a_large_rate_error)
{
    struct simulation *sim = simulation_new(track_of_times("a.wav", 44100, 30), "30", 0, 250000);
    run(sim, 0.25);
    assert_int_equal(sim->bus.player.shown, 0);
    expect_in_sync(sim, 5);
    finish(sim);
    sim = simulation_new(track_of_times("a.wav", 44100, 30), "30", -0.13, 0);
    run(sim, 6);
    expect_in_sync(sim, 5);
    finish(sim);
}

TEST(sync_holds_through_pause_and_seek)
{
    struct simulation *sim = simulation_new(track_of_times("a.wav", 44100, 30), "30", 200e-6, 0);
    expect_in_sync(sim, 3);
    playhead_toggle(playhead_now(sim));
    int64_t paused_at = sim->bus.player.shown;
    run(sim, 2);
    require(sim->bus.player.shown <= paused_at + 1 && heard_at(sim, sim->bus.now_us).left == 0);
    playhead_toggle(playhead_now(sim));
    expect_in_sync(sim, 2);
    require(sim->steps_back == 0);
    for (int64_t second = 20; second > 0; second -= 7) {
        playhead_seek(playhead_now(sim), second * 1000000);
        expect_in_sync(sim, 2);
        assert_near(sim->bus.player.shown, 60 * (second + 2), 8);
    }
    finish(sim);
}

TEST(a_loop_does_not_drift_and_its_sound_has_no_gap)
{
    struct simulation *sim =
        simulation_new(track_of_times("a.wav", 44100, 3), "1.23457", -200e-6, 0);
    sim->bus.playhead.looping = true;
    expect_in_sync(sim, 600);
    assert_near(sim->steps_back, 600 / 1.23457, 1);
    for (int chunk = 0; chunk < 200; chunk++) {
        run(sim, sim->chunk_us / 1e6);
        for (int i = 0; i < CHUNK_SAMPLES; i++) {
            require(sim->chunks[(sim->pulls - 1) % KEPT_CHUNKS][i].left > 0);
        }
    }
    playhead_now(sim)->looping = false;
    run(sim, 3);
    require(sim->bus.player.stats.ended && heard_at(sim, sim->bus.now_us).left == 0);
    finish(sim);
}

TEST(the_lights_wait_out_an_underrun_and_never_go_back)
{
    struct simulation *sim = simulation_new(track_of_times("a.wav", 44100, 30), "30", 0, 0);
    run(sim, 2);
    sim->is_starved = true;
    run(sim, 2);
    int64_t stalled_at = sim->bus.player.shown;
    run(sim, 1);
    require(sim->bus.player.shown == stalled_at && stalled_at < 4 * 60);
    sim->is_starved = false;
    expect_in_sync(sim, 3);
    require(sim->steps_back == 0 && sim->bus.player.stats.late_frames == 0);
    finish(sim);
}

TEST(the_lights_do_not_pause_when_the_callbacks_stop)
{
    struct simulation *sim = simulation_new(track_of_times("a.wav", 44100, 30), "30", 0, 0);
    run(sim, 2);
    sim->is_stalled = true;
    int64_t before = sim->bus.player.shown;
    run(sim, 5);
    assert_near(sim->bus.player.shown - before, 300, 2);
    sim->is_stalled = false;
    run(sim, 0.5);
    expect_in_sync(sim, 3);
    require(sim->steps_back == 0);
    finish(sim);
}

RUN_TESTS(CASE(at_60_fps_the_lights_are_within_5_ms_for_an_hour_on_a_fast_or_slow_card),
          CASE(the_lights_allow_for_speaker_latency_and_a_large_rate_error),
          CASE(sync_holds_through_pause_and_seek),
          CASE(a_loop_does_not_drift_and_its_sound_has_no_gap),
          CASE(the_lights_wait_out_an_underrun_and_never_go_back),
          CASE(the_lights_do_not_pause_when_the_callbacks_stop))
