/* A tempo and sets of marks, from a MIDI file's markers, cue points, lyrics and notes. */
#include <math.h>

#include "formats/document/text_file.h"
#include "formats/import/import.h"
#include "formats/import/midi_tempo.h"
#include "formats/import/readers.h"

enum {
    DRUM_CHANNEL = 9,
    CHORD_US = 30000, /* notes that start this close together are heard as one */
    MAX_PART_NAME_SIZE = 70,
};

/* General MIDI's sixteen families of eight programs each. */
static const char *const families[] = {"piano",         "chromatic percussion",
                                       "organ",         "guitar",
                                       "bass",          "strings",
                                       "ensemble",      "brass",
                                       "reed",          "pipe",
                                       "synth lead",    "synth pad",
                                       "synth effects", "ethnic",
                                       "percussive",    "sound effects"};

/* General MIDI's keys for each kind of drum. The last row takes all other keys. */
static const struct {
    const char *name;
    uint8_t keys[8];
} drums[] = {
    {"kick", {35, 36}},          {"snare", {37, 38, 39, 40}},
    {"hi-hat", {42, 44, 46}},    {"tom", {41, 43, 45, 47, 48, 50}},
    {"crash", {49, 52, 55, 57}}, {"ride", {51, 53, 59}},
    {"percussion", {0}},
};

/* The notes that become one set of marks: those of a track on one channel, or of one drum. */
struct part {
    const char *name; /* NULL until its first note */
    bool is_drum;
    size_t marks;
    const struct midi_event *chord; /* the first note of the chord that has no mark yet, or NULL */
    unsigned top_key;
};

struct midi_track {
    const struct midi_event *name;
    struct part parts[MIDI_CHANNELS];
};

struct midi_import {
    struct import_model *model;
    const struct midi_file *file;
    struct midi_track *tracks;
    struct part drums[COUNT_OF(drums)];
    const char *families[MIDI_CHANNELS]; /* of each channel's latest program, or NULL */
    struct names part_names;
};

/* Returns an event's text, without the spaces around it or the characters in `prefixes`. */
static struct short_string text_of(const struct midi_event *event, const char *prefixes)
{
    const char *text = (const char *)event->data;
    size_t size = strnlen(text, event->size);
    while (size > 0 && ((unsigned char)text[0] <= ' ' || strchr(prefixes, text[0]))) {
        text++;
        size--;
    }
    while (size > 0 && (unsigned char)text[size - 1] <= ' ') {
        size--;
    }
    return decode_utf8_or_latin1(text, size);
}

/* The name is short enough that a mark's name still has room for its pitch and number. */
static const char *name_part(struct midi_import *import, const struct midi_event *note)
{
    const struct midi_event *title = import->tracks[note->track].name;
    const char *family = import->families[note->channel];

    /* The name of a file's only track is the song's. */
    struct short_string name =
        title && import->file->track_count > 1 ? text_of(title, "") : (struct short_string){0};
    name.text[utf8_valid_length(name.text, strnlen(name.text, MAX_PART_NAME_SIZE))] = '\0';
    if (!name.text[0]) {
        name = family ? format_text("%s", family) : format_text("channel %u", note->channel + 1);
    }
    return import_unique_name(import->model, &import->part_names, name.text);
}

static struct part *part_of(struct midi_import *import, const struct midi_event *note)
{
    if (note->channel != DRUM_CHANNEL) {
        struct part *part = &import->tracks[note->track].parts[note->channel];
        part->name = part->name ? part->name : name_part(import, note);
        return part;
    }
    size_t drum = 0;
    while (drum + 1 < COUNT_OF(drums) &&
           !(note->data[0] && memchr(drums[drum].keys, note->data[0], sizeof drums[drum].keys))) {
        drum++;
    }
    return &import->drums[drum];
}

/* A mark's name starts with its part's and then its pitch, so that a pulse can select by either. */
static void mark_chord(struct import_model *model, struct part *part)
{
    static const char *const pitches[] = {"C",  "C#", "D",  "D#", "E",  "F",
                                          "F#", "G",  "G#", "A",  "A#", "B"};
    if (!part->chord || !part->name) {
        return;
    }
    struct short_string name = format_text("%s:", part->name);
    if (!part->is_drum) {
        format_append(&name, " %s%d", pitches[part->top_key % 12], (int)part->top_key / 12 - 1);
    }
    format_append(&name, " %zu", ++part->marks);
    import_add_mark(model, name.text, format_text(NOTES_SET_PREFIX "%s", part->name).text,
                    llround(part->chord->time_us));
}

