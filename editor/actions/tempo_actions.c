#include "editor/actions/tempo_actions.h"

#include <math.h>

#include "editor/actions/overlay.h"
#include "editor/model/bar_edits.h"

enum { MAX_LISTED_METRE = 12 };

/* Commits the edit, shows its bars, and returns the new tempo. */
static const struct tempo *commit(struct editor_ui *editor, const char *step)
{
    session_commit(&editor->session, step);
    session_refresh(&editor->session);
    editor->timeline.view.wants_bars = true;
    return &editor->session.outline.show->time_base.tempo;
}

static void refuse(struct editor_ui *editor, const struct error *error)
{
    log_message(&editor->session.log_sink, "The beats were not changed: %s", error->message);
}

static void scale_tempo(struct editor_ui *editor, double factor, const char *step)
{
    struct edit_context context = session_edit_context(&editor->session);
    struct error error;
    if (edit_scale_tempo(&context, factor, &error)) {
        log_message(&editor->session.log_sink, "The tempo is now %.6g bpm",
                    commit(editor, step)->bpm);
    } else {
        refuse(editor, &error);
    }
}

void double_tempo(struct editor_ui *editor)
{
    scale_tempo(editor, 2, "Double tempo");
}

void halve_tempo(struct editor_ui *editor)
{
    scale_tempo(editor, 0.5, "Halve tempo");
}

static void shift_beats(struct editor_ui *editor, double beats)
{
    struct edit_context context = session_edit_context(&editor->session);
    struct error error;
    if (edit_shift_beats(&context, beats, &error)) {
        log_message(&editor->session.log_sink, "The first beat is now at %s",
                    format_time(commit(editor, "Shift beats")->first_beat_us).text);
    } else {
        refuse(editor, &error);
    }
}

void shift_beats_earlier(struct editor_ui *editor)
{
    shift_beats(editor, -0.5);
}

void shift_beats_later(struct editor_ui *editor)
{
    shift_beats(editor, 0.5);
}

static int beat_at_playhead(const struct session *session)
{
    const struct tempo *tempo = &session->outline.show->time_base.tempo;
    return (int)fmax(0, fmin(round(tempo_beat_at(tempo, session->playhead.time_us)), MAX_BEAT));
}

static int downbeat_at_playhead(const struct session *session)
{
    const struct tempo *tempo = &session->outline.show->time_base.tempo;
    const double bar = round(tempo_bar_of_beat(tempo, beat_at_playhead(session)));
    return (int)tempo_beat_of_bar(tempo, fmax(0, bar));
}

static void commit_bars(struct editor_ui *editor, const char *step, int beat)
{
    const struct tempo *tempo = commit(editor, step);
    const int beats_per_bar = tempo_beats_per_bar(tempo, beat);
    log_message(&editor->session.log_sink, "Bar %.0f starts at %s, with %d beat%s in a bar",
                tempo_bar_of_beat(tempo, beat) + 1, format_time(tempo_time_us(tempo, beat)).text,
                beats_per_bar, plural((uint64_t)beats_per_bar));
}

void start_bar_here(struct editor_ui *editor)
{
    struct edit_context context = session_edit_context(&editor->session);
    const int beat = beat_at_playhead(&editor->session);
    if (beat == downbeat_at_playhead(&editor->session)) {
        log_message(&editor->session.log_sink, "A bar already starts at the playhead");
        return;
    }
    edit_start_bar(&context, beat, tempo_beats_per_bar(&context.show->time_base.tempo, beat));
    commit_bars(editor, "Start a bar", beat);
}

void align_bars_here(struct editor_ui *editor)
{
    struct session *session = &editor->session;
    const int beat = beat_at_playhead(session);
    edit_regular_bars(&session->document, beat,
                      tempo_beats_per_bar(&session->outline.show->time_base.tempo, beat));
    commit_bars(editor, "Align all bars", beat);
}

static void set_metre(struct editor_ui *editor, const struct menu_item *item)
{
    struct edit_context context = session_edit_context(&editor->session);
    const int beat = editor->overlay.beat;
    edit_start_bar(&context, beat, item->value);
    commit_bars(editor, "Change metre", beat);
}

void ask_for_metre(struct editor_ui *editor)
{
    const struct tempo *tempo = &editor->session.outline.show->time_base.tempo;
    struct menu *menu =
        overlay_menu(&editor->overlay, &editor->ui, at_pointer(&editor->ui), set_metre);
    editor->overlay.beat = downbeat_at_playhead(&editor->session);
    for (int beats = 2; beats <= MAX_LISTED_METRE; beats++) {
        menu_add(menu, format_text("%d beats in a bar", beats).text, beats)->is_checked =
            beats == tempo_beats_per_bar(tempo, editor->overlay.beat);
    }
}

void tap_tempo(struct editor_ui *editor)
{
    struct session *session = &editor->session;
    struct timeline_state *timeline = &editor->timeline;
    taps_add(&timeline->taps, editor->ui.now_us);
    if (timeline->taps.count < MIN_TAPS) {
        log_message(&session->log_sink, "Tap %d of at least %d. Press K on each beat",
                    timeline->taps.count, MIN_TAPS);
        return;
    }
    if (timeline->taps.count > MIN_TAPS && timeline->tapped_state != 0 &&
        timeline->tapped_state == document_state(&session->document)) {
        document_undo(&session->document);
        session_refresh(session);
    }
    struct edit_context context = session_edit_context(session);
    const bool had_list = context.show->time_base.tempo.beats;
    const uint64_t state = document_state(&session->document);
    edit_tapped_tempo(&context, &timeline->taps,
                      session->playhead.playing ? session->playhead.time_us : -1);
    log_message(&session->log_sink, "%.1f bpm, from %d taps%s", commit(editor, "Tap tempo")->bpm,
                timeline->taps.count,
                had_list ? ". It has replaced the list of beats; Ctrl+Z restores that" : "");
    timeline->tapped_state =
        document_state(&session->document) != state ? document_state(&session->document) : 0;
}

void drop_beat(struct editor_ui *editor, const struct beat_drag *drag)
{
    static const char *const steps[] = {[DRAG_ONE_BEAT] = "Move beat",
                                        [DRAG_ALL_BEATS] = "Move all beats",
                                        [DRAG_TEMPO] = "Stretch tempo"};
    struct edit_context context = session_edit_context(&editor->session);
    const bool had_list = context.show->time_base.tempo.beats;
    struct error error;
    if (!edit_drag_beat(&context, drag, &error)) {
        refuse(editor, &error);
        return;
    }
    const struct tempo *tempo = commit(editor, steps[drag->kind]);
    if (tempo->beats && !had_list) {
        log_message(&editor->session.log_sink,
                    "The steady tempo is now a list of beats. To keep it steady, undo, and drag "
                    "with Shift or Ctrl");
    } else if (drag->kind == DRAG_TEMPO) {
        log_message(&editor->session.log_sink, "The tempo is now %.6g bpm", tempo->bpm);
    }
}
