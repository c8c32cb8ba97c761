#include "editor/preview/window.h"

#include <math.h>

#include "base/clock.h"
#include "editor/preview/bars.h"
#include "editor/preview/cards.h"
#include "editor/session/show_waveform.h"
#include "editor/ui/draw/screen.h"

enum { FRAME_MS = 16, IDLE_MS = 200 };

struct window {
    struct screen screen;
    struct preview *preview;
    const struct window_options *options;
    struct show_waveform audio;
    int64_t tick_us; /* when the current loop iteration began */
    struct window_layout layout;
    SDL_Point pointer; /* negative while outside the window */
    bool scrubbing, was_playing;
    bool closed;
    uint64_t last_drift_seed; /* incremented each time drift is turned on */
};

static int64_t clock_us(void)
{
    return clock_now_us(&monotonic_clock);
}

static void press(struct window *window, enum control control)
{
    struct playhead *playhead = &window->preview->playhead;
    switch (control) {
    case CONTROL_REWIND:
        playhead_seek(playhead, 0);
        break;
    case CONTROL_PLAY:
        playhead_toggle(playhead);
        break;
    case CONTROL_LOOP:
        playhead->looping = !playhead->looping;
        break;
    case CONTROL_DRIFT:
        window->preview->drift_seed = window->preview->drift_seed ? 0 : ++window->last_drift_seed;
        break;
    case CONTROL_SCRUBBER:
        window->scrubbing = true;
        window->was_playing = playhead->playing;
        playhead->playing = false;
        break;
    case CONTROL_NONE:
        break;
    }
}

static enum control control_for_key(SDL_Keycode key)
{
    switch (key) {
    case SDLK_HOME:
        return CONTROL_REWIND;
    case SDLK_SPACE:
        return CONTROL_PLAY;
    case SDLK_l:
        return CONTROL_LOOP;
    case SDLK_d:
        return CONTROL_DRIFT;
    default:
        return CONTROL_NONE;
    }
}

static void handle_key(struct window *window, const SDL_KeyboardEvent *event)
{
    struct playhead *playhead = &window->preview->playhead;
    SDL_Keycode key = event->keysym.sym;
    if (key == SDLK_LEFT || key == SDLK_RIGHT) {
        int64_t frames =
            event->keysym.mod & KMOD_SHIFT ? llround(window->preview->stage.playable.show->fps) : 1;
        playhead_step(playhead, key == SDLK_LEFT ? -frames : frames);
    } else if (key == SDLK_END) {
        playhead_step(playhead, window->preview->stage.playable.show->frame_count);
    } else if (key == SDLK_ESCAPE || key == SDLK_q) {
        window->closed = true;
    } else if (!event->repeat) {
        press(window, control_for_key(key));
    }
}

static void handle_event(struct window *window, const SDL_Event *event)
{
    struct playhead *playhead = &window->preview->playhead;
    if (event->type == SDL_QUIT) {
        window->closed = true;
    } else if (event->type == SDL_KEYDOWN) {
        handle_key(window, &event->key);
    } else if (event->type == SDL_MOUSEMOTION) {
        window->pointer = screen_point(&window->screen, event->motion.x, event->motion.y);
    } else if (event->type == SDL_MOUSEBUTTONDOWN && event->button.button == SDL_BUTTON_LEFT) {
        window->pointer = screen_point(&window->screen, event->button.x, event->button.y);
        press(window, control_at(&window->layout, window->pointer));
    } else if (event->type == SDL_MOUSEBUTTONUP && window->scrubbing) {
        window->scrubbing = false;
        playhead->playing = window->was_playing;
    } else if (event->type == SDL_WINDOWEVENT && event->window.event == SDL_WINDOWEVENT_LEAVE &&
               !window->scrubbing) {
        window->pointer = (SDL_Point){-1, -1};
    }
    if (window->scrubbing) {
        playhead_seek(playhead, scrubber_time_us(&window->layout, playhead, window->pointer.x));
    }
}

