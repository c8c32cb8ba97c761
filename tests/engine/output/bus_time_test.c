/* Buses that have less time than their "clock" promises: slow ones, and those on one wire. */
#include "engine/output/wire_finder.h"
#include "tests/support/json_text.h"
#include "tests/support/shows.h"
#include "tests/support/staged_bus.h"
#include "tests/support/test.h"

enum { MAX_BRANCHES = 4 };

/* A flickering PCA9955 takes an address, a control byte and 16 levels in most frames. */
#define CHIP_CLOCKS (18 * 9 + 1)
#define FRAME_CLOCKS 2000.0 /* at 100 kHz and 50 fps */
#define SELECT_CLOCKS (2 * 9 + 2)

/* Writes a show in which bus i has `chips[i]` flickering chips. The list ends with 0. */
static struct short_string write_branches(const int *chips, const char *bus_fields)
{
    struct json_text text = {0};
    struct json_text parts[3] = {0};
    json_add(&text, "{'cuelight': 1, 'rig': {'gamma': 1, 'buses': [");
    json_add(&parts[0], "], 'devices': [");
    json_add(&parts[1], "], 'fixtures': [");
    json_add(&parts[2], "]}, 'tracks': [");
    for (int bus = 0, id = 0; chips[bus] > 0; bus++) {
        json_item(&text, "{'name': 'b%d', 'type': 'i2c', 'clock': 100000%s}", bus, bus_fields);
        for (int chip = 0; chip < chips[bus]; chip++, id++) {
            json_item(&parts[0], "{'name': 'd%d', 'chip': 'pca9955', 'bus': 'b%d', 'address': %d}",
                      id, bus, 0x60 + chip);
            json_item(&parts[1], "{'name': 'f%d', 'device': 'd%d', 'count': 16}", id, id);
            json_item(&parts[2],
                      "{'target': 'f%d', 'cues': [{'type': 'flicker', 'at': 0, 'for': 5, "
                      "'seed': %d}]}",
                      id, id);
        }
    }
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        bytes_append(&text.bytes, parts[i].bytes.data, parts[i].bytes.size);
        bytes_free(&parts[i].bytes);
    }
    json_add(&text, "]}");
    return json_save(&text, "show.json");
}

#define ON_ONE_WIRE ", 'wire': 'mux'"

static struct playable open_fitted(const char *path)
{
    struct playable playable;
    struct problems problems = {0};
    require(playable_open(&playable, path, &(struct compile_options){.fit = true}, &problems));
    problems_free(&problems);
    return playable;
}

TEST(the_buses_on_a_wire_are_planned_together)
{
    const int chips[] = {8, 8, 0};
    assert_string_equal(problems_of_file(write_branches(chips, "").text), "");
    struct short_string path = write_branches(chips, ON_ONE_WIRE);
    assert_contains(problems_of_file(path.text), "the wire of buses \"b0\" and \"b1\" needs ");

    struct playable fitted = open_fitted(path.text);
    for (size_t i = 0; i < 2; i++) {
        const struct bus_report *report = &fitted.report.buses.items[i];
        require(report->fitted_frames > 0 && load_summary_mean(&report->wire_load) > 0.9);
        require(report->load.peak > 0.45 && report->wire_load.overloaded_frames == 0);
        require(report->wire_load.peak <= 1 || report->wire_load.peak_frame == 250);
    }
    playable_free(&fitted);
}

TEST(a_branchs_load_includes_selecting_it)
{
    struct playable show = open_verified(write_branches((int[]){2, 3, 0}, ON_ONE_WIRE).text, 0);
    assert_near(show.report.buses.items[0].wire_load.peak,
                (5 * CHIP_CLOCKS + 2 * (1 + SELECT_CLOCKS)) / FRAME_CLOCKS, 1e-6);
    playable_free(&show);
}

TEST(buses_on_a_wire_need_the_same_type_and_clock)
{
    const char *problems =
        problems_of_text("{'buses': [{'name': 'a', 'type': 'i2c', 'clock': 100000, 'wire': 'w'},"
                         "{'name': 'b', 'type': 'i2c', 'clock': 400000, 'wire': 'w'},"
                         "{'name': 'c', 'type': 'spi', 'clock': 100000, 'wire': 'w'}], 'devices': ["
                         "{'name': 'x', 'bus': 'a', 'chip': 'pca9551', 'address': 96},"
                         "{'name': 'y', 'bus': 'b', 'chip': 'pca9551', 'address': 96},"
                         "{'name': 'z', 'bus': 'c', 'chip': 'tlc5955'}]}");
    assert_contains(problems, "bus \"a\" is on the same wire, at 100 kHz");
    assert_contains(problems, "an SPI bus cannot share a wire with the I2C bus \"a\"");
}

