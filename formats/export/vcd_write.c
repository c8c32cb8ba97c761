/* The wires of every bus, as a value change dump. The set-up comes first, and frame 0 follows
 * it. */
#include <inttypes.h>

#include "formats/export/bus_walk.h"
#include "formats/export/writers.h"

enum wire { WIRE_CLOCK, WIRE_DATA, WIRE_LATCH, WIRE_COUNT };

struct edge {
    int64_t time_ns;
    size_t wire; /* counted through all buses */
    bool level;
};

struct lines {
    int64_t now_ns, step_ps; /* a quarter of a clock */
    int64_t steps;           /* since `now_ns` */
    bool levels[WIRE_COUNT];
};

struct tracer {
    FILE *file;
    const struct stream *stream;
    struct lines *buses;
    ARRAY_OF(struct edge) edges; /* that are not written yet */
    int64_t frame, start_ns, written_ns;
    bool failed;
};

static int64_t time_of(const struct lines *lines)
{
    return lines->now_ns + lines->steps * lines->step_ps / 1000;
}

/* Each call takes a quarter of a clock, so that no two wires of a bus move at once. */
static void drive(struct tracer *tracer, size_t bus, enum wire wire, bool level)
{
    struct lines *lines = &tracer->buses[bus];
    lines->steps++;
    if (lines->levels[wire] != level) {
        lines->levels[wire] = level;
        tracer->failed |= !ARRAY_PUSH(
            &tracer->edges, ((struct edge){time_of(lines), bus * WIRE_COUNT + wire, level}));
    }
}

static void send_bits(struct tracer *tracer, size_t bus, unsigned value, int count)
{
    while (count-- > 0) {
        drive(tracer, bus, WIRE_DATA, value >> count & 1);
        drive(tracer, bus, WIRE_CLOCK, true);
        drive(tracer, bus, WIRE_CLOCK, true);
        drive(tracer, bus, WIRE_CLOCK, false);
    }
}

/* Data moves while the clock is high: down for a START, and up for a STOP. */
static void send_condition(struct tracer *tracer, size_t bus, bool is_stop)
{
    drive(tracer, bus, WIRE_DATA, !is_stop);
    drive(tracer, bus, WIRE_CLOCK, true);
    drive(tracer, bus, WIRE_DATA, is_stop);
    drive(tracer, bus, WIRE_CLOCK, is_stop);
}

/* LAT is drawn as a chip select. On UFm, nothing pulls the ninth bit low. */
static void send_message(struct tracer *tracer, size_t bus, const struct message *message)
{
    enum bus_type type = tracer->stream->buses.items[bus].setup.rules.type;
    if (type == BUS_SPI) {
        drive(tracer, bus, WIRE_LATCH, false);
    } else {
        send_condition(tracer, bus, false);
        send_bits(tracer, bus, (unsigned)message->address << 2 | (type == BUS_UFM), 9);
    }
    for (size_t i = 0; i < message->size; i++) {
        send_bits(tracer, bus,
                  type == BUS_SPI ? message->data[i]
                                  : (unsigned)message->data[i] << 1 | (type == BUS_UFM),
                  type == BUS_SPI ? 8 : 9);
    }
    if (type == BUS_SPI) {
        drive(tracer, bus, WIRE_LATCH, true);
        tracer->buses[bus].steps += 4;
    } else if (message->ends_transaction) {
        send_condition(tracer, bus, true);
    }
}

static int compare_edges(const void *left, const void *right)
{
    const struct edge *a = left;
    const struct edge *b = right;
    return a->time_ns != b->time_ns ? COMPARE(a->time_ns, b->time_ns) : COMPARE(a->wire, b->wire);
}

