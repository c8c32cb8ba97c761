#include "editor/ui/widgets/file_browser.h"

#include <dirent.h>
#include <string.h>
#include <sys/stat.h>

#include "base/path.h"
#include "editor/ui/widgets/text_field.h"

enum {
    WIDTH_POINTS = 620,
    HEIGHT_POINTS = 480,
    ROW_POINTS = 26,
    CONTROL_POINTS = 30,
    GAP_POINTS = 10
};

static bool is_listed(const struct file_browser *browser, const char *name)
{
    return path_has_extension_of(name, browser->request.extensions);
}

static int compare_entries(const void *left, const void *right)
{
    const struct folder_entry *a = left;
    const struct folder_entry *b = right;
    return a->is_folder != b->is_folder ? b->is_folder - a->is_folder
                                        : strcasecmp(a->name, b->name);
}

static void list_entries(struct file_browser *browser, DIR *folder)
{
    arena_free(&browser->arena);
    browser->entries.count = 0;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        struct stat status;
        if (entry->d_name[0] == '.' || fstatat(dirfd(folder), entry->d_name, &status, 0) != 0 ||
            !(S_ISDIR(status.st_mode) || is_listed(browser, entry->d_name))) {
            continue;
        }
        struct folder_entry kept = {
            arena_strndup(&browser->arena, entry->d_name, strlen(entry->d_name)),
            S_ISDIR(status.st_mode)};
        if (!kept.name || !ARRAY_PUSH(&browser->entries, kept)) {
            error_set(&browser->error, "There is not enough memory to list all files");
        }
    }
    array_sort(browser->entries.items, browser->entries.count, sizeof(struct folder_entry),
               compare_entries);
}

/* Turns a typed name into a path, which the caller frees. Returns NULL if out of memory. */
static char *resolve(const struct file_browser *browser, const char *name, const char *ending)
{
    const char *home = getenv("HOME");
    bool is_at_home = home && name[0] == '~' && (name[1] == '/' || !name[1]);
    const char *start = is_at_home                           ? home
                        : name[0] == '/' || !browser->folder ? ""
                                                             : browser->folder;
    char *path;
    return asprintf(&path, "%s%s%s%s", start, start[0] && !is_at_home ? "/" : "", name + is_at_home,
                    ending) < 0
               ? NULL
               : path;
}

static bool go_to(struct file_browser *browser, const char *name)
{
    char *path = resolve(browser, name, "");
    char *real = path ? realpath(path, NULL) : NULL;
    DIR *folder = real ? opendir(real) : NULL;
    if (folder) {
        free(browser->folder);
        browser->folder = real;
        browser->scroll.offset = 0;
        browser->error.message[0] = '\0';
        list_entries(browser, folder);
        closedir(folder);
    } else {
        error_set_errno(&browser->error, name, "open");
        free(real);
    }
    free(path);
    return folder != NULL;
}

void file_browser_open(struct file_browser *browser, struct ui *ui, struct file_request request,
                       const char *beside, const char *name)
{
    file_browser_close(browser);
    browser->folder = NULL; /* already NULL, but the static analyser cannot tell */
    browser->request = request;
    char *folder = path_beside(beside, ".");
    if (!folder || !go_to(browser, folder)) {
        go_to(browser, "/");
    }
    free(folder);
    text_edit_start(&browser->name, name);
    ui->wanted_focus = ui_id_of(browser, "name");
    file_portal_open(&browser->portal, request, text_or_empty(browser->folder), name);
}

void file_browser_close(struct file_browser *browser)
{
    free(browser->folder);
    free(browser->chosen);
    file_portal_close(&browser->portal);
    free(browser->entries.items);
    arena_free(&browser->arena);
    *browser = (struct file_browser){0};
}

static void accept_name(struct file_browser *browser, struct ui *ui, const char *name)
{
    const char *extensions = browser->request.extensions;
    struct stat status;
    char *path = resolve(browser, name, "");
    bool exists = path && stat(path, &status) == 0;
    free(path);
    if (exists && S_ISDIR(status.st_mode)) {
        go_to(browser, name);
        text_edit_start(&browser->name, "");
        text_edit_start(&ui->focus.edit, "");
    } else if (exists || browser->request.saves) {
        bool lacks_extension = browser->request.saves && !is_listed(browser, name);
        browser->chosen = resolve(
            browser, name,
            format_text("%.*s", lacks_extension ? (int)strcspn(extensions, " ") : 0, extensions)
                .text);
    } else {
        error_set(&browser->error, "There is no file named \"%.200s\" here", name);
    }
}

