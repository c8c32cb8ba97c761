#include "engine/mix/demand_meter.h"

#include <math.h>

#include "devices/lightness.h"
#include "devices/tolerance.h"
#include "engine/rig/drive.h"
#include "engine/rig/supply_lookup.h"

#define ROUNDING 1e-5

/* A lit output's duty is at most `factor` times the wanted duty, plus `offset`. */
struct duty_bound {
    double factor, offset;
};

struct demand_meter {
    const struct rig *rig;
    struct duty_bound bounds[]; /* for each span of each device */
};

/* One supply in one frame. At gain g, its current is at most `fixed_ma` + g × `dimmable_ma`. */
struct demand {
    double fixed_ma, dimmable_ma;
    double lit_ma; /* with every lit output fully on */
};

struct batch {
    struct demand demands[DEMAND_BATCH_FRAMES][MAX_SUPPLIES];
    float duties[DEMAND_BATCH_FRAMES * CHIP_MAX_CHANNELS];
    float held_duties[DEMAND_BATCH_FRAMES * CHIP_MAX_CHANNELS];
    struct hint_list hints;
};

/*
 * An error of t in L* adds t / 116 to the duty's cube root. Moved past the linear part of L*, that
 * error is concave, so its tangent at `duty` lies above it everywhere.
 */
static struct duty_bound bound_by_lightness(double tolerance, double duty)
{
    double step = tolerance / 116;
    double root = cbrt(duty + LIGHTNESS_LINEAR_DUTY);
    double error = pow(root + step, 3) - pow(root, 3);
    double slope = 2 * step / root + pow(step / root, 2);
    return (struct duty_bound){1 + slope, error - slope * duty};
}

/* The margins are those of the show format. The bound is tightest near `usual_duty`. */
static struct duty_bound bound_of(const struct device *device, double usual_duty)
{
    const struct level_map *levels = device->chip->levels;
    if (device->tolerance > 0 && (!levels || levels->is_fine)) {
        struct chip_setup setup = device_setup(device);
        return bound_by_lightness(fmax(device->tolerance, chip_reachable_tolerance(&setup)),
                                  usual_duty);
    }
    return levels ? (struct duty_bound){1, 1.0 / levels->steps}
                  : (struct duty_bound){1 + PWM8_RELATIVE_MARGIN, PWM8_FIXED_MARGIN};
}

/* A stream that is dimmed as it plays is encoded a second time, with the same margin. */
static struct duty_bound twice(struct duty_bound bound)
{
    return (struct duty_bound){bound.factor * bound.factor, (bound.factor + 1) * bound.offset};
}

struct demand_meter *demand_meter_new(const struct rig *rig)
{
    size_t span_count = 0;
    double full_ma[MAX_SUPPLIES] = {0};
    for (size_t i = 0; i < rig->devices.count; i++) {
        const struct device *device = &rig->devices.items[i];
        span_count += device->spans.count;
        for (size_t j = 0; j < device->spans.count; j++) {
            full_ma[span_supply(&device->spans.items[j])->index] +=
                span_full_ma(&device->spans.items[j]);
        }
    }
    struct demand_meter *meter = calloc(1, sizeof *meter + span_count * sizeof *meter->bounds);
    if (!meter) {
        return NULL;
    }
    meter->rig = rig;
    struct duty_bound *bound = meter->bounds;
    for (size_t i = 0; i < rig->devices.count; i++) {
        const struct device *device = &rig->devices.items[i];
        for (size_t j = 0; j < device->spans.count; j++, bound++) {
            const struct supply *supply = span_supply(&device->spans.items[j]);
            if (supply->dim_to_limit && span_dims(&device->spans.items[j])) {
                *bound =
                    twice(bound_of(device, fmin(1, supply->limit_ma / full_ma[supply->index])));
            }
        }
    }
    return meter;
}

