/* Timing and recovery, on an injected clock. */
#include "base/random.h"
#include "engine/compile/light_check.h"
#include "engine/mix/mixer.h"
#include "tests/emulator/rigs.h"
#include "tests/support/random_show.h"
#include "tests/support/sample_shows.h"
#include "tests/support/shows.h"
#include "tests/support/staged_bus.h"
#include "tests/support/test.h"
#include "tests/support/wire.h"

/* ThreadSanitizer is ten times slower, and a few rounds are enough to exercise the threads. */
#ifdef __SANITIZE_THREAD__
enum { RANDOM_SHOWS = 6, RECOVERY_ROUNDS = 2 };
#else
enum { RANDOM_SHOWS = 30, RECOVERY_ROUNDS = 24 };
#endif

#define FADE(seconds)                                                                              \
    "{'target': 'a', 'cues': [{'type': 'fade', 'at': 0, 'for': " seconds                           \
    ", 'from': '#204060', 'to': 1}]}"

TEST(an_hour_at_60_fps_has_every_frame_at_its_own_time)
{
    struct playable show =
        compile_text("{'cuelight': 1, 'fps': 60, " PCA9955_RIG(
                         "{'name': 'a', 'device': 'chip'}") ", 'tracks': [" FADE("3600") "]}",
                     ALL_TACTICS);
    struct staged_bus bus;
    staged_bus_open(&bus, &show, 0, 0);
    int64_t start_us = bus.playhead.clock_us += MAX_RESPONSE_US;
    for (int64_t frame = 0; frame <= 216000; frame++) {
        int64_t previous_us = bus.stop_us;
        require(staged_bus_send(&bus) == frame);
        require(bus.stop_us == previous_us || bus.stop_us - start_us == frame * 1000000 / 60);
    }
    require(bus.player.stats.ended && bus.player.stats.late_frames == 0 &&
            wire_is_dark(bus.models));
    staged_bus_close(&bus);
    playable_free(&show);
}

TEST(a_late_player_skips_to_the_current_frame)
{
    struct playable show = open_verified(
        sample_write((struct sample){.kind = SAMPLE_INDEPENDENT, .buses = 1, .seconds = 10}).text,
        ALL_TACTICS);
    struct staged_bus bus;
    staged_bus_open(&bus, &show, 0, 0);
    staged_bus_run(&bus, 1000000);
    int64_t busy_us = bus.player.stats.busy_us;
    bus.now_us += 3000000;
    staged_bus_step(&bus, NEVER);
    require(staged_bus_shows(&bus, 200));
    /* Sixteen chips' registers, once, at 9 µs a byte. */
    require(bus.player.stats.busy_us - busy_us <= 16 * 30 * 9);
    assert_int_equal(bus.player.stats.late_frames, 149);
    staged_bus_close(&bus);
    playable_free(&show);
}

TEST(an_interrupted_queue_does_not_wait_for_a_frame)
{
    struct error error;
    struct encoded_frame frame;
    bool is_next;
    struct frame_queue *queue = frame_queue_new(1, &error);
    require(queue);
    frame_queue_start(queue, NULL, 0, 10, false); /* without a pipeline, the frame never comes */
    frame_queue_interrupt(queue);
    assert_false(frame_queue_take(queue, 0, &frame, &is_next, &error));
    frame_queue_free(queue);
}

TEST(a_bus_that_relies_on_broadcasts_catches_up)
{
    struct sample sample = {.kind = SAMPLE_WASH, .buses = 1, .seconds = 10, .clock_hz = 20000};
    struct playable show = open_verified(sample_write(sample).text, ALL_TACTICS);
    struct staged_bus bus;
    staged_bus_open(&bus, &show, 0, 0);
    for (size_t i = 0; i < bus.player.link.units.count; i++) {
        bus.player.link.units.items[i].due_us = NEVER; /* no time for health checks */
    }
    staged_bus_run(&bus, 1000000);
    bus.now_us += 50000;
    staged_bus_run(&bus, 3000000);
    uint64_t late_frames = bus.player.stats.late_frames;
    staged_bus_run(&bus, 1000000);
    require(late_frames > 0 && bus.player.stats.late_frames == late_frames);
    staged_bus_close(&bus);
    playable_free(&show);
}

TEST(a_loop_restarts_without_a_gap_or_a_dark_frame)
{
    struct playable show =
        compile_text(SHOW_OF(I2C_BUS(""), I2C_DEVICES, I2C_FIXTURES, FADE("0.21")), ALL_TACTICS);
    struct staged_bus bus;
    staged_bus_open(&bus, &show, 0, 0);
    bus.playhead.looping = true;
    int64_t start_us = bus.playhead.clock_us += MAX_RESPONSE_US;
    for (int64_t count = 0; count < 11 * 1000; count++) {
        staged_bus_send(&bus);
        assert_int_equal(bus.stop_us - start_us, count / 11 * 210000 + count % 11 * 20000);
        require(staged_bus_shows(&bus, count % 11) && !wire_is_dark(bus.models));
    }
    assert_int_equal(bus.player.stats.late_frames, 0);
    staged_bus_close(&bus);
    playable_free(&show);
}

