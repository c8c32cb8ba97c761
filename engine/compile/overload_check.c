#include "engine/compile/overload_check.h"

#include <math.h>

#include "engine/rig/wires.h"

/* Returns the factor by which the chips allow every clock on the wire to rise. */
static double max_speed_up(const struct bus *bus)
{
    double factor = INFINITY;
    for (; bus; bus = bus->next_on_wire) {
        for (size_t i = 0; i < bus->devices.count; i++) {
            factor =
                fmin(factor, (double)bus->devices.items[i]->chip->max_clock_hz / bus->clock_hz);
        }
    }
    return factor;
}

static struct short_string hints_for(const struct show *show, const struct bus *bus,
                                     const struct bus_report *report)
{
    double peak = report->wire_load.peak;
    double needed_hz = ceil(bus->clock_hz * peak / 1000) * 1000;
    struct short_string hints =
        needed_hz / bus->clock_hz <= max_speed_up(bus)
            ? format_text("raise its \"clock\" to %s, ", format_hertz(needed_hz).text)
            : format_text("its chips do not support a \"clock\" that fast, so ");
    format_append(&hints, "lower \"fps\" to about %g", fmax(1, floor(show->fps / peak)));
    if (report->resends_currents) {
        format_append(&hints,
                      ", raise every current to at least %g mA (a lower one is sent "
                      "again before each frame)",
                      bus->devices.items[0]->chip->power_up_ma);
    }
    return hints;
}

void overload_check(const struct show *show, const struct bus *bus, const struct bus_report *report,
                    struct problems *problems)
{
    const struct load_summary *load = &report->wire_load;
    if (bus != bus->first_on_wire || load->overloaded_frames == 0) {
        return;
    }
    problems_error(problems, node_place(bus->node, "clock"),
                   "at %s, %s needs %.0f %% of the frame's time (frames too large: %s, from %s "
                   "on); %s, move devices to another %s, or add --fit to send the most visible "
                   "changes first",
                   format_time(frame_time_us(show->rate, load->peak_frame)).text,
                   wire_label(bus).text, ceil(load->peak * 100),
                   format_count((uint64_t)load->overloaded_frames).text,
                   format_time(frame_time_us(show->rate, load->first_overloaded_frame)).text,
                   hints_for(show, bus, report).text, bus_shares_wire(bus) ? "wire" : "bus");
}
