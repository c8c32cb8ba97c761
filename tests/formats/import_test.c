#include <sys/stat.h>
#include <zstd.h>

#include "tests/support/fseq_maker.h"
#include "tests/support/imports.h"
#include "tests/support/json_text.h"
#include "tests/support/process.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define FIXTURE(name) SOURCE_FOLDER "/tests/fixtures/import/" name

static int64_t mark_us(const struct imported *imported, const char *name)
{
    int64_t time_us;
    struct error error;
    require_that(time_base_position(&imported->show->time_base, name, &time_us, &error), "%s",
                 error.message);
    return time_us;
}

/* Each channel's value is its number, from 1, plus the frame number. */
static void write_ramps(const char *name)
{
    static uint8_t frames[4][120];
    for (size_t at = 0; at < sizeof frames; at++) {
        frames[at / 120][at % 120] = (uint8_t)(at % 120 + 1 + at / 120);
    }
    fseq_make_file(name, &(struct fseq_recipe){.version = 2,
                                               .compression = COMPRESSION_ZSTD,
                                               .step_ms = 30,
                                               .frame_size = 120,
                                               .frame_count = 4,
                                               .frames = frames[0],
                                               .frames_per_block = 2});
}

TEST(light_o_rama_keeps_levels_ramps_colours_groups_and_grids)
{
    struct imported lor;
    import_scratch(&lor, FIXTURE("porch.lms"), NULL);
    assert_int_equal(imported_level(&lor, "porch", 0, 0.5), 102);
    assert_int_equal(imported_level(&lor, "porch", 0, 1.5), 102);
    assert_int_equal(imported_level(&lor, "porch", 0, 2) - imported_level(&lor, "porch", 0, 2.04),
                     255);
    assert_int_equal(imported_level(&lor, "porch", 0, 4.2), 0);
    assert_true(imported_level(&lor, "star", 0, 0) == 0 &&
                imported_level(&lor, "star", 0, 0.01) == 200);
    assert_true(imported_level(&lor, "star", 0, 0.6) == 200 &&
                imported_level(&lor, "star", 2, 0.6) == 51);
    assert_string_equal(node_find(imported_fixture(&lor, "porch 2")->node, "tint")->text,
                        "#0000ff");
    assert_int_equal(
        ((const struct target *)names_find(&lor.show->rig.targets, "house"))->channel_count, 4);
    assert_true(mark_us(&lor, "@verse 2") == 1250000 && mark_us(&lor, "3b") == 1500000 &&
                lor.show->duration_us == 5000000);
    assert_contains(lor.messages, "warning: its music, carol.mp3, is missing");
    assert_contains(lor.messages, "7 exact, 2 approximated, 2 left out");
    imported_free(&lor);
}

TEST(xlights_effects_follow_its_rules_frame_by_frame)
{
    static const struct {
        double seconds;
        long green, red, blue;
    } samples[] = {
        {0, 0, 255, 0},    {0.1, 0, 153, 0},   {0.25, 0, 0, 0}, /* a ramp ends on its last frame */
        {1, 0, 255, 0},    {1.25, 0, 170, 85}, {1.75, 0, 0, 255}, /* a wash */
        {1.5, 102, 0, 0},                                         /* the first layer is on top */
        {2, 0, 0, 0},      {2.1, 0, 51, 0},    {2.5, 0, 255, 0},  /* a fade in */
        {3.1, 0, 255, 0},  {3.4, 0, 0, 0},     {3.6, 0, 0, 255},  /* shimmer's next colour */
        {7.5, 51, 51, 51}, /* a group, with its own settings */
    };
    struct imported yard;
    import_scratch(&yard, FIXTURE("yard.xsq"), NULL);
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        assert_near(imported_level(&yard, "roof", 3, samples[i].seconds), samples[i].green, 1);
        assert_near(imported_level(&yard, "roof", 4, samples[i].seconds), samples[i].red, 1);
        assert_near(imported_level(&yard, "roof", 5, samples[i].seconds), samples[i].blue, 1);
    }
    assert_true(mark_us(&yard, "@beats 1") == 500000 && mark_us(&yard, "@chorus") == 1000000);
    assert_contains(yard.messages, "approximated, Spirals, as wave: 1");
    assert_contains(yard.messages, "8 exact, 2 approximated, 3 left out");
    const struct point *roof = imported_fixture(&yard, "roof")->points;
    const struct point *cross = imported_fixture(&yard, "cross")->points;
    assert_true(roof[0].x == 110 && roof[1].x == 130 && roof[0].y == -50);
    assert_true(cross[1].x - cross[0].x == 20 && cross[2].x - cross[0].x == 10 &&
                cross[2].y - cross[0].y == 10);
    imported_free(&yard);
}