static void run_entries(struct ui *ui, struct file_browser *browser, SDL_Rect box)
{
    paint_framed_box(ui->painter, box, px(ui, 5), 1, COLOR_CONTROL, COLOR_FIELD);
    box = box_inset(box, px(ui, 4));
    int height = px(ui, ROW_POINTS);
    browser->scroll.length = (int)browser->entries.count * height;
    ui_scroll(ui, &browser->scroll, box);
    SDL_Rect before = ui_clip(ui, box);
    size_t index = (size_t)(browser->scroll.offset / height);
    for (int y = box.y - browser->scroll.offset % height;
         y < box.y + box.h && index < browser->entries.count; y += height, index++) {
        struct folder_entry entry = browser->entries.items[index];
        SDL_Rect row = {box.x, y, box.w, height};
        struct ui_response response = ui_interact(ui, ui_id_of(browser, entry.name), row);
        if (response.hovered || strcmp(entry.name, browser->name.text) == 0) {
            paint_rounded_box(ui->painter, row, px(ui, 4),
                              response.hovered ? COLOR_CONTROL : COLOR_HIGHLIGHT);
        }
        paint_sprite(ui->painter, SPRITE_ARROW_RIGHT, box_centre(cut_left(&row, height)),
                     2 * px(ui, 4), COLOR_ACCENT, entry.is_folder);
        ui_label(ui, row, entry.is_folder ? FONT_BOLD : FONT_BODY, COLOR_TEXT, entry.name);
        if (response.pressed && !entry.is_folder) {
            text_edit_start(&browser->name, entry.name);
        }
        if (response.double_clicked && entry.is_folder) {
            go_to(browser, entry.name);
            break;
        }
        if (response.double_clicked) {
            accept_name(browser, ui, browser->name.text);
        }
    }
    ui_scroll_paint(ui, &browser->scroll, box);
    ui_unclip(ui, before);
}

static void run_folder_line(struct ui *ui, struct file_browser *browser, SDL_Rect line)
{
    const char *const places[][2] = {{"Up", ".."}, {"Home", "~"}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        if (ui_button(ui, browser, cut_left(&line, ui_button_width(ui, places[i][0])), BUTTON_PLAIN,
                      places[i][0], NULL)) {
            go_to(browser, places[i][1]);
        }
        cut_left(&line, px(ui, GAP_POINTS));
    }
    ui_label(ui, line, FONT_BODY, COLOR_TEXT_DIM, browser->folder);
}

/* Returns false for Cancel. */
static bool run_name_line(struct ui *ui, struct file_browser *browser, SDL_Rect line)
{
    bool is_accepted = ui_button(ui, browser, cut_right(&line, px(ui, 84)), BUTTON_ACCENT,
                                 browser->request.verb, NULL);
    cut_right(&line, px(ui, GAP_POINTS));
    bool is_cancelled =
        ui_button(ui, browser, cut_right(&line, px(ui, 84)), BUTTON_PLAIN, "Cancel", NULL) ||
        ui->events.key == SDLK_ESCAPE;
    cut_right(&line, px(ui, GAP_POINTS));
    is_accepted |= ui->events.key == SDLK_RETURN || ui->events.key == SDLK_KP_ENTER;
    struct typing typing =
        ui_text_field(ui, (struct text_field){.id = ui_id_of(browser, "name"),
                                              .box = line,
                                              .value = browser->name.text,
                                              .placeholder = "A name or a path"});
    if (typing.state != TEXT_IDLE) {
        text_edit_start(&browser->name, typing.text);
    }
    if (is_accepted && browser->name.text[0]) {
        accept_name(browser, ui, browser->name.text);
    }
    return !is_cancelled;
}

/* Shows a notice while the desktop's dialog is open. If that fails, the built-in one takes over. */
static bool wait_for_portal(struct ui *ui, struct file_browser *browser)
{
    char *path = NULL;
    enum portal_state state = file_portal_poll(&browser->portal, &path);
    SDL_Rect box = box_centred(ui->window, px(ui, 400), px(ui, 112));
    ui_popup_paint(ui, box);
    box = box_inset(box, 2 * px(ui, GAP_POINTS));
    ui_label(ui, cut_top(&box, px(ui, 22)), FONT_BODY, COLOR_TEXT,
             "Choose the file in the desktop's dialog.");
    SDL_Rect line = cut_bottom(&box, px(ui, CONTROL_POINTS));
    if (ui_button(ui, browser, cut_right(&line, px(ui, 84)), BUTTON_PLAIN, "Cancel", NULL) ||
        ui->events.key == SDLK_ESCAPE) {
        state = PORTAL_CANCELLED;
    } else if (ui_button(ui, browser, cut_left(&line, px(ui, 180)), BUTTON_PLAIN,
                         "Use the built-in dialog", NULL)) {
        state = PORTAL_UNAVAILABLE;
    }
    if (state == PORTAL_CHOSEN) {
        accept_name(browser, ui, path);
    }
    if (state != PORTAL_WAITING) {
        file_portal_close(&browser->portal);
    }
    free(path);
    ui->wants_frame = true;
    return state != PORTAL_CANCELLED && !browser->chosen;
}

bool ui_file_browser(struct ui *ui, struct file_browser *browser)
{
    if (browser->portal.connection) {
        return wait_for_portal(ui, browser);
    }
    int gap = px(ui, GAP_POINTS);
    SDL_Rect box = box_centred(ui->window, px(ui, WIDTH_POINTS),
                               MIN(px(ui, HEIGHT_POINTS), ui->window.h - 2 * gap));
    ui_popup_paint(ui, box);
    box = box_inset(box, 2 * gap);
    ui_label(ui, cut_top(&box, px(ui, 22)), FONT_LARGE, COLOR_TEXT, browser->request.title);
    cut_top(&box, gap);
    run_folder_line(ui, browser, cut_top(&box, px(ui, CONTROL_POINTS)));
    cut_top(&box, gap);
    bool stays_open = run_name_line(ui, browser, cut_bottom(&box, px(ui, CONTROL_POINTS)));
    ui_label(ui, cut_bottom(&box, px(ui, 24)), FONT_SMALL, COLOR_ERROR, browser->error.message);
    run_entries(ui, browser, box);
    return stays_open && !browser->chosen;
}
