/* Writes the signals of every bus as a value change dump: the setup, then the frames. */
#include <inttypes.h>

#include "formats/export/bus_walk.h"
#include "formats/export/writers.h"

enum wire { WIRE_CLOCK, WIRE_DATA, WIRE_LATCH, WIRE_COUNT };

struct edge {
    int64_t time_ns;
    size_t wire; /* index across all buses */
    bool level;
};

struct bus_wires {
    int64_t now_ns, step_ps; /* a quarter of a clock */
    int64_t steps;           /* since `now_ns` */
    bool levels[WIRE_COUNT];
};

struct vcd_writer {
    FILE *file;
    const struct stream *stream;
    struct bus_wires *buses;
    ARRAY_OF(struct edge) edges; /* not yet written */
    int64_t frame, start_ns, written_ns;
    bool failed;
};

static int64_t time_of(const struct bus_wires *wires)
{
    return wires->now_ns + wires->steps * wires->step_ps / 1000;
}

/* Each call takes a quarter of a clock, so that no two wires of a bus move at once. */
static void drive(struct vcd_writer *vcd, size_t bus, enum wire wire, bool level)
{
    struct bus_wires *wires = &vcd->buses[bus];
    wires->steps++;
    if (wires->levels[wire] != level) {
        wires->levels[wire] = level;
        vcd->failed |= !ARRAY_PUSH(&vcd->edges,
                                   ((struct edge){time_of(wires), bus * WIRE_COUNT + wire, level}));
    }
}

static void send_bits(struct vcd_writer *vcd, size_t bus, unsigned value, int count)
{
    while (count-- > 0) {
        drive(vcd, bus, WIRE_DATA, value >> count & 1);
        drive(vcd, bus, WIRE_CLOCK, true);
        drive(vcd, bus, WIRE_CLOCK, true);
        drive(vcd, bus, WIRE_CLOCK, false);
    }
}

/* Data changes while the clock is high: falling for a START, rising for a STOP. */
static void send_condition(struct vcd_writer *vcd, size_t bus, bool is_stop)
{
    drive(vcd, bus, WIRE_DATA, !is_stop);
    drive(vcd, bus, WIRE_CLOCK, true);
    drive(vcd, bus, WIRE_DATA, is_stop);
    drive(vcd, bus, WIRE_CLOCK, is_stop);
}

/* LAT is drawn as a chip select. On UFm, nothing pulls the ninth bit low. */
static void send_message(struct vcd_writer *vcd, size_t bus, const struct message *message)
{
    enum bus_type type = vcd->stream->buses.items[bus].setup.rules.type;
    if (type == BUS_SPI) {
        drive(vcd, bus, WIRE_LATCH, false);
    } else {
        send_condition(vcd, bus, false);
        send_bits(vcd, bus, (unsigned)message->address << 2 | (type == BUS_UFM), 9);
    }
    for (size_t i = 0; i < message->size; i++) {
        send_bits(vcd, bus,
                  type == BUS_SPI ? message->data[i]
                                  : (unsigned)message->data[i] << 1 | (type == BUS_UFM),
                  type == BUS_SPI ? 8 : 9);
    }
    if (type == BUS_SPI) {
        drive(vcd, bus, WIRE_LATCH, true);
        vcd->buses[bus].steps += 4;
    } else if (message->ends_transaction) {
        send_condition(vcd, bus, true);
    }
}

static int compare_edges(const void *left, const void *right)
{
    const struct edge *a = left;
    const struct edge *b = right;
    return a->time_ns != b->time_ns ? COMPARE(a->time_ns, b->time_ns) : COMPARE(a->wire, b->wire);
}