TEST(a_rendering_plays_through_every_form_of_start_channel)
{
    static const struct {
        const char *name;
        long channel;
    } starts[] = {{"roof", 1}, {"lamp", 7},  {"twin", 4}, {"cross", 12},
                  {"dot", 31}, {"tree", 41}, {"loop", 0}};
    scratch_copy(FIXTURE("yard.xsq"));
    scratch_copy(FIXTURE("xlights_rgbeffects.xml"));
    scratch_copy(FIXTURE("xlights_networks.xml"));
    write_ramps("yard.fseq");
    struct imported yard;
    import_scratch(&yard, "yard.xsq", NULL);
    assert_contains(yard.messages, "Use --rendered");
    imported_free(&yard);
    import_scratch(&yard, "yard.xsq", "--rendered");
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        assert_int_equal(imported_level(&yard, starts[i].name, 0, 0), starts[i].channel);
    }
    assert_int_equal(imported_level(&yard, "tree", 48, 0), 89); /* on its second chip */
    imported_free(&yard);
}

TEST(old_and_compressed_sequences_are_read)
{
    static const char inner[] =
        "<ElementEffects><Element type='model' name='roof'><EffectLayer>"
        "<Effect name='On' startTime='1.5' endTime='2'/></EffectLayer></Element></ElementEffects>";
    uint8_t packed[256];
    scratch_write_bytes("inner.zst", packed,
                        ZSTD_compress(packed, sizeof packed, inner, strlen(inner), 1));
    struct process coded = process_run((const char *const[]){"base64", "inner.zst", NULL});
    char text[1024];
    snprintf(text, sizeof text,
             "<xsequence><CompressedData size='%zu'>%s</CompressedData></xsequence>", strlen(inner),
             coded.out);
    process_free(&coded);
    scratch_write("old.xsq", text);
    struct imported old;
    import_scratch(&old, "old.xsq", NULL);
    assert_true(imported_level(&old, "roof", 0, 1.45) == 0 &&
                imported_level(&old, "roof", 0, 1.5) == 255);
    imported_free(&old);
}

TEST(a_rig_is_matched_by_name_and_then_by_channel)
{
    scratch_write("rig.json",
                  "{'cuelight': 1, " PCA9955_RIG(
                      "{'name': 'door', 'device': 'chip'}, {'name': 'spare', 'device': 'chip', "
                      "'channel': 1, 'count': 8},"
                      "{'name': 'star', 'device': 'chip', 'channel': 9, 'colors': 'grb'}") "}");
    struct imported mapped;
    import_scratch(&mapped, FIXTURE("porch.lms"), "--rig=rig.json");
    assert_true(imported_level(&mapped, "star", 1, 0.2) == 200 &&
                imported_level(&mapped, "door", 0, 0.2) == 102);
    assert_int_equal(imported_level(&mapped, "spare", 0, 0.2), 0);
    imported_free(&mapped);
    write_ramps("ramps.fseq");
    import_scratch(&mapped, "ramps.fseq", "--rig=rig.json");
    assert_true(imported_level(&mapped, "spare", 2, 0) == 4 &&
                imported_level(&mapped, "star", 0, 0.1) == 13);
    imported_free(&mapped);
}