#define CHAIN_SHOW(current_ma)                                                                     \
    "{'cuelight': 1, " RIG_OF(                                                                     \
        "'type': 'spi', 'clock': 200000", "'chip': 'tlc5955', 'current_ma': " current_ma,          \
        "{'name': 'a', 'device': 'chip'}") ", 'tracks': [{'target': 'a', 'cues': [{'type': "       \
                                           "'fade', 'at': 0, 'for': 2, 'from': 0.5, "              \
                                           "'to': 1}]}]}"

TEST(the_planned_load_is_what_a_player_sends)
{
    const struct {
        const char *text;
        int latches;
    } cases[] = {{CHAIN_SHOW("5"), 1}, {CHAIN_SHOW("2"), 3}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct playable show = compile_text(cases[i].text, ALL_TACTICS);
        const struct load_summary *load = &show.report.buses.items[0].load;
        assert_near(load->peak, cases[i].latches * 97 * 8 / 4000.0, 1e-9);
        struct staged_bus bus;
        staged_bus_open(&bus, &show, 0, 0);
        bus.playhead.clock_us += MAX_RESPONSE_US;
        staged_bus_run(&bus, 3 * US_PER_SECOND);
        assert_near(bus.player.stats.busy_us, load->sum * 20000, 1);
        assert_int_equal(bus.player.stats.late_frames, 0);
        staged_bus_close(&bus);
        playable_free(&show);
    }
}

static void skip_health_checks(struct staged_bus *bus)
{
    for (size_t i = 0; i < bus->player.link.units.count; i++) {
        bus->player.link.units.items[i].due_us = NEVER;
    }
}

static void open_real_bus(struct staged_bus *bus, const struct playable *show, double speed)
{
    staged_bus_connect(bus, show, 0);
    bus->ops.has_physical_clock = true;
    bus->slowdown = 1 / speed - 1;
    staged_bus_start(bus, 0);
    skip_health_checks(bus);
    bus->playhead.clock_us += MAX_RESPONSE_US;
}

static const char *messages_of(const struct staged_bus *bus)
{
    return (const char *)bus->message.data;
}

TEST(a_slow_bus_is_measured_in_the_setup_and_never_runs_late)
{
    struct playable show = open_verified(write_branches((int[]){10, 0}, "").text, ALL_TACTICS);
    struct staged_bus bus;
    open_real_bus(&bus, &show, 0.4);
    assert_contains(messages_of(&bus), "transfers run at about 41 kHz, which is 40 %");
    assert_contains(messages_of(&bus), "`core_freq_min`");
    staged_bus_run(&bus, 4 * US_PER_SECOND);
    assert_int_equal(bus.player.stats.late_frames, 0);
    require(bus.player.stats.busy_us > 4 * US_PER_SECOND * 85 / 100);
    assert_int_equal(count_of_part(messages_of(&bus), "\n"), 2);
    assert_contains(messages_of(&bus), "some changes are delayed");
    staged_bus_close(&bus);
    playable_free(&show);
}

TEST(a_clock_that_falls_and_rises_during_a_show_is_followed)
{
    struct playable show = open_verified(write_branches((int[]){10, 0}, "").text, ALL_TACTICS);
    struct staged_bus bus;
    open_real_bus(&bus, &show, 1);
    staged_bus_run(&bus, US_PER_SECOND);
    require(staged_bus_shows(&bus, bus.player.shown) && !messages_of(&bus)[0]);
    bus.slowdown = 1.5;
    staged_bus_run(&bus, US_PER_SECOND);
    uint64_t late_frames = bus.player.stats.late_frames;
    staged_bus_run(&bus, US_PER_SECOND);
    assert_int_equal(bus.player.stats.late_frames, late_frames);
    assert_contains(messages_of(&bus), "transfers run at about");
    bus.slowdown = 0;
    staged_bus_run(&bus, US_PER_SECOND);
    require(bus.player.time_budget > 0.9 && !bus.player.prepared.is_fitted);
    staged_bus_close(&bus);
    playable_free(&show);
}

TEST(a_light_show_on_a_slow_bus_keeps_its_planned_bytes)
{
    struct playable show = open_verified(write_branches((int[]){2, 0}, "").text, ALL_TACTICS);
    struct staged_bus bus;
    open_real_bus(&bus, &show, 0.4);
    for (int frame = 0; frame < 100; frame++) {
        require(staged_bus_send(&bus) == frame && staged_bus_shows(&bus, frame));
    }
    staged_bus_close(&bus);
    playable_free(&show);
}

