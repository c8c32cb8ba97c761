#include "engine/pipeline/simulation.h"
#include "tests/support/process.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

/* Returns a weighted sum of all duties, so that any change alters it. */
static double duty_checksum(const struct simulation *simulation, int *lit)
{
    const struct rig *rig = &simulation->show->rig;
    double sum = 0;
    for (size_t i = 0; i < rig->devices.count; i++) {
        const struct model *model = simulation_model(simulation, &rig->devices.items[i]);
        for (unsigned channel = 0; channel < model->chip->channels; channel++) {
            sum += model_light(model, channel).duty * sqrt((double)(i * 48 + channel + 2));
            *lit += model_light(model, channel).duty > 0.05;
        }
    }
    return sum;
}

TEST(the_arcade_uses_six_kinds_of_chip_and_is_lit_and_changing_throughout)
{
    const char *path = SOURCE_FOLDER "/shows/arcade.json";
    assert_string_equal(problems_of_file(path), "");
    struct playable playable = open_verified(path, ALL_TACTICS);
    unsigned chips = 0;
    for (size_t i = 0; i < playable.show->rig.devices.count; i++) {
        chips |= 1U << playable.show->rig.devices.items[i].chip_index;
    }
    assert_int_equal(__builtin_popcount(chips), 6);
    assert_true(playable.show->duration_us >= 20 * US_PER_SECOND);

    struct simulation simulation;
    struct error error;
    require(simulation_init(&simulation, &playable, &error));
    double before = 0;
    for (int64_t time_us = 0; time_us < playable.show->duration_us; time_us += 200000) {
        require(simulation_seek(&simulation, time_us, &error));
        int lit = 0;
        double now = duty_checksum(&simulation, &lit);
        assert_true(lit >= 20 && now != before);
        before = now;
    }
    simulation_free(&simulation);
    playable_free(&playable);
}

TEST(the_other_examples_have_no_problems)
{
    const char *const names[] = {"sign", "holiday", "gallery"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct short_string path = format_text(SOURCE_FOLDER "/shows/%s.json", names[i]);
        assert_string_equal(problems_of_file(path.text), "");
        struct playable playable = open_verified(path.text, ALL_TACTICS);
        playable_free(&playable);
    }
}

TEST(the_cabinet_and_its_keys_have_no_problems)
{
    struct process check = CUELIGHT("check", SOURCE_FOLDER "/shows/cabinet/playlist.json");
    assert_string_equal(check.err, "");
    assert_contains(check.out, "load of bus \"main\"");
    assert_int_equal(check.status, 0);
    process_free(&check);
}

static void check_shows_in(const char *page)
{
    struct bytes text = scratch_read(format_text("%s/%s", SOURCE_FOLDER, page).text);
    int count = 0;
    for (char *start = (char *)text.data; (start = strstr(start, "```")); count++) {
        char *end = strstr(start + 3, "```");
        require(end);
        start = strchr(start, '\n') + 1;
        start += strspn(start, " ");
        *end = '\0';
        bool is_show = strncmp(start, "{\"cuelight\"", 11) == 0 || strncmp(start, "<show", 5) == 0;
        if (is_show) {
            assert_string_equal(
                problems_of_file(scratch_write_bytes("page.json", start, strlen(start)).text), "");
        }
        count -= !is_show;
        start = end + 3;
    }
    assert_true(count > 0);
    bytes_free(&text);
}

TEST(the_shows_in_the_manual_have_no_problems)
{
    check_shows_in("README.md");
    check_shows_in("docs/format.md");
    check_shows_in("docs/hardware.md");
    check_shows_in("docs/layers.md");
}

RUN_TESTS(CASE(the_arcade_uses_six_kinds_of_chip_and_is_lit_and_changing_throughout),
          CASE(the_cabinet_and_its_keys_have_no_problems),
          CASE(the_other_examples_have_no_problems), CASE(the_shows_in_the_manual_have_no_problems))
