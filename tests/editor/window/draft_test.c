#include <sched.h>

#include "devices/transport/simulated.h"
#include "editor/actions/file_actions.h"
#include "editor/actions/media_actions.h"
#include "editor/actions/tempo_actions.h"
#include "editor/model/fields.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/song.h"
#include "tests/support/test.h"
#include "tests/support/ui_harness.h"

/* The show has one track of its own. */
static struct ui_harness *open_song(void)
{
    song_write("song.wav", "qqqqLLLL");
    struct short_string path = scratch_write(
        "show.json",
        "{'cuelight': 1, 'fps': 20, 'audio': {'file': 'song.wav'}, 'tempo': {'bpm': 120, "
        "'first_beat': 0.5}, " PCA9551_RIG(
            "{'name': 'a', 'device': 'chip', 'count': 8}") ", 'tracks': [{'target': 'a', 'cues': "
                                                           "[{'type': 'set', 'at': 0, 'for': 1, "
                                                           "'color': 1}]}]}");
    return ui_harness_open(path.text, 1440, 900, connect_simulation);
}

static const struct show *finish_job(struct session *session)
{
    while (session->music_job.task.is_started) {
        session_collect_music_job(session, true);
    }
    session_refresh(session);
    return session->outline.show;
}

TEST(a_draft_is_one_undo_step_and_asks_before_it_replaces_edits)
{
    struct ui_harness *harness = open_song();
    struct editor_ui *editor = &harness->editor;
    struct session *session = &editor->session;
    draft_show(editor);
    cancel_music_job(editor);
    require(finish_job(session)->tracks.count == 1 && !document_undo_name(&session->document));

    for (size_t take = 1; take <= 2; take++) {
        draft_show(editor);
        const struct show *show = finish_job(session);
        require(session->outline.is_valid && session->document.steps_done == take);
        require(show->tracks.count == 2 && show->tracks.items[0].folder &&
                !show->tracks.items[1].folder);
    }
    ui_harness_key(harness, SDLK_m, 0);
    draft_show(editor);
    require(editor->overlay.kind == OVERLAY_DIALOG && !session->music_job.task.is_started);
    ui_harness_key(harness, SDLK_ESCAPE, 0);
    for (int step = 0; step < 3; step++) {
        document_undo(&session->document);
    }
    const struct show *show = finish_job(session);
    require(show->tracks.count == 1 && show->marks.count == 0 && show->patterns.count == 0);
    ui_harness_close(harness);
}

TEST(an_edit_while_the_sections_are_found_is_kept)
{
    struct ui_harness *harness = open_song();
    struct session *session = &harness->editor.session;
    find_sections(&harness->editor);
    struct node *mark = edit_add_item(&session->document, session->document.root, "marks", NULL);
    edit_field(&session->document, mark, "name", "mine");
    edit_field(&session->document, mark, "at", "0");
    session_commit(session, "Add mark");
    const struct show *show = finish_job(session);
    assert_string_equal(show->marks.items[0].name, "mine");
    assert_int_equal(show->marks.count, 1 + 2 + 8 + 8); /* sections, bass drums and snares */
    draft_show(&harness->editor);                       /* closing the show cancels it */
    ui_harness_close(harness);
}

TEST(the_marks_and_the_sections_stay_on_the_music_when_the_tempo_changes)
{
    struct ui_harness *harness = open_song();
    struct session *session = &harness->editor.session;
    draft_show(&harness->editor);
    finish_job(session);
    double_tempo(&harness->editor);
    const struct show *show = finish_job(session);
    require(session->outline.is_valid && show->time_base.tempo.bpm == 240);

    /* The loud bars are from 8.5 s to 16.5 s, with a drum on each of their beats. */
    int64_t drum_us = 8500000;
    for (size_t i = 0; i < show->marks.count; i++) {
        if (strcmp(show->marks.items[i].set, "sections") != 0) {
            assert_int_equal(show->marks.items[i].time_us, drum_us);
            drum_us += 500000;
        }
    }
    assert_int_equal(drum_us, 16500000);
    const struct track *track = &show->tracks.items[0];
    require(track->written.count == 2);
    assert_int_equal(cue_end_us(&track->written.items[0]), 8500000);
    assert_int_equal(track->written.items[1].start_us, 8500000);
    require(cue_end_us(&track->written.items[1]) >= 16000000);
    ui_harness_close(harness);
}

TEST(a_new_shows_tempo_gives_way_to_the_musics_unless_a_time_is_in_beats)
{
    struct ui_harness *harness = open_song();
    struct editor_ui *editor = &harness->editor;
    struct session *session = &editor->session;
    struct document *document = &session->document;
    new_show(editor);
    handle_dropped_file(editor, scratch_path("song.wav").text);
    action_fn *const actions[] = {find_sections, draft_show};
    for (size_t i = 0; i < COUNT_OF(actions); i++) {
        finish_job(session);
        actions[i](editor);
        require(node_count(node_find(finish_job(session)->node, "tempo")) > 1);
        document_undo(document);
    }
    edit_field(document, document->root, "duration", "32b");
    session_commit(session, "Set duration");
    finish_job(session);
    draft_show(editor);
    require(node_count(node_find(finish_job(session)->node, "tempo")) == 1);
    require(draft_is_in(document->root));
    assert_lacks(session->notice, "Find beats");

    edit_field(document, node_find(document->root, "tempo"), "bpm", "100");
    session_commit(session, "Set tempo");
    finish_job(session);
    find_sections(editor);
    require(finish_job(session)->time_base.tempo.bpm == 100);
    assert_contains(session->notice, "so try Find beats");
    ui_harness_close(harness);
}

TEST(a_finished_draft_waits_for_an_open_menu)
{
    struct ui_harness *harness = open_song();
    struct editor_ui *editor = &harness->editor;
    struct session *session = &editor->session;
    editor->timeline.track = session->outline.show->tracks.items[0].node;
    ui_harness_key(harness, SDLK_a, 0);
    require(editor->overlay.kind == OVERLAY_EFFECTS);
    draft_show(editor);
    while (!session->music_job.task.has_returned) {
        sched_yield();
    }
    ui_harness_frame(harness, (struct ui_events){0});
    editor->overlay.on_item_chosen(editor, &(struct menu_item){0});
    const struct show *show = finish_job(session);
    require(show->tracks.count == 2 && show->tracks.items[1].written.count == 2);
    ui_harness_close(harness);
}

RUN_TESTS(CASE(a_finished_draft_waits_for_an_open_menu),
          CASE(a_new_shows_tempo_gives_way_to_the_musics_unless_a_time_is_in_beats),
          CASE(the_marks_and_the_sections_stay_on_the_music_when_the_tempo_changes),
          CASE(a_draft_is_one_undo_step_and_asks_before_it_replaces_edits),
          CASE(an_edit_while_the_sections_are_found_is_kept))
