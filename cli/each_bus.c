#include "cli/each_bus.h"

#include "cli/input.h"
#include "cli/options.h"
#include "cli/stop_signals.h"
#include "devices/transport/pin_pool.h"

struct open_bus {
    struct link link;
    bool is_open, is_ready;
};

static void open_buses(struct open_bus *buses, const struct stream *stream,
                       const struct connection *connection, enum exit_status *status)
{
    for (size_t i = 0; i < stream->buses.count; i++) {
        const struct bus_stream *bus = &stream->buses.items[i];
        struct error error;
        if (bus->setup.chip_count > 0) {
            buses[i].is_open = link_open(&buses[i].link, bus->bus, &bus->setup, connection, &error);
            *status = buses[i].is_open ? *status : failure(&error);
        }
    }
}

static void run_jobs(struct open_bus *buses, size_t count, bus_job *job, void *context,
                     enum exit_status *status)
{
    struct error error;
    for (size_t i = 0; i < count && !stop_is_requested(); i++) {
        buses[i].is_ready = buses[i].is_open && probe_set_up(&buses[i].link, &error);
        *status = buses[i].is_ready == buses[i].is_open ? *status : failure(&error);
    }
    for (size_t i = 0; i < count && !stop_is_requested(); i++) {
        if (buses[i].is_ready && !job(&buses[i].link, context, &error)) {
            *status = failure(&error);
        }
    }
}

/* Buses may share pins, so each stage is done for all of them before the next. */
enum exit_status on_each_bus(const struct arguments *arguments, const struct stream *stream,
                             bus_job *job, void *context)
{
    struct error error;
    struct open_bus *buses = array_new(stream->buses.count, sizeof *buses);
    if (!(buses ? stop_signals_catch(&error) : FAIL_NO_MEMORY(&error))) {
        free(buses);
        return failure(&error);
    }
    struct pin_pool pin_pool = PIN_POOL_EMPTY;
    struct connection connection = {connector_of(arguments), &monotonic_clock, &stderr_log,
                                    &pin_pool};
    enum exit_status status = EXIT_DONE;
    open_buses(buses, stream, &connection, &status);
    if (job) {
        run_jobs(buses, stream->buses.count, job, context, &status);
    }
    for (size_t i = 0; i < stream->buses.count; i++) {
        if (buses[i].is_open && !link_blackout(&buses[i].link, &error)) {
            status = failure(&error);
        }
        link_close(&buses[i].link);
    }
    pin_pool_free(&pin_pool);
    free(buses);
    return status;
}
