/*
 * What lies over or under the playlist's show: another show, a colour, or pixels from another
 * program. A layer is a pure function of clock time, so a mix can be planned until the next
 * trigger.
 */
#ifndef CUELIGHT_ENGINE_MIX_LAYER_H
#define CUELIGHT_ENGINE_MIX_LAYER_H

#include "base/clock.h"
#include "base/linear_ramp.h"
#include "engine/mix/pixel_buffer.h"
#include "engine/render/timeline.h"

enum { MAX_LAYERS = 256 };

enum layer_kind { LAYER_SHOW, LAYER_COLOR, LAYER_PIXELS };

/* It holds a reference to `timeline` and to `pixels`. */
struct layer {
    enum layer_kind kind;
    struct timeline *timeline; /* its show; the other kinds use only the rig */
    int64_t start_us, end_us;  /* `end_us` may be NEVER */
    struct linear_ramp opacity;

    /* A show is at `position_us` when the clock reads `anchor_us`. Positions continue across loops.
     */
    int64_t anchor_us, position_us;
    double speed;

    const struct target *target;    /* of a colour */
    struct color from_color, color; /* at the start and the end of `opacity` */
    struct pixel_buffer *pixels;
};

/* Returns a copy with references of its own. */
struct layer layer_copy(const struct layer *layer);
void layer_release(struct layer *layer);

/* These convert between the clock and a show's position. The speed must not be 0 for the second. */
int64_t layer_position_us(const struct layer *layer, int64_t clock_us);
int64_t layer_clock_us(const struct layer *layer, int64_t position_us);

/* Returns 0 before the layer's start, and from its end on. */
double layer_opacity(const struct layer *layer, int64_t clock_us);

/* Returns the colour that makes the light move in a straight line while the opacity changes. */
struct color layer_color(const struct layer *layer, int64_t clock_us);

/* Each show has its own copy of the rig. Returns the fixture of `rig` with the same name, or NULL.
 */
const struct fixture *rig_matching_fixture(const struct rig *rig, const struct fixture *fixture);

/* Returns the range of the buses' delays, widened to include 0. */
struct interval rig_delay_range_us(const struct rig *rig);

/* Returns the pixels that have at least one channel in the span. */
static inline struct interval span_pixels(const struct patch_span *span)
{
    size_t width = span->fixture->width;
    return (struct interval){(int64_t)(span->fixture_channel / width),
                             (int64_t)((span->fixture_channel + span->count + width - 1) / width)};
}

#endif
