#include <math.h>
#include <string.h>

#include "engine/rig/wires.h"
#include "formats/report/report_file.h"

#define WIDEST_LABEL "all SPI, E1.31"
#define NOTABLE_LOAD 0.05

/* The JSON report has all entries. */
enum { MAX_LINES = 24, MAX_NAMED_DEVICES = 4 };

int report_name_width(const struct rig *rig)
{
    size_t width = strlen(WIDEST_LABEL);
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

static void write_total(FILE *file, const char *name, struct bus_report total, int width)
{
    fprintf(file, "  %-*s", width, name);
    write_bytes(file, &total);
    fputc('\n', file);
}

static void write_bus_group(FILE *file, const struct rig *rig, const struct report *report,
                            bool can_save, int width)
{
    for (size_t i = 0; i < report->buses.count; i++) {
        const struct bus_report *bus = &report->buses.items[i];
        if (bus->can_save == can_save) {
            fprintf(file, "  %-*s", width, rig->buses.items[i].name);
            write_bytes(file, bus);
            fprintf(file, " %8.1f %% %8.1f %%\n", load_summary_mean(&bus->load) * 100,
                    bus->load.peak * 100);
        }
    }
}

static void write_buses(FILE *file, const struct rig *rig, const struct report *report, int width)
{
    size_t saving_count = 0;
    for (size_t i = 0; i < report->buses.count; i++) {
        saving_count += report->buses.items[i].can_save;
    }
    bool is_mixed = saving_count > 0 && saving_count < report->buses.count;
    fprintf(file, "\n%-*s %12s %12s %12s %12s %8s %10s %10s\n", width + 2, "Bytes", "full frames",
            "changes", "best delta", "sent", "saving", "mean load", "peak load");
    write_bus_group(file, rig, report, true, width);
    if (is_mixed) {
        write_total(file, "all I2C, UFm", report_subtotal(report, true), width);
    }
    write_bus_group(file, rig, report, false, width);
    if (is_mixed) {
        write_total(file, WIDEST_LABEL, report_subtotal(report, false), width);
    }
    if (report->buses.count > 1) {
        write_total(file, "total", report_total(report), width);
    }
    if (saving_count < report->buses.count) {
        fputs("SPI and E1.31 always send whole chips, so they save only where \"tolerance\" skips "
              "a frame.\n",
              file);
    }
}

/* Rounds up to three digits, so that the bus can run on the clock as it is printed. */
static struct short_string format_min_clock(double clock_hz)
{
    double unit = clock_hz < 1000 ? 1 : pow(10, floor(log10(clock_hz)) - 2);
    return format_hertz(ceil(clock_hz / unit) * unit);
}

static void write_clocks(FILE *file, const struct show *show, const struct report *report,
                         int width)
{
    fprintf(file, "\n%-*s %12s %12s %12s %8s\n", width + 2, "Slowest clock", "in the rig",
            "best delta", "needed", "saving");
    for (size_t i = 0; i < report->buses.count; i++) {
        const struct bus *bus = &show->rig.buses.items[i];
        const struct bus_report *result = &report->buses.items[i];
        double delta_hz = report_clock_hz(show->rate, result->baselines.peak_clocks);
        double needed_hz = report_clock_hz(show->rate, result->min_peak_clocks);
        fprintf(file, "  %-*s %12s %12s %12s %7.1fx\n", width, bus->name,
                format_hertz(bus->clock_hz).text, format_min_clock(delta_hz).text,
                format_min_clock(needed_hz).text, needed_hz > 0 ? delta_hz / needed_hz : 1);
    }
}

static void write_load_notes(FILE *file, const struct bus *bus, const struct bus_report *result)
{
    if (bus == bus->first_on_wire && bus_shares_wire(bus)) {
        fprintf(file, "The load of %s is %.1f %% on average, and %.1f %% at its peak.\n",
                wire_label(bus).text, load_summary_mean(&result->wire_load) * 100,
                result->wire_load.peak * 100);
    }
    if (result->resends_currents) {
        fprintf(file,
                "Bus \"%s\" has outputs set below their power-up current, so its load includes "
                "sending the currents before each frame.\n",
                bus->name);
    }
    if (result->health_check_load >= NOTABLE_LOAD) {
        fprintf(
            file,
            "Health checks take about %.0f %% more of the time of bus \"%s\", between frames.\n",
            result->health_check_load * 100, bus->name);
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
        write_load_notes(file, bus, result);
        if (result->fitted_frames > 0) {
            fprintf(file,
                    "Bus \"%s\" was fitted: changes were delayed in %s frame%s. The worst error is "
                    "%.1f %% of full duty, at %s; --verify measures the errors in L*.\n",
                    bus->name, format_count((uint64_t)result->fitted_frames).text,
                    plural((uint64_t)result->fitted_frames), result->worst_error * 100,
                    format_time(frame_time_us(show->rate, result->worst_error_frame)).text);
        }
    }
}

static struct short_string format_signed(int64_t count)
{
    return format_text("%s%s", count < 0 ? "-" : "", format_count((uint64_t)llabs(count)).text);
}

static void write_saving(FILE *file, const char *name, int64_t bytes, const char *note, int width)
{
    fprintf(file, "  %-*s %12s%s%s\n", width, name, format_signed(bytes).text, note ? "  " : "",
            text_or_empty(note));
}

static void write_tactics(FILE *file, const struct report *report, int width)
{
    struct bus_report total = report_total(report);
    fprintf(file, "\n%-*s %12s\n", width + 2, "Tactics", "bytes saved");
    for (enum tactic tactic = 0; tactic < TACTIC_COUNT; tactic++) {
        const char *note = report->buses.count > 1
                               ? "not used on a bus that does better without it"
                               : "not used, since the bus does better without it";
        write_saving(file, tactic_name(tactic), total.saved[tactic],
                     tactic_in(total.dropped_tactics, tactic) ? note : NULL, width);
    }
    if (total.accuracy_bytes != 0) {
        write_saving(file, "accuracy", -total.accuracy_bytes,
                     "the cost of meeting the rig's \"tolerance\"", width);
    }
    write_saving(file, "remainder", bus_report_remainder(&total), "not measured for any one tactic",
                 width);
    write_saving(file, "total", (int64_t)total.baselines.best_delta - (int64_t)total.bytes,
                 "the best delta less the bytes sent", width);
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
        fprintf(file, ": on the chip, period %.3f s, a net saving of about %s bytes\n",
                blink->period_s, format_signed(saving).text);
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

static const struct device_report *report_of_device(const struct report *report,
                                                    const struct device *device)
{
    return &report->buses.items[device->bus->index].devices[device->index_on_bus];
}

static void write_current_row(FILE *file, const char *name, const char *offset,
                              const struct device_report *report, bool has_steps, int width)
{
    fprintf(file, "  %-*s %12s %12s %12s %12s %12s\n", width, name, offset,
            format_current(report->with_offset.peak_ma).text,
            format_current(report->without_offset.peak_ma).text,
            has_steps ? format_current(report->with_offset.step_ma).text : "-",
            has_steps ? format_current(report->without_offset.step_ma).text : "-");
}

static void add_currents(struct supply_currents *sum, struct supply_currents more)
{
    sum->peak_ma += more.peak_ma;
    sum->step_ma += more.step_ma;
}

static void write_currents(FILE *file, const struct stream *stream, const struct report *report,
                           int width)
{
    const struct rig *rig = &stream->show->rig;
    struct device_report sum = {0};
    bool has_offsets = false;
    fprintf(file, "\n%-*s %12s %12s %12s %12s %12s\n", width + 2, "Peak current", "OFFSET",
            "with OFFSET", "without", "step with", "step without");
    for (size_t i = 0; i < rig->devices.count; i++) {
        const struct device *device = &rig->devices.items[i];
        const struct device_report *result = report_of_device(report, device);
        unsigned offset =
            stream->buses.items[device->bus->index].setup.chips[device->index_on_bus].offset;
        bool has_offset = device->chip->offset_count > 0;
        has_offsets |= has_offset;
        add_currents(&sum.with_offset, result->with_offset);
        add_currents(&sum.without_offset, result->without_offset);
        if (rig->devices.count <= MAX_LINES) {
            write_current_row(file, device->name, has_offset ? format_text("%u", offset).text : "-",
                              result, has_offset, width);
        }
    }
    write_current_row(file, "total", "", &sum, has_offsets, width);
    if (has_offsets) {
        fputs("A step is the most current that switches on at one instant of a PWM cycle.\n", file);
    }
}

void report_write_dim_light(FILE *file, const struct show *show, const struct report *report)
{
    if (report->ineffective_frames == 0) {
        return;
    }
    fprintf(file, "\nDim light in %s: for %s of %s, LEDs on", show_title(show),
            format_time(frame_time_us(show->rate, report->ineffective_frames)).text,
            format_time(show->duration_us).text);
    size_t count = 0;
    unsigned levels = 0;
    for (size_t i = 0; i < show->rig.devices.count; i++) {
        const struct device *device = &show->rig.devices.items[i];
        if (report_of_device(report, device)->ineffective_frames > 0) {
            levels = MAX(levels, device->chip->ineffective_levels);
            if (++count <= MAX_NAMED_DEVICES) {
                fprintf(file, "%s \"%s\"", count > 1 ? "," : "", device->name);
            }
        }
    }
    if (count > MAX_NAMED_DEVICES) {
        fprintf(file, " and %zu more", count - MAX_NAMED_DEVICES);
    }
    fprintf(file,
            " are in PWM steps 1 to %u, which give no effective brightness control; set "
            "\"tolerance\": 0.5 on the rig to avoid them.\n",
            levels);
}

void report_write_text(FILE *file, const struct stream *stream, const struct report *report)
{
    const struct show *show = stream->show;
    int width = report_name_width(&show->rig);
    fprintf(file, "%s: %s at %g fps, on %zu device%s\n", show_title(show),
            format_time(show->duration_us).text, show->fps, show->rig.devices.count,
            plural(show->rig.devices.count));
    write_buses(file, &show->rig, report, width);
    write_bus_notes(file, show, report);
    write_clocks(file, show, report, width);
    write_tactics(file, report, width);
    write_blinks(file, &report->blinks);
    write_currents(file, stream, report, width);
    report_write_power(file, show, &report->power);
    report_write_dim_light(file, show, report);
    report_write_hazards(file, &show->rig);
}