TEST(a_prop_longer_than_a_chip_is_one_fixture)
{
    struct imported imported;
    write_ramps("ramps.fseq");
    import_scratch(&imported, "ramps.fseq", NULL);
    const struct rig *rig = &imported.show->rig;
    require(rig->fixtures.count == 1 && rig->groups.count == 0 && rig->devices.count == 3);
    const struct fixture *pixels = imported_fixture(&imported, "pixels");
    assert_int_equal(pixels->count, 40);
    for (size_t channel = 0; channel < 120; channel++) {
        const struct patch_span *span = fixture_find_span(pixels, channel);
        assert_ptr_equal(span->device, &rig->devices.items[channel / 48]);
        assert_int_equal(span_device_channel(span, channel), channel % 48);
        assert_int_equal(imported_level(&imported, "pixels", channel, 0), channel + 1);
    }
    imported_free(&imported);
}

TEST(a_model_keeps_its_shape_across_chips_and_buses)
{
    require(mkdir(scratch_path("long").text, 0700) == 0);
    scratch_write("long/xlights_rgbeffects.xml",
                  "<xrgb><models><model name='eaves' DisplayAs='Single Line' parm1='1' parm2='601' "
                  "StringType='RGBW Nodes' StartChannel='1' WorldPosX='0' X2='601' Y2='0'/>"
                  "<model name='dot' StringType='RGB Nodes' StartChannel='2405'/></models></xrgb>");
    scratch_write("long/show.xsq",
                  "<xsequence><ElementEffects><Element type='model' name='eaves'><EffectLayer>"
                  "<Effect name='On' startTime='0' endTime='1'/></EffectLayer></Element>"
                  "</ElementEffects></xsequence>");
    struct imported imported;
    import_scratch(&imported, "long/show.xsq", NULL);
    const struct rig *rig = &imported.show->rig;
    require(rig->fixtures.count == 2 && rig->devices.count == 51 && rig->buses.count == 2);
    const struct fixture *eaves = imported_fixture(&imported, "eaves");
    require(eaves->count == 601);
    assert_near(eaves->points[0].x, 0.5, 0.01);
    assert_near(eaves->points[600].x, 600.5, 0.01);
    assert_int_equal(imported_level(&imported, "eaves", 4 * 600 + 3, 0.5), 255);
    const struct patch_span *dot = fixture_find_span(imported_fixture(&imported, "dot"), 0);
    assert_true(dot->device == &rig->devices.items[50] && dot->device_channel == 4);
    imported_free(&imported);
}

static void import_ramps_onto(struct imported *imported, const char *fixtures_and_groups)
{
    struct json_text rig = {0};
    json_add(
        &rig,
        "{'gamma': 1, 'buses': [{'name': 'm', 'type': 'spi', 'clock': 1000000}], 'devices': [");
    for (int chip = 1; chip <= 3; chip++) {
        json_item(&rig, "{'name': 'c%d', 'chip': 'tlc5955', 'bus': 'm'}", chip);
    }
    json_add(&rig, "], %s}", fixtures_and_groups);
    json_save(&rig, "rig.json");
    write_ramps("ramps.fseq");
    import_scratch(imported, "ramps.fseq", "--rig=rig.json");
}

TEST(channels_count_through_fixtures_that_span_devices)
{
    struct imported mapped;
    import_ramps_onto(
        &mapped, "'fixtures': [{'name': 'a', 'devices': ['c1', 'c2'], 'channel': 4, "
                 "'colors': 'rgb', 'count': 20}, {'name': 'b', 'colors': 'rgb', 'count': 10, "
                 "'patch': [{'device': 'c2', 'channel': 40, 'channels': 7}, {'device': 'c3'}]}]");
    for (size_t channel = 0; channel < 60; channel++) {
        assert_int_equal(imported_level(&mapped, "a", channel, 0), 1 + channel);
        assert_int_equal(imported_level(&mapped, "b", channel / 2, 0), 61 + channel / 2);
    }
    imported_free(&mapped);
}

