#include "editor/panels/timeline/parts.h"

#include <string.h>

enum { SNAP_POINTS = 7, COLOR_BAR_POINTS = 14, LANE_PAD_POINTS = 3, FOLDER_POINTS = 22 };
enum { COMPACT_ROW_POINTS = 18, CURVE_ROW_POINTS = 88 };

static bool lights_fixture(const struct target *target, const struct fixture *fixture)
{
    for (size_t i = 0; target && i < target->runs.count; i++) {
        if (target->runs.items[i].fixture == fixture) {
            return true;
        }
    }
    return false;
}

/* The name of a fixture finds all the tracks that light it. Other text is sought in their names. */
static bool passes_filter(const struct track *track, const char *filter, const struct target *named)
{
    if (named && !named->group && named->runs.count > 0) {
        return lights_fixture(track->target, named->runs.items[0].fixture);
    }
    return strcasestr(text_or_empty(track->target_name), filter) ||
           strcasestr(text_or_empty(track->folder), filter);
}

void lanes_arrange(struct timeline_state *timeline)
{
    session_refresh(timeline->session);
    const struct ui *ui = timeline->ui;
    const struct outline *outline = &timeline->session->outline;
    const char *filter = timeline->filter.text;
    const struct target *named = names_find(&outline->show->rig.targets, filter);
    const bool has_folders = !filter[0] && !outline->open.placer;
    const char *folder = "";
    int y = 0;
    for (size_t i = 0; i < outline->show->tracks.count; i++) {
        const struct track *track = &outline->show->tracks.items[i];
        struct lane *lane = &outline->lanes[i];
        const char *own = has_folders ? text_or_empty(track->folder) : "";
        lane->is_hidden = outline->open.placer ? !lane->part
                          : filter[0]          ? !passes_filter(track, filter, named)
                                               : own[0] && name_set_has(&timeline->folded, own);
        lane->folder_top = y;
        lane->top = y + (own[0] && strcmp(own, folder) != 0 ? px(ui, FOLDER_POINTS) : 0);
        lane->row_height = px(ui, timeline->has_compact_lanes ? COMPACT_ROW_POINTS
                                  : lane->has_curves          ? CURVE_ROW_POINTS
                                                              : CUE_ROW_POINTS);
        int padding = timeline->has_compact_lanes ? 1 : 2 * px(ui, LANE_PAD_POINTS);
        lane->height = lane->is_hidden ? 0 : lane->rows * lane->row_height + padding;
        y = lane->top + lane->height;
        folder = own;
    }
    timeline->lanes_height = y;
}

int lane_top(const struct timeline_state *timeline, size_t track)
{
    const struct outline *outline = &timeline->session->outline;
    return track < outline->show->tracks.count ? outline->lanes[track].top : timeline->lanes_height;
}

size_t lane_at(const struct timeline_state *timeline, int y)
{
    const struct outline *outline = &timeline->session->outline;
    size_t low = 0;
    for (size_t high = outline->show->tracks.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (outline->lanes[middle].top + outline->lanes[middle].height <= y) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

SDL_Rect cue_box(const struct timeline_state *timeline, int origin, const struct lane *lane,
                 int row, struct span span)
{
    int left = view_x(&timeline->view, span.start_us);
    int right = view_x(&timeline->view, span.end_us);
    int top = origin + lane->top + (lane->height - lane->rows * lane->row_height) / 2;
    return (SDL_Rect){left, top + row * lane->row_height + 1, MAX(2, right - left - 1),
                      lane->row_height - 2};
}

SDL_Rect color_bar_box(const struct ui *ui, SDL_Rect cue)
{
    const bool is_compact = cue.h < px(ui, COMPACT_ROW_POINTS);
    int pad = px(ui, is_compact ? 2 : 4);
    int side = cue.w > px(ui, PLAIN_BELOW_POINTS) ? pad : 0;
    int height = is_compact ? cue.h - 2 * pad : px(ui, COLOR_BAR_POINTS);
    return (SDL_Rect){cue.x + side, cue.y + cue.h - pad - height, cue.w - 2 * side, height};
}

bool snap_to_object(const struct timeline_state *timeline, int64_t *time_us)
{
    return !(timeline->ui->modifiers & KMOD_ALT) &&
           view_snap_to_object(&timeline->view, timeline->session, px(timeline->ui, SNAP_POINTS),
                               time_us);
}

int64_t snapped_time(const struct timeline_state *timeline, int64_t time_us)
{
    struct time_view view = timeline->view;
    view.snap = timeline->ui->modifiers & KMOD_ALT ? SNAP_OFF : view.snap;
    return snap_to_object(timeline, &time_us)
               ? time_us
               : view_grid_time(&view, timeline->session->outline.show, time_us);
}
