#include "engine/compile/light_check.h"

#include "devices/lightness.h"
#include "devices/tolerance.h"
#include "engine/encode/tactics/breath_allocation.h"

#define ROUNDING 1e-6
#define LIGHTNESS_ROUNDING 1e-3

enum { BATCH_FRAMES = 64 };

/* A fraction of a channel's full light, with its L*. */
struct brightness {
    double duty, lightness;
};

struct checked_channel {
    double full_ma, max_ma; /* as programmed, and as the rig specifies */

    /* These describe the last frame checked. */
    struct brightness shown, wanted;
    bool is_settled; /* steady, and within the margin */
};

struct checked_chip {
    const struct device *device;
    double margin; /* in L*; 0 without a tolerance */
    bool varies_currents, must_keep_cycles;
    struct checked_channel *channels;
    float *duties; /* a batch of frames */
};

/* One chip's duties in one frame, with a hint forced to its on phase and to its off phase. */
struct held_hint {
    struct hint_id id;
    float lit[VEC16_SIZE], dark[VEC16_SIZE];
};

struct light_check {
    struct channel_source *source;
    LIST_OF(struct checked_chip) chips;
    int64_t batch_first;
    struct light_accuracy accuracy;

    /* These describe the frame being checked. */
    int64_t frame;
    bool follows_previous, is_outside, is_reversed;

    /* These describe the chip being checked. */
    const struct checked_chip *chip;
    bool has_hints;
    struct hint_list hints;
    struct held_hint held;
};

struct comparison {
    double error; /* in L* */
    bool is_within_margin;
};

static bool init_chip(struct checked_chip *chip, const struct device *device)
{
    struct chip_setup setup = device_setup(device);
    size_t count = device->chip->channels;
    *chip = (struct checked_chip){
        .device = device,
        .margin = setup.tolerance > 0 ? fmax(setup.tolerance, chip_reachable_tolerance(&setup)) : 0,
        .varies_currents = chip_varies_currents(&setup),
        .must_keep_cycles = setup.is_offset_automatic,
        .channels = array_new(count, sizeof *chip->channels),
        .duties = array_new(count * BATCH_FRAMES, sizeof *chip->duties),
    };
    for (unsigned channel = 0; chip->channels && channel < count; channel++) {
        chip->channels[channel].full_ma = device->chip->encoder->current_ma(&setup, channel);
        chip->channels[channel].max_ma = chip_setup_channel_ma(&setup, channel);
    }
    return chip->channels && chip->duties;
}

struct light_check *light_check_new(const struct bus *bus, struct channel_source *source)
{
    struct light_check *check = malloc(sizeof *check);
    if (!check) {
        return NULL;
    }
    *check = (struct light_check){.source = source, .batch_first = INT64_MAX, .frame = INT64_MIN};
    check->chips.items = array_new(bus->devices.count, sizeof *check->chips.items);
    bool is_ready = check->chips.items != NULL;
    for (size_t i = 0; is_ready && i < bus->devices.count; i++) {
        is_ready = init_chip(&check->chips.items[check->chips.count++], bus->devices.items[i]);
    }
    if (!is_ready) {
        light_check_free(check);
        return NULL;
    }
    return check;
}

void light_check_free(struct light_check *check)
{
    if (check) {
        for (size_t i = 0; i < check->chips.count; i++) {
            free(check->chips.items[i].channels);
            free(check->chips.items[i].duties);
        }
        free(check->chips.items);
        free(check->hints.list.items);
        free(check);
    }
}

static struct brightness brightness_of(double duty)
{
    return (struct brightness){duty, lightness_of(duty)};
}

/* A chip that cannot dim is on from half duty. */
static struct brightness wanted_on(const struct checked_chip *chip, double duty)
{
    return brightness_of(chip_dims(chip->device->chip) ? duty : duty >= 0.5);
}

/* The margins are those of the show format. */
static struct comparison compare(const struct checked_chip *checked, struct brightness shown,
                                 struct brightness wanted)
{
    const struct chip *chip = checked->device->chip;
    double error = fabs(shown.lightness - wanted.lightness);
    if (wanted.duty == 0 || !chip_dims(chip)) {
        return (struct comparison){error, shown.duty == wanted.duty};
    }
    if (checked->margin > 0) {
        return (struct comparison){error, error <= checked->margin + LIGHTNESS_ROUNDING};
    }
    double margin = chip->registers ? PWM8_FIXED_MARGIN + PWM8_RELATIVE_MARGIN * wanted.duty
                                    : 1.0 / chip->levels->steps;
    return (struct comparison){error, fabs(shown.duty - wanted.duty) <= margin + ROUNDING};
}

/* Compares both phases of a blink or a breath. */
static struct comparison compare_phases(const struct checked_chip *chip, struct brightness shown,
                                        struct brightness lit, struct brightness dark)
{
    struct comparison on = compare(chip, shown, lit);
    struct comparison off = compare(chip, brightness_of(0), dark);
    return (struct comparison){fmax(on.error, off.error),
                               on.is_within_margin && off.is_within_margin};
}

