/* Writes one C file with the player and the stream. An .ino file also gets the Arduino sketch. */
#include <string.h>

#include "base/path.h"
#include "formats/export/bus_walk.h"
#include "formats/export/firmware/player.h"
#include "formats/export/writers.h"

/* The two files in firmware/, which the build turns into arrays. */
extern const char firmware_player_h[], firmware_sketch_ino[];

enum { MAX_WAIT_US = 1 << 30, BYTES_PER_LINE = 20, MAX_PLAYER_BUSES = 256 };

struct recorder {
    const struct show *show;
    struct bytes records;
    int64_t time_us; /* negative during the set-up */
};

static void add_number(struct bytes *bytes, uint64_t number)
{
    int shift = 0;
    while (number >> shift >= 0x80) {
        shift += 7;
    }
    for (; shift >= 0; shift -= 7) {
        bytes_append_uint(bytes, (number >> shift & 0x7f) | (shift > 0 ? 0x80 : 0), 1);
    }
}

static void add_record(struct bytes *records, enum cue_record kind, uint64_t number)
{
    bytes_append_uint(records, kind, 1);
    add_number(records, number);
}

static void record(void *context, size_t bus, int64_t frame, struct traffic traffic,
                   int64_t wait_us)
{
    struct recorder *recorder = context;
    if (frame >= 0 && recorder->time_us < 0) {
        add_record(&recorder->records, CUE_WAIT_FROM_NOW, 0);
        recorder->time_us = 0;
    }
    bool needs_wait = frame >= 0 && (traffic.size > 0 || frame == recorder->show->frame_count);
    for (int64_t left_us; needs_wait && (left_us = frame_time_us(recorder->show->rate, frame) -
                                                   recorder->time_us) > 0;) {
        add_record(&recorder->records, CUE_WAIT, (uint64_t)MIN(left_us, MAX_WAIT_US));
        recorder->time_us += MIN(left_us, MAX_WAIT_US);
    }
    for (struct message message; traffic_next(&traffic, &message);) {
        add_record(&recorder->records, message.ends_transaction ? CUE_LAST_MESSAGE : CUE_MESSAGE,
                   bus);
        bytes_append_uint(&recorder->records, message.address, 1);
        add_number(&recorder->records, message.size);
        bytes_append(&recorder->records, message.data, message.size);
    }
    if (wait_us > 0) {
        add_record(&recorder->records, CUE_WAIT_FROM_NOW, (uint64_t)wait_us);
    }
}

static void record_blackout(struct recorder *recorder, const struct stream *stream)
{
    struct chip_state *unused = array_new(stream->show->rig.devices.count, sizeof *unused);
    recorder->records.failed |= !unused;
    for (size_t bus = 0; unused && bus < stream->buses.count; bus++) {
        const struct bus_setup *setup = &stream->buses.items[bus].setup;
        struct bytes packed = {0};
        bus_setup_step(setup, SETUP_BLACKOUT, unused, 0, setup->chip_count, &packed);
        recorder->records.failed |= packed.failed;
        record(recorder, bus, FRAME_OF_SETUP, traffic_in(&packed), 0);
        bytes_free(&packed);
    }
    free(unused);
    bytes_append_uint(&recorder->records, CUE_END, 1);
}

static void write_bytes(FILE *file, const struct bytes *bytes)
{
    for (size_t i = 0; i < bytes->size; i++) {
        fprintf(file, "%s%u,", i % BYTES_PER_LINE ? " " : "\n    ", bytes->data[i]);
    }
}

static void write_sketch(FILE *file, const struct rig *rig, const char *name)
{
    fprintf(file, "\n#define CUE_SHOW %s_show\nstatic const bool CUE_BUS_IS_SPI[] = {", name);
    for (size_t i = 0; i < rig->buses.count; i++) {
        fputs(rig->buses.items[i].type == BUS_SPI ? "true, " : "false, ", file);
    }
    fputs("};\nstatic const uint32_t CUE_BUS_CLOCK_HZ[] = {", file);
    for (size_t i = 0; i < rig->buses.count; i++) {
        fprintf(file, "%d, ", rig->buses.items[i].clock_hz);
    }
    fprintf(file, "};\n\n%s", firmware_sketch_ino);
}

static void write_source(FILE *file, const struct export_context *export_context,
                         const struct bytes parts[2])
{
    const struct rig *rig = &export_context->playable->show->rig;
    const char *file_name = path_name(export_context->path);
    struct short_string name = safe_name(
        format_text("%.*s", (int)(path_extension(file_name) - file_name), file_name).text);
    bool is_c_file = path_has_extension(export_context->path, ".c");
    fprintf(file, "/* Written by Cuelight. */\n%s%s\n", is_c_file ? "#define CUE_FUNCTION\n" : "",
            firmware_player_h);
    for (size_t i = 0; i < rig->buses.count; i++) {
        const struct bus *bus = &rig->buses.items[i];
        fprintf(file, "/* Bus %zu is %s: %s at %d Hz. */\n", i, safe_name(bus->name).text,
                bus_type_label((enum bus_type)bus->type), bus->clock_hz);
    }
    fprintf(file, "%sconst uint8_t %s_show[] = {", is_c_file ? "" : "static ", name.text);
    write_bytes(file, &parts[0]);
    write_bytes(file, &parts[1]);
    fputs("\n};\n", file);
    if (path_has_extension(export_context->path, ".ino")) {
        write_sketch(file, rig, name.text);
    }
}

bool write_firmware(FILE *file, const void *context, struct error *error)
{
    const struct export_context *export_context = context;
    const struct stream *stream = export_context->playable->stream;
    if (stream->buses.count > MAX_PLAYER_BUSES) {
        return FAIL(error, "%s: the player supports up to %d buses; use fewer",
                    export_context->path, MAX_PLAYER_BUSES);
    }
    for (size_t i = 0; i < stream->buses.count; i++) {
        if (stream->buses.items[i].setup.rules.type == BUS_E131) {
            return FAIL(error, "%s: the player cannot send E1.31; remove bus \"%s\" from the rig",
                        export_context->path, stream->buses.items[i].bus->name);
        }
    }
    struct recorder recorder = {.show = stream->show, .time_us = -1};
    struct bytes offset = {0};
    bool written = bus_walk(stream, &(struct bus_walker){record, &recorder}, error);
    bytes_append_uint(&recorder.records, CUE_END, 1);
    add_number(&offset, recorder.records.size);
    record_blackout(&recorder, stream);
    written = written && (!(offset.failed || recorder.records.failed) || FAIL_NO_MEMORY(error));
    if (written) {
        write_source(file, export_context, (const struct bytes[]){offset, recorder.records});
    }
    bytes_free(&offset);
    bytes_free(&recorder.records);
    return written;
}
