/* Lights against sound, on an injected clock and a sound card with a crystal of its own. */
#include "engine/playback/audio_sync.h"

#include "base/random.h"
#include "tests/support/shows.h"
#include "tests/support/staged_bus.h"
#include "tests/support/test.h"
#include "tests/support/tracks.h"

enum { KEPT_CHUNKS = 32, JITTER_US = 3000 };

struct rehearsal {
    struct playable show;
    struct staged_bus bus;
    struct short_string path;
    struct music *music;
    struct audio_sync lead;

    double chunk_us; /* by the computer's clock */
    int64_t speaker_delay_us;
    int64_t pulls, next_pull_us, next_turn_us, next_step_us;
    bool is_starved, is_unplugged;
    uint64_t seed;
    struct stereo chunks[KEPT_CHUNKS][CHUNK_SAMPLES];

    double worst_ms; /* of a frame's start against the sound of its time */
    size_t compared;
    int64_t steps_back;
};

static struct rehearsal *rehearse(struct short_string path, const char *seconds, double card_error,
                                  int64_t speaker_delay_us)
{
    struct rehearsal *own = calloc(1, sizeof *own);
    require(own);
    own->show = compile_text(
        format_text("{'cuelight': 1, 'fps': 60, 'duration': %s, " PCA9551_RIG("") "}", seconds)
            .text,
        ALL_TACTICS);
    staged_bus_open(&own->bus, &own->show, 0, 0);
    struct error error;
    own->path = path;
    own->music = music_open(own->path.text, &error);
    require(own->music);
    own->lead = audio_sync_of(own->music, speaker_delay_us);
    own->chunk_us = CHUNK_SAMPLES * 1e6 / music_rate(own->music) / (1 + card_error);
    own->speaker_delay_us = speaker_delay_us;
    own->bus.now_us = own->bus.playhead.clock_us = 0;
    return own;
}

static void finish(struct rehearsal *own)
{
    music_close(own->music);
    staged_bus_close(&own->bus);
    playable_free(&own->show);
    free(own);
}

static struct stereo heard_at(const struct rehearsal *own, int64_t time_us)
{
    double chunks = (double)(time_us - own->speaker_delay_us) / own->chunk_us - QUEUED_CHUNKS;
    size_t sample = (size_t)(fmax(0, chunks) * CHUNK_SAMPLES);
    return chunks < 0 ? (struct stereo){0, 0}
                      : own->chunks[sample / CHUNK_SAMPLES % KEPT_CHUNKS][sample % CHUNK_SAMPLES];
}

static void call_back(struct rehearsal *own)
{
    while (!own->is_starved && music_feed(own->music)) {
    }
    struct stereo *chunk = own->chunks[own->pulls++ % KEPT_CHUNKS];
    memset(chunk, 0, sizeof own->chunks[0]);
    if (!own->is_unplugged) {
        music_pull(own->music, chunk, own->bus.now_us);
    }
    own->next_pull_us =
        llround((double)own->pulls * own->chunk_us + random_unit(&own->seed) * JITTER_US);
}

static void step_lights(struct rehearsal *own)
{
    struct error error;
    int64_t before = own->bus.player.shown;
    struct stereo heard = heard_at(own, own->bus.now_us);
    require(bus_player_step(&own->bus.player, &own->bus.playhead, &own->next_step_us, &error));
    int64_t frame = own->bus.player.shown;
    own->steps_back += frame < before;
    if (frame == before + 1 && frame > 1 && heard.left > 0) {
        double lap_s = (double)own->bus.playhead.duration_us / 1e6;
        own->worst_ms =
            fmax(own->worst_ms,
                 1000 * fabs(remainder(time_in_sample(heard) - (double)frame / 60, lap_s)));
        own->compared++;
    }
}

static void run(struct rehearsal *own, double seconds)
{
    int64_t *now_us = &own->bus.now_us;
    own->worst_ms = 0;
    own->compared = 0;
    for (int64_t end_us = *now_us + llround(seconds * 1e6); *now_us < end_us;) {
        if (*now_us >= own->next_pull_us) {
            call_back(own);
        } else if (*now_us >= own->next_turn_us) {
            audio_sync_tick(&own->lead, &own->bus.playhead, *now_us);
            own->next_turn_us = *now_us + AUDIO_SYNC_INTERVAL_US;
            own->next_step_us = *now_us;
        } else if (*now_us >= own->next_step_us) {
            step_lights(own);
        } else {
            *now_us = MIN(own->next_pull_us, MIN(own->next_turn_us, own->next_step_us));
        }
    }
}

static void expect_in_step(struct rehearsal *own, double seconds)
{
    run(own, seconds);
    require_that(own->worst_ms < 5 && (double)own->compared > 40 * seconds,
                 "off by %.1f ms in %zu frames", own->worst_ms, own->compared);
}

