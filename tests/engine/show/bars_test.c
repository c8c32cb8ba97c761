/* Bars as the manual defines them, and as they are written from detected beats. */
#include "engine/beats/tempo_node.h"
#include "engine/show/show.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define SHOW_WITH(tempo)                                                                           \
    "{'cuelight': 1, 'tempo': {'bpm': 120" tempo                                                   \
    "}, " PCA9955_RIG("{'name': 'a', 'device': 'chip'}") "}"

static void expect_downbeats(const struct tempo *tempo, const int *beats, size_t count)
{
    for (size_t bar = 0; bar < count; bar++) {
        assert_near(tempo_beat_of_bar(tempo, (double)bar), beats[bar], 0);
        assert_near(tempo_bar_of_beat(tempo, beats[bar]), bar, 0);
    }
}

#define EXPECT_DOWNBEATS(tempo, ...)                                                               \
    expect_downbeats(tempo, (const int[]){__VA_ARGS__}, COUNT_OF(((const int[]){__VA_ARGS__})))

TEST(bars_start_after_the_pickup_and_at_each_change)
{
    struct show *show = load_text(SHOW_WITH(
        ", 'pickup': 1, 'bar_changes': [{'beat': 11}, {'beat': 19, 'beats_per_bar': 3}]"));
    const struct tempo *tempo = &show->time_base.tempo;
    EXPECT_DOWNBEATS(tempo, 1, 5, 9, 11, 15, 19, 22, 25);
    assert_near(tempo_bar_of_beat(tempo, 0), -0.25, 0);
    assert_near(tempo_bar_at(tempo, 5000000), 2.5, 0);
    assert_int_equal(tempo_bar_time_us(tempo, 2.5), 5000000);
    assert_int_equal(tempo_time_us(tempo, 0), 0);
    show_free(show);

    show = load_text(SHOW_WITH(", 'beats_per_bar': 3"));
    EXPECT_DOWNBEATS(&show->time_base.tempo, 0, 3, 6);
    show_free(show);
}

TEST(mistakes_in_bars_are_explained)
{
    assert_contains(problems_of_text(SHOW_WITH(", 'bar_changes': [{'beat': 8}, {'beat': 8}]")),
                    "tempo.bar_changes[1].beat: this change is not after");
    assert_contains(problems_of_text(SHOW_WITH(", 'pickup': 2, 'bar_changes': [{'beat': 1}]")),
                    "within the pickup");
    assert_contains(
        problems_of_text(SHOW_WITH(", 'bar_changes': [{'beat': 1, 'beats_per_bar': 0}]")),
        "from 1 to 64");
}

/* Each digit is a beat's place in its bar, at 120 bpm. A space is a beat that was not found. */
static const struct tempo *tempo_of(const char *places, bool steady, struct arena *arena)
{
    int64_t times_us[64];
    uint8_t numbers[64];
    struct beats beats = {.times_us.items = times_us, .bpm = 120, .places = numbers};
    for (int i = 0; places[i]; i++) {
        times_us[beats.times_us.count] = 250000 + i * INT64_C(500000);
        numbers[beats.times_us.count] = (uint8_t)(places[i] - '0');
        beats.times_us.count += places[i] != ' ';
    }
    struct node_builder builder = {.arena = arena, .file = "show.json"};
    struct problems problems = {0};
    struct time_base base = {0};
    struct written_tempo *written = arena_new(arena, 1, sizeof *written);
    require(written);
    bind_object(&(struct binder){arena, &problems, &base, NULL}, &tempo_schema,
                build_tempo(&builder, &beats, steady), written);
    assert_int_equal(problems.errors, 0);
    return &written->tempo;
}

TEST(detected_bars_are_kept_in_a_list_and_in_a_steady_tempo)
{
    struct arena arena = {0};
    for (int steady = 0; steady < 2; steady++) {
        const struct tempo *waltz = tempo_of("312312312312", steady, &arena);
        EXPECT_DOWNBEATS(waltz, 1, 4, 7, 10, 13);
        assert_int_equal(waltz->bar_change_count, 0);
        EXPECT_DOWNBEATS(tempo_of("341234121234123451234123123123", steady, &arena), 2, 6, 8, 12,
                         17, 21, 24, 27, 30);
        EXPECT_DOWNBEATS(tempo_of("1234123412123", steady, &arena), 0, 4, 8, 10, 14);
    }
    EXPECT_DOWNBEATS(tempo_of("1234123412        1234123412341", true, &arena), 0, 4, 8, 12, 16, 18,
                     22, 26);
    arena_free(&arena);
}

RUN_TESTS(CASE(bars_start_after_the_pickup_and_at_each_change),
          CASE(mistakes_in_bars_are_explained),
          CASE(detected_bars_are_kept_in_a_list_and_in_a_steady_tempo))
