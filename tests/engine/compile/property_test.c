/* Random rigs and shows. CUELIGHT_SEEDS sets how many; a failure names its seed's file. */
#include "base/random.h"
#include "engine/compile/verify.h"
#include "tests/support/random_show.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

static bool has_tolerance(const struct bus *bus)
{
    for (size_t i = 0; i < bus->devices.count; i++) {
        if (bus->devices.items[i]->tolerance > 0) {
            return true;
        }
    }
    return false;
}

/* The best delta ignores any tolerance, so dim light may cost more. */
static void check_savings(const struct playable *playable, unsigned tactics, const char *path)
{
    const struct report *report = &playable->report;
    for (size_t i = 0; i < report->buses.count; i++) {
        const struct bus_report *bus = &report->buses.items[i];
        if (!has_tolerance(&playable->show->rig.buses.items[i])) {
            require_that(bus->bytes <= bus->baselines.best_delta, "%s is larger than plain", path);
            require_that(tactics != 0 || bus->bytes == bus->baselines.best_delta,
                         "%s: plain is not the best delta", path);
        }
        for (enum tactic tactic = 0; tactic < TACTIC_COUNT; tactic++) {
            require_that(tactic_in(tactics, tactic) || bus->saved[tactic] == 0,
                         "%s: %s is off, yet saved bytes", path, tactic_name(tactic));
        }
    }
}

static void check_group_addresses(const struct bus_stream *stream)
{
    const struct bus *bus = stream->bus;
    for (size_t slot = 0; slot < bus->devices.count * CHIP_GROUP_SLOTS; slot++) {
        int address =
            stream->setup.chips[slot / CHIP_GROUP_SLOTS].group_addresses[slot % CHIP_GROUP_SLOTS];
        assert_true(address == 0 || (address >= 0x08 && address <= 0x77));
        for (size_t i = 0; address && i < bus->devices.count; i++) {
            const struct chip *chip = bus->devices.items[i]->chip;
            assert_int_not_equal(address, bus->devices.items[i]->address);
            assert_true(!bus->shared || (address != chip->all_call && address != chip->sub_call));
        }
        for (size_t i = 0; i < bus->other_addresses.count; i++) {
            assert_int_not_equal(address, bus->other_addresses.items[i].address);
        }
    }
}

static void check(const char *path, unsigned tactics, uint64_t *state, int64_t *saved)
{
    struct playable playable = open_verified(path, tactics);
    struct verify_options seek = {
        .from_frame = (int64_t)(random_next(state) % (uint64_t)playable.show->frame_count)};
    struct error error;
    require_that(verify(playable.stream, &seek, &error), "%s with tactics %#x, from frame %d: %s",
                 path, tactics, (int)seek.from_frame, error.message);
    check_savings(&playable, tactics, path);
    for (size_t i = 0; i < playable.stream->buses.count; i++) {
        check_group_addresses(&playable.stream->buses.items[i]);
    }
    for (enum tactic tactic = 0; tactic < TACTIC_COUNT; tactic++) {
        saved[tactic] += report_total(&playable.report).saved[tactic];
    }
    playable_free(&playable);
}

TEST(every_frame_is_correct_with_any_set_of_tactics)
{
    int64_t saved[TACTIC_COUNT] = {0};
    for (uint64_t seed = 1; seed <= random_show_count(); seed++) {
        struct short_string path = random_show_write(seed);
        uint64_t state = seed;
        check(path.text, 0, &state, saved);
        for (enum tactic tactic = 0; tactic < TACTIC_COUNT; tactic++) {
            check(path.text, 1U << tactic, &state, saved);
        }
        check(path.text, random_next(&state) & ALL_TACTICS, &state, saved);
        check(path.text, ALL_TACTICS, &state, saved);
    }
    for (enum tactic tactic = 0; tactic < TACTIC_COUNT; tactic++) {
        require_that(saved[tactic] > 0, "no show put %s to work", tactic_name(tactic));
    }
}

TEST(switching_one_tactic_off_never_saves_more_than_two_percent)
{
    for (uint64_t seed = 1; seed <= random_show_count() / 2; seed++) {
        struct short_string path = random_show_write(seed);
        struct playable all = open_verified(path.text, ALL_TACTICS);
        for (enum tactic tactic = 0; tactic < TACTIC_COUNT; tactic++) {
            struct playable fewer = open_verified(path.text, ALL_TACTICS & ~(1U << tactic));
            for (size_t i = 0; i < all.report.buses.count; i++) {
                require_that(
                    100 * fewer.report.buses.items[i].bytes >= 98 * all.report.buses.items[i].bytes,
                    "%s: bus %zu does better without %s", path.text, i, tactic_name(tactic));
            }
            playable_free(&fewer);
        }
        playable_free(&all);
    }
}

TEST(the_same_show_gives_the_same_bytes)
{
    for (uint64_t seed = 1; seed <= random_show_count() / 4; seed++) {
        struct short_string path = random_show_write(seed);
        struct playable first = open_verified(path.text, ALL_TACTICS);
        struct playable second = open_verified(path.text, ALL_TACTICS);
        char *text = strdup(dump_with(first.stream, (struct dump_options){0}));
        require(text && strcmp(text, dump_with(second.stream, (struct dump_options){0})) == 0);
        free(text);
        playable_free(&first);
        playable_free(&second);
    }
}

RUN_TESTS(CASE(switching_one_tactic_off_never_saves_more_than_two_percent),
          CASE(every_frame_is_correct_with_any_set_of_tactics),
          CASE(the_same_show_gives_the_same_bytes))