TEST(a_delay_offsets_a_bus_from_the_playhead)
{
    struct playable show = compile_text(
        SHOW_OF(I2C_BUS(", 'delay_ms': 70"), I2C_DEVICES, I2C_FIXTURES, FADE("1")), ALL_TACTICS);
    struct staged_bus bus;
    staged_bus_open(&bus, &show, 0, 0);
    int64_t start_us = bus.now_us;
    staged_bus_run(&bus, 69000);
    require(wire_is_dark(bus.models));
    for (int64_t frame = 0; frame <= 10; frame++) {
        staged_bus_send(&bus);
        require(staged_bus_shows(&bus, frame));
        assert_int_equal(bus.stop_us - start_us, 70000 + frame * 20000);
    }
    staged_bus_close(&bus);
    playable_free(&show);
}

static void seek_about(const struct playable *playable, size_t index, uint64_t *seed)
{
    const struct show *show = playable->show;
    struct staged_bus bus;
    staged_bus_open(&bus, playable, index,
                    (int64_t)(random_unit(seed) * (double)show->duration_us));
    for (int turn = 0; turn < 60; turn++) {
        if (turn % 10 == 9) {
            playhead_advance(&bus.playhead, bus.now_us);
            playhead_seek(&bus.playhead, (int64_t)(random_unit(seed) * (double)show->duration_us));
        }
        bus.now_us += turn % 7 == 6 ? (int64_t)(random_unit(seed) * 200000) : 0;
        int64_t frame = playhead_slot(&bus.playhead, bus.now_us, 0).frame;
        staged_bus_step(&bus, NEVER);
        require(bus.player.shown == frame || bus.player.shown == frame + 1);
        require(staged_bus_shows(&bus, bus.player.shown));
    }
    for (size_t i = 0; i < bus.models->count; i++) {
        require_that(!bus.models->models[i]->violation, "%s", bus.models->models[i]->violation);
    }
    require_that(bus.player.stats.errors == 0, "%s", (const char *)bus.message.data);
    staged_bus_close(&bus);
}

TEST(random_shows_are_correct_after_any_seek_or_stall)
{
    for (uint64_t number = 0; number < RANDOM_SHOWS; number++) {
        struct playable show = open_verified(random_show_write(number).text, ALL_TACTICS);
        uint64_t seed = number;
        for (size_t i = 0; i < show.stream->buses.count; i++) {
            if (show.stream->buses.items[i].setup.chip_count > 0) {
                seek_about(&show, i, &seed);
            }
        }
        playable_free(&show);
    }
}

/* Seeks, stalls and changes the brightness at random, and compares the light with the cues. */
static void play_live(const struct playable *playable, size_t index, uint64_t *seed)
{
    const struct show *show = playable->show;
    struct staged_bus bus;
    staged_bus_open(&bus, playable, index, 0);
    for (int round = 0; round < 4; round++) {
        double brightness = round % 2 ? random_unit(seed) : 1;
        struct channel_source *source =
            mixer_of_show(playable->timeline, playable->gains, brightness);
        struct light_check *check =
            source ? light_check_new(&show->rig.buses.items[index], source) : NULL;
        require(check);
        bus_player_set_controls(&bus.player, &(struct live_controls){.brightness = brightness});
        staged_bus_send(&bus);
        for (int step = 0; step < 40; step++) {
            if (step % 20 == 19) {
                playhead_advance(&bus.playhead, bus.now_us);
                playhead_seek(&bus.playhead,
                              (int64_t)(random_unit(seed) * (double)show->duration_us));
                bus.playhead.playing = true;
            }
            bus.now_us += step % 7 == 6 ? (int64_t)(random_unit(seed) * 200000) : 0;
            staged_bus_step(&bus, NEVER);
            struct error error;
            require_that(light_check_frame(check, bus.models, bus.player.shown, &error),
                         "%s, frame %d: %s", show->files.items[0], (int)bus.player.shown,
                         error.message);
        }
        light_check_free(check);
        channel_source_free(source);
    }
    require_that(bus.player.stats.errors == 0, "%s", (const char *)bus.message.data);
    staged_bus_close(&bus);
}

TEST(random_shows_play_from_their_cues_at_any_brightness)
{
    for (uint64_t number = 0; number < RANDOM_SHOWS; number++) {
        struct short_string path = random_show_write(number);
        struct playable show = open_live(path.text);
        uint64_t seed = number;
        for (size_t i = 0; i < show.stream->buses.count; i++) {
            if (show.stream->buses.items[i].setup.chip_count > 0) {
                play_live(&show, i, &seed);
            }
        }
        playable_free(&show);
    }
}

