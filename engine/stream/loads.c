#include "engine/stream/loads.h"

#include <math.h>

static bool measure_bus(const struct bus_stream *bus, const struct show *show, uint8_t *loads,
                        const atomic_bool *cancel, struct error *error)
{
    struct block_reader reader = {.stream = bus};
    bool read = true;
    for (int64_t frame = 0; read && frame <= show->frame_count; frame++) {
        struct traffic traffic = {0};
        read = cancel && *cancel ? FAIL(error, "the compile was cancelled")
                                 : block_reader_frame(&reader, frame, &traffic, error);
        double load = (double)traffic_measure(traffic, bus->setup.rules.type).clocks * show->fps /
                      bus->bus->clock_hz;
        loads[frame] = (uint8_t)fmax(loads[frame], fmin(ceil(100 * load), UINT8_MAX));
    }
    block_reader_free(&reader);
    return read;
}

uint8_t *stream_loads(const struct stream *stream, const atomic_bool *cancel, struct error *error)
{
    uint8_t *loads = array_new((size_t)stream->show->frame_count + 1, 1);
    bool measured = loads || FAIL_NO_MEMORY(error);
    for (size_t i = 0; measured && i < stream->buses.count; i++) {
        measured = measure_bus(&stream->buses.items[i], stream->show, loads, cancel, error);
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
