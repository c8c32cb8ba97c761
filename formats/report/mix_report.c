#include "formats/report/mix_report.h"

#include "engine/playback/mix_bound.h"
#include "engine/rig/supply_lookup.h"
#include "formats/report/report_file.h"

#include <math.h>
#include <stdlib.h>

enum { MIN_NAME_WIDTH = 30 };

static void write_row(FILE *file, int width, const char *name, const struct short_string values[2],
                      const char *note)
{
    fprintf(file, "  %-*s %10s %20s%s%s\n", width, name, values[0].text, values[1].text,
            *note ? "  " : "", note);
}

static void write_loads(FILE *file, int width, const struct rig *rig,
                        const struct mix_bound bounds[2])
{
    for (size_t i = 0; i < rig->buses.count; i++) {
        const struct short_string values[] = {
            format_text("%.0f %%", ceil(100 * bounds[0].loads[i])),
            format_text("%.0f %%", ceil(100 * bounds[1].loads[i]))};
        write_row(
            file, width, format_text("load of bus \"%s\"", rig->buses.items[i].name).text, values,
            bounds[1].loads[i] > 1 ? "may overload; the most visible changes then go first" : "");
    }
}

static void write_currents(FILE *file, int width, const struct rig *rig,
                           const struct mix_bound bounds[2])
{
    for (size_t i = 0; i < MAX(1, rig_supply_count(rig)); i++) {
        const struct supply *supply = rig_supply(rig, i);
        double max_ma = supply->dim_to_limit ? supply->limit_ma : INFINITY;
        const struct short_string values[] = {
            format_current(fmin(max_ma, bounds[0].currents_ma[i])),
            format_current(fmin(max_ma, bounds[1].currents_ma[i]))};
        struct short_string note = {0};
        if (supply->limit_ma > 0 && bounds[1].currents_ma[i] > supply->limit_ma) {
            note = supply->dim_to_limit ? format_text("dimmed to the limit")
                                        : format_text("above the limit of %s; add \"dim_to_limit\"",
                                                      format_current(supply->limit_ma).text);
        }
        write_row(file, width,
                  supply->name ? format_text("LED current of \"%s\"", supply->name).text
                               : "LED current",
                  values, note.text);
    }
}

bool mix_report_write(FILE *file, const struct show_library *library, const struct playable *base)
{
    const struct rig *rig = &base->show->rig;
    struct mix_bound bounds[2] = {0};
    bool is_found = mix_bound_find(library, base, false, &bounds[0]) &&
                    mix_bound_find(library, base, true, &bounds[1]);
    if (is_found) {
        int width = MAX(MIN_NAME_WIDTH, report_name_width(rig) + (int)sizeof "load of bus \"\"");
        fprintf(file, "\n%-*s %10s %20s\n", width + 2,
                format_text("At most, in any mix at %g fps", bounds[0].fps).text, "its shows",
                "with set or pixels");
        write_loads(file, width, rig, bounds);
        write_currents(file, width, rig, bounds);
    }
    free(bounds[0].loads);
    free(bounds[1].loads);
    return is_found;
}