static void add_note(struct midi_import *import, const struct midi_event *note)
{
    struct part *part = part_of(import, note);
    const unsigned key = note->data[0];
    if (part->chord && note->time_us - part->chord->time_us < CHORD_US) {
        part->top_key = MAX(part->top_key, key);
        import_count(import->model, OUTCOME_APPROXIMATED, "notes that share a chord's mark", 1);
        return;
    }
    mark_chord(import->model, part);
    part->chord = note;
    part->top_key = key;
}

static void add_named_mark(struct import_model *model, const struct midi_event *event,
                           const char *fallback, const char *set)
{
    const struct short_string text = text_of(event, "");
    import_add_mark(model, text.text[0] ? text.text : fallback, set, llround(event->time_us));
}

/* A slash or a backslash starts a new line of a karaoke display. */
static void add_lyric(struct import_model *model, const struct midi_event *event)
{
    const struct short_string text = text_of(event, "/\\");
    if (text.text[0]) {
        import_add_mark(model, format_text("lyric: %s", text.text).text, "lyrics",
                        llround(event->time_us));
    }
}

/* A karaoke file has its words in text events, after headers that start with @. */
static bool has_lyrics_as_text(const struct midi_file *file)
{
    bool has_header = false;
    for (size_t i = 0; i < file->events.count; i++) {
        const struct midi_event *event = &file->events.items[i];
        if (event->kind == MIDI_LYRIC && text_of(event, "/\\").text[0]) {
            return false;
        }
        has_header |= event->kind == MIDI_TEXT && event->size > 1 && event->data[0] == '@';
    }
    return has_header;
}

static void add_event(struct midi_import *import, const struct midi_event *event, bool is_karaoke)
{
    struct import_model *model = import->model;
    if (event->kind == MIDI_NOTE_ON) {
        add_note(import, event);
    } else if (event->kind == MIDI_PROGRAM) {
        import->families[event->channel] = families[event->data[0] / 8 % COUNT_OF(families)];
    } else if (event->kind == MIDI_TRACK_NAME && !import->tracks[event->track].name) {
        import->tracks[event->track].name = event;
    } else if (event->kind == MIDI_MARKER) {
        add_named_mark(model, event, "marker", "markers");
    } else if (event->kind == MIDI_CUE_POINT) {
        add_named_mark(model, event, "cue point", "cue points");
    } else if (event->kind == MIDI_LYRIC || (event->kind == MIDI_TEXT && is_karaoke &&
                                             event->size > 0 && event->data[0] != '@')) {
        add_lyric(model, event);
    }
}

static void add_marks(struct import_model *model, const struct midi_file *file)
{
    struct midi_import import = {.model = model, .file = file};
    const bool is_karaoke = has_lyrics_as_text(file);
    import.tracks = calloc(file->track_count, sizeof *import.tracks);
    model->builder.failed |= !import.tracks;
    for (size_t i = 0; i < COUNT_OF(drums); i++) {
        import.drums[i] = (struct part){
            .name = import_unique_name(model, &import.part_names, drums[i].name), .is_drum = true};
    }
    for (size_t i = 0; import.tracks && !model->builder.failed && i < file->events.count; i++) {
        add_event(&import, &file->events.items[i], is_karaoke);
    }
    for (size_t i = 0; import.tracks && i < (size_t)file->track_count * MIDI_CHANNELS; i++) {
        mark_chord(model, &import.tracks[i / MIDI_CHANNELS].parts[i % MIDI_CHANNELS]);
    }
    for (size_t i = 0; i < COUNT_OF(drums); i++) {
        mark_chord(model, &import.drums[i]);
    }
    names_free(&import.part_names);
    free(import.tracks);
}

bool read_midi(struct import_model *model, struct error *error)
{
    struct midi_file file = {0};
    const bool is_read = midi_file_read(model->path, &file, error) &&
                         (!file.has_tempo || import_midi_tempo(model, &file, error));
    if (is_read) {
        add_marks(model, &file);
    }
    midi_file_free(&file);
    return is_read;
}
