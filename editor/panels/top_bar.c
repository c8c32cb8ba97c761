/* The top bar: menus, transport controls, and the loop, snap and hardware switches. */
#include <math.h>

#include "editor/actions/actions.h"
#include "editor/actions/overlay.h"
#include "editor/actions/view_actions.h"
#include "editor/panels/panels.h"
#include "editor/ui/draw/transport_icons.h"

enum { GAP_POINTS = 6 };

static const char *const titles[] = {
    [MENU_FILE] = "File", [MENU_EDIT] = "Edit", [MENU_CUE] = "Cue",  [MENU_MUSIC] = "Music",
    [MENU_RIG] = "Rig",   [MENU_VIEW] = "View", [MENU_HELP] = "Help"};

static SDL_Rect controls_in(const struct ui *ui, SDL_Rect box)
{
    return box_centred(box, box.w - px(ui, 12), px(ui, 26));
}

static SDL_Rect title_box(const struct ui *ui, SDL_Rect box, enum bar_menu which)
{
    SDL_Rect rest = controls_in(ui, box);
    SDL_Rect title = {0};
    for (enum bar_menu menu = MENU_FILE; menu <= which; menu++) {
        title = cut_left(&rest, ui_button_width(ui, titles[menu]) - px(ui, GAP_POINTS));
    }
    return title;
}

static void open_menu(struct editor_ui *editor, enum bar_menu menu, SDL_Rect title)
{
    actions_open_menu(editor, menu, title);
    editor->overlay.bar_menu = (int)menu;
}

void top_bar_follow_pointer(struct editor_ui *editor, SDL_Rect box)
{
    for (enum bar_menu menu = MENU_FILE; editor->overlay.bar_menu && menu <= MENU_HELP; menu++) {
        SDL_Rect title = title_box(&editor->ui, box, menu);
        if ((int)menu != editor->overlay.bar_menu && SDL_PointInRect(&editor->ui.pointer, &title)) {
            open_menu(editor, menu, title);
            editor->ui.events.clicks = 0;
        }
    }
}

static void run_titles(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    for (enum bar_menu menu = MENU_FILE; menu <= MENU_HELP; menu++) {
        SDL_Rect title = title_box(ui, box, menu);
        struct ui_response response = ui_interact(ui, ui_id_of(titles, titles[menu]), title);
        if (response.hovered || editor->overlay.bar_menu == (int)menu) {
            paint_rounded_box(ui->painter, title, px(ui, 5), COLOR_CONTROL);
        }
        paint_label(ui->fonts, (struct label){titles[menu], FONT_BODY, COLOR_TEXT}, title,
                    ALIGN_CENTRE);
        if (response.pressed) {
            open_menu(editor, menu, title);
        }
    }
}

static struct short_string describe_position(const struct show *show, int64_t time_us)
{
    const struct tempo *tempo = &show->time_base.tempo;
    if (tempo->bpm <= 0 || time_us < tempo->first_beat_us) {
        return format_text("frame %s",
                           format_count((uint64_t)frame_showing(show->rate, time_us)).text);
    }
    const double beat = floor(tempo_beat_at(tempo, time_us));
    const double bar = floor(tempo_bar_of_beat(tempo, beat));
    return format_text("%s · beat %.0f · %.4g bpm",
                       bar < 0 ? "pickup" : format_text("bar %.0f", bar + 1).text,
                       beat - tempo_beat_of_bar(tempo, bar) + 1, tempo->bpm);
}

static void run_transport(struct editor_ui *editor, SDL_Rect rest)
{
    struct ui *ui = &editor->ui;
    const struct playhead *playhead = &editor->session.playhead;
    SDL_Rect rewind = cut_left(&rest, px(ui, 34));
    cut_left(&rest, px(ui, GAP_POINTS));
    SDL_Rect play = cut_left(&rest, px(ui, 44));
    if (ui_button(ui, &playhead->time_us, rewind, BUTTON_PLAIN, "", "Go to start (Home)")) {
        go_to_start(editor);
    }
    if (ui_button(ui, &playhead->playing, play, BUTTON_ACCENT, "", "Play or pause (Space)")) {
        toggle_play(editor);
    }
    paint_rewind_icon(ui->painter, box_centre(rewind));
    paint_play_icon(ui->painter, box_centre(play), playhead->playing);
    cut_left(&rest, px(ui, MARGIN_POINTS));
    int end = paint_fixed_digits(
        ui->fonts, (struct label){format_time(playhead->time_us).text, FONT_LARGE, COLOR_TEXT},
        rest);
    cut_left(&rest, end - rest.x + px(ui, MARGIN_POINTS));
    ui_label(ui, rest, FONT_BODY, COLOR_TEXT_DIM,
             describe_position(editor->session.outline.show, playhead->time_us).text);
}

static void choose_snap(struct editor_ui *editor, const struct menu_item *item)
{
    editor->timeline.view.snap = item->value;
}

static void run_switches(struct editor_ui *editor, SDL_Rect *rest)
{
    struct ui *ui = &editor->ui;
    int indicator = px(ui, 14);
    if (ui_switch(ui, cut_right(rest, ui_button_width(ui, "Send to hardware: off") + indicator),
                  is_sending(editor) ? "Send to hardware: on" : "Send to hardware: off",
                  is_sending(editor),
                  "Plays the show on the real rig. Switching off turns the lights off (Ctrl+H)")) {
        toggle_hardware(editor);
    }
    cut_right(rest, px(ui, GAP_POINTS));
    SDL_Rect snap = cut_right(rest, ui_button_width(ui, "Snap: ½ beat"));
    if (ui_button(
            ui, &editor->timeline.view, snap, BUTTON_PLAIN,
            format_text("Snap: %s", snap_name(editor->timeline.view.snap, is_in_bars(editor))).text,
            "The grid that drags snap to, besides marks and cue edges. Hold Alt to disable")) {
        struct menu *menu = overlay_menu(&editor->overlay, ui, snap, choose_snap);
        for (int i = 0; i < SNAP_COUNT; i++) {
            menu_add(menu, title_of(snap_name(i, is_in_bars(editor))).text, i)->is_checked =
                i == editor->timeline.view.snap;
        }
    }
    cut_right(rest, px(ui, GAP_POINTS));
    if (ui_switch(ui, cut_right(rest, ui_button_width(ui, "Loop") + indicator), "Loop",
                  is_looping(editor),
                  "Repeats the show, or the region that you drag over the waveform (L)")) {
        toggle_loop(editor);
    }
    cut_right(rest, px(ui, GAP_POINTS));
}

void top_bar_run(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    paint_box(ui->painter, box, COLOR_PANEL);
    paint_box(ui->painter, (SDL_Rect){box.x, box.y + box.h - 1, box.w, 1}, COLOR_SEPARATOR);
    run_titles(editor, box);
    if (editor->session.has_show) {
        SDL_Rect rest = controls_in(ui, box);
        SDL_Rect last = title_box(ui, box, MENU_HELP);
        run_switches(editor, &rest);
        cut_left(&rest, MAX(last.x + last.w + px(ui, MARGIN_POINTS),
                            MIN(box.w / 2 - px(ui, 160), rest.w - px(ui, 350))) -
                            rest.x);
        run_transport(editor, rest);
    }
}
