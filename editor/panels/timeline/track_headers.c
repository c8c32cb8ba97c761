/*
 * The header at the left of each lane: target, blend mode, mute and solo. Dragging reorders tracks.
 */
#include "editor/actions/actions.h"
#include "editor/actions/edit_actions.h"
#include "editor/actions/field_ref.h"
#include "editor/panels/timeline/parts.h"

enum { BUTTON_POINTS = 21 };

static void run_flag(struct timeline_state *timeline, SDL_Rect *line, const struct track *track,
                     const char *name, bool is_on)
{
    struct ui *ui = timeline->ui;
    struct document *document = &timeline->session->document;
    bool is_mute = name[0] == 'm';
    SDL_Rect box = box_centred(cut_right(line, px(ui, BUTTON_POINTS + 5)), px(ui, BUTTON_POINTS),
                               px(ui, BUTTON_POINTS));
    if (ui_button(ui, track->node, box, is_on ? BUTTON_ACCENT : BUTTON_PLAIN, is_mute ? "M" : "S",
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
    SDL_Rect line = {box.x + px(ui, MARGIN_POINTS), box.y + px(ui, 5),
                     box.w - px(ui, MARGIN_POINTS + 10), px(ui, 36)};
    run_flag(&editor->timeline, &line, track, "solo", track->solo);
    run_flag(&editor->timeline, &line, track, "mute", track->mute);
    ui_label(
        ui, cut_top(&line, line.h / 2), FONT_BOLD,
        !track->target       ? COLOR_ERROR
        : track->is_silenced ? COLOR_TEXT_FAINT
                             : COLOR_TEXT,
        format_text("%s %s", field_text(track->node, "target"), field_text(track->node, "pixels"))
            .text);
    run_blend(editor, line, track);

    struct ui_response response = ui_interact(ui, ui_id_of(track->node, "head"), box);
    size_t position =
        lane_at(&editor->timeline, ui->pointer.y - origin + px(ui, CUE_ROW_POINTS) / 2);
    if (response.pressed || response.right_clicked) {
        selection_set(context.selection, track->node);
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

void track_headers_run(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    size_t count = editor->session.outline.show->tracks.count;
    int origin = box.y - editor->timeline.lane_scroll.offset;
    int drop_y = -1;
    SDL_Rect before = ui_clip(ui, box);
    for (size_t i = lane_at(&editor->timeline, editor->timeline.lane_scroll.offset);
         i < count && origin + lane_top(&editor->timeline, i) < box.y + box.h; i++) {
        int top = lane_top(&editor->timeline, i);
        int own = run_header(
            editor,
            (SDL_Rect){box.x, origin + top, box.w, lane_top(&editor->timeline, i + 1) - top}, i,
            origin);
        drop_y = own >= 0 ? own : drop_y;
    }
    paint_box(ui->painter, (SDL_Rect){box.x, drop_y - 1, box.w, drop_y >= 0 ? px(ui, 2) : 0},
              COLOR_ACCENT);
    SDL_Rect add = {box.x + px(ui, 8), origin + lane_top(&editor->timeline, count) + px(ui, 7),
                    px(ui, 96), px(ui, 26)};
    if (ui_button(ui, &editor->timeline.lane_scroll, add, BUTTON_QUIET, "+ Add track",
                  "A track lights one fixture or group (T)")) {
        ask_for_track(editor);
    }
    ui_unclip(ui, before);
}
