/*
 * The header at the left of each lane: target, blend mode, mute and solo. Dragging reorders tracks.
 * Also the headings of folders, and the filter above them.
 */
#include <string.h>

#include "editor/actions/actions.h"
#include "editor/actions/cue_actions.h"
#include "editor/actions/field_popups.h"
#include "editor/actions/view_actions.h"
#include "editor/panels/timeline/parts.h"
#include "editor/ui/widgets/text_field.h"

enum { BUTTON_POINTS = 21 };

static void run_flag(struct timeline_state *timeline, SDL_Rect *line, const struct track *track,
                     const char *name, bool is_on)
{
    struct ui *ui = timeline->ui;
    struct document *document = &timeline->session->document;
    bool is_mute = name[0] == 'm';
    SDL_Rect box = box_centred(cut_right(line, px(ui, BUTTON_POINTS + 5)), px(ui, BUTTON_POINTS),
                               MIN(line->h - 3, px(ui, BUTTON_POINTS)));
    enum button_style plain = timeline->has_compact_lanes ? BUTTON_QUIET : BUTTON_PLAIN;
    if (ui_button(ui, track->node, box, is_on ? BUTTON_ACCENT : plain, is_mute ? "M" : "S",
                  is_mute ? "Mute: disable this track" : "Solo: disable the other tracks")) {
        edit_field(document, editable(track->node), name, is_on ? NULL : "true");
        session_commit(timeline->session, is_mute ? "Mute" : "Solo");
    }
}

static void run_blend(struct editor_ui *editor, SDL_Rect line, const struct track *track)
{
    struct ui *ui = &editor->ui;
    struct label label = {field_text(track->node, "blend"), FONT_SMALL, COLOR_TEXT_DIM};
    line.w = MIN(line.w, label_width(ui->fonts, label) + px(ui, 16));
    struct ui_response response = ui_interact(ui, ui_id_of(track->node, "blend word"), line);
    ui_label(ui, line, FONT_SMALL, response.hovered ? COLOR_TEXT : COLOR_TEXT_DIM, label.text);
    paint_sprite(ui->painter, SPRITE_ARROW_DOWN,
                 (SDL_Point){line.x + line.w - px(ui, 7), box_centre(line).y}, 2 * px(ui, 3),
                 COLOR_TEXT_FAINT, 1);
    ui_tooltip(ui, line, "How this track blends with the tracks above it");
    if (response.clicked) {
        open_choice_menu(editor, (struct field_ref){editable(track->node), "blend", 0}, line);
    }
}

static void run_controls(struct editor_ui *editor, SDL_Rect box, const struct track *track)
{
    struct ui *ui = &editor->ui;
    const bool is_compact = editor->timeline.has_compact_lanes;
    SDL_Rect line = {box.x, box.y + (is_compact ? 0 : px(ui, 5)), box.w - px(ui, 10),
                     px(ui, is_compact ? 18 : 36)};
    cut_left(&line, px(ui, MARGIN_POINTS + (track->folder && track->folder[0] ? 10 : 0)));
    run_flag(&editor->timeline, &line, track, "solo", track->solo);
    run_flag(&editor->timeline, &line, track, "mute", track->mute);
    struct short_string name =
        format_text("%s %s", field_text(track->node, "target"), field_text(track->node, "pixels"));
    SDL_Rect place = cut_top(&line, px(ui, 18));
    struct label label = {name.text, is_compact ? FONT_SMALL : FONT_BOLD,
                          !track->target       ? COLOR_ERROR
                          : track->is_silenced ? COLOR_TEXT_FAINT
                                               : COLOR_TEXT};
    paint_label(ui->fonts, label, place, ALIGN_LEFT);
    ui_tooltip(ui, place, label_width(ui->fonts, label) > place.w ? name.text : NULL);
    if (!is_compact) {
        run_blend(editor, line, track);
    }
}

/* Ctrl adds or removes one track. Shift adds all those up to the one that was selected before. */
static void select_track(struct timeline_state *timeline, size_t index)
{
    struct selection *selection = &timeline->session->selection;
    const struct outline *outline = &timeline->session->outline;
    const struct track *tracks = outline->show->tracks.items;
    const unsigned modifiers = node_is_a(selection->primary, "track") ? timeline->ui->modifiers : 0;
    const size_t from = MIN(current_track_index(timeline), outline->show->tracks.count - 1);
    if (modifiers & KMOD_SHIFT) {
        for (size_t i = MIN(from, index); i <= MAX(from, index); i++) {
            selection_add(selection, outline->lanes[i].is_hidden ? NULL : tracks[i].node);
        }
    } else {
        (modifiers & KMOD_CTRL ? selection_toggle : selection_set)(selection, tracks[index].node);
    }
    timeline->track = tracks[index].node;
}

/* Returns the y at which this track would be dropped, or -1 if it is not being dragged. */
static int run_header(struct editor_ui *editor, SDL_Rect box, size_t index, int origin)
{
    struct ui *ui = &editor->ui;
    struct edit_context context = session_edit_context(&editor->session);
    const struct track *track = &context.show->tracks.items[index];
    bool is_selected = selection_has(context.selection, track->node);
    paint_box(ui->painter, box,
              is_selected                             ? COLOR_CONTROL
              : track->node == editor->timeline.track ? COLOR_GRID
                                                      : COLOR_PANEL);
    paint_box(ui->painter, (SDL_Rect){box.x, box.y + box.h - 1, box.w, 1}, COLOR_SEPARATOR);
    run_controls(editor, box, track);

    struct ui_response response = ui_interact(ui, ui_id_of(track->node, "head"), box);
    size_t position =
        lane_at(&editor->timeline, ui->pointer.y - origin + MIN(box.h, px(ui, CUE_ROW_POINTS)) / 2);
    if (response.pressed || (response.right_clicked && !is_selected)) {
        select_track(&editor->timeline, index);
    }
    if (response.right_clicked) {
        actions_open_context_menu(editor);
    }
    if (response.dropped) {
        edit_move_track(&context, index, position);
        session_commit(&editor->session, "Move track");
    }
    return response.dragging ? origin + lane_top(&editor->timeline, position) : -1;
}

