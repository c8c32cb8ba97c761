/* Reads the events that a show can use from a Standard MIDI File, plain or in a RIFF wrapper. */
#ifndef CUELIGHT_FORMATS_IMPORT_MIDI_FILE_H
#define CUELIGHT_FORMATS_IMPORT_MIDI_FILE_H

#include "base/array.h"
#include "base/bytes.h"
#include "base/error.h"

enum { MAX_MIDI_MB = 8, MAX_MIDI_TRACKS = 1000, MAX_MIDI_EVENTS = 200000, MIDI_CHANNELS = 16 };

/* Meta events have the number of their type, and channel messages that of their status. */
enum midi_kind {
    MIDI_TEXT = 0x01,
    MIDI_TRACK_NAME = 0x03,
    MIDI_LYRIC = 0x05,
    MIDI_MARKER = 0x06,
    MIDI_CUE_POINT = 0x07,
    MIDI_TEMPO = 0x51,
    MIDI_TIME_SIGNATURE = 0x58,
    MIDI_NOTE_ON = 0x90,
    MIDI_PROGRAM = 0xc0,
};

struct midi_event {
    enum midi_kind kind;
    unsigned track, channel; /* from 0 */
    const uint8_t *data;     /* within the file's bytes; at least 2 of them for a time signature */
    size_t size;
    uint64_t tick;
    double time_us;
    double quarters;   /* the same place, in quarter notes */
    double quarter_us; /* the tempo from this event on */
};

/* Zero it before use. */
struct midi_file {
    struct bytes bytes;
    unsigned track_count;
    bool has_tempo;                     /* false if it counts SMPTE frames, and gives no tempo */
    ARRAY_OF(struct midi_event) events; /* of all tracks, in order of time */
};

/* The specification's tempo for a file that gives none: 120 bpm. */
#define MIDI_DEFAULT_QUARTER_US 500000.0

/* Call `midi_file_free` even after a failure. */
bool midi_file_read(const char *path, struct midi_file *file, struct error *error);
void midi_file_free(struct midi_file *file);

#endif
