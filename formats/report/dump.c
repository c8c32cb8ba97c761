#include "formats/report/dump.h"

#include <inttypes.h>

#include "engine/stream/replay.h"
#include "formats/report/explain.h"

struct dumper {
    FILE *file;
    const struct stream *stream;
    const struct dump_options *options;
    struct replay *replays; /* one per bus; the models are updated only when needed */
    struct bytes line, comments;
};

struct setup_line {
    int64_t time_us;
    size_t bus;
    struct traffic transaction;
    const char *purpose;
};

struct setup_lines {
    ARRAY_OF(struct setup_line) list;
};

static void append_hex(struct bytes *line, const uint8_t *data, size_t size)
{
    uint8_t *digits = bytes_extend(line, 2 * size);
    for (size_t i = 0; digits && i < size; i++) {
        digits[2 * i] = (uint8_t) "0123456789abcdef"[data[i] >> 4];
        digits[2 * i + 1] = (uint8_t) "0123456789abcdef"[data[i] & 0x0f];
    }
}

/* Sends the message to the chip models, and returns whether it passes the device filter. */
static bool deliver_to_models(struct dumper *dumper, size_t bus, const struct message *message,
                              const char *purpose)
{
    const struct dump_options *options = dumper->options;
    struct model_bus *models = &dumper->replays[bus].models;
    size_t comments_before = dumper->comments.size;
    explain_message(models, dumper->stream->buses.items[bus].bus, message, purpose,
                    &dumper->comments);
    bool shown = !options->device || models->type == BUS_SPI ||
                 models->models[options->device->index_on_bus]->addressed;
    if (!shown || !options->explain) {
        dumper->comments.size = comments_before;
    }
    return shown;
}

static void write_line(struct dumper *dumper, int64_t time_us, size_t bus,
                       struct traffic transaction, const char *purpose)
{
    const struct bus *rig_bus = dumper->stream->buses.items[bus].bus;
    const struct device *only = dumper->options->device;
    bool uses_models = dumper->options->explain || only;
    dumper->line.size = dumper->comments.size = 0;
    struct message message;
    while ((!only || only->bus == rig_bus) && traffic_next(&transaction, &message)) {
        if (uses_models && !deliver_to_models(dumper, bus, &message, purpose)) {
            continue;
        }
        bytes_append_text(&dumper->line, " ");
        if (rig_bus->type != BUS_SPI) {
            append_hex(&dumper->line, &message.address, 1);
            bytes_append_text(&dumper->line, ":");
        }
        append_hex(&dumper->line, message.data, message.size);
    }
    if (uses_models && (!only || only->bus == rig_bus)) {
        model_bus_stop(&dumper->replays[bus].models);
    }
    if (dumper->line.size > 0) {
        bytes_append_text(&dumper->line, "\n");
        bytes_append(&dumper->line, dumper->comments.data, dumper->comments.size);
        fprintf(dumper->file, "%s%" PRId64 ".%06" PRId64 " %s", time_us < 0 ? "-" : "",
                imaxabs(time_us) / US_PER_SECOND, imaxabs(time_us) % US_PER_SECOND, rig_bus->name);
        fwrite(dumper->line.data, 1, dumper->line.size, dumper->file);
    }
}

/* Each transaction starts as late as it can, so that the last one ends at time 0. */
static bool schedule_setup(struct setup_lines *lines, size_t bus, const struct restore *restore,
                           const struct bus_rules *rules)
{
    size_t first = lines->list.count;
    int64_t elapsed_us = 0;
    for (size_t i = 0; i < RESTORE_STAGE_COUNT; i++) {
        struct traffic traffic = traffic_in(&restore->stages[i].packed);
        struct setup_line line = {.bus = bus, .purpose = restore->stages[i].purpose};
        while (traffic_next_transaction(&traffic, &line.transaction)) {
            line.time_us = elapsed_us;
            elapsed_us += traffic_duration_us(line.transaction, rules);
            if (!ARRAY_PUSH(&lines->list, line)) {
                return false;
            }
        }
        elapsed_us += restore->stages[i].wait_us;
    }
    for (size_t i = first; i < lines->list.count; i++) {
        lines->list.items[i].time_us -= elapsed_us;
    }
    return true;
}

static int compare_lines(const void *left, const void *right)
{
    const struct setup_line *a = left;
    const struct setup_line *b = right;
    return a->time_us != b->time_us ? COMPARE(a->time_us, b->time_us) : COMPARE(a->bus, b->bus);
}

static bool write_setup(struct dumper *dumper, struct error *error)
{
    struct setup_lines lines = {0};
    bool ready = true;
    for (size_t i = 0; ready && i < dumper->stream->buses.count; i++) {
        const struct bus_stream *bus = &dumper->stream->buses.items[i];
        struct replay *replay = &dumper->replays[i];
        ready = replay_init(replay, bus, error) &&
                replay_seek(replay, dumper->options->from_frame - 1, error);
        const struct restore *restore = ready ? replay_restore(replay, error) : NULL;
        ready = restore &&
                (schedule_setup(&lines, i, restore, &bus->setup.rules) || FAIL_NO_MEMORY(error));
    }
    array_sort(lines.list.items, lines.list.count, sizeof(struct setup_line), compare_lines);
    for (size_t i = 0; ready && i < lines.list.count; i++) {
        const struct setup_line *line = &lines.list.items[i];
        write_line(dumper, line->time_us, line->bus, line->transaction, line->purpose);
    }
    free(lines.list.items);
    return ready;
}

static bool write_frames(struct dumper *dumper, struct error *error)
{
    const struct show *show = dumper->stream->show;
    for (int64_t frame = dumper->options->from_frame;
         frame <= show->frame_count && !ferror(dumper->file); frame++) {
        for (size_t bus = 0; bus < dumper->stream->buses.count; bus++) {
            struct traffic traffic;
            if (!block_reader_frame(&dumper->replays[bus].reader, frame, &traffic, error)) {
                return false;
            }
            for (struct traffic transaction; traffic_next_transaction(&traffic, &transaction);) {
                write_line(dumper, frame_time_us(show->rate, frame), bus, transaction,
                           frame == show->frame_count ? "blackout" : NULL);
            }
        }
    }
    return (!dumper->line.failed && !dumper->comments.failed) || FAIL_NO_MEMORY(error);
}

bool dump_write(FILE *file, const struct stream *stream, const struct dump_options *options,
                struct error *error)
{
    struct dumper dumper = {.file = file,
                            .stream = stream,
                            .options = options,
                            .replays = array_new(stream->buses.count, sizeof(struct replay))};
    bool written = dumper.replays ? write_setup(&dumper, error) && write_frames(&dumper, error)
                                  : FAIL_NO_MEMORY(error);
    for (size_t i = 0; dumper.replays && i < stream->buses.count; i++) {
        replay_free(&dumper.replays[i]);
    }
    free(dumper.replays);
    bytes_free(&dumper.line);
    bytes_free(&dumper.comments);
    return written;
}
