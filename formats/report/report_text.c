#include <math.h>
#include <string.h>

#include "formats/report/report_file.h"

enum { MAX_LINES = 24 }; /* in one list; the JSON report has all entries */

static int name_width(const struct rig *rig)
{
    size_t width = strlen("group-dimming");
    for (size_t i = 0; i < rig->buses.count; i++) {
        width = MAX(width, strlen(rig->buses.items[i].name));
    }
    for (size_t i = 0; i < rig->devices.count; i++) {
        width = MAX(width, strlen(rig->devices.items[i].name));
    }
    return (int)MIN(width, 40);
}

static void write_bytes(FILE *file, const struct bus_report *report)
{
    const struct baselines *baselines = &report->baselines;
    fprintf(file, " %12s %12s %12s %12s %7.1fx", format_count(baselines->full_frames).text,
            format_count(baselines->changes).text, format_count(baselines->best_delta).text,
            format_count(report->bytes).text,
            report->bytes > 0 ? (double)baselines->best_delta / (double)report->bytes : 1);
}

static void write_buses(FILE *file, const struct rig *rig, const struct report *report, int width)
{
    fprintf(file, "\n%-*s %12s %12s %12s %12s %8s %10s %10s\n", width + 2, "Bytes", "full frames",
            "changes", "best delta", "sent", "saving", "mean load", "peak load");
    for (size_t i = 0; i < report->buses.count; i++) {
        const struct bus_report *bus = &report->buses.items[i];
        fprintf(file, "  %-*s", width, rig->buses.items[i].name);
        write_bytes(file, bus);
        fprintf(file, " %8.1f %% %8.1f %%\n", bus->mean_load * 100, bus->peak_load * 100);
    }
    if (report->buses.count > 1) {
        struct bus_report total = report_total(report);
        fprintf(file, "  %-*s", width, "total");
        write_bytes(file, &total);
        fputc('\n', file);
    }
}

static void write_bus_notes(FILE *file, const struct show *show, const struct report *report)
{
    for (size_t i = 0; i < report->buses.count; i++) {
        const struct bus *bus = &show->rig.buses.items[i];
        const struct bus_report *result = &report->buses.items[i];
        if (bus->one_address) {
            fprintf(file, "Bus \"%s\" takes one address at a time: its load includes %s STOPs.\n",
                    bus->name, format_count(result->stops).text);
        }
        if (result->fitted_frames > 0) {
            fprintf(file,
                    "Bus \"%s\" was fitted: changes were delayed in %s frame%s. The worst error is "
                    "%.1f %% "
                    "of full duty, at %s.\n",
                    bus->name, format_count((uint64_t)result->fitted_frames).text,
                    plural((uint64_t)result->fitted_frames), result->worst_error * 100,
                    format_time(frame_time_us(show->rate, result->worst_error_frame)).text);
        }
    }
}

static void write_tactics(FILE *file, const struct report *report, int width)
{
    struct bus_report total = report_total(report);
    fprintf(file, "\n%-*s %12s\n", width + 2, "Tactics", "bytes saved");
    for (enum tactic tactic = 0; tactic < TACTIC_COUNT; tactic++) {
        int64_t saved = total.saved[tactic];
        struct short_string count =
            format_text("%s%s", saved < 0 ? "-" : "", format_count((uint64_t)llabs(saved)).text);
        fprintf(file, "  %-*s %12s\n", width, tactic_name(tactic), count.text);
    }
}

static bool is_same_result(const struct blink_report *a, const struct blink_report *b)
{
    return a->cue == b->cue && a->verdict == b->verdict && a->period_s == b->period_s;
}

/*
 * Writes one line for all devices where a blink has the same result. Returns false if an earlier
 * line covered it.
 */
