#include "engine/power/power.h"

#include <math.h>
#include <string.h>

#include "engine/rig/drive.h"
#include "engine/rig/supply_lookup.h"
#include "engine/stream/stream_replay.h"

struct meter {
    const struct rig *rig;
    double (*bus_currents_ma)[MAX_SUPPLIES]; /* what each bus now draws from each supply */
    struct power_report *report;
};

static double duty_of(const struct device *device, const struct model *model, unsigned channel)
{
    const struct channel_drive *drive = device_drive(device, channel);
    if (!model) {
        return drive->duty_gain;
    }
    struct light light = model_light(model, channel);
    return drive_duty(drive, &light);
}

/* Uses the method of the datasheets' examples. A NULL model means that every LED is lit. */
static void measure_chip(const struct meter *meter, const struct device *device,
                         const struct model *model, int64_t frame)
{
    const struct supply *power = &meter->rig->power;
    const struct thermal_rating *rating = &device->chip->heat;
    double watts = rating->supply_ma / 1000 * power->logic_volts + rating->bus_watts;
    for (size_t i = 0; i < device->spans.count; i++) {
        const struct patch_span *span = &device->spans.items[i];
        const struct supply *supply = span_supply(span);
        for (unsigned channel = span->device_channel; channel < span_end(span); channel++) {
            double duty = duty_of(device, model, channel);
            double led_ma = device_drive(device, channel)->led_ma;
            double amperes = led_ma / 1000;
            double volts = rating->on_ohms > 0
                               ? amperes * rating->on_ohms
                               : supply->supply_volts - span_led_volts(span, channel);
            watts += rating->led_heat_unknown ? 0 : duty * amperes * volts;
            meter->bus_currents_ma[device->bus->index][supply->index] += duty * led_ma;
        }
    }
    struct chip_heat *hottest = &meter->report->chips[device - meter->rig->devices.items];
    if (frame == 0 || watts > hottest->watts) {
        double junction_c = rating->c_per_w > 0 ? power->ambient_c + rating->c_per_w * watts : NAN;
        *hottest = (struct chip_heat){watts, junction_c, frame};
    }
}

static void raise_peak(struct current_peak *peak, double current_ma, int64_t frame)
{
    if (current_ma > peak->current_ma) {
        *peak = (struct current_peak){current_ma, frame};
    }
}

static void measure_supplies(const struct meter *meter, int64_t frame)
{
    double total_ma = 0;
    for (size_t supply = 0; supply < rig_supply_count(meter->rig); supply++) {
        double current_ma = 0;
        for (size_t bus = 0; bus < meter->rig->buses.count; bus++) {
            current_ma += meter->bus_currents_ma[bus][supply];
        }
        raise_peak(&meter->report->supplies[supply].peak, current_ma, frame);
        total_ma += current_ma;
    }
    raise_peak(&meter->report->total, total_ma, frame);
}

static bool measure_frame(const struct meter *meter, struct stream_replay *replays, int64_t frame,
                          struct error *error)
{
    for (size_t i = 0; i < replays->buses.count; i++) {
        const struct bus *bus = &meter->rig->buses.items[i];
        struct traffic traffic;
        if (!replay_step(&replays->buses.items[i], &traffic, error)) {
            return false;
        }
        if (frame > 0 && traffic.size == 0) {
            continue;
        }
        memset(meter->bus_currents_ma[i], 0, sizeof meter->bus_currents_ma[i]);
        for (size_t j = 0; j < bus->devices.count; j++) {
            const struct device *device = bus->devices.items[j];
            measure_chip(meter, device, replays->buses.items[i].models.models[j], frame);
        }
    }
    measure_supplies(meter, frame);
    return true;
}