static bool is_steady(const struct light *light)
{
    return light->blink_period_s == 0 && light->breath.ramp_s == 0;
}

static bool has_timing_of(const struct light *light, const struct hint *hint)
{
    if (light->breath.ramp_s > 0) {
        return hint->kind == HINT_BREATH && hint->breath.free && light->blink_period_s == 0 &&
               breath_is_near(&light->breath, &hint->breath.breath);
    }
    return hint->kind == HINT_BLINK && hint->blink.free &&
           fabs(light->blink_period_s * 1e6 / (double)hint->blink.period_us - 1) <= 0.06 &&
           fabs(light->blink_duty - hint->blink.duty) <= 1.0 / 256;
}

static const struct held_hint *hold_hint(struct light_check *check, const struct hint *hint)
{
    struct held_hint *held = &check->held;
    if (held->id.item != hint->id.item || held->id.layer != hint->id.layer) {
        struct channel_request request = {check->chip->device, check->frame, 1, hint->id, HOLD_LIT};
        channel_source_read(check->source, &request, held->lit, VEC16_SIZE);
        request.hold = HOLD_DARK;
        channel_source_read(check->source, &request, held->dark, VEC16_SIZE);
        held->id = hint->id;
    }
    return held;
}

/*
 * Compares a blink or a breath with the hint that it matches best. One that matches none has an
 * unknown phase, so its error is that of its worse phase.
 */
static struct comparison compare_effect(struct light_check *check, unsigned channel,
                                        const struct light *light)
{
    const struct checked_chip *chip = check->chip;
    const struct checked_channel *now = &chip->channels[channel];
    int64_t time_us = frame_time_us(check->source->rate, check->frame);
    struct comparison best = {compare_phases(chip, now->shown, now->wanted, now->wanted).error,
                              false};
    for (size_t i = 0; !best.is_within_margin && i < check->hints.list.count; i++) {
        const struct hint *hint = &check->hints.list.items[i];
        if (time_us >= hint->start_us && time_us < hint->end_us && has_timing_of(light, hint)) {
            const struct held_hint *held = hold_hint(check, hint);
            struct comparison found =
                compare_phases(chip, now->shown, wanted_on(chip, held->lit[channel]),
                               wanted_on(chip, held->dark[channel]));
            best = found.is_within_margin || found.error < best.error ? found : best;
        }
    }
    return best;
}

static bool find_hints(struct light_check *check)
{
    struct channel_source *source = check->source;
    bool is_needed = !check->has_hints;
    check->has_hints = true;
    return !is_needed || source->ops->find_hints(source, check->chip->device, check->frame,
                                                 check->frame + 1, &check->hints);
}

/* Checks the rules that hold for a lit output however late it is. */
static bool check_lit_output(const struct light_check *check, unsigned channel,
                             const struct light *light, struct error *error)
{
    const struct device *device = check->chip->device;
    const struct checked_channel *limits = &check->chip->channels[channel];
    bool is_on_off = channel < 64 && device->on_off_channels >> channel & 1;
    bool may_be_lower = check->chip->varies_currents && !is_on_off;
    if (check->frame < 0 || check->frame >= check->source->frame_count) {
        return FAIL(error, "\"%s\" channel %u has a duty of %.6f, but must be dark", device->name,
                    channel, light->duty);
    }
    if (light->current_ma > limits->max_ma * (1 + ROUNDING) || limits->full_ma == 0 ||
        (!may_be_lower && light->current_ma < limits->full_ma * (1 - ROUNDING))) {
        return FAIL(error, "\"%s\" channel %u sinks %.4g mA, but the rig specifies %g mA",
                    device->name, channel, light->current_ma,
                    limits->full_ma > 0 ? limits->max_ma : 0);
    }
    return !is_on_off || (light->duty == 1 && light->breath.ramp_s == 0) ||
           FAIL(error, "\"%s\" channel %u is on/off only, but is dimmed, at a duty of %.6f",
                device->name, channel, light->duty);
}

static void add_sample(struct light_check *check, unsigned channel, double error)
{
    struct light_accuracy *accuracy = &check->accuracy;
    accuracy->samples++;
    accuracy->error_sum += error;
    if (error > accuracy->worst_error) {
        accuracy->worst_error = error;
        accuracy->worst_device = check->chip->device;
        accuracy->worst_channel = channel;
        accuracy->worst_frame = check->frame;
    }
}

static bool moves_against_show(const struct checked_channel *before,
                               const struct checked_channel *now)
{
    double step = now->shown.lightness - before->shown.lightness;
    return fabs(step) > MAX_STRAY_LIGHTNESS + LIGHTNESS_ROUNDING &&
           step * (now->wanted.duty - before->wanted.duty) <= 0;
}

