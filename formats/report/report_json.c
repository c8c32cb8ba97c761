#include <cjson/cJSON.h>
#include <math.h>

#include "devices/tolerance.h"
#include "engine/rig/supply_lookup.h"
#include "formats/report/report_file.h"

/* cJSON fails safely on a NULL parent, so one flag covers a whole series of calls. */
struct builder {
    bool failed;
};

static cJSON *checked(struct builder *builder, cJSON *item)
{
    builder->failed |= !item;
    return item;
}

static void put_number(struct builder *builder, cJSON *object, const char *key, double value)
{
    checked(builder, cJSON_AddNumberToObject(object, key, round(value * 1e6) / 1e6));
}

static void put_text(struct builder *builder, cJSON *object, const char *key, const char *value)
{
    checked(builder, cJSON_AddStringToObject(object, key, value));
}

static cJSON *add_item(struct builder *builder, cJSON *list)
{
    cJSON *item = cJSON_CreateObject();
    if (!cJSON_AddItemToArray(list, item)) {
        cJSON_Delete(item);
        item = NULL;
    }
    return checked(builder, item);
}

static double seconds_of(const struct show *show, int64_t frames)
{
    return (double)frame_time_us(show->rate, frames) / 1e6;
}

static void put_bytes(struct builder *builder, cJSON *object, const struct bus_report *report)
{
    put_number(builder, object, "bytes", (double)report->bytes);
    cJSON *baselines = checked(builder, cJSON_AddObjectToObject(object, "baselines"));
    put_number(builder, baselines, "full_frames", (double)report->baselines.full_frames);
    put_number(builder, baselines, "changes", (double)report->baselines.changes);
    put_number(builder, baselines, "best_delta", (double)report->baselines.best_delta);
    cJSON *saved = checked(builder, cJSON_AddObjectToObject(object, "saved"));
    for (enum tactic tactic = 0; tactic < TACTIC_COUNT; tactic++) {
        put_number(builder, saved, tactic_name(tactic), (double)report->saved[tactic]);
    }
    put_number(builder, object, "accuracy_bytes", (double)report->accuracy_bytes);
    put_number(builder, object, "remainder", (double)bus_report_remainder(report));
}

static void put_accuracy(struct builder *builder, cJSON *bus, const struct show *show,
                         const struct light_accuracy *accuracy)
{
    cJSON *object = checked(builder, cJSON_AddObjectToObject(bus, "verify"));
    put_number(builder, object, "frames_outside", (double)accuracy->frames_outside);
    put_number(builder, object, "frames_reversed", (double)accuracy->frames_reversed);
    put_number(builder, object, "mean_lightness_error", light_accuracy_mean_error(accuracy));
    put_number(builder, object, "worst_lightness_error", accuracy->worst_error);
    if (accuracy->worst_device) {
        put_number(builder, object, "worst_at", seconds_of(show, accuracy->worst_frame));
        put_text(builder, object, "worst_device", accuracy->worst_device->name);
        put_number(builder, object, "worst_channel", accuracy->worst_channel);
    }
}

static cJSON *add_bus(struct builder *builder, cJSON *buses, const struct show *show,
                      const struct bus *bus, const struct bus_report *report)
{
    cJSON *object = add_item(builder, buses);
    put_text(builder, object, "name", bus->name);
    checked(builder, cJSON_AddBoolToObject(object, "can_save", report->can_save));
    put_bytes(builder, object, report);
    put_number(builder, object, "min_clock", report_clock_hz(show->rate, report->min_peak_clocks));
    put_number(builder, object, "best_delta_min_clock",
               report_clock_hz(show->rate, report->baselines.peak_clocks));
    put_number(builder, object, "stops", (double)report->stops);
    put_number(builder, object, "mean_load", load_summary_mean(&report->load));
    put_number(builder, object, "peak_load", report->load.peak);
    put_number(builder, object, "peak_at", seconds_of(show, report->load.peak_frame));
    put_number(builder, object, "wire_peak_load", report->wire_load.peak);
    put_number(builder, object, "health_check_load", report->health_check_load);
    put_number(builder, object, "fitted_frames", (double)report->fitted_frames);
    put_number(builder, object, "worst_error", report->worst_error);
    return object;
}

static void put_heat(struct builder *builder, cJSON *object, const struct chip_heat *heat)
{
    put_number(builder, object, "watts", heat->watts);
    if (!isnan(heat->junction_c)) {
        put_number(builder, object, "junction_c", heat->junction_c);
    }
}

