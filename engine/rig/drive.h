/*
 * White balance. A fixture's "current_ma" and "gain" become a current for each channel, which costs
 * no PWM resolution. A gain on the duty supplies whatever the chip's current cannot.
 */
#ifndef CUELIGHT_ENGINE_RIG_DRIVE_H
#define CUELIGHT_ENGINE_RIG_DRIVE_H

#include "devices/model.h"
#include "engine/rig/rig.h"

/* Fills each device's `common_drive` and `drives`. The patch must be linked, but may be faulty. */
void rig_link_drives(struct rig *rig, struct binder *binder);

static inline const struct channel_drive *device_drive(const struct device *device,
                                                       unsigned channel)
{
    return device->drives ? &device->drives[channel] : &device->common_drive;
}

/* Returns the current of all the span's channels together, when they are fully on. */
double span_full_ma(const struct patch_span *span);

/*
 * Returns the duty that gives a model's light at the channel's full current. That is the duty that
 * the encoder was asked for, even where it lowered the current to reach it.
 */
static inline double drive_duty(const struct channel_drive *drive, const struct light *light)
{
    return drive->full_ma > 0 ? light->duty * (light->current_ma / drive->full_ma) : 0;
}

/* Returns the same with the white balance undone, so that white is 1 on every channel. */
static inline double drive_unbalanced_duty(const struct channel_drive *drive,
                                           const struct light *light)
{
    return drive_duty(drive, light) / drive->duty_gain;
}

#endif
