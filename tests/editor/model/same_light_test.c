/* Edits that rewrite cues and must leave the light as it was. */
#include "editor/model/pattern_edits.h"
#include "editor/model/shift_edits.h"
#include "editor/model/tempo_edits.h"
#include "editor/model/trim_edits.h"
#include "engine/effects/effect.h"
#include "tests/support/edit_harness.h"
#include "tests/support/fseq_maker.h"
#include "tests/support/sampling.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define STEADY "{'bpm': 113}"
#define CHANGING "{'beats': [0.3, 1, 1.5, 2.1, 2.8, 3.6]}"
#define GRID                                                                                       \
    "{'name': 'a', 'device': 'chip', 'count': 16, 'place': {'shape': 'grid', 'x': 0, 'y': 0, "     \
    "'x2': 3, 'y2': 3, 'columns': 4}}"
#define SHOW_OF(tempo, cues, more_cues)                                                            \
    "{'cuelight': 1, 'fps': 100, 'duration': 9, 'tempo': " tempo                                   \
    ", 'marks': [{'name': 'm', 'at': '3b'}], " PCA9955_RIG(                                        \
        GRID) ", 'patterns': [{'name': 'p', 'for': '2b', 'cues': [{'type': 'fade', 'at': '0.5b', " \
              "'for': '1b', 'from': 0, 'to': 1}]}],"                                               \
              "'tracks': [{'target': 'a', 'cues': [" cues                                          \
              "]}, {'target': 'a', 'blend': 'add', 'cues': [" more_cues "]}]}"
#define ONE_CUE                                                                                    \
    "{'type': 'set', 'at': '1b', 'for': '9b', 'fade_in': '3b', 'fade_out': 1.5, 'color': 1}"

static struct edit_harness harness;
static float before[SAMPLED_FRAMES][16];

static void select_all(void)
{
    edit_harness_step(&harness);
    for (size_t i = 0; i < harness.outline.show->tracks.count; i++) {
        const struct track *track = &harness.outline.show->tracks.items[i];
        for (size_t j = 0; j < track->written.count; j++) {
            selection_add(&harness.selection, track->written.items[j].node);
        }
    }
}

static void remember_light(void)
{
    select_all();
    memcpy(before, sample_show_text(edit_harness_text(&harness)), sizeof before);
}

/* Outside these frames, all must be dark. */
static void expect_same_light(int first, int end)
{
    select_all();
    const float(*after)[16] = sample_show_text(edit_harness_text(&harness));
    for (int i = 0; i < SAMPLED_FRAMES * 16; i++) {
        const int frame = i / 16;
        const float expected = frame >= first && frame < end ? before[frame][i % 16] : 0;
        require_that(fabsf(after[frame][i % 16] - expected) < 1e-3F,
                     "frame %d has %g, not %g, in %s", frame, after[frame][i % 16], expected,
                     strstr(edit_harness_text(&harness), "'patterns'"));
    }
}

static void open_with_effect(const char *show, const char *type)
{
    static const char *const settings[][2] = {
        {"name", "p"}, {"file", "ramp.fseq"}, {"step", "0.5b"}};
    edit_harness_open(&harness, scratch_write("edited.json", show).text);
    struct node *cue = editable(harness.outline.show->tracks.items[0].written.items[0].node);
    edit_variant(&harness.document, cue, "type", type);
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        edit_field(&harness.document, cue, settings[i][0], settings[i][1]);
    }
    if (node_field(cue, "fit")) {
        edit_field(&harness.document, cue, "file",
                   SOURCE_FOLDER "/tests/fuzz/seeds/picture/disposal.gif");
    }
    remember_light();
}

