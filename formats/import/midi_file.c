/* The layout is that of the MIDI Manufacturers Association's "Standard MIDI Files 1.0". */
#include "formats/import/midi_file.h"

#include "base/file.h"
#include "base/text.h"
#include "engine/document/timing.h"

enum {
    STATUS_BIT = 0x80,
    CHANNEL_PRESSURE = 0xd0,
    SYSEX = 0xf0,
    SYSEX_ESCAPE = 0xf7,
    META = 0xff,
    END_OF_TRACK = 0x2f,
    SMPTE_BIT = 0x8000,
    MAX_QUANTITY_BYTES = 4,
};

struct parser {
    const char *path;
    struct midi_file *file;
    struct error *error;
    double ticks_per_quarter, tick_us; /* the header gives one, and the other is 0 */
};

static uint32_t big_endian_at(const uint8_t *data, size_t size)
{
    uint32_t value = 0;
    for (size_t i = 0; data && i < size; i++) {
        value = value << 8 | data[i];
    }
    return value;
}

static uint32_t read_big_endian(struct byte_reader *reader, size_t size)
{
    return big_endian_at(reader_take(reader, size), size);
}

/* A variable-length quantity has seven bits in each byte, and the top bit set in all but the last.
 */
static uint32_t read_quantity(struct byte_reader *reader)
{
    uint32_t value = 0;
    for (int i = 0; i < MAX_QUANTITY_BYTES; i++) {
        const uint32_t byte = read_big_endian(reader, 1);
        value = value << 7 | (byte & 0x7f);
        if (byte < 0x80) {
            return value;
        }
    }
    reader->failed = true;
    return 0;
}

/* Skips to the next chunk with this name, and returns its contents. RIFF pads to an even size. */
static struct byte_reader find_chunk(struct byte_reader *reader, const char *name, bool is_riff)
{
    while (!reader->failed) {
        const uint8_t *found = reader_take(reader, 4);
        const size_t size = is_riff ? (size_t)reader_uint(reader, 4) : read_big_endian(reader, 4);
        const uint8_t *data = reader_take(reader, size);
        if (!reader->failed && memcmp(found, name, 4) == 0) {
            return (struct byte_reader){data, size, false};
        }
        reader_take(reader, is_riff ? size % 2 : 0);
    }
    return (struct byte_reader){.failed = true};
}

static bool is_wanted(const struct midi_event *event, unsigned status)
{
    if (status != META) { /* a note-on with no velocity is a note-off */
        return event->kind == MIDI_PROGRAM || (event->kind == MIDI_NOTE_ON && event->data[1] > 0);
    }
    switch (event->kind) {
    case MIDI_TEMPO:
        return event->size >= 3 && big_endian_at(event->data, 3) > 0;
    case MIDI_TIME_SIGNATURE:
        return event->size >= 2;
    default:
        return event->kind == MIDI_TEXT || event->kind == MIDI_TRACK_NAME ||
               (event->kind >= MIDI_LYRIC && event->kind <= MIDI_CUE_POINT);
    }
}

/*
 * Reads an event, and returns its status. The specification has a meta event cancel the running
 * status, but some programs write files that rely on it, so it is kept.
 */
static unsigned read_event(struct byte_reader *track, unsigned *running, struct midi_event *event)
{
    event->tick += read_quantity(track);
    const bool has_status = track->left > 0 && track->next[0] & STATUS_BIT;
    const unsigned status = has_status ? read_big_endian(track, 1) : *running;
    if (status >= STATUS_BIT && status < SYSEX) {
        *running = status;
        event->kind = status & 0xf0;
        event->channel = status & 0x0f;
        event->size = event->kind == MIDI_PROGRAM || (status & 0xf0) == CHANNEL_PRESSURE ? 1 : 2;
    } else if (status == META || status == SYSEX || status == SYSEX_ESCAPE) {
        event->kind = status == META ? read_big_endian(track, 1) : status;
        event->size = read_quantity(track);
    } else {
        track->failed = true;
    }
    event->data = reader_take(track, event->size);
    return status;
}

static bool read_track(struct parser *parser, struct byte_reader track, unsigned number)
{
    struct midi_file *file = parser->file;
    struct midi_event event = {.track = number};
    for (unsigned running = 0; track.left > 0;) {
        const size_t offset = (size_t)(track.next - file->bytes.data);
        const unsigned status = read_event(&track, &running, &event);
        if (track.failed) {
            return FAIL(parser->error, "%s: track %u is damaged at byte %zu; export the file again",
                        parser->path, number + 1, offset);
        }
        if (status == META && (unsigned)event.kind == END_OF_TRACK) {
            break;
        }
        if (!is_wanted(&event, status)) {
            continue;
        }
        if (file->events.count == MAX_MIDI_EVENTS) {
            return FAIL(parser->error,
                        "%s: it has more than %s notes and other events; export fewer tracks",
                        parser->path, format_count(MAX_MIDI_EVENTS).text);
        }
        if (!ARRAY_PUSH(&file->events, event)) {
            return FAIL_NO_MEMORY(parser->error);
        }
    }
    return true;
}