static bool measure(const struct meter *meter, const struct stream *stream,
                    const atomic_bool *cancel, struct error *error)
{
    if (!stream->show->node) {
        for (size_t i = 0; i < meter->rig->devices.count; i++) {
            measure_chip(meter, &meter->rig->devices.items[i], NULL, 0);
        }
        measure_supplies(meter, 0);
        return true;
    }
    struct stream_replay replays;
    bool measured = stream_replay_init(&replays, stream, error);
    for (int64_t frame = 0; measured && frame <= stream->show->frame_count; frame++) {
        measured = cancel && *cancel ? FAIL(error, "the compile was cancelled")
                                     : measure_frame(meter, &replays, frame, error);
    }
    stream_replay_free(&replays);
    return measured;
}

struct short_string power_format_when(const struct show *show, int64_t frame)
{
    return show->node ? format_text("at %s", format_time(frame_time_us(show->rate, frame)).text)
                      : format_text("with every LED lit");
}

static void check_chip_limits(const struct show *show, const struct device *device,
                              const struct chip_heat *heat, struct problems *problems)
{
    const struct node *at = node_place(device->node, "current_ma");
    double max_watts = device->chip->heat.max_watts;
    if (heat->junction_c > MAX_JUNCTION_C) {
        problems_warning(
            problems, at,
            "%s, the junction of \"%s\" reaches %.1f °C, above its limit of %g °C; lower "
            "\"current_ma\" or the supply's voltage, add series resistors, or cool it",
            power_format_when(show, heat->frame).text, device->name, heat->junction_c,
            MAX_JUNCTION_C);
    } else if (max_watts > 0 && heat->watts > max_watts) {
        problems_warning(
            problems, at,
            "%s, \"%s\" dissipates %.2f W, above its limit of %g W; use larger resistors",
            power_format_when(show, heat->frame).text, device->name, heat->watts, max_watts);
    }
}

static void check_supply_limit(const struct show *show, const struct supply *supply,
                               struct current_peak peak, struct problems *problems)
{
    bool will_be_dimmed = supply->dim_to_limit && !show->node;
    if (supply->limit_ma > 0 && peak.current_ma > supply->limit_ma && !will_be_dimmed) {
        problems_warning(problems, node_place(supply->node, "limit_ma"),
                         "%s, the LEDs draw %s, above the supply's limit of %s; set "
                         "\"dim_to_limit\", lower \"current_ma\", or use a larger supply",
                         power_format_when(show, peak.frame).text,
                         format_current(peak.current_ma).text,
                         format_current(supply->limit_ma).text);
    }
}

static void check_limits(const struct show *show, const struct power_report *report,
                         struct problems *problems)
{
    for (size_t i = 0; i < rig_supply_count(&show->rig); i++) {
        check_supply_limit(show, rig_supply(&show->rig, i), report->supplies[i].peak, problems);
    }
    for (size_t i = 0; i < show->rig.devices.count; i++) {
        check_chip_limits(show, &show->rig.devices.items[i], &report->chips[i], problems);
    }
}

static void measure_dimming(const struct show *show, const struct supply_gains *gains,
                            struct power_report *report)
{
    for (size_t i = 0; i < rig_supply_count(&show->rig); i++) {
        struct supply_report *supply = &report->supplies[i];
        supply->min_gain = 1;
        for (int64_t frame = 0; gains->curves[i] && frame < show->frame_count; frame++) {
            double gain = supply_gain_at(gains, rig_supply(&show->rig, i), frame);
            supply->min_gain = fmin(supply->min_gain, gain);
            supply->dimmed_frames += gain < 1;
        }
    }
}

void power_assess(const struct stream *stream, const struct supply_gains *gains,
                  const atomic_bool *cancel, struct power_report *report, struct problems *problems)
{
    const struct rig *rig = &stream->show->rig;
    if (!rig->power.node) {
        return;
    }
    struct meter meter = {rig, array_new(rig->buses.count, sizeof *meter.bus_currents_ma), report};
    struct error error;
    report->chips = array_new(rig->devices.count, sizeof *report->chips);
    if (meter.bus_currents_ma && report->chips ? measure(&meter, stream, cancel, &error)
                                               : FAIL_NO_MEMORY(&error)) {
        measure_dimming(stream->show, gains, report);
        check_limits(stream->show, report, problems);
    } else {
        problems_add(problems, &error);
    }
    free(meter.bus_currents_ma);
}
