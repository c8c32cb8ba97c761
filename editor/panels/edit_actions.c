#include "editor/panels/edit_actions.h"

#include "editor/edit/clipboard.h"
#include "editor/edit/key_edits.h"
#include "editor/edit/references.h"
#include "editor/panels/overlay.h"
#include "engine/effects/effect.h"

void undo_edit(struct desk *desk)
{
    document_undo(&desk->studio.document);
}

void redo_edit(struct desk *desk)
{
    document_redo(&desk->studio.document);
}

size_t present_track(const struct desk *desk)
{
    const struct show *show = desk->studio.outline.show;
    size_t index = 0;
    while (index < show->tracks.count && show->tracks.items[index].node != desk->track) {
        index++;
    }
    return index;
}

static bool put_on_clipboard(struct desk *desk)
{
    struct editing editing = studio_editing(&desk->studio);
    struct bytes text = {0};
    clipboard_write(&editing, &text);
    bool copied = !text.failed && SDL_SetClipboardText((const char *)text.data) == 0;
    if (!copied) {
        log_message(&desk->studio.log_sink, "The cues could not be copied");
    }
    bytes_free(&text);
    return copied;
}

void copy_cues(struct desk *desk)
{
    put_on_clipboard(desk);
}

void cut_cues(struct desk *desk)
{
    if (put_on_clipboard(desk)) {
        delete_selected(desk);
    }
}

/* A click on an empty place of a lane chooses its track; after one on a cue, they keep theirs. */
void paste_cues(struct desk *desk)
{
    struct editing editing = studio_editing(&desk->studio);
    size_t track = present_track(desk);
    bool has_track =
        track < editing.show->tracks.count && !node_is_a(editing.selection->main, "cue");
    char *text = SDL_GetClipboardText();
    if (!text ||
        !edit_paste(&editing, text, has_track ? &track : NULL, desk->studio.playhead.time_us)) {
        log_message(&desk->studio.log_sink,
                    "There are no cues on the clipboard, or no track for them");
    }
    studio_commit(&desk->studio, "Paste");
    SDL_free(text);
}

void duplicate_cues(struct desk *desk)
{
    struct editing editing = studio_editing(&desk->studio);
    edit_duplicate_cues(&editing);
    studio_commit(&desk->studio, "Duplicate");
}

void delete_selected(struct desk *desk)
{
    struct studio *studio = &desk->studio;
    size_t selected = studio->selection.nodes.count;
    size_t deleted = 0;
    for (size_t i = 0; i < selected; i++) {
        struct node *node = studio->selection.nodes.items[i];
        deleted +=
            node_is_a(node, "rig") || !node->parent ? 0 : edit_delete(&studio->document, node);
    }
    studio_commit(studio, "Delete");
    if (deleted > selected) {
        log_message(&studio->log_sink,
                    "%zu more went with it, such as fixtures and tracks. Ctrl+Z brings all back",
                    deleted - selected);
    }
}

void select_all_cues(struct desk *desk)
{
    const struct show *show = desk->studio.outline.show;
    selection_clear(&desk->studio.selection);
    for (size_t i = 0; i < show->tracks.count; i++) {
        for (size_t j = 0; j < show->tracks.items[i].written.count; j++) {
            selection_add(&desk->studio.selection, show->tracks.items[i].written.items[j].node);
        }
    }
}

void select_nothing(struct desk *desk)
{
    selection_clear(&desk->studio.selection);
}

void split_cues(struct desk *desk)
{
    struct editing editing = studio_editing(&desk->studio);
    edit_split_cues(&editing, desk->studio.playhead.time_us);
    if (editing.document->pending.count == 0) {
        log_message(&desk->studio.log_sink,
                    "Put the playhead inside a selected cue to split it there");
    }
    studio_commit(&desk->studio, "Split");
}

