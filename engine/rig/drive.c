#include "engine/rig/drive.h"

#include <math.h>

#include "base/bits.h"

/* A current this close to its target needs no help from the duty. Outputs differ by more. */
#define MAX_CURRENT_ERROR 0.02

static bool has_balance(const struct device *device)
{
    for (size_t i = 0; i < device->spans.count; i++) {
        const struct fixture *fixture = device->spans.items[i].fixture;
        if (fixture->current_ma > 0 || fixture->gain.count > 0) {
            return true;
        }
    }
    return false;
}

static double max_current_ma(const struct patch_span *span)
{
    double own_ma = span->fixture->current_ma;
    return own_ma > 0 ? fmin(own_ma, span->device->current_ma) : span->device->current_ma;
}

static double gain_of(const struct patch_span *span, unsigned channel)
{
    const struct fixture *fixture = span->fixture;
    if (fixture->gain.count == 0 || !span_dims(span)) {
        return 1;
    }
    return fixture->gain.items[span_fixture_channel(span, channel) % fixture->gain.count].factor;
}

/*
 * Sets a channel's current in `setup`, and returns the mean current that full brightness should
 * give. A current register has coarse steps, so it takes the nearest one. If that is too low, it
 * takes the next, since the duty can only lower the light.
 */
static double request_current(struct chip_setup *setup, unsigned channel, double max_ma,
                              double gain)
{
    const struct chip_encoder *encoder = setup->chip->encoder;
    setup->channel_ma[channel] = max_ma;
    unsigned max_steps = encoder->full_current ? encoder->full_current(setup, channel) : 0;
    if (max_steps == 0) {
        setup->channel_ma[channel] = max_ma * gain;
        return max_ma * gain;
    }
    double step_ma = encoder->current_ma(setup, channel) / max_steps;
    double wanted = max_steps * gain;
    double steps = round(wanted) >= wanted * (1 - MAX_CURRENT_ERROR) ? round(wanted) : ceil(wanted);
    setup->channel_ma[channel] = fmin(max_ma, (steps + 0.5) * step_ma); /* it is rounded down */
    return wanted * step_ma;
}

/* Channels may share a setting, so no current is known until all have been requested. */
static void balance_by_current(struct device *device)
{
    struct chip_setup setup = device_setup(device);
    double target_ma[CHIP_MAX_CURRENTS] = {0};
    for (size_t i = 0; i < device->spans.count; i++) {
        const struct patch_span *span = &device->spans.items[i];
        for (unsigned channel = span->device_channel; channel < span_end(span); channel++) {
            target_ma[channel] =
                request_current(&setup, channel, max_current_ma(span), gain_of(span, channel));
        }
    }
    for (uint64_t channels = device->used_channels; channels;) {
        unsigned channel = bits_pop(&channels);
        double full_ma = device->chip->encoder->current_ma(&setup, channel);
        bool is_too_high = full_ma > target_ma[channel] * (1 + MAX_CURRENT_ERROR);
        device->drives[channel] =
            (struct channel_drive){.requested_ma = fmax(setup.channel_ma[channel], full_ma),
                                   .full_ma = full_ma,
                                   .led_ma = full_ma,
                                   .duty_gain = is_too_high ? target_ma[channel] / full_ma : 1};
    }
}

static void balance_by_duty(struct device *device)
{
    for (size_t i = 0; i < device->spans.count; i++) {
        const struct patch_span *span = &device->spans.items[i];
        for (unsigned channel = span->device_channel; channel < span_end(span); channel++) {
            device->drives[channel].led_ma = max_current_ma(span);
            device->drives[channel].duty_gain = gain_of(span, channel);
        }
    }
}

static void link_device(struct device *device, struct binder *binder)
{
    const struct chip *chip = device->chip;
    struct chip_setup setup = device_setup(device);
    double full_ma = chip->encoder->current_ma(
        &setup, device->used_channels ? bits_first(device->used_channels) : 0);
    device->common_drive =
        (struct channel_drive){.full_ma = full_ma, .led_ma = full_ma, .duty_gain = 1};
    if (has_balance(device)) {
        device->drives = binder_new(binder, chip->channels, sizeof *device->drives);
    }
    if (!device->drives) {
        return;
    }
    for (unsigned channel = 0; channel < chip->channels; channel++) {
        device->drives[channel] = device->common_drive;
    }
    if (chip_sets_currents(chip)) {
        balance_by_current(device);
    } else {
        balance_by_duty(device);
    }
}

double span_full_ma(const struct patch_span *span)
{
    double total_ma = 0;
    for (unsigned channel = span->device_channel; channel < span_end(span); channel++) {
        total_ma += device_drive(span->device, channel)->led_ma;
    }
    return total_ma;
}

void rig_link_drives(struct rig *rig, struct binder *binder)
{
    if (rig->device_channel_count > MAX_CHANNELS) {
        return; /* `rig_check` rejects the rig */
    }
    for (size_t i = 0; i < rig->devices.count; i++) {
        if (rig->devices.items[i].chip) {
            link_device(&rig->devices.items[i], binder);
        }
    }
}
