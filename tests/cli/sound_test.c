/* Tests the commands that play or analyse audio. SDL's disk driver replaces the sound card. */
#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/emulator/emulator.h"
#include "tests/emulator/rigs.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"
#include "tests/support/tracks.h"

#define SHOW_WITH(fields)                                                                          \
    "{'cuelight': 1, " fields ", " PCA9955_RIG("{'name': 'a', 'device': 'chip'}") "}"

static void use_driver(const char *name)
{
    require(setenv("SDL_AUDIODRIVER", name, 1) == 0 &&
            setenv("SDL_DISKAUDIOFILE", scratch_path("heard").text, 1) == 0);
}

/* Reads the times encoded in the first and last samples that were not silent. */
static void read_played_range(double *first_s, double *last_s, size_t *count)
{
    struct bytes heard = scratch_read(scratch_path("heard").text);
    *count = 0;
    for (size_t at = 0; at + sizeof(struct stereo) <= heard.size; at += sizeof(struct stereo)) {
        struct stereo sample;
        memcpy(&sample, heard.data + at, sizeof sample);
        *last_s = sample.left > 0 ? time_in_sample(sample) : *last_s;
        *first_s = sample.left > 0 && (*count)++ == 0 ? *last_s : *first_s;
    }
    bytes_free(&heard);
}

static bool has_played_until(double time_s)
{
    double first_s = 0;
    double last_s = 0;
    size_t count;
    if (access(scratch_path("heard").text, F_OK) == 0) {
        read_played_range(&first_s, &last_s, &count);
    }
    return last_s > time_s - 0.5 / 44100;
}

TEST(play_outputs_every_sample_whatever_the_file_name)
{
    use_driver("disk");
    emulator_start(STILL_I2C_SHOW(""));
    track_of_times("Zoë's best song.wav", 44100, 4);
    const char show[] = "{\"cuelight\": 1, \"duration\": 600, \"audio\": {\"file\": \"Zoë's best "
                        "song.wav\"}, \"rig\": {}}";
    scratch_write_bytes("song.json", show, strlen(show));
    expect_success(CUELIGHT("compile", "song.json"));
    struct process player = EMULATED("play", "song.cuestream", "--simulate", "--from", "3");
    AWAIT(has_played_until(4 - 1.0 / 44100))
    emulated_finish(&player, SIGINT);
    require_that(player.status == 0, "%s", player.err);
    double first_s = 0;
    double last_s = 0;
    size_t count;
    read_played_range(&first_s, &last_s, &count);
    assert_near(first_s, 3, 1e-4);
    assert_near(count, 44100, 1);
    process_free(&player);
    emulator_stop();
}

static void write_constant_track(const char *name, int rate, double seconds, struct stereo level)
{
    struct tape tape = tape_blank(rate, seconds);
    for (size_t i = 0; i < tape.count; i++) {
        tape.samples[i] = level;
    }
    track_save(tape, name, WAV);
}

/* Returns true once the output has had a sample at this level. */
static bool has_played(float left, float right)
{
    struct bytes heard = access(scratch_path("heard").text, F_OK) == 0
                             ? scratch_read(scratch_path("heard").text)
                             : (struct bytes){0};
    bool is_found = false;
    for (size_t at = 0; at + sizeof(struct stereo) <= heard.size; at += sizeof(struct stereo)) {
        struct stereo sample;
        memcpy(&sample, heard.data + at, sizeof sample);
        is_found |= fabsf(sample.left - left) < 0.001F && fabsf(sample.right - right) < 0.001F;
    }
    bytes_free(&heard);
    return is_found;
}

TEST(the_sounds_of_layers_add_to_the_music_or_play_without_it)
{
    use_driver("disk");
    emulator_start(STILL_I2C_SHOW(""));
    write_constant_track("music.wav", 8000, 5, (struct stereo){0.25F, 0});
    write_constant_track("ding.wav", 11025, 0.5, (struct stereo){0.125F, 0.25F});
    scratch_write("music.json", SHOW_WITH("'audio': {'file': 'music.wav'}"));
    scratch_write("ding.json", SHOW_WITH("'audio': {'file': 'ding.wav'}"));
    scratch_write("triggers", "start ding loops=0\nstart ding loops=0 as=twice speed=2\n");
    for (int has_music = 0; has_music < 2; has_music++) {
        scratch_write("list.json", has_music ? "{'cuelight': 1, 'idle': 'music.json'}"
                                             : "{'cuelight': 1, 'idle': 'show.json'}");
        struct process player = emulated_start((const char *const[]){
            "/bin/sh", "-c", "exec \"$0\" run list.json --simulate <triggers", PROGRAM, NULL});
        AWAIT(has_played(has_music ? 0.5F : 0.25F, 0.5F))
        emulated_finish(&player, SIGTERM);
        assert_int_equal(player.status, 0);
        process_free(&player);
    }
    emulator_stop();
}

