#include "editor/actions/cue_actions.h"

#include "editor/actions/field_popups.h"
#include "editor/actions/overlay.h"
#include "editor/actions/view_actions.h"
#include "editor/model/pattern_edits.h"
#include "editor/model/trim_edits.h"
#include "engine/effects/effect.h"
#include "engine/show/patterns.h"

size_t current_track_index(const struct timeline_state *timeline)
{
    const struct show *show = timeline->session->outline.show;
    size_t index = 0;
    while (index < show->tracks.count && show->tracks.items[index].node != timeline->track) {
        index++;
    }
    return index;
}

void split_cues(struct editor_ui *editor)
{
    struct edit_context context = session_edit_context(&editor->session);
    edit_split_cues(&context, editor->session.playhead.time_us);
    if (context.document->pending.count == 0) {
        log_message(&editor->session.log_sink,
                    "Put the playhead inside a selected cue to split it there");
    }
    session_commit(&editor->session, "Split");
}

void repeat_to_end(struct editor_ui *editor)
{
    struct session *session = &editor->session;
    struct edit_context context = session_edit_context(session);
    const struct open_pattern *open = &session->outline.open;
    struct error error;
    if (!edit_repeat_cues(&context, is_in_bars(editor),
                          open->placer ? open->end_us : session_duration_us(session), &error)) {
        log_message(&session->log_sink, "%s", error.message);
    }
    session_commit(session, "Repeat to end");
}

void bring_to_front(struct editor_ui *editor)
{
    struct edit_context context = session_edit_context(&editor->session);
    edit_restack_cues(&context, true);
    session_commit(&editor->session, "Bring to front");
}

void send_to_back(struct editor_ui *editor)
{
    struct edit_context context = session_edit_context(&editor->session);
    edit_restack_cues(&context, false);
    session_commit(&editor->session, "Send to back");
}

void make_pattern(struct editor_ui *editor)
{
    struct edit_context context = session_edit_context(&editor->session);
    edit_make_pattern(&context, is_in_bars(editor));
    session_commit(&editor->session, "Make pattern");
}

/* Returns the first cue that is selected and plays a pattern, or that plays the selected pattern.
 */
static const struct cue *find_placer(const struct session *session)
{
    const struct show *show = session->outline.show;
    for (size_t i = 0; i < show->tracks.count; i++) {
        for (size_t j = 0; j < show->tracks.items[i].written.count; j++) {
            const struct cue *cue = &show->tracks.items[i].written.items[j];
            const struct pattern *pattern = show_pattern_of(show, cue);
            if (pattern && (selection_has(&session->selection, cue->node) ||
                            pattern->node == session->selection.primary)) {
                return cue;
            }
        }
    }
    return NULL;
}

void close_pattern(struct editor_ui *editor)
{
    struct session *session = &editor->session;
    selection_set(&session->selection, session->outline.open.placer);
    outline_open_pattern(&session->outline, NULL);
    editor->timeline.view.from_us = editor->timeline.show_view.from_us;
    editor->timeline.view.us_per_pixel = editor->timeline.show_view.us_per_pixel;
}

void open_pattern(struct editor_ui *editor)
{
    struct session *session = &editor->session;
    const struct cue *placer = session->outline.open.placer ? NULL : find_placer(session);
    if (!placer) {
        log_message(&session->log_sink, "%s",
                    session->outline.open.placer
                        ? "Go back to the show first"
                        : "To open this pattern, first add a cue that plays it");
        return;
    }
    struct time_view *view = &editor->timeline.view;
    const int64_t length_us = show_pattern_of(session->outline.show, placer)->length.us;
    editor->timeline.show_view.from_us = view->from_us;
    editor->timeline.show_view.us_per_pixel = view->us_per_pixel;
    view_fit(view, length_us * 5 / 4);
    view->from_us = MAX(0, placer->origin_us - length_us / 8);
    selection_set(&session->selection, show_pattern_of(session->outline.show, placer)->node);
    outline_open_pattern(&session->outline, placer->node);
    editor->timeline.track = node_enclosing(placer->node, "track");
}

void unpack_patterns(struct editor_ui *editor)
{
    struct edit_context context = session_edit_context(&editor->session);
    struct error error;
    if (!edit_unpack_patterns(&context, &error)) {
        log_message(&editor->session.log_sink, "%s", error.message);
    }
    session_commit(&editor->session, "Unpack pattern");
}

