#include "cli/each_bus.h"

#include "cli/input.h"
#include "cli/options.h"
#include "cli/stop_signals.h"

static enum exit_status on_bus(const struct bus_stream *bus, connector *connect, bus_job *job,
                               void *context)
{
    struct link link;
    struct error error;
    bool opened = link_open(&link, bus->bus, &bus->setup,
                            &(struct connection){connect, &monotonic_clock, &stderr_log}, &error);
    bool done = opened && (!job || stop_is_requested() || job(&link, context, &error));
    enum exit_status status = done ? EXIT_DONE : failure(&error);
    if (opened && !link_blackout(&link, &error)) {
        status = failure(&error);
    }
    link_close(&link);
    return status;
}

enum exit_status on_each_bus(const struct arguments *arguments, const struct stream *stream,
                             bus_job *job, void *context)
{
    connector *connect = connector_of(arguments);
    struct error error;
    if (!stop_signals_catch(&error)) {
        return failure(&error);
    }
    enum exit_status status = EXIT_DONE;
    for (size_t i = 0; i < stream->buses.count; i++) {
        const struct bus_stream *bus = &stream->buses.items[i];
        if (bus->setup.chip_count > 0 && on_bus(bus, connect, job, context) != EXIT_DONE) {
            status = EXIT_FAILED;
        }
    }
    return status;
}
