#include "engine/stream/loads.h"

#include <math.h>

#define ROUNDING_PERCENT 1e-4

bool bus_stream_add_loads(const struct bus_stream *bus, const struct show *show, float *loads,
                          const atomic_bool *cancel, struct error *error)
{
    struct block_reader reader = {.stream = bus};
    bool read = true;
    for (int64_t frame = 0; read && frame <= show->frame_count; frame++) {
        struct traffic traffic = {0};
        read = cancel && *cancel ? FAIL(error, "the compile was cancelled")
                                 : block_reader_frame(&reader, frame, &traffic, error);
        size_t clocks = bus_setup_frame_clocks(
            &bus->setup, traffic_measure(traffic, bus->setup.rules.type).clocks);
        loads[frame] += (float)((double)clocks * show->fps / bus->bus->clock_hz);
    }
    block_reader_free(&reader);
    return read;
}

/* Raises `percents` to the loads of the wire that starts with `bus`. */
static bool measure_wire(const struct stream *stream, const struct bus *bus, uint8_t *percents,
                         const atomic_bool *cancel, struct error *error)
{
    size_t count = (size_t)stream->show->frame_count + 1;
    float *loads = array_new(count, sizeof *loads);
    bool measured = loads || FAIL_NO_MEMORY(error);
    for (; measured && bus; bus = bus->next_on_wire) {
        measured = bus_stream_add_loads(&stream->buses.items[bus->index], stream->show, loads,
                                        cancel, error);
    }
    for (size_t i = 0; measured && i < count; i++) {
        double percent = fmin(ceil(100.0 * loads[i] - ROUNDING_PERCENT), UINT8_MAX);
        percents[i] = (uint8_t)fmax(percents[i], percent);
    }
    free(loads);
    return measured;
}

uint8_t *stream_loads(const struct stream *stream, const atomic_bool *cancel, struct error *error)
{
    uint8_t *loads = array_new((size_t)stream->show->frame_count + 1, 1);
    bool measured = loads || FAIL_NO_MEMORY(error);
    for (size_t i = 0; measured && i < stream->buses.count; i++) {
        const struct bus *bus = stream->buses.items[i].bus;
        measured = bus != bus->first_on_wire || measure_wire(stream, bus, loads, cancel, error);
    }
    if (!measured) {
        free(loads);
        return NULL;
    }
    return loads;
}

unsigned loads_peak(const uint8_t *loads, const struct show *show, int64_t from_us, int64_t to_us)
{
    int64_t first = frame_showing(show->rate, MAX(0, from_us));
    int64_t end =
        MIN(MAX(first + 1, frame_at_or_after(show->rate, MAX(0, to_us))), show->frame_count + 1);
    unsigned peak = 0;
    for (int64_t frame = first; frame < end; frame++) {
        peak = MAX(peak, loads[frame]);
    }
    return peak;
}