static void write_edges_before(struct vcd_writer *vcd, int64_t end_ns)
{
    size_t kept = 0;
    array_sort(vcd->edges.items, vcd->edges.count, sizeof(struct edge), compare_edges);
    for (size_t i = 0; i < vcd->edges.count; i++) {
        struct edge edge = vcd->edges.items[i];
        if (edge.time_ns >= end_ns) {
            vcd->edges.items[kept++] = edge;
            continue;
        }
        if (edge.time_ns != vcd->written_ns) {
            fprintf(vcd->file, "#%" PRId64 "\n", edge.time_ns);
            vcd->written_ns = edge.time_ns;
        }
        fprintf(vcd->file, "%dw%zu\n", edge.level, edge.wire);
    }
    vcd->edges.count = kept;
}

static void visit(void *context, size_t bus, int64_t frame, struct traffic traffic, int64_t wait_us)
{
    struct vcd_writer *vcd = context;
    struct bus_wires *wires = &vcd->buses[bus];
    int64_t due_ns =
        frame < 0 ? 0 : vcd->start_ns + 1000 * frame_time_us(vcd->stream->show->rate, frame);
    if (frame > vcd->frame) {
        vcd->frame = frame;
        write_edges_before(vcd, due_ns);
    }
    wires->now_ns = MAX(time_of(wires), due_ns);
    wires->steps = 0;
    for (struct message message; traffic_next(&traffic, &message);) {
        send_message(vcd, bus, &message);
    }
    wires->now_ns += 1000 * wait_us;
    if (frame < 0) { /* frame 0 starts at the next multiple of 10 ms */
        vcd->start_ns = MAX(vcd->start_ns, (time_of(wires) / 10000000 + 1) * 10000000);
    }
}

static void write_header(struct vcd_writer *vcd)
{
    static const char *const names[2][WIRE_COUNT] = {{"scl", "sda", NULL}, {"sclk", "sin", "lat"}};
    size_t count = vcd->stream->buses.count;
    fputs("$timescale 1 ns $end\n$scope module cuelight $end\n", vcd->file);
    for (int is_values = 0; is_values < 2; is_values++) {
        for (size_t wire = 0; wire < count * WIRE_COUNT; wire++) {
            const struct bus *bus = vcd->stream->buses.items[wire / WIRE_COUNT].bus;
            const char *name =
                bus->type == BUS_E131 ? NULL : names[bus->type == BUS_SPI][wire % WIRE_COUNT];
            struct bus_wires *wires = &vcd->buses[bus->index];
            wires->step_ps = INT64_C(250000000000) / bus->clock_hz;
            wires->levels[wire % WIRE_COUNT] =
                bus->type != BUS_SPI || wire % WIRE_COUNT == WIRE_LATCH;
            if (name && is_values) {
                fprintf(vcd->file, "%dw%zu\n", wires->levels[wire % WIRE_COUNT], wire);
            } else if (name) { /* the index separates buses with the same safe name */
                fprintf(vcd->file, "$var wire 1 w%zu %s%s $end\n", wire,
                        count > 1
                            ? format_text("%s_%zu_", safe_name(bus->name).text, bus->index).text
                            : "",
                        name);
            }
        }
        fputs(is_values ? "" : "$upscope $end\n$enddefinitions $end\n#0\n", vcd->file);
    }
}

bool write_vcd(FILE *file, const void *context, struct error *error)
{
    const struct stream *stream = ((const struct export_context *)context)->playable->stream;
    struct vcd_writer vcd = {.file = file,
                             .stream = stream,
                             .buses = array_new(stream->buses.count, sizeof(struct bus_wires)),
                             .frame = FRAME_OF_SETUP};
    if (!vcd.buses) {
        return FAIL_NO_MEMORY(error);
    }
    write_header(&vcd);
    bool written = bus_walk(stream, &(struct bus_walker){visit, &vcd}, error) &&
                   (!vcd.failed || FAIL_NO_MEMORY(error));
    write_edges_before(&vcd, INT64_MAX);
    fprintf(file, "#%" PRId64 "\n", vcd.written_ns + 1000); /* or a decoder misses the last STOP */
    free(vcd.edges.items);
    free(vcd.buses);
    return written;
}
