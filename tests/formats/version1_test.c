/*
 * Files of format version 1, which every release must open. Never edit them, and never
 * compile the stream again.
 */
#include "engine/pipeline/simulation.h"
#include "formats/playlist_file.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define FIXTURE(name) SOURCE_FOLDER "/tests/fixtures/version1/" name

enum { ARCH, LAMP, GLOW, SIGN, WASH, LEFT, RIGHT, PANEL, ROOF }; /* each has its own device */

static struct light light_at(const struct playable *playable, double seconds, size_t device,
                             unsigned channel)
{
    struct simulation simulation;
    struct error error;
    require(simulation_init(&simulation, playable, &error) &&
            simulation_seek(&simulation, llround(seconds * 1e6), &error));
    struct light light = model_light(
        simulation_model(&simulation, &playable->show->rig.devices.items[device]), channel);
    simulation_free(&simulation);
    return light;
}

/* Calculated from the show's text, with its gamma of 2. */
static void expect_the_show(const struct playable *show)
{
    require(show->show->frame_count == 300 && show->show->rig.devices.count == 9);
    assert_near(light_at(show, 2, ARCH, 1).duty, 0.25, 0.004);
    assert_near(light_at(show, 5, ARCH, 2).duty, 0.0625, 0.003);
    assert_near(light_at(show, 3, LAMP, 15).blink_period_s, 1, 0.06);
    assert_near(light_at(show, 1, SIGN, 0).duty, 0, 0);
    assert_near(light_at(show, 1, SIGN, 2).duty, 1, 0);
    assert_near(light_at(show, 1.6, WASH, 1).duty, pow(0x88 / 255.0, 2), 0.001);
    assert_near(light_at(show, 2.2, WASH, 1).duty, 0, 0);
    assert_near(light_at(show, 10, LEFT, 5).duty, 1, 0.008);
    assert_near(light_at(show, 10, RIGHT, 5).duty, 1, 0.008);
    assert_near(light_at(show, 10, PANEL, 47).duty, 0.25, 0.0001);
    assert_near(light_at(show, 0.3, ROOF, 1).duty, 0.8, 0.001);
    assert_near(light_at(show, 5, ROOF, 1).duty, 0, 0);
}

TEST(the_show_and_its_rig_give_the_expected_light)
{
    assert_string_equal(problems_of_file(FIXTURE("rig.json")), "");
    assert_string_equal(problems_of_file(FIXTURE("show.json")), "");
    struct playable show = open_verified(FIXTURE("show.json"), ALL_TACTICS);
    expect_the_show(&show);
    playable_free(&show);

    show = open_verified(FIXTURE("idle.xml"), ALL_TACTICS);
    assert_near(light_at(&show, 1.2, LAMP, 15).duty, 0, 0);
    assert_near(light_at(&show, 1.3, LAMP, 15).duty, 0.5, 0.005);
    playable_free(&show);
}

TEST(the_stream_gives_the_same_light)
{
    struct problems problems = {0};
    struct playable stream;
    require(playable_open(&stream, FIXTURE("compiled.cuestream"), NULL, &problems));
    assert_int_equal(problems.list.count, 0);
    expect_the_show(&stream);
    assert_string_equal(stream.show->title, "Every field of version 1");
    playable_free(&stream);
}

TEST(the_playlist_keeps_every_setting)
{
    struct problems problems = {0};
    struct show_library library = {0};
    require(show_library_open(&library, FIXTURE("playlist.json"), &problems));
    const struct playlist *playlist = &library.playlist;
    require(problems.list.count == 0 && library.list.count == 2 && playlist->shuffle &&
            playlist->repeat && playlist->brightness == 0.8 && playlist->buttons.count == 1);
    assert_string_equal(library.list.items[1]->name, "compiled");
    assert_string_equal(library.idle->name, "idle");
    const struct button *button = playlist->buttons.items;
    require(button->pin.place.line == 17 && button->active == 1 && button->debounce_ms == 20);
    assert_string_equal(button->action.trigger, "play show");
    show_library_free(&library);
}

RUN_TESTS(CASE(the_show_and_its_rig_give_the_expected_light), CASE(the_stream_gives_the_same_light),
          CASE(the_playlist_keeps_every_setting))