/* Reads a device's duties, with each at the highest that a blinker or a breather could give it. */
static bool read_peaks(struct channel_source *source, struct channel_request request,
                       struct batch *batch)
{
    const struct chip *chip = request.device->chip;
    channel_source_read(source, &request, batch->duties, chip->channels);
    batch->hints.list.count = 0;
    if (chip->registers &&
        !source->ops->find_hints(source, request.device, request.first_frame,
                                 request.first_frame + (int64_t)request.count, &batch->hints)) {
        return false;
    }
    for (size_t i = 0; i < batch->hints.list.count; i++) {
        const struct hint *hint = &batch->hints.list.items[i];
        if (hint->kind == HINT_BLINK ? hint->blink.free
                                     : hint->breath.free && chip_breathers(chip)) {
            request.held_id = hint->id;
            request.hold = HOLD_LIT;
            channel_source_read(source, &request, batch->held_duties, chip->channels);
            for (size_t j = 0; j < request.count * chip->channels; j++) {
                batch->duties[j] = MAX(batch->duties[j], batch->held_duties[j]);
            }
        }
    }
    return true;
}

static void add_span(const struct patch_span *span, struct duty_bound bound, const float *duties,
                     struct demand *demand)
{
    bool dims = span_dims(span);
    double lit_ma = 0;
    double wanted_ma = 0;
    for (unsigned channel = span->device_channel; channel < span_end(span); channel++) {
        double led_ma = device_drive(span->device, channel)->led_ma;
        lit_ma += (dims ? duties[channel] > 0 : duties[channel] >= 0.5F) ? led_ma : 0;
        wanted_ma += duties[channel] * led_ma;
    }
    demand->lit_ma += lit_ma;
    demand->fixed_ma += dims ? bound.offset * lit_ma : lit_ma;
    demand->dimmable_ma += dims ? bound.factor * wanted_ma : 0;
}

static float allowed_gain(const struct supply *supply, const struct demand *demand)
{
    if (demand->lit_ma <= supply->limit_ma || demand->dimmable_ma == 0) {
        return 1;
    }
    double spare_ma = supply->limit_ma * (1 - ROUNDING) - demand->fixed_ma;
    return (float)fmax(0, fmin(1, spare_ma / demand->dimmable_ma));
}

bool demand_meter_measure(const struct demand_meter *meter, struct channel_source *source,
                          int64_t first_frame, size_t count, struct allowed_gains *allowed)
{
    const struct rig *rig = meter->rig;
    const struct duty_bound *bounds = meter->bounds;
    struct batch *batch = calloc(1, sizeof *batch);
    bool measured = batch != NULL;
    for (size_t i = 0; measured && i < rig->devices.count; i++) {
        const struct device *device = &rig->devices.items[i];
        struct channel_request request = {
            .device = device, .first_frame = first_frame, .count = count};
        measured = !device_is_limited(device) || read_peaks(source, request, batch);
        for (size_t j = 0; j < device->spans.count; j++, bounds++) {
            const struct patch_span *span = &device->spans.items[j];
            for (size_t frame = 0; span_supply(span)->dim_to_limit && frame < count; frame++) {
                add_span(span, *bounds, &batch->duties[frame * device->chip->channels],
                         &batch->demands[frame][span_supply(span)->index]);
            }
        }
    }
    for (size_t frame = 0; measured && frame < count; frame++) {
        for (size_t i = 0; i < rig_supply_count(rig); i++) {
            allowed[frame].of[i] = allowed_gain(rig_supply(rig, i), &batch->demands[frame][i]);
        }
    }
    if (batch) {
        free(batch->hints.list.items);
    }
    free(batch);
    return measured;
}

struct allowed_gains demand_meter_safe_gains(const struct demand_meter *meter)
{
    const struct rig *rig = meter->rig;
    const struct duty_bound *bounds = meter->bounds;
    struct demand demands[MAX_SUPPLIES] = {0};
    float full[CHIP_MAX_CHANNELS];
    for (size_t channel = 0; channel < COUNT_OF(full); channel++) {
        full[channel] = 1;
    }
    for (size_t i = 0; i < rig->devices.count; i++) {
        for (size_t j = 0; j < rig->devices.items[i].spans.count; j++, bounds++) {
            const struct patch_span *span = &rig->devices.items[i].spans.items[j];
            if (span_supply(span)->dim_to_limit) {
                add_span(span, *bounds, full, &demands[span_supply(span)->index]);
            }
        }
    }
    struct allowed_gains gains = {0};
    for (size_t i = 0; i < rig_supply_count(rig); i++) {
        gains.of[i] = allowed_gain(rig_supply(rig, i), &demands[i]);
    }
    return gains;
}
