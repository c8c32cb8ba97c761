/* Playlists, triggers and MultiSync, on an injected clock. */
#include <dirent.h>
#include <malloc.h>
#include <sched.h>
#include <stdatomic.h>
#include <unistd.h>

#include "base/random.h"
#include "engine/control/follower.h"
#include "engine/control/leader.h"
#include "engine/control/show_controller.h"
#include "tests/support/playlists.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define SECONDS(count) ((int64_t)((count)*1e6))

static const char *open_four(struct show_library *library, const char *fields)
{
    write_steady_show("one", 0.1, 10.01);
    write_steady_show("two", 0.2, 20);
    write_steady_show("coin", 0.3, 3);
    write_steady_show("idle", 0.4, 7);
    return open_playlist(library, fields);
}

static int64_t position_at(struct sequencer *sequencer, int64_t now_us)
{
    sequencer_tick(sequencer, now_us);
    struct playhead playhead = sequencer->playhead;
    playhead_advance(&playhead, now_us);
    return playhead.time_us;
}

static void expect_playing(struct sequencer *sequencer, double now_s, const char *name,
                           double position_s)
{
    assert_near(position_at(sequencer, SECONDS(now_s)), position_s * 1e6, 2);
    assert_string_equal(sequencer->entry ? sequencer->entry->name : "", name);
}

TEST(shows_follow_with_no_gap_and_a_broken_one_is_skipped)
{
    struct show_library library;
    scratch_write("bad.json", "{'cuelight': 1, 'rig'");
    const char *told = open_four(
        &library,
        "'shows': ['one.json', 'bad.json', 'gone.json', 'two.json'], 'idle': 'idle.json'");
    assert_contains(told, "shows[1]: bad.json is skipped");
    assert_contains(told, "gone.json: cannot open");
    require(remove(scratch_path("bad.json").text) == 0);
    struct sequencer sequencer = sequencer_of(&library, 1, &ignored_log);
    require(apply_trigger(&sequencer, "play", 0));
    assert_int_equal(playhead_slot(&sequencer.playhead, SECONDS(11), 0).frame,
                     500); /* and not the blackout */
    expect_playing(&sequencer, 10.05, "two", 0.04);
    expect_playing(&sequencer, 30.5, "idle", 0.49);
    expect_playing(&sequencer, 100.5, "idle", 0.49);
    show_library_free(&library);
}

TEST(triggers_start_pause_seek_and_stop)
{
    struct show_library library;
    open_four(&library, "'idle': 'idle.json'");
    struct sequencer sequencer = sequencer_of(&library, 1, &ignored_log);
    require(apply_trigger(&sequencer, "play", 0) &&
            apply_trigger(&sequencer, " PLAY  Coin \r", SECONDS(1)) &&
            apply_trigger(&sequencer, "pause", SECONDS(2)));
    expect_playing(&sequencer, 50, "coin", 1);
    require(apply_trigger(&sequencer, "seek 2500ms", SECONDS(51)) &&
            apply_trigger(&sequencer, "resume", SECONDS(52)));
    expect_playing(&sequencer, 53, "idle", 0.5);
    require(apply_trigger(&sequencer, "brightness 25%", SECONDS(53)) &&
            apply_trigger(&sequencer, "play two.fseq", SECONDS(53)) &&
            sequencer.brightness == 0.25);
    static const char *const wrong[] = {"play ../one",  "play /one.json", "seek 21", "seek",
                                        "brightness 2", "stop it",        "dance"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        assert_false(apply_trigger(&sequencer, wrong[i], SECONDS(54)));
    }
    expect_playing(&sequencer, 55, "two", 2);
    require(apply_trigger(&sequencer, "stop", SECONDS(55)));
    expect_playing(&sequencer, 500, "", 0);
    show_library_free(&library);
}

TEST(a_shuffle_plays_each_show_once_per_round_and_none_twice_in_a_row)
{
    struct show_library library;
    open_four(&library,
              "'shows': ['one.json', 'two.json', 'coin.json'], 'shuffle': true, 'repeat': true");
    struct sequencer sequencer = sequencer_of(&library, 5, &ignored_log);
    struct short_string order = {0};
    require(apply_trigger(&sequencer, "play", 0));
    for (int i = 0; i < 90; i++) {
        format_append(&order, "%c", sequencer.entry->name[0]);
        require(apply_trigger(&sequencer, "next", 0));
    }
    for (const char *round = order.text; *round; round += 3) {
        assert_true(round[0] + round[1] + round[2] == 'o' + 't' + 'c' && round[2] != round[3]);
    }
    assert_true(strstr(order.text, "otc") && strstr(order.text, "cto"));
    show_library_free(&library);
}

/* The follower's clock runs 0.5 % fast, and one packet in ten is lost. */
struct pair {
    struct sequencer sequencers[2];
    struct follower follower;
    uint64_t random;
    int64_t follower_us;
    bool is_cut;
};

static void deliver_packet(void *context, const struct sync_packet *packet)
{
    struct pair *pair = context;
    uint8_t data[MULTISYNC_MAX_SIZE];
    struct sync_packet received;
    if (!pair->is_cut && random_unit(&pair->random) > 0.1 &&
        multisync_read(data, multisync_write(packet, data), &received) == PACKET_ACCEPTED) {
        require(
            follower_receive(&pair->follower, &pair->sequencers[1], &received, pair->follower_us));
    }
}

