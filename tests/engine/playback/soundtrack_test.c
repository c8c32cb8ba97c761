/* What a playlist sounds like, sample by sample, on a model card and an injected clock. */
#include <sched.h>
#include <unistd.h>

#include "engine/control/show_controller.h"
#include "tests/support/model_card.h"
#include "tests/support/playlists.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"
#include "tests/support/tracks.h"

enum { RATE = 44100, TICK_US = 20000 };

struct player {
    struct show_library library;
    struct model_card card;
    struct show_controller *controller;
    struct log_sink log_sink;
    struct short_string messages;
    int input[2];
    int64_t now_us;
};

static void keep_message(void *context, const char *message)
{
    format_append(context, "%s\n", message);
}

static void start(struct player *player, const char *playlist, int delay_ms)
{
    struct error error;
    *player = (struct player){.card = model_card_new(RATE),
                              .log_sink = {keep_message, &player->messages}};
    open_playlist(&player->library, playlist);
    require(pipe(player->input) == 0);
    struct show_controller_settings settings = {
        .connect = connect_simulation,
        .sound = {.has_delay = true, .delay_ms = delay_ms, .mixer = player->card.mixer},
        .log_sink = &player->log_sink,
        .input = player->input[0]};
    player->controller = show_controller_open(&player->library, &settings, &error);
    require_that(player->controller, "%s", error.message);
}

static void finish(struct player *player, const char *messages)
{
    struct error error;
    assert_string_equal(player->messages.text, messages);
    require(show_controller_close(player->controller, &error) && close(player->input[0]) == 0 &&
            close(player->input[1]) == 0);
    show_library_free(&player->library);
    model_card_free(&player->card);
}

static void run(struct player *player, double seconds)
{
    struct error error;
    for (int64_t end_us = player->now_us + llround(seconds * 1e6); player->now_us < end_us;
         player->now_us += TICK_US) {
        model_card_run(&player->card, player->now_us);
        require(show_controller_tick(player->controller, player->now_us, &error));
    }
}

static void send_trigger(struct player *player, const char *trigger)
{
    struct short_string line = format_text("%s\n", trigger);
    require(write(player->input[1], line.text, strlen(line.text)) == (ssize_t)strlen(line.text));
    run(player, TICK_US / 1e6);
}

static void write_show(const char *name)
{
    scratch_write(
        format_text("%s.json", name).text,
        format_text("{'cuelight': 1, 'rig': {}, 'audio': {'file': '%s.wav'}}", name).text);
}

/* No two samples are alike, and none is silent. */
static struct stereo numbered_sample(char song, size_t index)
{
    return (struct stereo){(float)song / 128, (float)index / (1 << 20)};
}

static void write_numbered_song(char song, size_t count)
{
    struct tape tape = tape_blank(RATE, (double)count / RATE + 1);
    for (tape.count = 0; tape.count < count; tape.count++) {
        tape.samples[tape.count] = numbered_sample(song, tape.count);
    }
    track_save(tape, format_text("%c.wav", song).text, WAV);
    write_show(format_text("%c", song).text);
}

/* None of these lengths is a whole number of chunks, or of microseconds. */
static size_t length_of(char song)
{
    return song == 'a' ? 30011 : song == 'b' ? 26003 : 4099;
}

static void write_numbered_songs(void)
{
    for (const char *song = "abc"; *song; song++) {
        write_numbered_song(*song, length_of(*song));
    }
}

/* Expects the rest of a song, and returns the index after it. */
static size_t expect_song(const struct model_card *card, size_t at, char song, size_t from)
{
    require(at + length_of(song) - from <= card->played.count);
    for (size_t i = from; i < length_of(song); i++, at++) {
        struct stereo expected = numbered_sample(song, i);
        require_that(card->played.items[at].left == expected.left &&
                         card->played.items[at].right == expected.right,
                     "sample %zu is not sample %zu of song %c", at, i, song);
    }
    return at;
}

static void expect_songs(const struct model_card *card, const char *songs)
{
    for (size_t at = model_card_find_sound(card, 0); *songs; songs++) {
        at = expect_song(card, at, *songs, 0);
    }
}

