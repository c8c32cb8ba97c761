/* Playlists, triggers and MultiSync, on an injected clock. */
#include <dirent.h>
#include <malloc.h>
#include <unistd.h>

#include "base/random.h"
#include "engine/control/follower.h"
#include "engine/control/leader.h"
#include "engine/control/station.h"
#include "tests/support/playlists.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define SECONDS(count) ((int64_t)((count)*1e6))

static const char *open_four(struct repertoire *repertoire, const char *fields)
{
    write_steady_show("one", 0.1, 10.01);
    write_steady_show("two", 0.2, 20);
    write_steady_show("coin", 0.3, 3);
    write_steady_show("idle", 0.4, 7);
    return open_playlist(repertoire, fields);
}

static bool obey(struct conductor *conductor, const char *text, int64_t now_us)
{
    struct trigger trigger;
    struct error error;
    conductor_turn(conductor, now_us);
    return trigger_parse(text, conductor->repertoire, &trigger, &error) &&
           conductor_obey(conductor, &trigger, now_us, &error);
}

static int64_t position_at(struct conductor *conductor, int64_t now_us)
{
    conductor_turn(conductor, now_us);
    struct playhead playhead = conductor->playhead;
    playhead_advance(&playhead, now_us);
    return playhead.time_us;
}

static void expect_playing(struct conductor *conductor, double now_s, const char *name,
                           double position_s)
{
    assert_near(position_at(conductor, SECONDS(now_s)), position_s * 1e6, 2);
    assert_string_equal(conductor->act ? conductor->act->name : "", name);
}

TEST(shows_follow_with_no_gap_and_a_broken_one_is_skipped)
{
    struct repertoire repertoire;
    scratch_write("bad.json", "{'cuelight': 1, 'rig'");
    const char *told = open_four(
        &repertoire,
        "'shows': ['one.json', 'bad.json', 'gone.json', 'two.json'], 'idle': 'idle.json'");
    assert_contains(told, "shows[1]: bad.json is skipped");
    assert_contains(told, "gone.json: cannot open");
    require(remove(scratch_path("bad.json").text) == 0);
    struct conductor conductor = conductor_of(&repertoire, 1);
    require(obey(&conductor, "play", 0));
    assert_int_equal(playhead_slot(&conductor.playhead, SECONDS(11), 0).frame,
                     500); /* and not the blackout */
    expect_playing(&conductor, 10.05, "two", 0.04);
    expect_playing(&conductor, 30.5, "idle", 0.49);
    expect_playing(&conductor, 100.5, "idle", 0.49);
    repertoire_free(&repertoire);
}

TEST(triggers_start_pause_seek_and_stop)
{
    struct repertoire repertoire;
    open_four(&repertoire, "'idle': 'idle.json'");
    struct conductor conductor = conductor_of(&repertoire, 1);
    require(obey(&conductor, "play", 0) && obey(&conductor, " PLAY  Coin \r", SECONDS(1)) &&
            obey(&conductor, "pause", SECONDS(2)));
    expect_playing(&conductor, 50, "coin", 1);
    require(obey(&conductor, "seek 2500ms", SECONDS(51)) &&
            obey(&conductor, "resume", SECONDS(52)));
    expect_playing(&conductor, 53, "idle", 0.5);
    require(obey(&conductor, "brightness 25%", SECONDS(53)) &&
            obey(&conductor, "play two.fseq", SECONDS(53)) && conductor.playhead.dimming == 0.75F);
    static const char *const wrong[] = {"play ../one",  "play /one.json", "seek 21", "seek",
                                        "brightness 2", "stop it",        "dance"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        assert_false(obey(&conductor, wrong[i], SECONDS(54)));
    }
    expect_playing(&conductor, 55, "two", 2);
    require(obey(&conductor, "stop", SECONDS(55)));
    expect_playing(&conductor, 500, "", 0);
    repertoire_free(&repertoire);
}

TEST(a_shuffle_plays_each_once_a_round_and_none_twice_running)
{
    struct repertoire repertoire;
    open_four(&repertoire,
              "'shows': ['one.json', 'two.json', 'coin.json'], 'shuffle': true, 'repeat': true");
    struct conductor conductor = conductor_of(&repertoire, 5);
    struct phrase order = {0};
    require(obey(&conductor, "play", 0));
    for (int i = 0; i < 90; i++) {
        phrase_append(&order, "%c", conductor.act->name[0]);
        require(obey(&conductor, "next", 0));
    }
    for (const char *round = order.text; *round; round += 3) {
        assert_true(round[0] + round[1] + round[2] == 'o' + 't' + 'c' && round[2] != round[3]);
    }
    assert_true(strstr(order.text, "otc") && strstr(order.text, "cto"));
    repertoire_free(&repertoire);
}