/* Buses that take turns on one clock, as their threads do on one wire. */
struct staged_wire {
    struct staged_bus buses[MAX_BRANCHES];
    int64_t wake_us[MAX_BRANCHES];
    size_t count;
    int64_t now_us;
};

static void staged_wire_open(struct staged_wire *wire, const struct playable *show)
{
    struct link *links[MAX_BRANCHES];
    struct error error;
    *wire = (struct staged_wire){.count = show->stream->buses.count};
    for (size_t i = 0; i < wire->count; i++) {
        staged_bus_connect(&wire->buses[i], show, i);
        links[i] = &wire->buses[i].player.link;
        links[i]->transport->controller = format_text("i2c-1");
    }
    require(links_share_wires(links, wire->count, &error));
    for (size_t i = 0; i < wire->count; i++) {
        staged_bus_start(&wire->buses[i], 0);
        wire->now_us = MAX(wire->now_us, wire->buses[i].now_us);
    }
    for (size_t i = 0; i < wire->count; i++) {
        wire->buses[i].playhead.clock_us = wire->now_us + MAX_RESPONSE_US;
    }
}

/* Returns the late frames of all buses so far. */
static uint64_t staged_wire_run(struct staged_wire *wire, int64_t length_us)
{
    for (int64_t end_us = wire->now_us + length_us; wire->now_us < end_us;) {
        size_t next = 0;
        for (size_t i = 1; i < wire->count; i++) {
            next = wire->wake_us[i] < wire->wake_us[next] ? i : next;
        }
        wire->buses[next].now_us = MAX(wire->now_us, wire->wake_us[next]);
        wire->wake_us[next] = staged_bus_step_once(&wire->buses[next]);
        wire->now_us = wire->buses[next].now_us;
    }
    uint64_t late_frames = 0;
    for (size_t i = 0; i < wire->count; i++) {
        late_frames += wire->buses[i].player.stats.late_frames;
    }
    return late_frames;
}

static void staged_wire_close(struct staged_wire *wire)
{
    for (size_t i = 0; i < wire->count; i++) {
        staged_bus_close(&wire->buses[i]);
    }
}

TEST(buses_that_fit_their_wire_are_on_time_and_get_their_health_checks)
{
    struct playable show =
        open_verified(write_branches((int[]){1, 4, 1, 2, 0}, ON_ONE_WIRE).text, ALL_TACTICS);
    static struct staged_wire wire;
    staged_wire_open(&wire, &show);
    assert_int_equal(staged_wire_run(&wire, 3 * US_PER_SECOND), 0);
    for (size_t i = 0; i < wire.count; i++) {
        struct staged_bus *bus = &wire.buses[i];
        require(staged_bus_shows(bus, bus->player.shown) && !messages_of(bus)[0]);
        require(bus->player.link.units.items[0].due_us > wire.now_us - US_PER_SECOND);
    }
    staged_wire_close(&wire);
    playable_free(&show);
}

TEST(buses_that_overload_an_undeclared_wire_divide_it_and_keep_time)
{
    struct playable show =
        open_verified(write_branches((int[]){10, 10, 1, 10, 0}, "").text, ALL_TACTICS);
    static struct staged_wire wire;
    staged_wire_open(&wire, &show);
    for (size_t i = 0; i < wire.count; i++) {
        skip_health_checks(&wire.buses[i]);
    }
    uint64_t late_frames = staged_wire_run(&wire, 2 * US_PER_SECOND);
    assert_int_equal(staged_wire_run(&wire, 2 * US_PER_SECOND), late_frames);
    assert_contains(messages_of(&wire.buses[1]), "bus \"b1\" shares i2c-1 with bus \"b0\"");
    assert_near(wire.buses[0].player.time_budget, 0.28, 0.05);
    require(staged_bus_shows(&wire.buses[2], wire.buses[2].player.shown));
    staged_wire_close(&wire);
    playable_free(&show);
}

RUN_TESTS(CASE(the_buses_on_a_wire_are_planned_together),
          CASE(a_branchs_load_includes_selecting_it),
          CASE(buses_on_a_wire_need_the_same_type_and_clock),
          CASE(the_planned_load_is_what_a_player_sends),
          CASE(a_slow_bus_is_measured_in_the_setup_and_never_runs_late),
          CASE(a_clock_that_falls_and_rises_during_a_show_is_followed),
          CASE(a_light_show_on_a_slow_bus_keeps_its_planned_bytes),
          CASE(buses_that_fit_their_wire_are_on_time_and_get_their_health_checks),
          CASE(buses_that_overload_an_undeclared_wire_divide_it_and_keep_time))
