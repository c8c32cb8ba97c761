#include "tests/support/desk_rig.h"

#include <unistd.h>

#include "editor/panels/file_actions.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

struct desk_rig *desk_rig_open(const char *path, int width, int height, connector *connect)
{
    struct desk_rig *rig = calloc(1, sizeof *rig);
    struct error error = {"SDL does not start"};
    require(rig && setenv("SDL_VIDEODRIVER", "dummy", 1) == 0 &&
            setenv("XDG_STATE_HOME", scratch_path("state").text, 1) == 0);
    rig->surface = SDL_CreateRGBSurfaceWithFormat(0, width, height, 32, SDL_PIXELFORMAT_RGB888);
    rig->painter =
        (struct painter){.renderer = SDL_CreateSoftwareRenderer(rig->surface), .density = 1};
    require_that(SDL_Init(SDL_INIT_VIDEO) == 0 && rig->painter.renderer &&
                     typesetter_open(&rig->type, &rig->painter, &error) &&
                     desk_open(&rig->desk, connect, (struct sound_choice){.mute = true}, &error),
                 "%s", error.message);
    open_example(&rig->desk, path);
    require_that(rig->desk.studio.has_show, "%s", rig->desk.overlay.question.text.message);
    desk_rig_settle(rig);
    return rig;
}

void desk_rig_close(struct desk_rig *rig)
{
    studio_drop_show(&rig->desk.studio);
    desk_close(&rig->desk);
    typesetter_close(&rig->type);
    painter_free(&rig->painter);
    SDL_DestroyRenderer(rig->painter.renderer);
    SDL_FreeSurface(rig->surface);
    SDL_Quit();
    free(rig);
}

void desk_rig_frame(struct desk_rig *rig, struct ui_events events)
{
    rig->now_us += 16000;
    rig->desk.ui.events = events;
    studio_turn(&rig->desk.studio, rig->now_us);
    desk_frame(&rig->desk, &rig->type, (SDL_Rect){0, 0, rig->surface->w, rig->surface->h},
               rig->now_us);
    require_that(SDL_RenderFlush(rig->painter.renderer) == 0 && !rig->painter.failed, "%s",
                 SDL_GetError());
}

void desk_rig_settle(struct desk_rig *rig)
{
    do {
        usleep(1000);
        studio_turn(&rig->desk.studio, rig->now_us);
    } while (rig->desk.studio.is_compiling);
    desk_rig_frame(rig, (struct ui_events){0});
}

void desk_rig_key(struct desk_rig *rig, SDL_Keycode key, unsigned modifiers)
{
    rig->desk.ui.modifiers = modifiers;
    desk_rig_frame(rig, (struct ui_events){.key = key});
    rig->desk.ui.modifiers = 0;
}

void desk_rig_drag(struct desk_rig *rig, SDL_Point from, SDL_Point to)
{
    rig->desk.ui.pointer = from;
    desk_rig_frame(rig, (struct ui_events){.clicks = 1});
    rig->desk.ui.pointer = (SDL_Point){(from.x + to.x) / 2, (from.y + to.y) / 2};
    desk_rig_frame(rig, (struct ui_events){0});
    rig->desk.ui.pointer = to;
    desk_rig_frame(rig, (struct ui_events){.released = true});
}