static void put_outputs(struct builder *builder, cJSON *object, const struct show *show,
                        const struct chip_setup *setup, const struct device_report *report)
{
    put_number(builder, object, "peak_ma", report->with_offset.peak_ma);
    put_number(builder, object, "peak_without_offset_ma", report->without_offset.peak_ma);
    if (setup->chip->offset_count > 0) {
        put_number(builder, object, "offset", setup->offset);
        put_number(builder, object, "step_ma", report->with_offset.step_ma);
        put_number(builder, object, "step_without_offset_ma", report->without_offset.step_ma);
    }
    if (setup->chip->ineffective_levels > 0) {
        put_number(builder, object, "ineffective_time",
                   seconds_of(show, report->ineffective_frames));
    }
    if (setup->tolerance > 0) {
        put_number(builder, object, "tolerance", setup->tolerance);
        put_number(builder, object, "reachable_tolerance", chip_reachable_tolerance(setup));
    }
}

static void add_devices(struct builder *builder, cJSON *devices, const struct bus_stream *bus,
                        const struct bus_report *report, const struct show *show,
                        const struct power_report *power)
{
    for (size_t i = 0; i < bus->setup.chip_count; i++) {
        const struct device *device = bus->bus->devices.items[i];
        cJSON *object = add_item(builder, devices);
        put_text(builder, object, "name", device->name);
        put_outputs(builder, object, show, &bus->setup.chips[i], &report->devices[i]);
        if (power->chips) {
            put_heat(builder, object, &power->chips[device - show->rig.devices.items]);
        }
    }
}

static void add_blink(struct builder *builder, cJSON *blinks, const struct blink_report *blink)
{
    cJSON *object = add_item(builder, blinks);
    put_number(builder, object, "line", blink->cue->node->line);
    put_text(builder, object, "target", blink->track->target_name);
    put_number(builder, object, "at", (double)blink->cue->start_us / 1e6);
    put_text(builder, object, "device", blink->device->name);
    put_text(builder, object, "verdict", blink_verdict_name(blink->verdict));
    put_text(builder, object, "reason", blink_verdict_reason(blink->verdict));
    if (blink->verdict == BLINK_ON_CHIP) {
        put_number(builder, object, "blinker", blink->blinker);
        put_number(builder, object, "period", blink->period_s);
    }
}

static void put_supplies(struct builder *builder, cJSON *root, const struct show *show,
                         const struct power_report *power)
{
    put_number(builder, root, "peak_supply_ma", power->total.current_ma);
    cJSON *supplies = checked(builder, cJSON_AddArrayToObject(root, "supplies"));
    for (size_t i = 0; i < rig_supply_count(&show->rig); i++) {
        cJSON *object = add_item(builder, supplies);
        if (i > 0) {
            put_text(builder, object, "name", rig_supply(&show->rig, i)->name);
        }
        put_number(builder, object, "peak_ma", power->supplies[i].peak.current_ma);
        put_number(builder, object, "peak_at", seconds_of(show, power->supplies[i].peak.frame));
        put_number(builder, object, "min_gain", power->supplies[i].min_gain);
        put_number(builder, object, "dimmed_time",
                   seconds_of(show, power->supplies[i].dimmed_frames));
    }
}

bool report_write_json(FILE *file, const struct stream *stream, const struct report *report,
                       const struct light_accuracy *accuracies)
{
    const struct show *show = stream->show;
    struct builder builder = {0};
    struct bus_report total = report_total(report);
    cJSON *root = checked(&builder, cJSON_CreateObject());
    put_number(&builder, root, "duration", (double)show->duration_us / 1e6);
    put_number(&builder, root, "fps", show->fps);
    put_number(&builder, root, "frames", (double)show->frame_count);
    put_bytes(&builder, root, &total);
    struct bus_report saving = report_subtotal(report, true);
    put_bytes(&builder, checked(&builder, cJSON_AddObjectToObject(root, "saving_buses")), &saving);
    put_number(&builder, root, "ineffective_time", seconds_of(show, report->ineffective_frames));
    if (report->power.chips) {
        put_supplies(&builder, root, show, &report->power);
    }
    cJSON *buses = checked(&builder, cJSON_AddArrayToObject(root, "buses"));
    cJSON *devices = checked(&builder, cJSON_AddArrayToObject(root, "devices"));
    cJSON *blinks = checked(&builder, cJSON_AddArrayToObject(root, "blinks"));
    for (size_t i = 0; i < report->buses.count; i++) {
        cJSON *bus =
            add_bus(&builder, buses, show, &show->rig.buses.items[i], &report->buses.items[i]);
        if (accuracies) {
            put_accuracy(&builder, bus, show, &accuracies[i]);
        }
        add_devices(&builder, devices, &stream->buses.items[i], &report->buses.items[i], show,
                    &report->power);
    }
    for (size_t i = 0; i < report->blinks.list.count; i++) {
        add_blink(&builder, blinks, &report->blinks.list.items[i]);
    }
    char *text = builder.failed ? NULL : cJSON_Print(root);
    bool written = text != NULL;
    if (written) {
        fprintf(file, "%s\n", text);
    }
    cJSON_free(text);
    cJSON_Delete(root);
    return written;
}
