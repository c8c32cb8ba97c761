#include "editor/window/editor_window.h"

#include <string.h>

#include "base/path.h"
#include "editor/actions/file_actions.h"
#include "editor/actions/media_actions.h"
#include "editor/ui/draw/screen.h"
#include "editor/window/editor_frame.h"

enum { FRAME_US = 16000, IDLE_US = 250000 };

struct window {
    struct screen screen;
    struct editor_ui editor;
    SDL_Cursor *cursors[SDL_NUM_SYSTEM_CURSORS];
    struct short_string title;
    bool needs_frame;
};

static void update_title_and_cursor(struct window *window)
{
    const struct session *session = &window->editor.session;
    struct short_string title = format_text("Cuelight");
    if (session->has_show) {
        title = format_text("%s%s – Cuelight",
                            storage_has_changes(&session->document, &session->origin) ? "* " : "",
                            session->origin.path ? path_name(session->origin.path) : "untitled");
    }
    if (strcmp(title.text, window->title.text) != 0) {
        SDL_SetWindowTitle(window->screen.window, title.text);
        window->title = title;
    }
    SDL_Cursor **cursor = &window->cursors[window->editor.ui.cursor];
    *cursor = *cursor ? *cursor : SDL_CreateSystemCursor(window->editor.ui.cursor);
    if (*cursor && *cursor != SDL_GetCursor()) {
        SDL_SetCursor(*cursor);
    }
}

static void run_frame(struct window *window)
{
    struct screen *screen = &window->screen;
    int64_t now_us = clock_now_us(&monotonic_clock);
    session_tick(&window->editor.session, now_us);
    editor_ui_frame(&window->editor, &screen->fonts,
                    (SDL_Rect){0, 0, screen->width, screen->height}, now_us);
    session_start_build(&window->editor.session);
}

static void handle_button(struct window *window, const SDL_MouseButtonEvent *event)
{
    struct ui *ui = &window->editor.ui;
    SDL_Point at = screen_point(&window->screen, event->x, event->y);
    bool is_press = event->state == SDL_PRESSED;
    bool is_near_last = abs(at.x - ui->pressed_at.x) + abs(at.y - ui->pressed_at.y) <=
                        painter_pixels(&window->screen.painter, 4);
    ui->pointer = at;
    if (event->button == SDL_BUTTON_LEFT) {
        ui->events.clicks = !is_press ? 0 : event->clicks % 2 == 0 && is_near_last ? 2 : 1;
        ui->events.released = !is_press;
    }
    if (event->button == SDL_BUTTON_MIDDLE) {
        ui->is_middle_down = is_press;
        ui->pressed_at = at;
    }
    ui->events.right_clicked = is_press && event->button == SDL_BUTTON_RIGHT;
}

/* Commits the text being typed, by running a frame with a click outside the window. */
static void leave_field(struct window *window)
{
    window->editor.ui.pointer = (SDL_Point){-1, -1};
    window->editor.ui.events.right_clicked = true;
    run_frame(window);
}

/*
 * Returns whether the event needs its own frame. Motion and wheel events accumulate until the next
 * one.
 */
static bool handle_event(struct window *window, const SDL_Event *event)
{
    struct editor_ui *editor = &window->editor;
    struct ui *ui = &editor->ui;
    switch (event->type) {
    case SDL_MOUSEMOTION:
        ui->pointer = screen_point(&window->screen, event->motion.x, event->motion.y);
        ui->still_since_us = clock_now_us(&monotonic_clock);
        return false;
    case SDL_MOUSEWHEEL:
        ui->events.wheel.x += event->wheel.preciseX;
        ui->events.wheel.y += event->wheel.preciseY;
        return ui->modifiers & (KMOD_CTRL | KMOD_SHIFT);
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        handle_button(window, &event->button);
        return true;
    case SDL_KEYDOWN:
    case SDL_KEYUP: /* use the event's modifiers; SDL's global state is ahead of the queue */
        ui->modifiers = event->key.keysym.mod;
        ui->events.key = event->type == SDL_KEYDOWN ? event->key.keysym.sym : 0;
        return ui->events.key && (!ui->focus.id || ui->modifiers & KMOD_CTRL ||
                                  ui->events.key < ' ' || ui->events.key > '~');
    case SDL_TEXTINPUT:
        memcpy(ui->events.typed, event->text.text, sizeof ui->events.typed);
        return ui->focus.id;
    case SDL_DROPFILE:
        leave_field(window);
        if (editor->overlay.kind == OVERLAY_NONE) {
            handle_dropped_file(editor, event->drop.file);
        }
        SDL_free(event->drop.file);
        return false;
    case SDL_QUIT:
        leave_field(window);
        quit_editor(editor);
        return false;
    default:
        if (event->type == SDL_WINDOWEVENT && event->window.event == SDL_WINDOWEVENT_LEAVE &&
            !ui->held) {
            ui->pointer = (SDL_Point){-1, -1};
        }
        return false;
    }
}

static void wait_for_events(struct window *window, int64_t tick_us)
{
    struct editor_ui *editor = &window->editor;
    int64_t frame_us = ui_next_frame_us(&editor->ui);
    int64_t wake_us = session_is_busy(&editor->session) ? 0 : MIN(frame_us, tick_us + IDLE_US);
    wake_us = MAX(wake_us, tick_us + FRAME_US) - clock_now_us(&monotonic_clock);
    SDL_Event event;
    for (bool has_event = SDL_WaitEventTimeout(&event, (int)MAX(0, wake_us / 1000));
         has_event && !editor->is_closed; has_event = SDL_PollEvent(&event)) {
        window->needs_frame = true;
        if (handle_event(window, &event)) {
            run_frame(window);
        }
    }
    int64_t now_us = clock_now_us(&monotonic_clock);
    window->needs_frame |= session_tick(&editor->session, now_us) || now_us >= frame_us;
}

static bool run_loop(struct window *window, const struct editor_options *options,
                     struct error *error)
{
    for (window->needs_frame = true; !window->editor.is_closed && !options->must_stop();) {
        int64_t tick_us = clock_now_us(&monotonic_clock);
        if (window->needs_frame) {
            window->needs_frame = false;
            if (!screen_begin(&window->screen, error)) {
                return false;
            }
            run_frame(window);
            update_title_and_cursor(window);
            if (!screen_end(&window->screen, error)) {
                return false;
            }
        }
        wait_for_events(window, tick_us);
    }
    return true;
}

bool editor_run(const struct editor_options *options, struct error *error)
{
    struct window *window = calloc(1, sizeof *window);
    if (!window) {
        return FAIL_NO_MEMORY(error);
    }
    editor_ui_open(&window->editor, options->connect, options->sound);
    bool ran = (!options->path || open_without_asking(&window->editor, options->path, error)) &&
               screen_open(&window->screen, (SDL_Point){1440, 900}, (SDL_Point){980, 600}, error);
    if (ran && !options->path) {
        offer_recovery(&window->editor, NULL);
    }
    ran = ran && run_loop(window, options, error);
    editor_ui_close(&window->editor);
    for (size_t i = 0; i < COUNT_OF(window->cursors); i++) {
        if (window->cursors[i]) {
            SDL_FreeCursor(window->cursors[i]);
        }
    }
    screen_close(&window->screen);
    free(window);
    return ran;
}