TEST(splitting_and_trimming_leave_the_light_of_every_effect)
{
    uint8_t frames[200][16];
    for (size_t i = 0; i < sizeof frames; i++) {
        frames[i / 16][i % 16] = (uint8_t)(i / 16 + i % 16);
    }
    fseq_make_file("ramp.fseq", &(struct fseq_recipe){.version = 2,
                                                      .step_ms = 50,
                                                      .frame_size = 16,
                                                      .frame_count = 200,
                                                      .frames = frames[0]});
    for (size_t i = 0; effect_schema_at(i); i++) {
        open_with_effect(i % 2 ? SHOW_OF(STEADY, ONE_CUE, "") : SHOW_OF(CHANGING, ONE_CUE, ""),
                         effect_schema_at(i)->name);
        edit_split_cues(&harness.context, 1437000); /* in the fade in */
        select_all();
        edit_split_cues(&harness.context, 4815000);
        expect_same_light(0, SAMPLED_FRAMES);
        const struct track *track = harness.outline.show->tracks.items;
        assert_int_equal(track->written.count, 3);
        const struct cue *middle = &track->written.items[1];
        edit_trim_cue(&harness.context, middle, editable(middle->node),
                      (struct span){2005000, 3995000});
        document_remove(&harness.document, editable(middle[-1].node));
        document_remove(&harness.document, editable(middle[1].node));
        expect_same_light(201, 400);
        edit_harness_close(&harness);
    }
}

#define LAYERS                                                                                     \
    "{'type': 'wipe', 'at': '@m', 'for': '2.5b', 'fade_out': '1b'},"                               \
    "{'type': 'comet', 'at': '2b', 'for': 2, 'curves': [{'field': 'tail', 'keys': [{'at': 0, "     \
    "'value': 1}, {'at': '2b', 'value': 0.2}]}]}"
#define ADDED                                                                                      \
    "{'type': 'keys', 'at': '1b', 'for': '5b', 'keys': [{'at': 0, 'color': 0.5}, {'at': '3b', "    \
    "'color': 0}]}"

TEST(making_and_unpacking_a_pattern_over_two_tracks_leave_the_light)
{
    struct error error;
    edit_harness_open(&harness, scratch_write("edited.json", SHOW_OF(STEADY, LAYERS, ADDED)).text);
    remember_light();
    edit_make_pattern(&harness.context, true);
    expect_same_light(0, SAMPLED_FRAMES);
    require(edit_repeat_cues(&harness.context, true, 7300000, &error));
    edit_field(&harness.document, harness.selection.nodes.items[0], "fade_in", "3");
    edit_field(&harness.document, harness.selection.nodes.items[1], "fade_out", "2");
    edit_field(&harness.document, harness.selection.nodes.items[1], "opacity", "0.7");
    remember_light();
    require(edit_unpack_patterns(&harness.context, &error));
    expect_same_light(0, SAMPLED_FRAMES);
    assert_lacks(edit_harness_text(&harness), "'type': 'pattern'");
    edit_harness_close(&harness);
}

TEST(removing_the_tempo_leaves_the_light)
{
#define TIMED_IN_BEATS                                                                             \
    ADDED ", {'type': 'pattern', 'at': '8b', 'for': '4b', 'name': 'p'}, {'type': 'wave', 'at': "   \
          "'12b', 'for': 2, 'period': '2b'}"
    const char *const shows[] = {
        SHOW_OF("{'bpm': 100, 'first_beat': 0.2}", LAYERS, TIMED_IN_BEATS),
        SHOW_OF(CHANGING,
                "{'type': 'set', 'at': '@m', 'for': '2.5b', 'fade_out': '2b', 'color': 1}", ADDED)};
    for (size_t i = 0; i < COUNT_OF(shows); i++) {
        edit_harness_open(&harness, scratch_write("edited.json", shows[i]).text);
        remember_light();
        require(edit_remove_tempo(&harness.context, &(struct error){""}));
        expect_same_light(0, SAMPLED_FRAMES);
        assert_lacks(edit_harness_text(&harness), "'tempo'");
        edit_harness_close(&harness);
    }
}

RUN_TESTS(CASE(splitting_and_trimming_leave_the_light_of_every_effect),
          CASE(making_and_unpacking_a_pattern_over_two_tracks_leave_the_light),
          CASE(removing_the_tempo_leaves_the_light))