static void write_edges_before(struct tracer *tracer, int64_t end_ns)
{
    size_t kept = 0;
    array_sort(tracer->edges.items, tracer->edges.count, sizeof(struct edge), compare_edges);
    for (size_t i = 0; i < tracer->edges.count; i++) {
        struct edge edge = tracer->edges.items[i];
        if (edge.time_ns >= end_ns) {
            tracer->edges.items[kept++] = edge;
            continue;
        }
        if (edge.time_ns != tracer->written_ns) {
            fprintf(tracer->file, "#%" PRId64 "\n", edge.time_ns);
            tracer->written_ns = edge.time_ns;
        }
        fprintf(tracer->file, "%dw%zu\n", edge.level, edge.wire);
    }
    tracer->edges.count = kept;
}

static void visit(void *context, size_t bus, int64_t frame, struct traffic traffic, int64_t wait_us)
{
    struct tracer *tracer = context;
    struct lines *lines = &tracer->buses[bus];
    int64_t due_ns =
        frame < 0 ? 0 : tracer->start_ns + 1000 * frame_time_us(tracer->stream->show->rate, frame);
    if (frame > tracer->frame) {
        tracer->frame = frame;
        write_edges_before(tracer, due_ns);
    }
    lines->now_ns = MAX(time_of(lines), due_ns);
    lines->steps = 0;
    for (struct message message; traffic_next(&traffic, &message);) {
        send_message(tracer, bus, &message);
    }
    lines->now_ns += 1000 * wait_us;
    if (frame < 0) { /* on the next whole 10 ms */
        tracer->start_ns = MAX(tracer->start_ns, (time_of(lines) / 10000000 + 1) * 10000000);
    }
}

static void write_header(struct tracer *tracer)
{
    static const char *const names[2][WIRE_COUNT] = {{"scl", "sda", NULL}, {"sclk", "sin", "lat"}};
    size_t count = tracer->stream->buses.count;
    fputs("$timescale 1 ns $end\n$scope module cuelight $end\n", tracer->file);
    for (int is_values = 0; is_values < 2; is_values++) {
        for (size_t wire = 0; wire < count * WIRE_COUNT; wire++) {
            const struct bus *bus = tracer->stream->buses.items[wire / WIRE_COUNT].bus;
            const char *name =
                bus->type == BUS_E131 ? NULL : names[bus->type == BUS_SPI][wire % WIRE_COUNT];
            struct lines *lines = &tracer->buses[bus->index];
            lines->step_ps = INT64_C(250000000000) / bus->clock_hz;
            lines->levels[wire % WIRE_COUNT] =
                bus->type != BUS_SPI || wire % WIRE_COUNT == WIRE_LATCH;
            if (name && is_values) {
                fprintf(tracer->file, "%dw%zu\n", lines->levels[wire % WIRE_COUNT], wire);
            } else if (name) { /* the number keeps apart two names that are made safe alike */
                fprintf(tracer->file, "$var wire 1 w%zu %s%s $end\n", wire,
                        count > 1
                            ? format_text("%s_%zu_", safe_name(bus->name).text, bus->index).text
                            : "",
                        name);
            }
        }
        fputs(is_values ? "" : "$upscope $end\n$enddefinitions $end\n#0\n", tracer->file);
    }
}

bool write_vcd(FILE *file, const void *context, struct error *error)
{
    const struct stream *stream = ((const struct exporting *)context)->playable->stream;
    struct tracer tracer = {.file = file,
                            .stream = stream,
                            .buses = array_new(stream->buses.count, sizeof(struct lines)),
                            .frame = FRAME_OF_SETUP};
    if (!tracer.buses) {
        return FAIL_NO_MEMORY(error);
    }
    write_header(&tracer);
    bool written = bus_walk(stream, &(struct bus_walker){visit, &tracer}, error) &&
                   (!tracer.failed || FAIL_NO_MEMORY(error));
    write_edges_before(&tracer, INT64_MAX);
    fprintf(file, "#%" PRId64 "\n",
            tracer.written_ns + 1000); /* or a decoder loses the last STOP */
    free(tracer.edges.items);
    free(tracer.buses);
    return written;
}