/* As a user's action does it: on the playhead as it is now. */
static struct playhead *playhead_now(struct rehearsal *own)
{
    playhead_advance(&own->bus.playhead, own->bus.now_us);
    own->next_turn_us = own->bus.now_us;
    return &own->bus.playhead;
}

TEST(at_60_fps_the_lights_are_within_5_ms_for_an_hour_on_a_fast_or_slow_card)
{
    struct short_string hour = track_of_times("hour.wav", 4000, 3605);
    for (int sign = -1; sign <= 1; sign += 2) {
        struct rehearsal *own = rehearse(hour, "3605", sign * 200e-6, 0);
        run(own, 2);
        expect_in_step(own, 3600);
        require(own->steps_back == 0 && own->bus.player.shown > 3600 * 60);
        finish(own);
    }
}

TEST(the_lights_wait_for_a_late_speaker_and_follow_a_card_that_is_far_off)
{
    struct rehearsal *own = rehearse(track_of_times("a.wav", 44100, 30), "30", 0, 250000);
    run(own, 0.25);
    assert_int_equal(own->bus.player.shown, 0);
    expect_in_step(own, 5);
    finish(own);
    own = rehearse(track_of_times("a.wav", 44100, 30), "30", -0.13, 0);
    run(own, 6);
    expect_in_step(own, 5);
    finish(own);
}

TEST(they_stay_together_through_pause_and_seek)
{
    struct rehearsal *own = rehearse(track_of_times("a.wav", 44100, 30), "30", 200e-6, 0);
    expect_in_step(own, 3);
    playhead_toggle(playhead_now(own));
    int64_t paused_at = own->bus.player.shown;
    run(own, 2);
    require(own->bus.player.shown <= paused_at + 1 && heard_at(own, own->bus.now_us).left == 0);
    playhead_toggle(playhead_now(own));
    expect_in_step(own, 2);
    require(own->steps_back == 0);
    for (int64_t second = 20; second > 0; second -= 7) {
        playhead_seek(playhead_now(own), second * 1000000);
        expect_in_step(own, 2);
        assert_near(own->bus.player.shown, 60 * (second + 2), 8);
    }
    finish(own);
}

TEST(a_loop_does_not_drift_and_its_sound_has_no_gap)
{
    struct rehearsal *own = rehearse(track_of_times("a.wav", 44100, 3), "1.23457", -200e-6, 0);
    own->bus.playhead.looping = true;
    expect_in_step(own, 600);
    assert_near(own->steps_back, 600 / 1.23457, 1);
    for (int chunk = 0; chunk < 200; chunk++) {
        run(own, own->chunk_us / 1e6);
        for (int i = 0; i < CHUNK_SAMPLES; i++) {
            require(own->chunks[(own->pulls - 1) % KEPT_CHUNKS][i].left > 0);
        }
    }
    playhead_now(own)->looping = false;
    run(own, 3);
    require(own->bus.player.stats.ended && heard_at(own, own->bus.now_us).left == 0);
    finish(own);
}

TEST(the_lights_wait_out_an_underrun_and_never_go_back)
{
    struct rehearsal *own = rehearse(track_of_times("a.wav", 44100, 30), "30", 0, 0);
    run(own, 2);
    own->is_starved = true;
    run(own, 2);
    int64_t stalled_at = own->bus.player.shown;
    run(own, 1);
    require(own->bus.player.shown == stalled_at && stalled_at < 4 * 60);
    own->is_starved = false;
    expect_in_step(own, 3);
    require(own->steps_back == 0 && own->bus.player.stats.late_frames == 0);
    finish(own);
}

TEST(the_lights_go_by_the_clock_while_the_card_is_gone)
{
    struct rehearsal *own = rehearse(track_of_times("a.wav", 44100, 30), "30", 0, 0);
    run(own, 2);
    own->is_unplugged = true;
    run(own, 3);
    int64_t before = own->bus.player.shown;
    run(own, 2);
    assert_near(own->bus.player.shown - before, 120, 2);
    own->is_unplugged = false;
    run(own, 0.5);
    expect_in_step(own, 3);
    require(own->steps_back == 0);
    finish(own);
}

RUN_TESTS(CASE(at_60_fps_the_lights_are_within_5_ms_for_an_hour_on_a_fast_or_slow_card),
          CASE(the_lights_wait_for_a_late_speaker_and_follow_a_card_that_is_far_off),
          CASE(they_stay_together_through_pause_and_seek),
          CASE(a_loop_does_not_drift_and_its_sound_has_no_gap),
          CASE(the_lights_wait_out_an_underrun_and_never_go_back),
          CASE(the_lights_go_by_the_clock_while_the_card_is_gone))
