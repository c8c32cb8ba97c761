/* Lists the shows of the folder, to start them as layers. It lies over the timeline. */
#include "editor/panels/panels.h"
#include "editor/ui/draw/theme.h"
#include "editor/ui/widgets/text_field.h"

enum { WIDTH_POINTS = 580, MAX_VISIBLE_ROWS = 7, BUTTON_POINTS = 76, GAP_POINTS = 8 };

static struct short_string parameters_of(const struct audition *audition, const struct show *show)
{
    struct short_string text = show ? audition_arguments(audition, show) : (struct short_string){0};
    for (char *end; (end = strchr(text.text, '\n'));) {
        *end = ' ';
    }
    return text;
}

static void run_row(struct session *session, struct ui *ui, SDL_Rect row, struct loaded_show *entry,
                    size_t index)
{
    struct audition *audition = &session->audition;
    bool is_playing = layer_stack_find(&audition->layers, entry->name, session->now_us);
    bool is_keyed = index < 9 && !ui->focus.id && ui->events.key == SDLK_1 + (int)index;
    row = box_centred(row, row.w, row.h - px(ui, 4));
    SDL_Rect release = cut_right(&row, px(ui, BUTTON_POINTS));
    if (is_playing && ui_button(ui, entry, release, BUTTON_PLAIN, "Release", NULL)) {
        audition_release(audition, entry->name, session->now_us);
    }
    cut_right(&row, px(ui, GAP_POINTS));
    if ((ui_button(ui, entry, cut_right(&row, px(ui, BUTTON_POINTS)),
                   is_playing ? BUTTON_ACCENT : BUTTON_PLAIN, "Start", NULL) ||
         is_keyed) &&
        session->stage.playable.show) {
        struct base_show base = {session->stage.playable.timeline, &session->playhead};
        audition_start(audition, entry, base, session->now_us);
    }
    ui_label(ui, cut_left(&row, px(ui, 20)), FONT_SMALL, COLOR_TEXT_FAINT,
             index < 9 ? format_text("%zu", index + 1).text : "");
    ui_label(ui, cut_left(&row, row.w / 3), FONT_BODY, COLOR_TEXT, entry->name);
    ui_label(ui, row, FONT_SMALL, COLOR_TEXT_DIM,
             parameters_of(audition, entry->playable.show).text);
}

static void run_list(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    struct show_library *library = &editor->session.audition.library;
    struct scroll *scroll = &editor->overlay.scroll;
    int height = px(ui, CONTROL_POINTS);
    scroll->length = (int)library->late_entries.count * height;
    ui_scroll(ui, scroll, box);
    SDL_Rect before = ui_clip(ui, box);
    for (size_t i = 0; i < library->late_entries.count; i++) {
        SDL_Rect row = {box.x, box.y + (int)i * height - scroll->offset,
                        box.w - (scroll->length > box.h ? px(ui, 14) : 0), height};
        run_row(&editor->session, ui, row, library->late_entries.items[i], i);
    }
    if (library->late_entries.count == 0) {
        ui_label(ui, box, FONT_BODY, COLOR_TEXT_DIM,
                 "Save this show in a folder with the shows to start over it");
    }
    ui_scroll_paint(ui, scroll, box);
    ui_unclip(ui, before);
}

static void run_options(struct ui *ui, SDL_Rect row, struct audition *audition)
{
    ui_label(ui, cut_left(&row, px(ui, 64)), FONT_BODY, COLOR_TEXT_DIM, "Options");
    struct typing typing = ui_text_field(
        ui,
        (struct text_field){.id = ui_id_of(audition, "options"),
                            .box = row,
                            .value = audition->options.text,
                            .placeholder = "such as loops=0 fade=0.5 sync=beat, or a parameter"});
    if (typing.state != TEXT_IDLE) {
        audition->options = format_text("%s", typing.text);
    }
    if (typing.state == TEXT_ENTERED) {
        ui_blur(ui);
    }
}

bool audition_panel_run(struct editor_ui *editor)
{
    struct ui *ui = &editor->ui;
    struct session *session = &editor->session;
    struct audition *audition = &session->audition;
    struct label problem = {audition->error.message, FONT_SMALL, COLOR_ERROR};
    const int pad = px(ui, MARGIN_POINTS);
    const int line = px(ui, CONTROL_POINTS);
    const int gap = px(ui, GAP_POINTS);
    const int width = px(ui, WIDTH_POINTS);
    const int rows = (int)MAX(1, MIN(audition->library.late_entries.count, MAX_VISIBLE_ROWS));
    const int problem_height =
        problem.text[0] ? ui_paragraph_height(ui, width - 2 * pad, problem) + gap : 0;
    const int height = 2 * pad + (2 + rows) * line + 2 * gap + problem_height;
    SDL_Rect box = {ui->window.w - width - pad, ui->window.h - height - line - gap, width, height};
    bool is_open = !(ui->events.clicks > 0 && !ui_points_at(ui, box)) &&
                   (ui->focus.id || (ui->events.key != SDLK_ESCAPE && ui->events.key != SDLK_a));
    if (!ui->focus.id && ui->events.key == SDLK_SPACE) {
        session_toggle_play(session);
    }
    ui_popup_paint(ui, box);
    box = box_inset(box, pad);
    SDL_Rect header = cut_top(&box, line);
    is_open &= !ui_button(ui, audition, cut_right(&header, px(ui, BUTTON_POINTS)), BUTTON_QUIET,
                          "Close", "Also removes the layers (Esc)");
    cut_right(&header, gap);
    if (ui_button(ui, audition, cut_right(&header, ui_button_width(ui, "Release all")),
                  BUTTON_PLAIN, "Release all", NULL)) {
        audition_release(audition, "*", session->now_us);
    }
    ui_label(ui, header, FONT_LARGE, COLOR_TEXT, "Audition layers");
    SDL_Rect problem_box = cut_top(&box, problem_height);
    ui_paragraph(ui, &problem_box, problem, problem_height > 0);
    run_options(ui, cut_bottom(&box, line), audition);
    run_list(editor, box_centred(box, box.w, box.h - 2 * gap));
    if (!is_open) {
        audition_clear(audition);
    }
    return is_open;
}