static void paint_errors(const struct fonts *fonts, SDL_Rect stage, const struct preview *preview)
{
    size_t errors = preview->problems.errors;
    if (errors > 0) {
        error_card_paint(
            fonts, stage,
            format_text("The saved show has %zu error%s. Showing the last valid version.", errors,
                        plural(errors)),
            &preview->problems);
    } else if (!preview->stage.is_compiling && preview->stage.compiled.problems.errors > 0) {
        error_card_paint(fonts, stage, format_text("This show does not compile."),
                         &preview->stage.compiled.problems);
    }
}

static bool paint(struct window *window, struct error *error)
{
    struct screen *screen = &window->screen;
    struct stage_moment moment;
    if (!screen_begin(screen, error) || !preview_moment(window->preview, &moment, error)) {
        return false;
    }
    window->layout = window_layout_of(&screen->painter, screen->width, screen->height);
    SDL_Rect stage = window->layout.stage;
    stage_paint(&screen->painter, stage, &moment);
    bars_paint(&screen->fonts, &window->layout, window->preview, window->audio.waveform,
               control_at(&window->layout, window->pointer));
    paint_errors(&screen->fonts, stage, window->preview);
    const struct rig *rig = &window->preview->stage.playable.show->rig;
    struct stage_view view = stage_view_of(rig, rig_area(rig), stage);
    struct stage_led led = stage_led_at(rig, &view, window->pointer);
    if (led.fixture && !window->scrubbing) {
        led_card_paint(&screen->fonts, stage, &moment, led);
    }
    return screen_end(screen, error);
}

static void set_show(struct window *window)
{
    output_session_set_audio(window->options->output, window->preview->stage.playable.show);
    show_waveform_update(&window->audio, window->preview->stage.playable.show);
    SDL_SetWindowTitle(
        window->screen.window,
        format_text("%s – Cuelight", show_title(window->preview->stage.playable.show)).text);
}

static void log_compile_problems(const struct window *window)
{
    const struct problems *problems = &window->preview->stage.compiled.problems;
    for (size_t i = 0; i < problems->list.count; i++) {
        log_message(window->options->output->log_sink, "%s", problems->list.items[i].message);
    }
}

/* Waits for the next frame or event. Returns whether the window needs repainting. */
static bool wait_for_change(struct window *window)
{
    struct playhead *playhead = &window->preview->playhead;
    bool changed = playhead->playing || show_waveform_is_loading(&window->audio) ||
                   window->preview->stage.is_compiling;
    int spent_ms = (int)((clock_us() - window->tick_us) / 1000);
    SDL_Event event;
    bool has_event = SDL_WaitEventTimeout(&event, changed ? MAX(1, FRAME_MS - spent_ms) : IDLE_MS);
    window->tick_us = clock_us();
    playhead_advance(playhead, window->tick_us);
    for (; has_event; has_event = SDL_PollEvent(&event)) {
        handle_event(window, &event);
        changed = true;
    }
    if (preview_poll_files(window->preview, clock_us())) {
        set_show(window);
        changed = true;
    }
    if (stage_show_update(&window->preview->stage, false)) {
        log_compile_problems(window);
    }
    return changed;
}

static bool sync_to_playhead(struct window *window)
{
    const struct window_options *options = window->options;
    struct playhead *playhead = &window->preview->playhead;
    return output_session_tick(options->output, playhead, clock_us()) &&
           (!options->keeps_running || options->keeps_running(options->context, playhead));
}

bool preview_run(struct preview *preview, const struct window_options *options, struct error *error)
{
    struct window window = {.preview = preview, .options = options, .pointer = {-1, -1}};
    bool running =
        screen_open(&window.screen, (SDL_Point){1200, 780}, (SDL_Point){560, 360}, error);
    if (running) {
        set_show(&window);
        running =
            paint(&window, error); /* the first paint is slow, so do it before the clock starts */
    }
    preview->playhead.clock_us = window.tick_us = clock_us();
    for (bool changed = true; running && !window.closed && sync_to_playhead(&window);) {
        running = !changed || paint(&window, error);
        changed = wait_for_change(&window);
    }
    output_session_close_audio(options->output);
    show_waveform_close(&window.audio);
    screen_close(&window.screen);
    return running;
}