TEST(songs_and_loops_follow_each_other_with_no_sample_added_or_lost)
{
    static const struct {
        const char *playlist, *songs;
        int delay_ms;
    } cases[] = {
        {"'shows': ['a.json', 'c.json', 'b.json'], 'repeat': true", "acbacb", 0},
        {"'shows': ['a.json'], 'repeat': true", "aaaa", 0},
        {"'shows': ['a.json', 'b.json'], 'repeat': true", "abab", 300},
        {"'shows': ['a.json', 'b.json'], 'repeat': true", "abab", -300},
        {"'shows': ['a.json'], 'idle': 'b.json'", "abbb", 0},
        {"'idle': 'c.json'", "cccccccccccccccccccccccccccccc", 0},
    };
    write_numbered_songs();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct player player;
        start(&player, cases[i].playlist, cases[i].delay_ms);
        run(&player, 3);
        expect_songs(&player.card, cases[i].songs);
        finish(&player, "");
    }
}

TEST(an_interrupted_song_resumes_straight_after_the_interruption)
{
    struct player player;
    write_numbered_songs();
    start(&player, "'shows': ['a.json'], 'idle': 'c.json'", 0);
    run(&player, 0.3);
    send_trigger(&player, "interrupt b");
    size_t at = player.card.played.count;
    int64_t paused_us = show_controller_sequencer(player.controller)->interrupted.playhead.time_us;
    run(&player, 1.5);
    at = expect_song(&player.card, model_card_find_sound(&player.card, at), 'b', 0);
    at = expect_song(&player.card, at, 'a', (size_t)llround((double)paused_us * RATE / 1e6));
    expect_song(&player.card, at, 'c', 0);
    finish(&player, "");
}

/* It starts and ends at a peak, where a gap or a filter's ringing would show most. */
static double tone_at(double time_s)
{
    return 0.5 * cos(2 * M_PI * 400 * time_s);
}

static void write_tone(const char *name, int rate)
{
    struct tape tape = tape_blank(rate, 1);
    for (tape.count = 0; tape.count < (size_t)rate / 5; tape.count++) {
        float value = (float)tone_at((double)tape.count / rate);
        tape.samples[tape.count] = (struct stereo){value, value};
    }
    track_save(tape, format_text("%s.wav", name).text, WAV);
    write_show(name);
}

TEST(a_tone_is_unbroken_across_songs_and_loops_of_other_rates)
{
    static const struct {
        const char *playlist;
        double margin;
    } cases[] = {
        {"'shows': ['cd.json', 'dvd.json', 'low.json', 'high.json'], 'repeat': true", 0.004},
        {"'idle': 'dvd.json'", 0.0001}};
    write_tone("cd", 44100);
    write_tone("dvd", 48000);
    write_tone("low", 22050);
    write_tone("high", 96000);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct player player;
        start(&player, cases[i].playlist, 0);
        run(&player, 1.2);
        size_t first = model_card_find_sound(&player.card, 0);
        for (size_t at = 32; at < RATE; at++) {
            assert_near(player.card.played.items[first + at].left, tone_at((double)at / RATE),
                        cases[i].margin);
        }
        finish(&player, "");
    }
}

/* Starts a layer whose sound is steady, and returns once its decoding thread has got that far. */
static void start_hum(struct player *player)
{
    send_trigger(player, "start hum loops=0");
    const struct model_card *card = &player->card;
    while (card->played.items[card->played.count - 1].left == 0) {
        require(player->now_us < 1000000000 && sched_yield() == 0);
        run(player, TICK_US / 1e6);
    }
}

static void write_steady_song(const char *name, int rate, double seconds, struct stereo level)
{
    struct tape tape = tape_blank(rate, seconds);
    for (size_t i = 0; i < tape.count; i++) {
        tape.samples[i] = level;
    }
    track_save(tape, format_text("%s.wav", name).text, WAV);
    write_show(name);
}

static void write_hum_and_songs(void)
{
    write_steady_song("hum", 8000, 0.1, (struct stereo){0.25F, 0});
    write_steady_song("a", 44100, 0.3, (struct stereo){0, 0.5F});
    write_steady_song("b", 48000, 0.3, (struct stereo){0, 0.5F});
    write_steady_show("quiet", 1, 0.3);
}

TEST(the_sound_of_a_layer_goes_on_while_the_music_changes)
{
    static const char *const triggers[] = {"next", "play quiet", "play b", "pause", "seek 0.1"};
    struct player player;
    write_hum_and_songs();
    start(&player, "'shows': ['a.json', 'b.json'], 'repeat': true", 0);
    start_hum(&player);
    size_t first = player.card.played.count;
    run(&player, 1);
    for (size_t i = 0; i < COUNT_OF(triggers); i++) {
        send_trigger(&player, triggers[i]);
        run(&player, 0.1);
    }
    for (size_t i = first; i < player.card.played.count; i++) {
        assert_near(player.card.played.items[i].left, 0.25, 0.0001);
    }
    finish(&player, "");
}

