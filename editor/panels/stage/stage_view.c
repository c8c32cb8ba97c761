/* The part of the stage that is in view. */
#include <math.h>

#include "editor/panels/stage/parts.h"

#define ZOOM_PER_NOTCH 1.2
#define MIN_SHOWN_WIDTH 1e-3
#define MAX_SHOWN_WIDTH 1e7

static struct area area_in(const struct stage_view *view, SDL_Rect box)
{
    return (struct area){stage_position(view, (SDL_Point){box.x, box.y}),
                         stage_position(view, (SDL_Point){box.x + box.w, box.y + box.h})};
}

static void fit(struct stage_panel *stage, const struct rig *rig, SDL_Rect box)
{
    const struct area all = backdrop_area(&stage->backdrop, &rig->photo, rig_area(rig));
    const struct area seen = area_in(&stage->view, box);
    const bool is_in_view = all.min.x >= seen.min.x && all.min.y >= seen.min.y &&
                            all.max.x <= seen.max.x && all.max.y <= seen.max.y;
    if (stage->wants_fit || (stage->wants_reveal && !is_in_view && !stage->is_zoomed)) {
        struct stage_view fitted = stage_view_of(rig, all, box_inset(box, px(stage->ui, 8)));
        stage->shown = area_in(&fitted, box);
        stage->is_zoomed = false;
    }
    stage->wants_fit = stage->wants_reveal = false;
}

/* Keeps the point under the pointer in place. */
static void zoom(struct stage_panel *stage, double factor)
{
    const struct point at = stage_position(&stage->view, stage->ui->pointer);
    const struct area old = stage->shown;
    const double width = (old.max.x - old.min.x) / factor;
    if (width >= MIN_SHOWN_WIDTH && width <= MAX_SHOWN_WIDTH) {
        stage->shown =
            (struct area){{at.x + (old.min.x - at.x) / factor, at.y + (old.min.y - at.y) / factor},
                          {at.x + (old.max.x - at.x) / factor, at.y + (old.max.y - at.y) / factor}};
        stage->is_zoomed = true;
    }
}

static void pan(struct stage_panel *stage)
{
    const SDL_Point pointer = stage->ui->pointer;
    const struct point by = {(stage->panned_to.x - pointer.x) / stage->view.scale,
                             (stage->panned_to.y - pointer.y) / stage->view.scale};
    const struct area old = stage->shown;
    stage->shown =
        (struct area){{old.min.x + by.x, old.min.y + by.y}, {old.max.x + by.x, old.max.y + by.y}};
    stage->is_zoomed = true;
    stage->ui->cursor = SDL_SYSTEM_CURSOR_SIZEALL;
}

bool stage_update_view(struct stage_panel *stage, const struct rig *rig, SDL_Rect box,
                       struct ui_response response)
{
    struct ui *ui = stage->ui;
    const bool was_panning = stage->is_panning;
    if (response.pressed || !response.held) {
        stage->is_panning = response.pressed ? ui->modifiers & KMOD_ALT
                                             : ui->is_middle_down && !ui->is_covered &&
                                                   SDL_PointInRect(&ui->pressed_at, &box);
    }
    if (was_panning && stage->is_panning) {
        pan(stage);
    }
    stage->panned_to = ui->pointer;
    if (!response.held && ui->events.wheel.y != 0 && ui_points_at(ui, box)) {
        zoom(stage, pow(ZOOM_PER_NOTCH, ui->events.wheel.y));
        ui->events.wheel.y = 0;
    }
    fit(stage, rig, box);
    stage->view = stage_view_showing(stage->shown, box);
    return stage->is_panning;
}