TEST(without_an_output_or_a_file_the_lights_use_the_system_clock)
{
    track_of_times("a.wav", 8000, 0.2);
    scratch_write("show.json", SHOW_WITH("'audio': {'file': 'a.wav'}"));
    scratch_write("lost.json", SHOW_WITH("'duration': 0.2, 'audio': {'file': 'lost.wav'}"));
    const char *const cases[][4] = {
        {"none", "show.json", "--simulate", "there is no sound output"},
        {"dummy", "show.json", "--audio-device=hifi", "no sound output named \"hifi\""},
        {"dummy", "lost.json", "--simulate", "lost.wav: cannot open"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        use_driver(cases[i][0]);
        struct process player = CUELIGHT("play", cases[i][1], "--simulate", cases[i][2]);
        assert_contains(player.err, "Playing without sound, by the clock: ");
        assert_contains(player.err, cases[i][3]);
        assert_contains(player.err, "11 frames");
        assert_int_equal(player.status, 0);
        process_free(&player);
    }
}

/* Returns true once the pipe has given a sample that is not silent. */
static bool has_sound(int pipe)
{
    struct stereo samples[1024];
    bool is_found = false;
    for (ssize_t size; (size = read(pipe, samples, sizeof samples)) > 0;) {
        for (size_t i = 0; i < (size_t)size / sizeof *samples; i++) {
            is_found |= samples[i].left > 0;
        }
    }
    return is_found;
}

static size_t times_said(const struct process *process, const char *part)
{
    struct bytes text = scratch_read(process->err_path.text);
    size_t count = count_of_part((const char *)text.data, part);
    bytes_free(&text);
    return count;
}

/* The card is a pipe in a folder. It is missing while that is, and fails when its reader leaves. */
TEST(a_named_card_is_used_when_it_appears_and_again_after_an_unplug)
{
    struct short_string folder = scratch_path("card");
    struct short_string away = scratch_path("unplugged");
    struct short_string name = scratch_path("unplugged/pipe");
    use_driver("disk");
    require(setenv("SDL_DISKAUDIOFILE", scratch_path("card/pipe").text, 1) == 0 &&
            mkdir(away.text, 0700) == 0 && mkfifo(name.text, 0600) == 0);
    emulator_start(STILL_I2C_SHOW(""));
    track_of_times("a.wav", 44100, 1);
    scratch_write("loop.json", SHOW_WITH("'audio': {'file': 'a.wav'}"));
    struct process player =
        EMULATED("play", "loop.json", "--simulate", "--loop", "--audio-device=system");
    AWAIT(has_said(&player, "Playing without sound, by the clock: cannot open the sound output"))
    for (size_t plugs = 1; plugs <= 2; plugs++) {
        int pipe = open(name.text, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
        require(pipe >= 0 && rename(away.text, folder.text) == 0);
        AWAIT(has_sound(pipe) && times_said(&player, "is working now") >= plugs)
        require(rename(folder.text, away.text) == 0 && close(pipe) == 0);
        AWAIT(times_said(&player, "by the clock") > plugs)
    }
    emulated_finish(&player, SIGINT);
    assert_int_equal(player.status, 0);
    process_free(&player);
    emulator_stop();
}

TEST(an_output_that_is_listed_can_be_chosen)
{
    use_driver("dummy");
    struct process list = CUELIGHT("outputs");
    require(list.status == 0 && strlen(list.out) > 5);
    track_of_times("a.wav", 8000, 0.2);
    scratch_write("show.json", SHOW_WITH("'audio': {'file': 'a.wav'}"));
    struct process player = CUELIGHT("play", "show.json", "--simulate", "--audio-device",
                                     format_text("%.5s", list.out).text);
    assert_int_equal(player.status, 0);
    assert_lacks(player.err, "without sound");
    process_free(&list);
    process_free(&player);
}

TEST(the_click_pattern_flashes_every_fixture_and_clicks)
{
    use_driver("disk");
    emulator_start(STILL_I2C_SHOW(""));
    struct process player = EMULATED("play", "show.json", "--click", "--audio-delay", "100");
    AWAIT(board_shows(0, 0, 0.75) && board_shows(1, 14, 0.75) && board_shows(2, 1, 1))
    AWAIT(board_is_dark())
    emulated_finish(&player, SIGINT);
    double unused_s = 0;
    size_t count;
    read_played_range(&unused_s, &unused_s, &count);
    require(player.status == 0 && count > 0);
    process_free(&player);
    emulator_stop();
}

TEST(beats_are_printed_and_written_into_a_show)
{
    const char *song = SOURCE_FOLDER "/shows/arcade.ogg"; /* composed at 120 bpm, from 0 */
    struct short_string path =
        scratch_write("show.json", SHOW_WITH("'marks': [{'name': 'drop', 'at': '24b'}]"));
    for (int steady = 0; steady < 2; steady++) {
        struct process finder =
            CUELIGHT("beats", song, "--into", "show.json", steady ? "--steady" : NULL);
        require_that(finder.status == 0, "%s", finder.err);
        assert_near(strtod(strchr(finder.out, '\n'), NULL), 0.5, 0.02);
        struct playable show = open_verified(path.text, 0);
        assert_near(show.show->marks.items[0].time_us, 12e6, 20000);
        assert_near(show.show->duration_us, 32e6, 0);
        require((show.show->time_base.tempo.beats == NULL) == steady);
        playable_free(&show);
        process_free(&finder);
    }
}

TEST(bars_give_each_beat_its_place)
{
    struct process finder = CUELIGHT("beats", SOURCE_FOLDER "/shows/holiday.ogg", "--bars");
    require_that(finder.status == 0, "%s", finder.err);
    const char *line = finder.out;
    for (int beat = 0; beat < 36; beat++) { /* a waltz, composed at 125 bpm from 0.5 s */
        char *place = NULL;
        assert_near(strtod(line, &place), 0.5 + beat * 0.48, 0.03);
        assert_memory_equal(place, format_text(" %d\n", beat % 3 + 1).text, 3);
        line = place + 3;
    }
    process_free(&finder);
}

RUN_TESTS(CASE(play_outputs_every_sample_whatever_the_file_name),
          CASE(the_sounds_of_layers_add_to_the_music_or_play_without_it),
          CASE(without_an_output_or_a_file_the_lights_use_the_system_clock),
          CASE(a_named_card_is_used_when_it_appears_and_again_after_an_unplug),
          CASE(an_output_that_is_listed_can_be_chosen),
          CASE(the_click_pattern_flashes_every_fixture_and_clicks),
          CASE(beats_are_printed_and_written_into_a_show), CASE(bars_give_each_beat_its_place))