/* SMPTE time has the negated frame rate in the high byte, where 29 means 29.97. */
static bool set_division(struct parser *parser, unsigned division)
{
    if (!(division & SMPTE_BIT)) {
        parser->ticks_per_quarter = division;
        return division > 0;
    }
    const unsigned fps = 256 - (division >> 8);
    const unsigned ticks_per_frame = division & 0xff;
    if (ticks_per_frame == 0 || (fps != 24 && fps != 25 && fps != 29 && fps != 30)) {
        return false;
    }
    parser->tick_us = 1e6 / (fps == 29 ? 30000.0 / 1001 : fps) / ticks_per_frame;
    return true;
}

static bool read_header(struct parser *parser, struct byte_reader *reader)
{
    const char *path = parser->path;
    if (reader->left < 4 || memcmp(reader->next, "MThd", 4) != 0) {
        return FAIL(parser->error, "%s: this is not a MIDI file; export a Standard MIDI File",
                    path);
    }
    struct byte_reader header = find_chunk(reader, "MThd", false);
    const unsigned format = read_big_endian(&header, 2);
    const unsigned tracks = read_big_endian(&header, 2);
    if (!set_division(parser, read_big_endian(&header, 2)) || format > 2 || tracks == 0) {
        return FAIL(parser->error, "%s: its header is damaged; export the file again", path);
    }
    if (format == 2 && tracks > 1) {
        return FAIL(parser->error,
                    "%s: this is a format 2 file, which holds %u separate sequences; export one as "
                    "format 0 or 1",
                    path, tracks);
    }
    parser->file->track_count = tracks;
    return tracks <= MAX_MIDI_TRACKS ||
           FAIL(parser->error, "%s: it has more than %s tracks; export fewer", path,
                format_count(MAX_MIDI_TRACKS).text);
}

/* Events on one tick keep the order that they have in the file. */
static int compare_events(const void *left, const void *right)
{
    const struct midi_event *a = left;
    const struct midi_event *b = right;
    return a->tick != b->tick ? COMPARE(a->tick, b->tick) : COMPARE(a->data, b->data);
}

/* Each time is measured from the latest change of tempo, so that no rounding accumulates. */
static bool time_events(const struct parser *parser)
{
    struct midi_file *file = parser->file;
    struct midi_event change = {.quarter_us = MIDI_DEFAULT_QUARTER_US};
    array_sort(file->events.items, file->events.count, sizeof change, compare_events);
    file->has_tempo = parser->ticks_per_quarter > 0;
    for (size_t i = 0; i < file->events.count; i++) {
        struct midi_event *event = &file->events.items[i];
        const double ticks = (double)(event->tick - change.tick);
        const double quarters = parser->tick_us > 0 ? ticks * parser->tick_us / change.quarter_us
                                                    : ticks / parser->ticks_per_quarter;
        event->quarters = change.quarters + quarters;
        event->time_us = change.time_us + quarters * change.quarter_us;
        event->quarter_us = change.quarter_us;
        if (event->time_us > (double)MAX_TIME_US) {
            return FAIL(parser->error, "%s: track %u lasts more than 24 hours; export less of it",
                        parser->path, event->track + 1);
        }
        if (event->kind == MIDI_TEMPO) {
            event->quarter_us = big_endian_at(event->data, 3);
            change = *event;
            file->has_tempo = true;
        }
    }
    return true;
}

bool midi_file_read(const char *path, struct midi_file *file, struct error *error)
{
    if (!file_read(path, (size_t)MAX_MIDI_MB << 20, &file->bytes, error)) {
        return false;
    }
    struct parser parser = {.path = path, .file = file, .error = error};
    struct byte_reader reader = {file->bytes.data, file->bytes.size, false};
    if (reader.left >= 12 && memcmp(reader.next, "RIFF", 4) == 0 &&
        memcmp(reader.next + 8, "RMID", 4) == 0) {
        reader_take(&reader, 12);
        reader = find_chunk(&reader, "data", true);
        if (reader.failed) {
            return FAIL(error, "%s: its RIFF data is missing or cut short; copy the file again",
                        path);
        }
    }
    if (!read_header(&parser, &reader)) {
        return false;
    }
    for (unsigned i = 0; i < file->track_count; i++) {
        const struct byte_reader track = find_chunk(&reader, "MTrk", false);
        if (track.failed) {
            return FAIL(error, "%s: track %u of %u is missing or cut short; copy the file again",
                        path, i + 1, file->track_count);
        }
        if (!read_track(&parser, track, i)) {
            return false;
        }
    }
    return time_events(&parser);
}

void midi_file_free(struct midi_file *file)
{
    bytes_free(&file->bytes);
    free(file->events.items);
}
