#include "editor/preview/playlist_window.h"

#include "base/path.h"
#include "editor/preview/cards.h"
#include "editor/preview/playlist_panel.h"
#include "editor/ui/draw/screen.h"

enum { FRAME_US = 16667, KEY_POLL_US = 4000 };

struct window {
    struct screen screen;
    struct show_controller *controller;
    struct simulation simulation;
    struct show *show; /* a reference to the simulation's, so that no other gets its address */
    SDL_Point pointer; /* negative while outside the window */
    bool is_closed;
};

static void handle_event(struct window *window, const SDL_Event *event, int64_t now_us)
{
    if (event->type == SDL_QUIT) {
        window->is_closed = true;
    } else if ((event->type == SDL_KEYDOWN || event->type == SDL_KEYUP) && !event->key.repeat) {
        SDL_Keycode key = event->key.keysym.sym;
        bool is_mapped = show_controller_set_key(window->controller, SDL_GetKeyName(key),
                                                 event->type == SDL_KEYDOWN, now_us);
        window->is_closed |= !is_mapped && key == SDLK_ESCAPE;
    } else if (event->type == SDL_MOUSEMOTION) {
        window->pointer = screen_point(&window->screen, event->motion.x, event->motion.y);
    } else if (event->type == SDL_WINDOWEVENT && event->window.event == SDL_WINDOWEVENT_LEAVE) {
        window->pointer = (SDL_Point){-1, -1};
    }
}

static void close_simulation(struct window *window)
{
    simulation_free(&window->simulation);
    show_free(window->show);
    window->show = NULL;
}

static bool paint(struct window *window, int64_t now_us, struct error *error)
{
    const struct output_session *session = show_controller_session(window->controller);
    struct screen *screen = &window->screen;
    struct stage_moment moment = {.simulation = &window->simulation};
    if (window->show != session->playable.show) {
        close_simulation(window);
        window->show = show_retain(session->playable.show);
        if (!simulation_init(&window->simulation, &session->playable, error)) {
            return false;
        }
    }
    if (!screen_begin(screen, error) ||
        !output_session_simulate(session, &window->simulation, now_us, &moment.time_us, error)) {
        return false;
    }
    SDL_Rect stage = {0, 0, screen->width, screen->height};
    SDL_Rect side = cut_right(
        &stage, MIN(stage.w / 2, painter_pixels(&screen->painter, PLAYLIST_PANEL_POINTS)));
    stage_paint(&screen->painter, stage, &moment);
    playlist_panel_paint(&screen->fonts, side, show_controller_sequencer(window->controller),
                         now_us);
    const struct rig *rig = &window->show->rig;
    struct stage_view view = stage_view_of(rig, rig_area(rig), stage);
    struct stage_led led = stage_led_at(rig, &view, window->pointer);
    if (led.fixture) {
        led_card_paint(&screen->fonts, stage, &moment, led);
    }
    return screen_end(screen, error);
}

bool playlist_window_run(struct show_controller *controller, bool (*must_stop)(void),
                         struct error *error)
{
    struct window window = {.controller = controller, .pointer = {-1, -1}};
    bool is_ok = screen_open(&window.screen, (SDL_Point){1280, 720}, (SDL_Point){720, 400}, error);
    if (is_ok) {
        const struct show_library *library = show_controller_sequencer(controller)->library;
        const char *path =
            library->playlist.node ? library->playlist.node->file : library->entries.items[0]->path;
        SDL_SetWindowTitle(window.screen.window,
                           format_text("%s – Cuelight", path_name(path)).text);
    }
    for (int64_t paint_us = 0; is_ok && !window.is_closed && !must_stop();) {
        int64_t now_us = clock_now_us(&monotonic_clock);
        for (SDL_Event event; paint_us > 0 && SDL_PollEvent(&event);) {
            handle_event(&window, &event, now_us);
        }
        is_ok = show_controller_tick(controller, now_us, error);
        if (is_ok && now_us >= paint_us) {
            paint_us = MAX(paint_us + FRAME_US, now_us);
            is_ok = paint(&window, now_us, error);
        }
        show_controller_wait(controller, MIN(paint_us, now_us + KEY_POLL_US));
    }
    close_simulation(&window);
    show_controller_mute(controller);
    screen_close(&window.screen);
    return is_ok;
}
