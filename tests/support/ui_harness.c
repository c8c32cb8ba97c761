#include "tests/support/ui_harness.h"

#include "editor/actions/file_actions.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

struct ui_harness *ui_harness_open(const char *path, int width, int height, connector *connect)
{
    struct ui_harness *harness = calloc(1, sizeof *harness);
    struct error error = {"cannot start SDL"};
    require(harness && setenv("SDL_VIDEODRIVER", "dummy", 1) == 0 &&
            setenv("DBUS_SESSION_BUS_ADDRESS", "disabled:", 1) == 0 &&
            setenv("XDG_STATE_HOME", scratch_path("state").text, 1) == 0);
    harness->surface = SDL_CreateRGBSurfaceWithFormat(0, width, height, 32, SDL_PIXELFORMAT_RGB888);
    harness->painter =
        (struct painter){.renderer = SDL_CreateSoftwareRenderer(harness->surface), .density = 1};
    require_that(SDL_Init(SDL_INIT_VIDEO) == 0 && harness->painter.renderer &&
                     fonts_open(&harness->fonts, &harness->painter, &error),
                 "%s", error.message);
    editor_ui_open(&harness->editor, connect, (struct sound_choice){.mute = true});
    open_example(&harness->editor, path);
    require_that(harness->editor.session.has_show, "%s", harness->editor.overlay.dialog.text);
    ui_harness_wait_for_compile(harness);
    return harness;
}

void ui_harness_close(struct ui_harness *harness)
{
    session_close_show(&harness->editor.session);
    editor_ui_close(&harness->editor);
    fonts_close(&harness->fonts);
    painter_free(&harness->painter);
    SDL_DestroyRenderer(harness->painter.renderer);
    SDL_FreeSurface(harness->surface);
    SDL_Quit();
    free(harness);
}

void ui_harness_frame(struct ui_harness *harness, struct ui_events events)
{
    harness->now_us += 16000;
    harness->editor.ui.events = events;
    session_tick(&harness->editor.session, harness->now_us);
    editor_ui_frame(&harness->editor, &harness->fonts,
                    (SDL_Rect){0, 0, harness->surface->w, harness->surface->h}, harness->now_us);
    require_that(SDL_RenderFlush(harness->painter.renderer) == 0 && !harness->painter.failed, "%s",
                 SDL_GetError());
}

void ui_harness_wait_for_compile(struct ui_harness *harness)
{
    session_wait_for_compile(&harness->editor.session);
    ui_harness_frame(harness, (struct ui_events){0});
}

void ui_harness_key(struct ui_harness *harness, SDL_Keycode key, unsigned modifiers)
{
    harness->editor.ui.modifiers = modifiers;
    ui_harness_frame(harness, (struct ui_events){.key = key});
    harness->editor.ui.modifiers = 0;
}

void ui_harness_drag(struct ui_harness *harness, SDL_Point from, SDL_Point to)
{
    harness->editor.ui.pointer = from;
    ui_harness_frame(harness, (struct ui_events){.clicks = 1});
    harness->editor.ui.pointer = (SDL_Point){(from.x + to.x) / 2, (from.y + to.y) / 2};
    ui_harness_frame(harness, (struct ui_events){0});
    harness->editor.ui.pointer = to;
    ui_harness_frame(harness, (struct ui_events){.released = true});
}

void ui_harness_type(struct ui_harness *harness, const char *text)
{
    struct ui_events events = {0};
    SDL_strlcpy(events.typed, text, sizeof events.typed);
    ui_harness_frame(harness, events);
}

void ui_harness_click(struct ui_harness *harness, SDL_Point at)
{
    harness->editor.ui.pointer = at;
    ui_harness_frame(harness, (struct ui_events){.clicks = 1});
    ui_harness_frame(harness, (struct ui_events){.released = true});
}

void ui_harness_double_click(struct ui_harness *harness, SDL_Point at)
{
    ui_harness_click(harness, at);
    ui_harness_frame(harness, (struct ui_events){.clicks = 2});
    ui_harness_frame(harness, (struct ui_events){.released = true});
}