TEST(an_overloaded_bus_keeps_time_and_warns_once)
{
    struct sample sample = {
        .kind = SAMPLE_INDEPENDENT, .buses = 1, .seconds = 10, .clock_hz = 40000};
    struct playable show = open_live(sample_write(sample).text);
    struct staged_bus bus;
    staged_bus_open(&bus, &show, 0, 0);
    for (size_t i = 0; i < bus.player.link.units.count; i++) {
        bus.player.link.units.items[i].due_us = NEVER; /* no time for health checks */
    }
    bus.playhead.clock_us += MAX_RESPONSE_US;
    staged_bus_run(&bus, MAX_RESPONSE_US + 5000000);
    require(bus.player.shown == 250 && bus.player.stats.late_frames == 0);
    assert_int_equal(count_of_part((const char *)bus.message.data, "bus \"b0\" is too slow"), 1);
    staged_bus_close(&bus);
    playable_free(&show);
}

static void check_recovery(const char *text, bool keeps_its_registers)
{
    struct playable show = compile_text(text, ALL_TACTICS);
    struct staged_bus bus;
    staged_bus_open(&bus, &show, 0, 0);
    uint64_t seed = 1;
    for (size_t round = 0; round < RECOVERY_ROUNDS; round++) {
        struct model *model = bus.models->models[round % bus.models->count];
        model->environment.unpowered = true;
        staged_bus_run(&bus, round % 2 ? 0 : (int64_t)(random_unit(&seed) * 1500000));
        if (!keeps_its_registers) {
            model->chip->model->reset(model);
        }
        model->environment.unpowered = false;
        for (int64_t end_us = bus.now_us + 1000000; bus.now_us < end_us;) {
            staged_bus_step(&bus, end_us);
            require(model_light(model, 0).current_ma <=
                    bus.player.link.transport->bus->chips[round % bus.models->count].current_ma);
        }
        require_that(staged_bus_shows(&bus, bus.player.shown), "round %zu of %s", round, text);
    }
    require(count_of_part((const char *)bus.message.data, "\"left\"") <= 4);
    staged_bus_close(&bus);
    playable_free(&show);
}

TEST(every_chip_type_recovers_within_a_second_of_reconnecting)
{
#define FADES                                                                                      \
    FADE("100")                                                                                    \
    ", {'target': 'b', 'cues': [{'type': 'fade', 'at': 0, 'for': 100, 'from': '#204060', 'to': "   \
    "1}]}"
    const char *shows[] = {
        STILL_I2C_SHOW(""),
        SHOW_OF(I2C_BUS(""), I2C_DEVICES, I2C_FIXTURES, FADES),
        SHOW_OF(UFM_BUS, UFM_DEVICES, PAIR_FIXTURES, FADES),
        SHOW_OF(UFM_BUS, PAIR_OF("pcu9655", ", 'address': '0x40'", ", 'address': '0x41'"),
                PAIR_FIXTURES, STILL_TRACKS),
        SHOW_OF(SPI_BUS(""), SPI_DEVICES, PAIR_FIXTURES, FADES),
        SHOW_OF(SPI_BUS(""), SPI_DEVICES, PAIR_FIXTURES, STILL_TRACKS),
    };
    for (size_t i = 0; i < COUNT_OF(shows); i++) {
        check_recovery(shows[i], false);
        check_recovery(shows[i], true); /* only its bus wires were disconnected */
    }
}

TEST(a_chain_that_loses_power_never_exceeds_a_fixtures_low_current)
{
    struct playable show = compile_text(
        "{'cuelight': 1, " RIG_OF(
            "'type': 'spi', 'clock': 10000000", "'chip': 'tlc5955'",
            "{'name': 'a', 'device': 'chip', 'current_ma': 0.3}") ", 'tracks': [" FADE("100") "]}",
        ALL_TACTICS);
    struct staged_bus bus;
    staged_bus_open(&bus, &show, 0, 0);
    staged_bus_run(&bus, 30 * US_PER_SECOND);
    struct model *model = bus.models->models[0];
    model->chip->model->reset(model);
    for (int64_t end_us = bus.now_us + US_PER_SECOND; bus.now_us < end_us;) {
        staged_bus_step(&bus, end_us);
        require(model_light(model, 0).current_ma <= 0.3);
    }
    assert_near(model_light(model, 0).current_ma, 0.3, 0.01);
    staged_bus_close(&bus);
    playable_free(&show);
}

RUN_TESTS(CASE(random_shows_play_from_their_cues_at_any_brightness),
          CASE(an_overloaded_bus_keeps_time_and_warns_once),
          CASE(an_hour_at_60_fps_has_every_frame_at_its_own_time),
          CASE(a_late_player_skips_to_the_current_frame),
          CASE(an_interrupted_queue_does_not_wait_for_a_frame),
          CASE(a_bus_that_relies_on_broadcasts_catches_up),
          CASE(a_loop_restarts_without_a_gap_or_a_dark_frame),
          CASE(a_delay_offsets_a_bus_from_the_playhead),
          CASE(random_shows_are_correct_after_any_seek_or_stall),
          CASE(every_chip_type_recovers_within_a_second_of_reconnecting),
          CASE(a_chain_that_loses_power_never_exceeds_a_fixtures_low_current))