/* Measures one channel, and describes it in `error` if it is the frame's first inaccurate one. */
static void measure_channel(struct light_check *check, unsigned channel, const struct light *light,
                            double wanted, struct error *error)
{
    const struct checked_chip *chip = check->chip;
    const char *name = chip->device->name;
    struct checked_channel *now = &chip->channels[channel];
    struct checked_channel before = *now;
    now->shown =
        brightness_of(light->duty > 0 ? light->duty * light->current_ma / now->full_ma : 0);
    now->wanted = wanted_on(chip, wanted);
    struct comparison result = is_steady(light) ? compare(chip, now->shown, now->wanted)
                                                : compare_effect(check, channel, light);
    now->is_settled = is_steady(light) && result.is_within_margin;
    if (now->shown.duty > 0 || now->wanted.duty > 0) {
        add_sample(check, channel, result.error);
    }
    bool is_first = !check->is_outside && !check->is_reversed;
    bool is_ineffective = chip->margin > 0 && light->pwm_level > 0 &&
                          light->pwm_level <= chip->device->chip->ineffective_levels;
    bool is_reversed = check->follows_previous && before.is_settled && is_steady(light) &&
                       moves_against_show(&before, now);
    check->is_outside |= !result.is_within_margin || is_ineffective;
    check->is_reversed |= is_reversed;
    if (is_first && !result.is_within_margin && !is_steady(light)) {
        error_set(error,
                  "\"%s\" channel %u blinks or breathes with a timing or a level that the show "
                  "does not have: an error of %.3f L*",
                  name, channel, result.error);
    } else if (is_first && !result.is_within_margin) {
        error_set(
            error,
            "\"%s\" channel %u has a duty of %.6f, but the show requires %.6f: an error of %.3f L*",
            name, channel, now->shown.duty, wanted, result.error);
    } else if (is_first && is_ineffective) {
        error_set(error, "\"%s\" channel %u is lit with the ineffective PWM value %u", name,
                  channel, light->pwm_level);
    } else if (is_first && is_reversed) {
        error_set(error, "\"%s\" channel %u moves by %+.3f L*, but the show moves by %+.3f L*",
                  name, channel, now->shown.lightness - before.shown.lightness,
                  now->wanted.lightness - before.wanted.lightness);
    }
}

/* Returns false on a fault. */
static bool check_chip(struct light_check *check, const struct checked_chip *chip,
                       const struct model *model, struct error *error)
{
    const char *name = chip->device->name;
    if (model->violation) {
        return FAIL(error, "\"%s\": %s", name, model->violation);
    }
    if (chip->must_keep_cycles && model->crossed_channels) {
        return FAIL(error, "\"%s\" channel %u: OFF crossed ON while lit, which drops a PWM cycle",
                    name, bits_first(model->crossed_channels));
    }
    check->chip = chip;
    check->has_hints = false;
    check->hints.list.count = 0;
    check->held.id.item = NULL;
    unsigned count = model->chip->channels;
    const float *wanted = &chip->duties[(size_t)(check->frame - check->batch_first) * count];
    for (unsigned channel = 0; channel < count; channel++) {
        struct light light = model_light(model, channel);
        if (light.duty > 0 && !check_lit_output(check, channel, &light, error)) {
            return false;
        }
        if (!is_steady(&light) && !find_hints(check)) {
            return FAIL_NO_MEMORY(error);
        }
        measure_channel(check, channel, &light, wanted[channel], error);
    }
    return true;
}

static void read_batch(struct light_check *check, int64_t first_frame)
{
    check->batch_first = first_frame;
    for (size_t i = 0; i < check->chips.count; i++) {
        const struct checked_chip *chip = &check->chips.items[i];
        struct channel_request request = {
            .device = chip->device, .first_frame = first_frame, .count = BATCH_FRAMES};
        channel_source_read(check->source, &request, chip->duties, chip->device->chip->channels);
    }
}

enum light_verdict light_check_measure(struct light_check *check, const struct model_bus *models,
                                       int64_t frame, struct error *error)
{
    if (frame < check->batch_first || frame - check->batch_first >= BATCH_FRAMES) {
        read_batch(check, frame);
    }
    check->follows_previous = frame == check->frame + 1;
    check->frame = frame;
    check->is_outside = check->is_reversed = false;
    for (size_t i = 0; i < check->chips.count; i++) {
        if (!check_chip(check, &check->chips.items[i], models->models[i], error)) {
            return LIGHT_FAULTY;
        }
    }
    check->accuracy.frames_outside += check->is_outside;
    check->accuracy.frames_reversed += check->is_reversed;
    return check->is_outside || check->is_reversed ? LIGHT_INACCURATE : LIGHT_CORRECT;
}

struct light_accuracy light_check_accuracy(const struct light_check *check)
{
    return check->accuracy;
}
