#include "editor/actions/edit_actions.h"

#include "editor/actions/overlay.h"
#include "editor/model/clipboard.h"
#include "editor/model/key_edits.h"
#include "editor/model/references.h"
#include "engine/effects/effect.h"

void undo_edit(struct editor_ui *editor)
{
    document_undo(&editor->session.document);
}

void redo_edit(struct editor_ui *editor)
{
    document_redo(&editor->session.document);
}

size_t current_track_index(const struct timeline_state *timeline)
{
    const struct show *show = timeline->session->outline.show;
    size_t index = 0;
    while (index < show->tracks.count && show->tracks.items[index].node != timeline->track) {
        index++;
    }
    return index;
}

static bool put_on_clipboard(struct session *session)
{
    struct edit_context context = session_edit_context(session);
    struct bytes text = {0};
    clipboard_write(&context, &text);
    bool copied = !text.failed && SDL_SetClipboardText((const char *)text.data) == 0;
    if (!copied) {
        log_message(&session->log_sink, "The cues could not be copied");
    }
    bytes_free(&text);
    return copied;
}

void copy_cues(struct editor_ui *editor)
{
    put_on_clipboard(&editor->session);
}

void cut_cues(struct editor_ui *editor)
{
    if (put_on_clipboard(&editor->session)) {
        delete_selected(editor);
    }
}

/*
 * Pastes to the current track, unless a cue is selected: then the cues keep their original tracks.
 */
void paste_cues(struct editor_ui *editor)
{
    struct edit_context context = session_edit_context(&editor->session);
    size_t track = current_track_index(&editor->timeline);
    bool has_track =
        track < context.show->tracks.count && !node_is_a(context.selection->primary, "cue");
    char *text = SDL_GetClipboardText();
    if (!text ||
        !edit_paste(&context, text, has_track ? &track : NULL, editor->session.playhead.time_us)) {
        log_message(&editor->session.log_sink,
                    "There are no cues on the clipboard, or no track for them");
    }
    session_commit(&editor->session, "Paste");
    SDL_free(text);
}

void duplicate_cues(struct editor_ui *editor)
{
    struct edit_context context = session_edit_context(&editor->session);
    edit_duplicate_cues(&context);
    session_commit(&editor->session, "Duplicate");
}

void delete_selected(struct editor_ui *editor)
{
    struct session *session = &editor->session;
    size_t selected = session->selection.nodes.count;
    size_t deleted = 0;
    for (size_t i = 0; i < selected; i++) {
        struct node *node = session->selection.nodes.items[i];
        deleted +=
            node_is_a(node, "rig") || !node->parent ? 0 : edit_delete(&session->document, node);
    }
    session_commit(session, "Delete");
    if (deleted > selected) {
        log_message(
            &session->log_sink,
            "Also deleted %zu dependent objects, such as fixtures and tracks. Ctrl+Z restores them",
            deleted - selected);
    }
}

void select_all_cues(struct editor_ui *editor)
{
    const struct show *show = editor->session.outline.show;
    selection_clear(&editor->session.selection);
    for (size_t i = 0; i < show->tracks.count; i++) {
        for (size_t j = 0; j < show->tracks.items[i].written.count; j++) {
            selection_add(&editor->session.selection, show->tracks.items[i].written.items[j].node);
        }
    }
}

void select_nothing(struct editor_ui *editor)
{
    selection_clear(&editor->session.selection);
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

void make_pattern(struct editor_ui *editor)
{
    struct edit_context context = session_edit_context(&editor->session);
    const struct node *list = context.selection->primary->parent;
    for (struct cue_iterator iterator = {0}; next_selected_cue(&context, &iterator);) {
        if (iterator.cue->node->parent != list) {
            log_message(&editor->session.log_sink,
                        "To make a pattern, select cues from one track only");
            return;
        }
    }
    edit_make_pattern(&context);
    session_commit(&editor->session, "Make pattern");
}

static void nudge(struct timeline_state *timeline, int steps)
{
    struct edit_context context = session_edit_context(timeline->session);
    int64_t from_us = selected_span(&context).start_us;
    edit_shift_cues(&context,
                    &(struct shift){SHIFT_WHOLE, from_us,
                                    view_grid_step(&timeline->view, context.show, from_us, steps),
                                    0});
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

void add_mark(struct editor_ui *editor)
{
    struct edit_context context = session_edit_context(&editor->session);
    int64_t time_us = editor->session.playhead.time_us;
    bool is_tapped = editor->session.playhead.playing;
    edit_add_mark(&context, is_tapped ? time_us / 1000 * 1000 : time_us,
                  !is_tapped && view_is_in_bars(&editor->timeline.view, context.show));
    session_commit(&editor->session, "Add mark");
}

static void add_cue(struct editor_ui *editor, const struct menu_item *item)
{
    struct edit_context context = session_edit_context(&editor->session);
    edit_add_cue(&context, editor->timeline.track, effect_schema_at((size_t)item->value)->name,
                 editor->overlay.span, view_is_in_bars(&editor->timeline.view, context.show));
    session_commit(&editor->session, "Add cue");
}

/* A new cue lasts one bar or two seconds, but ends no later than the start of the next cue. */
static int64_t default_end_us(const struct timeline_state *timeline, const struct track *track,
                              int64_t start_us)
{
    const struct show *show = timeline->session->outline.show;
    struct length default_length = {2 * US_PER_SECOND, view_is_in_bars(&timeline->view, show),
                                    show->tempo.beats_per_bar};
    int64_t end_us = tempo_after(&show->time_base.tempo, start_us, default_length, 1);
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
    if (track == show->tracks.count) {
        log_message(&editor->session.log_sink, "Click a track first, or add one");
        return;
    }
    struct menu *menu =
        overlay_menu(&editor->overlay, &editor->ui, at_pointer(&editor->ui), add_cue);
    editor->overlay.shows_span = true;
    editor->overlay.span = (struct span){
        span.start_us,
        span.end_us > span.start_us
            ? span.end_us
            : default_end_us(&editor->timeline, &show->tracks.items[track], span.start_us)};
    for (size_t i = 0; effect_schema_at(i); i++) {
        const struct effect *effect = (const struct effect *)effect_schema_at(i);
        menu_add(menu, title_of(effect->schema.name).text, (int)i)->is_disabled =
            effect->pattern && show->patterns.count == 0;
    }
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