/* Version 0.1.0 generated such rigs. The parts are out of order, so only the name can match. */
TEST(a_rig_with_a_group_of_numbered_parts_still_maps)
{
    struct imported mapped;
    import_ramps_onto(&mapped,
                      "'fixtures': [{'name': 'pixels/2', 'device': 'c2', 'colors': 'rgb', "
                      "'count': 16}, {'name': 'pixels/1', 'device': 'c1', 'colors': 'rgb', "
                      "'count': 16}], 'groups': [{'name': 'pixels', 'members': ['pixels/1', "
                      "'pixels/2']}]");
    assert_int_equal(imported_level(&mapped, "pixels/1", 0, 0), 1);
    assert_int_equal(imported_level(&mapped, "pixels/2", 47, 0), 96);
    imported_free(&mapped);
}

TEST(marks_create_a_show_or_are_added_to_one)
{
    struct imported show;
    remove(scratch_path("out.json").text);
    import_scratch(&show, FIXTURE("lyrics.xtiming"), NULL);
    assert_true(mark_us(&show, "@silent night") == 250000 && mark_us(&show, "@bars 1") == 1000000);
    imported_free(&show);
    scratch_write(
        "labels.txt",
        "1,500000\t1,500000\tdrop\r\n\\\t100.0\t900.0\r\n2.000000\t3.000000\tbars 1\n4\t4\t\n");
    import_scratch(&show, "labels.txt", NULL);
    assert_true(mark_us(&show, "@bars 1") == 1000000 && mark_us(&show, "@drop") == 1500000 &&
                mark_us(&show, "@label") == 4000000);
    assert_true(mark_us(&show, "@bars 1 2") == 2000000 && mark_us(&show, "@bars 1 end") == 3000000);
    imported_free(&show);
}

TEST(unreadable_files_are_reported_and_give_no_output)
{
    scratch_write("new.loredit", "<sequence/>");
    expect_refusal("new.loredit", "S5's .loredit cannot be read");
    expect_refusal("small.lcs", "compressed .lcs");
    scratch_write("cut.lms", "<sequence>\n<channels><channel na");
    expect_refusal("cut.lms", ":2: this should be a Light-O-Rama sequence, but it is cut short");
    scratch_write("other.xsq", "<sequence/>");
    expect_refusal("other.xsq", "not an xLights sequence");
    scratch_write("notes.txt", "1\t2\tfine\nshopping list\n");
    expect_refusal("notes.txt", ":2: this is not an Audacity label");
    write_ramps("whole.fseq");
    struct bytes whole = scratch_read(scratch_path("whole.fseq").text);
    scratch_write_bytes("cut.fseq", whole.data, whole.size - 9);
    expect_refusal("cut.fseq", "cut short");
    bytes_free(&whole);
}

RUN_TESTS(CASE(light_o_rama_keeps_levels_ramps_colours_groups_and_grids),
          CASE(xlights_effects_follow_its_rules_frame_by_frame),
          CASE(a_rendering_plays_through_every_form_of_start_channel),
          CASE(old_and_compressed_sequences_are_read),
          CASE(a_rig_is_matched_by_name_and_then_by_channel),
          CASE(a_prop_longer_than_a_chip_is_one_fixture),
          CASE(a_model_keeps_its_shape_across_chips_and_buses),
          CASE(channels_count_through_fixtures_that_span_devices),
          CASE(a_rig_with_a_group_of_numbered_parts_still_maps),
          CASE(marks_create_a_show_or_are_added_to_one),
          CASE(unreadable_files_are_reported_and_give_no_output))