void put_in_folder(struct editor_ui *editor)
{
    struct session *session = &editor->session;
    struct field_ref folder = {session->selection.primary, "folder", 0};
    field_ref_commit(editor, folder,
                     format_text("Folder %zu", current_track_index(&editor->timeline) + 1).text);
    editor->timeline.filter.text[0] = '\0';         /* a filter hides the folders */
    editor->ui.wanted_focus = field_ref_id(folder); /* so that its name can be typed at once */
}

static void nudge(struct timeline_state *timeline, int steps)
{
    struct edit_context context = session_edit_context(timeline->session);
    int64_t from_us = selected_span(&context).start_us;
    edit_shift_cues(&context, &(struct shift){.from_us = from_us,
                                              .to_us = view_grid_step(&timeline->view, context.show,
                                                                      from_us, steps)});
    session_commit(timeline->session, "Move");
}

void nudge_earlier(struct editor_ui *editor)
{
    nudge(&editor->timeline, -1);
}

void nudge_later(struct editor_ui *editor)
{
    nudge(&editor->timeline, 1);
}

void add_mark_at(struct timeline_state *timeline, int64_t time_us, bool in_beats)
{
    struct edit_context context = session_edit_context(timeline->session);
    edit_add_mark(&context, time_us, in_beats);
    session_commit(timeline->session, "Add mark");
    name_set_remove(&timeline->view.hidden_mark_sets, NULL);
}

void add_mark(struct editor_ui *editor)
{
    int64_t time_us = editor->session.playhead.time_us;
    bool is_tapped = editor->session.playhead.playing;
    add_mark_at(&editor->timeline, is_tapped ? time_us / 1000 * 1000 : time_us,
                !is_tapped && is_in_bars(editor));
}

static void add_cue(struct editor_ui *editor, const struct menu_item *item)
{
    struct edit_context context = session_edit_context(&editor->session);
    edit_add_cue(&context, current_track_index(&editor->timeline),
                 effect_schema_at((size_t)item->value)->name, editor->overlay.span,
                 view_is_in_bars(&editor->timeline.view, context.show));
    session_commit(&editor->session, "Add cue");
    ask_for_content(editor);
}

/* A new cue lasts one bar or two seconds, but ends no later than the start of the next cue. */
static int64_t default_end_us(const struct timeline_state *timeline, const struct track *track,
                              int64_t start_us)
{
    const struct show *show = timeline->session->outline.show;
    const struct tempo *tempo = &show->time_base.tempo;
    int64_t end_us =
        view_is_in_bars(&timeline->view, show)
            ? tempo_time_us(tempo, beat_after_bars(tempo, tempo_beat_at(tempo, start_us), 1))
            : start_us + 2 * US_PER_SECOND;
    for (size_t i = 0; i < track->written.count; i++) {
        end_us = track->written.items[i].start_us > start_us
                     ? MIN(end_us, track->written.items[i].start_us)
                     : end_us;
    }
    return end_us;
}

void ask_for_cue_in_span(struct editor_ui *editor, struct span span)
{
    const struct show *show = editor->session.outline.show;
    size_t track = current_track_index(&editor->timeline);
    if (track == show->tracks.count || editor->session.outline.lanes[track].is_hidden) {
        log_message(&editor->session.log_sink, "Click a track first, or add one");
        return;
    }
    overlay_effects(editor, at_pointer(&editor->ui), add_cue);
    editor->overlay.shows_span = true;
    editor->overlay.span = (struct span){
        span.start_us,
        span.end_us > span.start_us
            ? span.end_us
            : default_end_us(&editor->timeline, &show->tracks.items[track], span.start_us)};
}

void ask_for_cue(struct editor_ui *editor)
{
    int64_t time_us = view_grid_time(&editor->timeline.view, editor->session.outline.show,
                                     editor->session.playhead.time_us);
    ask_for_cue_in_span(editor, (struct span){time_us, time_us});
}

static void add_track(struct editor_ui *editor, const struct menu_item *item)
{
    struct edit_context context = session_edit_context(&editor->session);
    edit_add_track(&context, item->text.text);
    session_commit(&editor->session, "Add track");
}

void ask_for_track(struct editor_ui *editor)
{
    menu_add_names(overlay_menu(&editor->overlay, &editor->ui, at_pointer(&editor->ui), add_track),
                   &editor->session.document, REFERS_TARGET, NULL, "");
}
