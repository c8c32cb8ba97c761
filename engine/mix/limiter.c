#include "engine/mix/limiter.h"

#include "base/parallel.h"
#include "devices/lightness.h"
#include "engine/mix/demand_meter.h"
#include "engine/mix/mixer.h"
#include "engine/rig/supply_lookup.h"

enum { MAX_STEPS_PER_S = 10, STEPS_PER_JOB = 256 };

struct planner {
    const struct timeline *timeline;
    const atomic_bool *cancel;
    const struct demand_meter *meter;
    struct supply_gains *gains;
    size_t point_count; /* of each curve */
};

float limiter_raise_gain(float gain, double lightness, float max_gain)
{
    return gain >= max_gain
               ? max_gain
               : fminf(max_gain, (float)duty_of_lightness(lightness_of(gain) + lightness));
}

static bool measure_batch(const struct planner *planner, struct channel_source *source,
                          int64_t first_frame, size_t count, struct error *error)
{
    struct allowed_gains allowed[DEMAND_BATCH_FRAMES];
    if (planner->cancel && *planner->cancel) {
        return FAIL(error, "the compile was cancelled");
    }
    if (!demand_meter_measure(planner->meter, source, first_frame, count, allowed)) {
        return FAIL_NO_MEMORY(error);
    }
    for (size_t supply = 0; supply < MAX_SUPPLIES; supply++) {
        float *curve = planner->gains->curves[supply];
        for (size_t i = 0; curve && i < count; i++) {
            float *point = &curve[(first_frame + (int64_t)i) / planner->gains->step_frames];
            *point = fminf(*point, allowed[i].of[supply]);
        }
    }
    return source->ops->check(source, error);
}

/* Lowers some points of each curve to the lowest gain allowed in the step that follows them. */
static bool measure_steps(void *context, size_t job, struct error *error)
{
    const struct planner *planner = context;
    struct channel_source *source = mixer_of_show(planner->timeline, NULL, 1);
    int64_t job_frames = STEPS_PER_JOB * planner->gains->step_frames;
    int64_t frame = (int64_t)job * job_frames;
    int64_t end = MIN(frame + job_frames, planner->timeline->show->frame_count);
    bool measured = source || FAIL_NO_MEMORY(error);
    for (; measured && frame < end; frame += DEMAND_BATCH_FRAMES) {
        measured = measure_batch(planner, source, frame,
                                 (size_t)MIN(DEMAND_BATCH_FRAMES, end - frame), error);
    }
    channel_source_free(source);
    return measured;
}

/*
 * Removes each rise that lasts less than `width` points. Every point takes the highest minimum of
 * the windows that contain it. Returns false if memory runs out.
 */
static bool remove_short_rises(float *curve, size_t count, size_t width)
{
    float *minima = array_new(count + width, sizeof *minima); /* of the window that ends there */
    if (!minima) {
        return false;
    }
    for (size_t last = 0; last < count + width - 1; last++) {
        minima[last] = 1;
        for (size_t i = last + 1 - MIN(width, last + 1); i < MIN(count, last + 1); i++) {
            minima[last] = MIN(minima[last], curve[i]);
        }
    }
    for (size_t i = 0; i < count; i++) {
        curve[i] = 0;
        for (size_t last = i; last < i + width; last++) {
            curve[i] = MAX(curve[i], minima[last]);
        }
    }
    free(minima);
    return true;
}

/* Every stage only lowers the curve, so it stays within what the frames allow. */
static bool smooth(float *curve, size_t count, double step_s)
{
    for (size_t i = count - 1; i > 0; i--) { /* a point also ends the step before it */
        curve[i] = MIN(curve[i], curve[i - 1]);
    }
    if (!remove_short_rises(curve, count, (size_t)ceil(LIMITER_HOLD_S / step_s))) {
        return false;
    }
    for (size_t i = 1; i < count; i++) {
        curve[i] = limiter_raise_gain(curve[i - 1], LIMITER_RISE_RATE * step_s, curve[i]);
    }
    for (size_t i = count - 1; i > 0; i--) {
        curve[i - 1] = limiter_raise_gain(curve[i], LIMITER_FALL_RATE * step_s, curve[i - 1]);
    }
    return true;
}

static bool create_curves(const struct planner *planner)
{
    const struct rig *rig = &planner->timeline->show->rig;
    for (size_t i = 0; i < rig_supply_count(rig); i++) {
        if (!rig_supply(rig, i)->dim_to_limit) {
            continue;
        }
        float *curve = planner->gains->curves[i] = array_new(planner->point_count, sizeof *curve);
        if (!curve) {
            return false;
        }
        for (size_t point = 0; point < planner->point_count; point++) {
            curve[point] = 1;
        }
    }
    return true;
}

bool limiter_plan(const struct show *show, const atomic_bool *cancel, struct supply_gains *gains,
                  struct error *error)
{
    if (!rig_is_limited(&show->rig) || show->tracks.count == 0) {
        return true;
    }
    gains->step_frames = (int64_t)ceil(show->fps / MAX_STEPS_PER_S);
    struct demand_meter *meter = demand_meter_new(&show->rig);
    struct timeline timeline;
    struct planner planner = {&timeline, cancel, meter, gains,
                              (size_t)(show->frame_count / gains->step_frames) + 2};
    bool planned =
        ((timeline_init(&timeline, show) && meter && create_curves(&planner)) ||
         FAIL_NO_MEMORY(error)) &&
        parallel_run(planner.point_count / STEPS_PER_JOB + 1, measure_steps, &planner, error);
    for (size_t i = 0; planned && i < MAX_SUPPLIES; i++) {
        planned =
            !gains->curves[i] ||
            smooth(gains->curves[i], planner.point_count, (double)gains->step_frames / show->fps) ||
            FAIL_NO_MEMORY(error);
    }
    timeline_free(&timeline);
    free(meter);
    return planned;
}
