/* The start screen, shown while no show is open: New, Open, the examples and recent files. */
#include <unistd.h>

#include "base/path.h"
#include "editor/actions/file_actions.h"
#include "editor/panels/panels.h"

enum { WIDTH_POINTS = 720, HEIGHT_POINTS = 440, ROW_POINTS = 48, GAP_POINTS = 24 };

static const struct example {
    const char *file, *title, *about;
} examples[] = {
    {"arcade.json", "Arcade cabinet", "All six chips, to the beat of its own music"},
    {"holiday.json", "Winter waltz", "A tree and a house, to a tempo that changes"},
    {"sign.json", "Diner sign", "Eight lamps on one PCA9551"},
    {"gallery.json", "Gallery of effects", "Every effect, on a panel"},
};

/*
 * Looks next to the build folder, then in the installed data. Returns a path that the caller frees,
 * or NULL.
 */
static char *find_example(const char *file)
{
    const char *const folders[] = {"../shows", "../share/cuelight/shows"};
    char *program = realpath("/proc/self/exe", NULL);
    char *path = NULL;
    for (size_t i = 0; program && !path && i < COUNT_OF(folders); i++) {
        path = path_beside(program, format_text("%s/%s", folders[i], file).text);
        if (path && access(path, R_OK) != 0) {
            free(path);
            path = NULL;
        }
    }
    free(program);
    return path;
}

static bool run_row(struct ui *ui, SDL_Rect *column, const char *title, const char *about)
{
    SDL_Rect row = cut_top(column, px(ui, ROW_POINTS));
    struct ui_response response = ui_interact(ui, ui_id_of(title, about), row);
    paint_rounded_box(ui->painter, row, px(ui, 6), response.hovered ? COLOR_CONTROL : COLOR_PANEL);
    cut_top(column, px(ui, 6));
    row = box_centred(row, row.w - px(ui, 28), px(ui, 36));
    ui_label(ui, cut_top(&row, row.h / 2), FONT_BOLD, COLOR_TEXT, title);
    ui_label(ui, row, FONT_SMALL, COLOR_TEXT_DIM, about);
    return response.clicked;
}

static void run_examples(struct editor_ui *editor, SDL_Rect column)
{
    ui_label(&editor->ui, cut_top(&column, px(&editor->ui, CONTROL_POINTS)), FONT_CAPTION,
             COLOR_TEXT_DIM, "EXAMPLES");
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        if (run_row(&editor->ui, &column, examples[i].title, examples[i].about)) {
            char *path = find_example(examples[i].file);
            open_example(editor, path ? path : examples[i].file);
            free(path);
        }
    }
}

static void run_recent(struct editor_ui *editor, SDL_Rect column)
{
    struct ui *ui = &editor->ui;
    ui_label(ui, cut_top(&column, px(ui, CONTROL_POINTS)), FONT_CAPTION, COLOR_TEXT_DIM, "RECENT");
    if (editor->recent.count == 0) {
        ui_label(ui, cut_top(&column, px(ui, CONTROL_POINTS)), FONT_BODY, COLOR_TEXT_FAINT,
                 "Shows that you open will be listed here");
    }
    for (size_t i = 0; i < editor->recent.count && column.h >= px(ui, ROW_POINTS); i++) {
        const char *path = editor->recent.paths[i];
        if (run_row(ui, &column, path_name(path), path)) {
            open_path(editor, path);
            return;
        }
    }
}

void start_screen_run(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    int gap = px(ui, GAP_POINTS);
    paint_box(ui->painter, box, COLOR_STAGE);
    box = box_centred(box, px(ui, WIDTH_POINTS), px(ui, HEIGHT_POINTS));
    ui_label(ui, cut_top(&box, px(ui, 40)), FONT_TITLE, COLOR_TEXT, "Cuelight");
    ui_label(ui, cut_top(&box, px(ui, 24)), FONT_BODY, COLOR_TEXT_DIM,
             "Start a show, open one, or drop a show or an audio file on this window.");
    cut_top(&box, gap);
    SDL_Rect buttons = cut_top(&box, px(ui, 34));
    if (ui_button(ui, examples, cut_left(&buttons, px(ui, 130)), BUTTON_ACCENT, "New show",
                  "Starts from one chip with two fixtures")) {
        new_show(editor);
    }
    cut_left(&buttons, px(ui, 10));
    if (ui_button(ui, examples, cut_left(&buttons, px(ui, 130)), BUTTON_PLAIN, "Open…", NULL)) {
        open_show(editor);
    }
    cut_top(&box, gap);
    run_examples(editor, cut_left(&box, (box.w - gap) / 2));
    cut_left(&box, gap);
    run_recent(editor, box);
}