static bool write_blink(FILE *file, const struct blink_reports *blinks, size_t index)
{
    const struct blink_report *blink = &blinks->list.items[index];
    size_t devices = 0;
    int64_t saving = 0;
    for (size_t i = 0; i < blinks->list.count; i++) {
        if (is_same_result(blink, &blinks->list.items[i])) {
            if (i < index) {
                return false;
            }
            devices++;
            saving += blinks->list.items[i].saving;
        }
    }
    fprintf(file, "  line %u, \"%s\" at %s, on ", blink->cue->node->line, blink->track->target_name,
            format_time(blink->cue->start_us).text);
    fputs(devices > 1 ? format_text("%zu devices", devices).text : blink->device->name, file);
    if (blink->verdict == BLINK_ON_CHIP) {
        fprintf(file, ": on the chip, period %.3f s, saves about %s bytes\n", blink->period_s,
                format_count((uint64_t)saving).text);
    } else {
        fprintf(file, ": streamed, because %s", blink_verdict_reason(blink->verdict));
        fputs(blink->verdict == BLINK_NO_SUCH_RATE
                  ? format_text("; try %.3f s\n", blink->period_s).text
                  : "\n",
              file);
    }
    return true;
}

static void write_blinks(FILE *file, const struct blink_reports *blinks)
{
    fputs(blinks->list.count > 0 ? "\nBlinks\n" : "", file);
    size_t lines = 0;
    for (size_t i = 0; i < blinks->list.count; i++) {
        if (lines == MAX_LINES) {
            fputs("  and more; --json lists them all\n", file);
            return;
        }
        lines += write_blink(file, blinks, i);
    }
}

static void write_currents(FILE *file, const struct stream *stream, const struct report *report,
                           int width)
{
    const struct rig *rig = &stream->show->rig;
    struct device_report sum = {0};
    fprintf(file, "\n%-*s %12s %12s %12s\n", width + 2, "Peak current", "OFFSET", "with OFFSET",
            "without");
    for (size_t i = 0; i < rig->devices.count; i++) {
        const struct device *device = &rig->devices.items[i];
        const struct device_report *result =
            &report->buses.items[device->bus->index].devices[device->index_on_bus];
        unsigned offset =
            stream->buses.items[device->bus->index].setup.chips[device->index_on_bus].offset;
        sum.peak_ma += result->peak_ma;
        sum.peak_without_offset_ma += result->peak_without_offset_ma;
        if (rig->devices.count <= MAX_LINES) {
            fprintf(file, "  %-*s %12s %12s %12s\n", width, device->name,
                    device->chip->offset_count > 0 ? format_text("%u", offset).text : "-",
                    format_current(result->peak_ma).text,
                    format_current(result->peak_without_offset_ma).text);
        }
    }
    fprintf(file, "  %-*s %12s %12s %12s\n", width, "total", "", format_current(sum.peak_ma).text,
            format_current(sum.peak_without_offset_ma).text);
}

void report_write_power(FILE *file, const struct show *show, const struct power_report *power)
{
    if (!power->chips) {
        return;
    }
    const struct rig *rig = &show->rig;
    int width = name_width(rig);
    fprintf(file, "\n%-*s %12s %12s\n", width + 2, "Peak heat", "heat", "junction");
    for (size_t i = 0; i < rig->devices.count; i++) {
        const struct chip_heat *heat = &power->chips[i];
        fprintf(file, "  %-*s %10.3f W %s  %s\n", width, rig->devices.items[i].name, heat->watts,
                (isnan(heat->junction_c) ? format_text("%12s", "not rated")
                                         : format_text("%9.2f °C", heat->junction_c))
                    .text,
                power_format_when(show, heat->frame).text);
    }
    fprintf(file, "\nPeak supply current: %s %s, averaged over a PWM cycle%s\n",
            format_current(power->peak_supply_ma).text,
            power_format_when(show, power->peak_frame).text,
            rig->power.limit_ma > 0
                ? format_text("; the limit is %s", format_current(rig->power.limit_ma).text).text
                : "");
}

void report_write_text(FILE *file, const struct stream *stream, const struct report *report)
{
    const struct show *show = stream->show;
    int width = name_width(&show->rig);
    fprintf(file, "%s: %s at %g fps, on %zu device%s\n", show_title(show),
            format_time(show->duration_us).text, show->fps, show->rig.devices.count,
            plural(show->rig.devices.count));
    write_buses(file, &show->rig, report, width);
    write_bus_notes(file, show, report);
    write_tactics(file, report, width);
    write_blinks(file, &report->blinks);
    write_currents(file, stream, report, width);
    report_write_power(file, show, &report->power);
}