/* The follower's clock runs 0.5 % fast, and one packet in ten is lost. */
struct pair {
    struct conductor conductors[2];
    struct follower follower;
    uint64_t random;
    int64_t follower_us;
    bool is_cut;
};

static void carry(void *context, const struct sync_packet *packet)
{
    struct pair *pair = context;
    uint8_t data[MULTISYNC_LONGEST];
    struct sync_packet heard;
    if (!pair->is_cut && random_unit(&pair->random) > 0.1 &&
        multisync_read(data, multisync_write(packet, data), &heard) == PACKET_TAKEN) {
        require(follower_hear(&pair->follower, &pair->conductors[1], &heard, pair->follower_us));
    }
}

TEST(a_follower_joins_late_glides_pauses_and_plays_on_alone)
{
    struct repertoire repertoire;
    open_four(&repertoire, "'shows': ['one.json', 'two.json'], 'repeat': true");
    struct pair pair = {{conductor_of(&repertoire, 1), conductor_of(&repertoire, 1)}, .random = 3};
    struct conductor *leading = &pair.conductors[0];
    struct leader leader = {.send = carry, .context = &pair};
    unsigned jumps = 0;
    require(obey(leading, "play", 0));
    for (int64_t now_us = 0; now_us < SECONDS(118); now_us += 1000) {
        pair.follower_us = now_us + now_us / 200;
        pair.is_cut = now_us < SECONDS(4) || now_us > SECONDS(115);
        require((now_us != SECONDS(45) || obey(leading, "pause", now_us)) &&
                (now_us != SECONDS(45.5) + SECONDS(3) || obey(leading, "resume", now_us)));
        int64_t position_us = position_at(leading, now_us);
        leader_turn(&leader, leading->act, leading->playhead, now_us);
        follower_turn(&pair.follower, &pair.conductors[1], pair.follower_us);
        if (now_us > SECONDS(4.5) && (now_us < SECONDS(45) || now_us > SECONDS(45.1))) {
            assert_near(position_at(&pair.conductors[1], pair.follower_us), position_us, 20000);
            assert_ptr_equal(pair.conductors[1].act, leading->act);
        }
        jumps = now_us == SECONDS(11) ? pair.conductors[1].playhead.jumps : jumps;
        assert_true(now_us != SECONDS(29) || pair.conductors[1].playhead.jumps == jumps);
    }
    repertoire_free(&repertoire);
}

static size_t count_open_files(void)
{
    size_t count = 0;
    DIR *folder = opendir("/proc/self/fd");
    require(folder);
    while (readdir(folder)) {
        count++;
    }
    closedir(folder);
    return count;
}

static void ignore(void *context, const char *news)
{
    (void)context, (void)news;
}

/* Under a sanitizer, mallinfo2 sees nothing, and its own leak check stands in. */
TEST(a_day_of_triggers_leaves_no_growth_in_memory_or_files)
{
    static const char *const lines[] = {
        "play coin\n",  "play two\n",       "next\n",         "pause\nseek 1\nresume\n",
        "stop\nplay\n", "brightness 0.5\n", "brightness 1\n", "nonsense\n"};
    struct repertoire repertoire;
    struct error error;
    int input[2];
    open_four(
        &repertoire,
        "'shows': ['one.json', 'two.json'], 'shuffle': true, 'repeat': true, 'idle': 'idle.json'");
    require(pipe(input) == 0);
    struct station *station =
        station_open(&repertoire,
                     &(struct station_settings){.connect = connect_simulation,
                                                .listener = &(struct listener){ignore, NULL},
                                                .input = input[0]},
                     &error);
    require(station);
    size_t files = 0;
    size_t bytes = 0;
    uint64_t random = 1;
    for (int second = 0; second <= 24 * 3600; second++) {
        const char *line =
            random_unit(&random) < 0.03 ? lines[random_next(&random) % COUNT_OF(lines)] : "";
        require(write(input[1], line, strlen(line)) >= 0 &&
                station_turn(station, SECONDS(second), &error) && !station_is_over(station));
        files = second == 3600 ? count_open_files() : files;
        bytes = second == 3600 ? mallinfo2().uordblks : bytes;
    }
    assert_int_equal(count_open_files(), files);
    assert_in_range(mallinfo2().uordblks, 0,
                    bytes + 16384); /* what malloc's caches hold comes and goes */
    require(station_close(station, &error) && close(input[0]) == 0 && close(input[1]) == 0);
    repertoire_free(&repertoire);
}

RUN_TESTS(CASE(shows_follow_with_no_gap_and_a_broken_one_is_skipped),
          CASE(triggers_start_pause_seek_and_stop),
          CASE(a_shuffle_plays_each_once_a_round_and_none_twice_running),
          CASE(a_follower_joins_late_glides_pauses_and_plays_on_alone),
          CASE(a_day_of_triggers_leaves_no_growth_in_memory_or_files))
