/* The row of marks below the waveform, and the menu that hides sets of them. */
#include <string.h>

#include "editor/actions/actions.h"
#include "editor/actions/cue_actions.h"
#include "editor/actions/overlay.h"
#include "editor/panels/timeline/parts.h"
#include "engine/structure/structure.h"

enum { MIN_TAG_POINTS = 22, TICK_POINTS = 6, MAX_LISTED_SETS = 64 };

static int64_t dragged_mark_us(const struct timeline_state *timeline, const struct mark *mark)
{
    const struct ui *ui = timeline->ui;
    return snapped_time(timeline,
                        view_time(&timeline->view, view_x(&timeline->view, mark->time_us) +
                                                       ui->pointer.x - ui->pressed_at.x));
}

static void run_mark(struct editor_ui *editor, const struct mark *mark, SDL_Rect tag)
{
    struct ui *ui = &editor->ui;
    struct session *session = &editor->session;
    struct ui_response response = ui_interact(ui, ui_id_of(mark->node, "tag"), tag);
    if (response.pressed || response.right_clicked) {
        selection_set(&session->selection, mark->node);
    }
    if (response.right_clicked) {
        actions_open_context_menu(editor);
    }
    if (response.dropped) {
        edit_position(&session->document, session->outline.show, editable(mark->node), "at",
                      dragged_mark_us(&editor->timeline, mark));
        session_commit(session, "Move mark");
    }
    tag.x = response.dragging
                ? view_x(&editor->timeline.view, dragged_mark_us(&editor->timeline, mark))
                : tag.x;
    bool is_selected = selection_has(&session->selection, mark->node);
    paint_rounded_box(ui->painter, tag, px(ui, 3),
                      is_selected        ? COLOR_ACCENT
                      : response.hovered ? COLOR_SELECTED
                                         : COLOR_BORDER);
    if (tag.w >= px(ui, MIN_TAG_POINTS)) {
        paint_label(ui->fonts,
                    (struct label){text_or_empty(mark->name), FONT_SMALL,
                                   is_selected ? COLOR_ON_ACCENT : COLOR_TEXT},
                    tag, ALIGN_CENTRE);
    }
    ui_tooltip(ui, tag, mark->name);
}

/* Returns the first accent or other mark from `index` on that is shown, or the number of marks. */
static size_t next_shown(const struct timeline_state *timeline, size_t index, bool is_accent)
{
    const struct show *show = timeline->session->outline.show;
    while (index < show->marks.count &&
           (is_accent_set(show->marks.items[index].set) != is_accent ||
            name_set_has(&timeline->view.hidden_mark_sets, show->marks.items[index].set))) {
        index++;
    }
    return index;
}

/* A mark's tag is cut off at the next mark. Of crowded marks, only some are drawn. */
static void run_marks(struct editor_ui *editor, SDL_Rect box, bool are_accents)
{
    struct ui *ui = &editor->ui;
    const struct timeline_state *timeline = &editor->timeline;
    const struct show *show = editor->session.outline.show;
    int free_x = INT_MIN;
    for (size_t i = next_shown(timeline, 0, are_accents), next; i < show->marks.count; i = next) {
        const struct mark *mark = &show->marks.items[i];
        next = next_shown(timeline, i + 1, are_accents);
        int x = view_x(&timeline->view, mark->time_us);
        int room = next < show->marks.count
                       ? view_x(&timeline->view, show->marks.items[next].time_us) - x - 1
                       : box.w;
        if (x > box.x + box.w || x + room < box.x ||
            (x < free_x && !selection_has(&editor->session.selection, mark->node))) {
            continue;
        }
        int width = px(ui, 4);
        if (!are_accents && (room >= px(ui, 2 * MIN_TAG_POINTS) || next == show->marks.count)) {
            width =
                label_width(ui->fonts, (struct label){text_or_empty(mark->name), FONT_SMALL, 0}) +
                px(ui, 14);
            width = MIN(MAX(width, px(ui, MIN_TAG_POINTS)), room);
        }
        free_x = x + px(ui, 6);
        run_mark(editor, mark, (SDL_Rect){x, box.y, width, box.h});
    }
}

void mark_row_run(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    struct timeline_state *timeline = &editor->timeline;
    SDL_Rect before = ui_clip(ui, box);
    /* Accents are ticks below the tags, since they would leave no room for any names. */
    SDL_Rect tags = {box.x, box.y + px(ui, 2), box.w, box.h - px(ui, 3)};
    run_marks(editor, cut_bottom(&tags, px(ui, TICK_POINTS)), true);
    cut_bottom(&tags, px(ui, 1));
    run_marks(editor, tags, false);
    if (editor->session.outline.show->marks.count == 0) {
        ui_label(ui, box_centred(box, box.w - 2 * px(ui, MARGIN_POINTS), box.h), FONT_SMALL,
                 COLOR_TEXT_FAINT, "Double-click here to add a mark");
    }
    if (ui_interact(ui, ui_id_of(timeline, "marks"), box).double_clicked) {
        add_mark_at(timeline, snapped_time(timeline, view_time(&timeline->view, ui->pointer.x)),
                    view_is_in_bars(&timeline->view, editor->session.outline.show));
    }
    ui_unclip(ui, before);
}

static void toggle_set(struct editor_ui *editor, const struct menu_item *item)
{
    const struct show *show = editor->session.outline.show;
    if ((size_t)item->value < show->marks.count) {
        name_set_toggle(&editor->timeline.view.hidden_mark_sets,
                        show->marks.items[item->value].set);
    }
}

/* An item's value is the index of its set's first mark. */
static void list_sets(const struct timeline_state *timeline, struct menu *menu)
{
    const struct show *show = timeline->session->outline.show;
    size_t counts[MAX_LISTED_SETS] = {0};
    for (size_t i = 0; i < show->marks.count; i++) {
        const char *set = text_or_empty(show->marks.items[i].set);
        size_t item = 0;
        while (item < menu->list.count &&
               strcmp(text_or_empty(show->marks.items[menu->list.items[item].value].set), set) !=
                   0) {
            item++;
        }
        if (item == menu->list.count && item < MAX_LISTED_SETS) {
            menu_add(menu, set[0] ? set : "Marks without a set", (int)i)->is_checked =
                !name_set_has(&timeline->view.hidden_mark_sets, set);
        }
        if (item < menu->list.count) {
            SDL_strlcpy(menu->list.items[item].hint, format_count(++counts[item]).text,
                        sizeof menu->spare.hint);
        }
    }
    if (menu->list.count == 0) {
        menu_add(menu, "There are no marks yet", 0)->is_disabled = true;
    }
}

void mark_sets_run(struct editor_ui *editor, SDL_Rect box)
{
    const bool hides_some = editor->timeline.view.hidden_mark_sets.names.count > 0;
    if (ui_button(&editor->ui, &editor->timeline, box, hides_some ? BUTTON_SELECTED : BUTTON_QUIET,
                  "Marks", "Shows or hides each set of marks")) {
        list_sets(&editor->timeline, overlay_menu(&editor->overlay, &editor->ui, box, toggle_set));
    }
}