/* Call this when lanes are hidden, so that no key press edits what cannot be seen. */
static void deselect_in_lanes(struct timeline_state *timeline)
{
    if (node_enclosing(timeline->session->selection.primary, "track")) {
        selection_clear(&timeline->session->selection);
    }
}

static void run_folder(struct timeline_state *timeline, SDL_Rect box, size_t first)
{
    struct ui *ui = timeline->ui;
    const struct show *show = timeline->session->outline.show;
    const struct track *track = &show->tracks.items[first];
    size_t count = 1;
    while (first + count < show->tracks.count &&
           strcmp(text_or_empty(track[count].folder), track->folder) == 0) {
        count++;
    }
    struct ui_response response = ui_interact(ui, ui_id_of(track->node, "folder heading"), box);
    paint_box(ui->painter, box, response.hovered ? COLOR_CONTROL : COLOR_POPUP);
    paint_sprite(
        ui->painter,
        name_set_has(&timeline->folded, track->folder) ? SPRITE_ARROW_RIGHT : SPRITE_ARROW_DOWN,
        box_centre(cut_left(&box, px(ui, MARGIN_POINTS + 10))), 2 * px(ui, 4), COLOR_TEXT_DIM, 1);
    cut_right(&box, px(ui, 12));
    paint_label(ui->fonts, (struct label){format_count(count).text, FONT_SMALL, COLOR_TEXT_DIM},
                cut_right(&box, px(ui, 36)), ALIGN_RIGHT);
    ui_label(ui, box, FONT_BOLD, COLOR_TEXT, track->folder);
    if (response.clicked) {
        name_set_toggle(&timeline->folded, track->folder);
        deselect_in_lanes(timeline);
    }
}

void track_headers_run(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    struct timeline_state *timeline = &editor->timeline;
    const struct outline *outline = &editor->session.outline;
    int origin = box.y - timeline->lane_scroll.offset;
    int drop_y = -1;
    SDL_Rect before = ui_clip(ui, box);
    for (size_t i = lane_at(timeline, timeline->lane_scroll.offset);
         i < outline->show->tracks.count && origin + outline->lanes[i].folder_top < box.y + box.h;
         i++) {
        const struct lane *lane = &outline->lanes[i];
        if (lane->top > lane->folder_top) {
            run_folder(timeline,
                       (SDL_Rect){box.x, origin + lane->folder_top, box.w,
                                  lane->top - lane->folder_top - 1},
                       i);
        }
        int own =
            lane->is_hidden
                ? -1
                : run_header(editor, (SDL_Rect){box.x, origin + lane->top, box.w, lane->height}, i,
                             origin);
        drop_y = own >= 0 ? own : drop_y;
    }
    paint_box(ui->painter, (SDL_Rect){box.x, drop_y - 1, box.w, drop_y >= 0 ? px(ui, 2) : 0},
              COLOR_ACCENT);
    SDL_Rect add = {box.x + px(ui, 8), origin + timeline->lanes_height + px(ui, 7), px(ui, 96),
                    px(ui, 26)};
    if (!outline->open.placer &&
        ui_button(ui, &timeline->lane_scroll, add, BUTTON_QUIET, "+ Add track",
                  "A track lights one fixture or group (T)")) {
        ask_for_track(editor);
    }
    ui_unclip(ui, before);
}

void track_filter_run(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    struct timeline_state *timeline = &editor->timeline;
    SDL_Rect compact = cut_right(&box, px(ui, 24));
    if (ui_button(ui, &timeline->has_compact_lanes, compact,
                  timeline->has_compact_lanes ? BUTTON_SELECTED : BUTTON_QUIET, "",
                  "Compact lanes (C)")) {
        toggle_compact_lanes(editor);
    }
    for (int line = -1; line <= 1; line++) {
        SDL_Rect bar = box_centred(compact, px(ui, 12), px(ui, 1));
        paint_box(ui->painter, (SDL_Rect){bar.x, bar.y + line * px(ui, 4), bar.w, bar.h},
                  COLOR_TEXT_DIM);
    }
    cut_right(&box, px(ui, 4));
    if (timeline->filter.text[0] && ui_button(ui, &timeline->filter, cut_right(&box, px(ui, 20)),
                                              BUTTON_QUIET, "×", "Show all tracks")) {
        timeline->filter.text[0] = '\0';
    }
    struct typing typing = ui_text_field(ui, (struct text_field){.id = ui_id_of(timeline, "filter"),
                                                                 .box = box,
                                                                 .value = timeline->filter.text,
                                                                 .placeholder = "Filter tracks"});
    if (typing.state == TEXT_TYPING || typing.state == TEXT_ENTERED) {
        timeline->filter = format_text("%s", typing.text);
        deselect_in_lanes(timeline);
    }
    if (typing.state == TEXT_ENTERED) {
        ui_blur(ui);
    }
}