TEST(a_follower_joins_late_slews_pauses_and_continues_without_its_leader)
{
    struct show_library library;
    open_four(&library, "'shows': ['one.json', 'two.json'], 'repeat': true");
    struct pair pair = {
        {sequencer_of(&library, 1, &ignored_log), sequencer_of(&library, 1, &ignored_log)},
        .random = 3};
    struct sequencer *leading = &pair.sequencers[0];
    struct leader leader = {.send = deliver_packet, .context = &pair};
    unsigned jumps = 0;
    require(apply_trigger(leading, "play", 0));
    for (int64_t now_us = 0; now_us < SECONDS(118); now_us += 1000) {
        pair.follower_us = now_us + now_us / 200;
        pair.is_cut = now_us < SECONDS(4) || now_us > SECONDS(115);
        require((now_us != SECONDS(45) || apply_trigger(leading, "pause", now_us)) &&
                (now_us != SECONDS(45.5) + SECONDS(3) || apply_trigger(leading, "resume", now_us)));
        int64_t position_us = position_at(leading, now_us);
        leader_tick(&leader, leading->entry, leading->playhead, now_us);
        follower_tick(&pair.follower, &pair.sequencers[1], pair.follower_us);
        if (now_us > SECONDS(4.5) && (now_us < SECONDS(45) || now_us > SECONDS(45.1))) {
            assert_near(position_at(&pair.sequencers[1], pair.follower_us), position_us, 20000);
            assert_ptr_equal(pair.sequencers[1].entry, leading->entry);
        }
        jumps = now_us == SECONDS(11) ? pair.sequencers[1].playhead.jumps : jumps;
        assert_true(now_us != SECONDS(29) || pair.sequencers[1].playhead.jumps == jumps);
    }
    show_library_free(&library);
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

/* Counts the bus thread's steps, each of which ends in the transport's `service`. */
static struct {
    struct transport_ops ops;
    atomic_uint steps;
} watched;

static void count_step(struct transport *transport)
{
    (void)transport;
    watched.steps++;
}

static struct transport *connect_watched(const struct bus *bus, struct transport base,
                                         struct error *error)
{
    struct transport *transport = connect_simulation(bus, base, error);
    require(transport && !transport->ops->service);
    watched.ops = *transport->ops;
    watched.ops.service = count_step;
    transport->ops = &watched.ops;
    return transport;
}

/* Memory use depends on the show and the brightness, so always measure it in the same state. */
static size_t allocated_bytes(struct show_controller *controller, int input, int64_t now_us)
{
    static const char *const lines[] = {"stop\nbrightness 0.5\n", "play two\n",
                                        "play one\npause\n"};
    struct error error;
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        require(write(input, lines[i], strlen(lines[i])) > 0 &&
                show_controller_tick(controller, now_us, &error));
    }
    for (unsigned before = watched.steps; watched.steps - before < 2;) {
        sched_yield();
    }
    return mallinfo2().uordblks;
}

/* Under a sanitizer, mallinfo2 reports nothing, and the sanitizer's leak check applies instead. */
TEST(a_day_of_triggers_leaves_no_growth_in_memory_or_files)
{
    static const char *const lines[] = {"play coin\n",
                                        "play two\n",
                                        "next\n",
                                        "pause\nseek 1\nresume\n",
                                        "stop\nplay\n",
                                        "brightness 0.5\n",
                                        "brightness 1\n",
                                        "nonsense\n",
                                        "start coin as=x loops=0 fade=1\n",
                                        "set a red\nrelease x\n"};
    struct show_library library;
    struct error error;
    int input[2];
    open_four(
        &library,
        "'shows': ['one.json', 'two.json'], 'shuffle': true, 'repeat': true, 'idle': 'idle.json'");
    require(pipe(input) == 0);
    struct show_controller *controller = show_controller_open(
        &library,
        &(struct show_controller_settings){
            .connect = connect_watched, .log_sink = &ignored_log, .input = input[0]},
        &error);
    require(controller);
    size_t files = 0;
    size_t bytes = 0;
    uint64_t random = 1;
    for (int second = 0; second <= 24 * 3600; second++) {
        const char *line =
            random_unit(&random) < 0.03 ? lines[random_next(&random) % COUNT_OF(lines)] : "";
        require(write(input[1], line, strlen(line)) >= 0 &&
                show_controller_tick(controller, SECONDS(second), &error) &&
                !show_controller_is_finished(controller));
        files = second == 3600 ? count_open_files() : files;
        bytes = second == 3600 ? allocated_bytes(controller, input[1], SECONDS(second)) : bytes;
    }
    assert_int_equal(count_open_files(), files);
    assert_in_range(allocated_bytes(controller, input[1], SECONDS(24 * 3600)), 0,
                    bytes + 16384); /* allows for malloc's caches */
    require(show_controller_close(controller, &error) && close(input[0]) == 0 &&
            close(input[1]) == 0);
    show_library_free(&library);
}

RUN_TESTS(CASE(shows_follow_with_no_gap_and_a_broken_one_is_skipped),
          CASE(triggers_start_pause_seek_and_stop),
          CASE(a_shuffle_plays_each_show_once_per_round_and_none_twice_in_a_row),
          CASE(a_follower_joins_late_slews_pauses_and_continues_without_its_leader),
          CASE(a_day_of_triggers_leaves_no_growth_in_memory_or_files))
