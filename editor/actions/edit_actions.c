#include "editor/actions/edit_actions.h"

#include "editor/actions/cue_actions.h"
#include "editor/actions/rig_actions.h"
#include "editor/actions/view_actions.h"
#include "editor/model/clipboard.h"
#include "editor/model/key_edits.h"
#include "editor/model/pixel_numbers.h"
#include "editor/model/references.h"

void undo_edit(struct editor_ui *editor)
{
    document_undo(&editor->session.document);
}

void redo_edit(struct editor_ui *editor)
{
    document_redo(&editor->session.document);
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
        track < context.show->tracks.count &&
        (context.outline->open.placer || !node_is_a(context.selection->primary, "cue"));
    char *text = SDL_GetClipboardText();
    if (!text ||
        !edit_paste(&context, text, has_track ? &track : NULL, editor->session.playhead.time_us)) {
        log_message(&editor->session.log_sink, "The clipboard has no cues that can go here");
    }
    session_commit(&editor->session, "Paste");
    SDL_free(text);
}

void duplicate_selected(struct editor_ui *editor)
{
    struct edit_context context = session_edit_context(&editor->session);
    if (node_is_a(context.selection->primary, "cue")) {
        edit_duplicate_cues(&context, is_in_bars(editor));
        session_commit(&editor->session, "Duplicate");
    } else {
        duplicate_in_rig(editor);
    }
}

void delete_selected(struct editor_ui *editor)
{
    struct session *session = &editor->session;
    size_t selected = session->selection.nodes.count;
    size_t deleted = 0;
    for (size_t i = 0; i < selected; i++) {
        struct node *node = session->selection.nodes.items[i];
        if (!node_is_a(node, "key")) {
            deleted +=
                node_is_a(node, "rig") || !node->parent ? 0 : edit_delete(&session->document, node);
        } else if (!edit_delete_key(&session->document, node)) {
            log_message(&session->log_sink, "This is the cue's only key. Delete the cue instead");
        }
    }
    struct edit_context context = session_edit_context(session);
    edit_renumber_pixels(&context);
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
        for (size_t j = 0;
             !editor->session.outline.lanes[i].is_hidden && j < show->tracks.items[i].written.count;
             j++) {
            selection_add(&editor->session.selection, show->tracks.items[i].written.items[j].node);
        }
    }
}

/* It also ends whatever is under way: placing fixtures, picking pixels, or an open pattern. */
void select_nothing(struct editor_ui *editor)
{
    struct stage_panel *stage = &editor->stage;
    if (stage->to_place.count > 0 || stage->picked.list.count > 0) {
        stage->to_place.count = stage->picked.list.count = 0;
    } else if (editor->session.outline.open.placer) {
        close_pattern(editor);
    } else {
        selection_clear(&editor->session.selection);
    }
}