TEST(the_volume_moves_smoothly_covers_layers_and_outlasts_the_show)
{
    static const struct {
        const char *trigger;
        double volume;
    } steps[] = {{"", 0.5}, {"volume 1", 1}, {"volume 0", 0}, {"volume 25%", 0.25}};
    struct player player;
    write_hum_and_songs();
    start(&player, "'shows': ['a.json', 'b.json'], 'repeat': true, 'volume': 0.5", 0);
    run(&player, 0.1);
    start_hum(&player);
    size_t first = player.card.played.count;
    assert_near(player.card.played.items[model_card_find_sound(&player.card, 0)].right, 0.25, 1e-4);
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        send_trigger(&player, steps[i].trigger);
        run(&player, 0.7);
        struct stereo last = player.card.played.items[player.card.played.count - 1];
        assert_near(last.left, 0.25 * steps[i].volume, 0.0001);
        assert_near(last.right, 0.5 * steps[i].volume, 0.0001);
    }
    for (size_t i = first; i < player.card.played.count; i++) {
        assert_near(player.card.played.items[i].right, player.card.played.items[i - 1].right, 3e-4);
    }
    send_trigger(&player, "volume 1.5");
    finish(&player, "\"1.5\" is not a volume; write 0 to 1, or 0% to 100%\n");
}

static double show_time_s(const struct player *player)
{
    struct playhead playhead = show_controller_sequencer(player->controller)->playhead;
    playhead_advance(&playhead, player->now_us);
    return (double)playhead.time_us / 1e6;
}

/* The shows last 1.5 s. */
static void expect_steady_lights(struct player *player, double seconds)
{
    for (int64_t end_us = player->now_us + llround(seconds * 1e6); player->now_us < end_us;) {
        double before_s = show_time_s(player);
        run(player, TICK_US / 1e6);
        assert_near(remainder(show_time_s(player) - before_s, 1.5), TICK_US / 1e6, 0.0005);
    }
}

static void expect_sound_with_lights(const struct player *player, int delay_ms)
{
    double heard_s = (double)player->now_us / 1e6 - delay_ms / 1e3;
    size_t index = (size_t)(heard_s * RATE) - QUEUED_CHUNKS * CHUNK_SAMPLES;
    struct stereo heard = player->card.played.items[index];
    require(heard.left > 0);
    assert_near(remainder(time_in_sample(heard) - show_time_s(player), 1.5), 0, 0.001);
}

TEST(a_card_that_comes_late_or_returns_joins_the_lights_within_a_second)
{
    static const char *const playlists[] = {"'idle': 'a.json'",
                                            "'shows': ['a.json'], 'repeat': true"};
    track_of_times("a.wav", RATE, 1.5);
    write_show("a");
    for (int i = 0; i < 4; i++) {
        struct player player;
        int delay_ms = i < 2 ? 0 : 200;
        start(&player, playlists[i % 2], delay_ms);
        model_card_plug(&player.card, false, 0);
        run(&player, 0.02);
        for (int plugs = 0; plugs < 2; plugs++) {
            expect_steady_lights(&player, 2.5);
            model_card_plug(&player.card, true, player.now_us);
            expect_steady_lights(&player, 1);
            expect_sound_with_lights(&player, delay_ms);
            assert_string_equal(player.messages.text,
                                "The sound output has stopped; playing by the clock until it is "
                                "back\nThe sound output is working now; playing with sound\n");
            player.messages.text[0] = '\0';
            model_card_plug(&player.card, false, player.now_us);
        }
        finish(&player, "");
    }
}

TEST(the_sound_of_a_layer_returns_with_the_card)
{
    struct player player;
    write_hum_and_songs();
    start(&player, "'idle': 'quiet.json'", 0);
    start_hum(&player);
    model_card_plug(&player.card, false, player.now_us);
    run(&player, 1);
    model_card_plug(&player.card, true, player.now_us);
    run(&player, 0.1);
    assert_near(player.card.played.items[player.card.played.count - 1].left, 0.25, 0.0001);
    finish(&player, "The sound output has stopped; playing by the clock until it is back\n");
}

RUN_TESTS(CASE(songs_and_loops_follow_each_other_with_no_sample_added_or_lost),
          CASE(an_interrupted_song_resumes_straight_after_the_interruption),
          CASE(a_tone_is_unbroken_across_songs_and_loops_of_other_rates),
          CASE(the_sound_of_a_layer_goes_on_while_the_music_changes),
          CASE(the_volume_moves_smoothly_covers_layers_and_outlasts_the_show),
          CASE(a_card_that_comes_late_or_returns_joins_the_lights_within_a_second),
          CASE(the_sound_of_a_layer_returns_with_the_card))
