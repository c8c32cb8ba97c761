/* The help sheet, which lists every shortcut and mouse gesture. */
#include "editor/actions/actions.h"
#include "editor/panels/panels.h"

enum { WIDTH_POINTS = 964, HEIGHT_POINTS = 584, ROW_POINTS = 19, GAP_POINTS = 18 };

static const char *const gestures[][2] = {
    {"Add a cue", "Drag over, or double-click, an empty lane"},
    {"Move cues", "Drag; also to another track"},
    {"Copy cues", "Ctrl+drag"},
    {"Trim or lengthen", "Drag a cue's edge"},
    {"Stretch", "Shift+drag a cue's edge"},
    {"Fade in or out", "Drag a selected cue's top corner"},
    {"Select several", "Shift+click, or drag a box around them"},
    {"Add a key", "Double-click a curve, or a keys cue"},
    {"Open a pattern", "Double-click its cue"},
    {"Change a number", "Drag its label"},
    {"Move the playhead", "Click or drag in the ruler"},
    {"Loop a region", "Drag over the waveform"},
    {"Move a beat", "Drag its dot above the waveform"},
    {"Move all beats", "Shift+drag a beat"},
    {"Stretch the tempo", "Ctrl+drag a beat"},
    {"Add a mark", "Double-click the row of marks, or tap M"},
    {"No snapping", "Hold Alt"},
    {"Zoom in time", "Ctrl+wheel"},
    {"Scroll in time", "Shift+wheel"},
    {"Reorder tracks", "Drag a track's name"},
    {"Add a track", "Double-click a fixture or a group"},
    {"Move a fixture", "Drag it on the stage"},
    {"Reshape it", "Drag its white handles"},
    {"Zoom the stage", "Wheel"},
    {"Pan the stage", "Middle button, or Alt+drag"},
    {"Open or add a file", "Drop a show, audio or a photo"},
};

static void paint_row(struct ui *ui, SDL_Rect *column, const char *what, const char *how)
{
    SDL_Rect row = cut_top(column, px(ui, ROW_POINTS));
    ui_label(ui, row, FONT_BODY, COLOR_TEXT, what);
    paint_label(ui->fonts, (struct label){how, FONT_SMALL, COLOR_TEXT_DIM}, row, ALIGN_RIGHT);
}

static void paint_keys(struct ui *ui, SDL_Rect *column, const char *title, enum bar_menu first,
                       enum bar_menu last)
{
    ui_label(ui, cut_top(column, px(ui, CONTROL_POINTS)), FONT_CAPTION, COLOR_TEXT_DIM, title);
    for (size_t i = 0; action_at(i); i++) {
        if (action_at(i)->key && action_at(i)->menu >= first && action_at(i)->menu <= last) {
            paint_row(ui, column, action_at(i)->text, action_shortcut(action_at(i)).text);
        }
    }
}

bool help_sheet_run(struct ui *ui)
{
    int gap = px(ui, GAP_POINTS);
    SDL_Rect box = box_centred(ui->window, px(ui, WIDTH_POINTS), px(ui, HEIGHT_POINTS));
    ui_popup_paint(ui, box);
    box = box_inset(box, gap);
    SDL_Rect column = cut_left(&box, px(ui, 166));
    paint_keys(ui, &column, "FILE AND EDIT", MENU_FILE, MENU_EDIT);
    paint_keys(ui, &column, "RIG", MENU_RIG, MENU_RIG);
    cut_left(&box, gap);
    column = cut_left(&box, px(ui, 204));
    paint_keys(ui, &column, "CUE", MENU_CUE, MENU_CUE);
    paint_keys(ui, &column, "MUSIC", MENU_MUSIC, MENU_MUSIC);
    cut_left(&box, gap);
    column = cut_left(&box, px(ui, 170));
    paint_keys(ui, &column, "VIEW", MENU_VIEW, MENU_VIEW);
    cut_left(&box, gap);
    ui_label(ui, cut_top(&box, px(ui, CONTROL_POINTS)), FONT_CAPTION, COLOR_TEXT_DIM, "MOUSE");
    for (size_t i = 0; i < COUNT_OF(gestures); i++) {
        paint_row(ui, &box, gestures[i][0], gestures[i][1]);
    }
    return ui->events.clicks == 0 && ui->events.key != SDLK_ESCAPE && ui->events.key != SDLK_F1 &&
           ui->events.key != SDLK_RETURN;
}