void make_pattern(struct desk *desk)
{
    struct editing editing = studio_editing(&desk->studio);
    const struct node *list = editing.selection->main->parent;
    for (struct picked picked = {0}; next_picked(&editing, &picked);) {
        if (picked.cue->node->parent != list) {
            log_message(&desk->studio.log_sink, "A pattern is made of cues from one track");
            return;
        }
    }
    edit_make_pattern(&editing);
    studio_commit(&desk->studio, "Make pattern");
}

static void nudge(struct desk *desk, int steps)
{
    struct editing editing = studio_editing(&desk->studio);
    int64_t from_us = picked_span(&editing).start_us;
    edit_shift_cues(&editing,
                    &(struct shift){SHIFT_WHOLE, from_us,
                                    view_grid_step(&desk->view, editing.show, from_us, steps), 0});
    studio_commit(&desk->studio, "Move");
}

void nudge_earlier(struct desk *desk)
{
    nudge(desk, -1);
}

void nudge_later(struct desk *desk)
{
    nudge(desk, 1);
}

void add_mark(struct desk *desk)
{
    struct editing editing = studio_editing(&desk->studio);
    int64_t time_us = desk->studio.playhead.time_us;
    bool is_tapped = desk->studio.playhead.playing;
    edit_add_mark(&editing, is_tapped ? time_us / 1000 * 1000 : time_us,
                  !is_tapped && view_is_in_bars(&desk->view, editing.show));
    studio_commit(&desk->studio, "Add mark");
}

static void add_cue(struct desk *desk, const struct menu_item *item)
{
    struct editing editing = studio_editing(&desk->studio);
    edit_add_cue(&editing, desk->track, effect_schema_at((size_t)item->value)->name,
                 desk->overlay.span, view_is_in_bars(&desk->view, editing.show));
    studio_commit(&desk->studio, "Add cue");
}

/* A bar or two seconds, or up to the track's next cue. */
static int64_t usual_end_us(const struct desk *desk, const struct track *track, int64_t start_us)
{
    const struct show *show = desk->studio.outline.show;
    struct length usual = {2 * MICROSECONDS, view_is_in_bars(&desk->view, show),
                           show->tempo.beats_per_bar};
    int64_t end_us = tempo_after(&show->time_base.tempo, start_us, usual, 1);
    for (size_t i = 0; i < track->written.count; i++) {
        end_us = track->written.items[i].start_us > start_us
                     ? MIN(end_us, track->written.items[i].start_us)
                     : end_us;
    }
    return end_us;
}

void ask_for_cue_over(struct desk *desk, struct span span)
{
    const struct show *show = desk->studio.outline.show;
    size_t track = present_track(desk);
    if (track == show->tracks.count) {
        log_message(&desk->studio.log_sink, "Click a track first, or add one");
        return;
    }
    struct menu *menu = overlay_menu(desk, at_pointer(desk), add_cue);
    desk->overlay.shows_span = true;
    desk->overlay.span = (struct span){
        span.start_us, span.end_us > span.start_us
                           ? span.end_us
                           : usual_end_us(desk, &show->tracks.items[track], span.start_us)};
    for (size_t i = 0; effect_schema_at(i); i++) {
        const struct effect *effect = (const struct effect *)effect_schema_at(i);
        menu_add(menu, title_of(effect->schema.name).text, (int)i)->is_disabled =
            effect->pattern && show->patterns.count == 0;
    }
}

void ask_for_cue(struct desk *desk)
{
    int64_t time_us =
        view_grid_time(&desk->view, desk->studio.outline.show, desk->studio.playhead.time_us);
    ask_for_cue_over(desk, (struct span){time_us, time_us});
}

static void add_track(struct desk *desk, const struct menu_item *item)
{
    struct editing editing = studio_editing(&desk->studio);
    edit_add_track(&editing, item->text.text);
    studio_commit(&desk->studio, "Add track");
}

void ask_for_track(struct desk *desk)
{
    menu_add_names(overlay_menu(desk, at_pointer(desk), add_track), &desk->studio.document,
                   REFERS_TARGET, NULL, "");
}
