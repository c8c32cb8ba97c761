/* The electrical part of the text report. */
#include <math.h>

#include "devices/chips/chip_table.h"
#include "engine/rig/supply_lookup.h"
#include "formats/report/report_file.h"

static void write_supply(FILE *file, const struct show *show, const struct supply *supply,
                         const struct power_report *power)
{
    const struct supply_report *report = &power->supplies[supply->index];
    struct current_peak peak = report->peak;
    fprintf(file, "Peak supply current%s: %s %s, averaged over a PWM cycle",
            supply->name ? format_text(" of \"%s\"", supply->name).text : "",
            format_current(peak.current_ma).text, power_format_when(show, peak.frame).text);
    if (supply->limit_ma > 0) {
        fprintf(file, "; the limit is %s", format_current(supply->limit_ma).text);
    }
    fputc('\n', file);
    if (report->dimmed_frames > 0) {
        fprintf(file,
                "  To stay within it, the LEDs are dimmed for %s, to as little as %.0f %% of "
                "their light.\n",
                format_time(frame_time_us(show->rate, report->dimmed_frames)).text,
                floor(report->min_gain * 100));
    }
}

void report_write_power(FILE *file, const struct show *show, const struct power_report *power)
{
    if (!power->chips) {
        return;
    }
    const struct rig *rig = &show->rig;
    int width = report_name_width(rig);
    fprintf(file, "\n%-*s %12s %12s\n", width + 2, "Peak heat", "heat", "junction");
    for (size_t i = 0; i < rig->devices.count; i++) {
        const struct chip_heat *heat = &power->chips[i];
        fprintf(file, "  %-*s %10.3f W %s  %s\n", width, rig->devices.items[i].name, heat->watts,
                (isnan(heat->junction_c) ? format_text("%12s", "not rated")
                                         : format_text("%9.2f °C", heat->junction_c))
                    .text,
                power_format_when(show, heat->frame).text);
    }
    fputc('\n', file);
    for (size_t i = 0; i < rig_supply_count(rig); i++) {
        write_supply(file, show, rig_supply(rig, i), power);
    }
}

void report_write_hazards(FILE *file, const struct rig *rig)
{
    for (size_t i = 0; chip_at(i); i++) {
        if (chip_at(i)->hazard && rig_uses_chip(rig, chip_at(i))) {
            fprintf(file, "\nA %s %s.\n", chip_at(i)->label, chip_at(i)->hazard);
        }
    }
}
