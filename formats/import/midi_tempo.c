#include "formats/import/midi_tempo.h"

#include <math.h>

#include "engine/beats/tempo_node.h"
#include "engine/show/show_nodes.h"

/* A time signature may be this fraction of a beat late, as SMPTE ticks or a careless edit put it.
 */
#define BEAT_TOLERANCE 0.05

enum { MAX_DENOMINATOR_POWER = 6, STEADY_TOLERANCE_US = 1000 };

struct metre {
    double start, beat; /* in quarter notes */
    int beats_per_bar;
    int first_beat; /* its number in the show */
};

struct tempo_map {
    struct import_model *model;
    const struct midi_file *file;
    struct metre *metres;
    size_t metre_count;
    ARRAY_OF(int64_t) times_us;
    size_t events_passed;
};

/* 6/8, 9/8 and 12/8 are counted in dotted quarter notes, as musicians count them. */
static bool read_signature(const struct midi_event *event, struct metre *metre)
{
    const int numerator = event->data[0];
    const int power = event->data[1];
    const int notes_per_beat = numerator > 3 && numerator % 3 == 0 && power >= 3 ? 3 : 1;
    *metre = (struct metre){event->quarters, ldexp(4.0 * notes_per_beat, -power),
                            numerator / notes_per_beat, 0};
    return numerator > 0 && metre->beats_per_bar <= MAX_BEATS_PER_BAR &&
           power <= MAX_DENOMINATOR_POWER;
}

/* A file is in 4/4 until it says otherwise. Of signatures at one time, the last counts. */
static void list_metres(struct tempo_map *map)
{
    map->metres[map->metre_count++] = (struct metre){0, 1, DEFAULT_BEATS_PER_BAR, 0};
    for (size_t i = 0; i < map->file->events.count; i++) {
        const struct midi_event *event = &map->file->events.items[i];
        const struct metre *last = &map->metres[map->metre_count - 1];
        struct metre metre;
        if (event->kind == MIDI_TEMPO) {
            import_count(map->model, OUTCOME_EXACT, "tempos", 1);
        } else if (event->kind == MIDI_TIME_SIGNATURE && read_signature(event, &metre)) {
            map->metre_count -= metre.start - last->start <= BEAT_TOLERANCE * last->beat;
            map->metres[map->metre_count++] = metre;
            import_count(map->model, OUTCOME_EXACT, "time signatures", 1);
        } else if (event->kind == MIDI_TIME_SIGNATURE) {
            import_count(map->model, OUTCOME_LEFT_OUT, "time signatures out of range", 1);
        }
    }
}

/*
 * A pickup is written as a first bar that is shorter than the second. It is counted in the second's
 * beats, back from the downbeat, so that a pickup of half a beat leaves the tempo steady.
 */
static bool fit_pickup(struct tempo_map *map)
{
    struct metre *first = map->metres;
    const struct metre *second = first + 1;
    if (map->metre_count < 2 ||
        second->start / first->beat > first->beats_per_bar + BEAT_TOLERANCE ||
        second->start / second->beat > second->beats_per_bar - BEAT_TOLERANCE) {
        return false;
    }
    const double beats = floor(second->start / second->beat + BEAT_TOLERANCE);
    first->start = second->start - beats * second->beat;
    first->beat = second->beat;
    return true;
}

/* Places must be asked for in order. Beats never coincide, however fast the tempo. */
static int64_t next_time_us(struct tempo_map *map, double quarters)
{
    const struct midi_file *file = map->file;
    while (map->events_passed < file->events.count &&
           file->events.items[map->events_passed].quarters <= quarters) {
        map->events_passed++;
    }
    const struct midi_event before =
        map->events_passed > 0 ? file->events.items[map->events_passed - 1]
                               : (struct midi_event){.quarter_us = MIDI_DEFAULT_QUARTER_US};
    const int64_t time_us =
        llround(before.time_us + (quarters - before.quarters) * before.quarter_us);
    return MAX(time_us,
               map->times_us.count > 0 ? map->times_us.items[map->times_us.count - 1] + 1 : 0);
}

/* Two beats follow the last event, so that the list's last interval has the final tempo. */
static bool list_beats(struct tempo_map *map, struct error *error)
{
    const struct midi_file *file = map->file;
    const double last =
        file->events.count > 0 ? file->events.items[file->events.count - 1].quarters : 0;
    for (size_t i = 0; i < map->metre_count; i++) {
        struct metre *metre = &map->metres[i];
        const double end = i + 1 < map->metre_count ? metre[1].start : last + 2 * metre->beat;
        const double count = ceil((end - metre->start) / metre->beat - BEAT_TOLERANCE);
        if ((double)map->times_us.count + count > MAX_MADE_BEATS) {
            return FAIL(error, "%s: it has more than %s beats; export less of it", map->model->path,
                        format_count(MAX_MADE_BEATS).text);
        }
        metre->first_beat = (int)map->times_us.count;
        for (int beat = 0; beat < (int)count; beat++) {
            const int64_t time_us = next_time_us(map, fmax(0, metre->start + beat * metre->beat));
            if (time_us > MAX_TIME_US) {
                return FAIL(error, "%s: it lasts more than 24 hours; export less of it",
                            map->model->path);
            }
            if (!ARRAY_PUSH(&map->times_us, time_us)) {
                return FAIL_NO_MEMORY(error);
            }
        }
    }
    return true;
}

/* Returns the tempo, rounded to a multiple of `step`, if that places every beat; otherwise 0. */
static double steady_bpm(const struct tempo_map *map, double step)
{
    const int64_t *times_us = map->times_us.items;
    const size_t count = map->times_us.count;
    const double bpm = 60e6 * (double)(count - 1) / (double)(times_us[count - 1] - times_us[0]);
    const struct tempo tempo = {.bpm = round(bpm / step) * step, .first_beat_us = times_us[0]};
    bool fits = tempo.bpm >= MIN_BPM && tempo.bpm <= MAX_BPM;
    for (size_t i = 0; fits && i < count; i++) {
        fits = llabs(tempo_time_us(&tempo, (double)i) - times_us[i]) <= STEADY_TOLERANCE_US;
    }
    return fits ? tempo.bpm : 0;
}

static void write_tempo(const struct tempo_map *map, bool has_pickup)
{
    struct node_builder *builder = &map->model->builder;
    struct node *tempo = build_object(builder, map->model->root, "tempo");

    /* A file has whole microseconds for a quarter note, so 140 bpm is stored as 140.00014. */
    const double rounded_bpm = steady_bpm(map, 0.01);
    const double bpm = rounded_bpm > 0 ? rounded_bpm : steady_bpm(map, 1e-6);
    if (bpm > 0) {
        build_decimal(builder, tempo, "bpm", bpm);
    }
    if (bpm > 0 && map->times_us.items[0] > 0) {
        build_seconds(builder, tempo, "first_beat", map->times_us.items[0]);
    }
    struct bar_writer writer = {builder, tempo,
                                .beats_per_bar = map->metres[has_pickup].beats_per_bar};
    for (size_t i = has_pickup; i < map->metre_count; i++) {
        if (i + 1 == map->metre_count ||
            map->metres[i].first_beat < map->metres[i + 1].first_beat) {
            bar_writer_add(&writer, map->metres[i].first_beat, map->metres[i].beats_per_bar);
        }
    }
    struct node *list = bpm > 0 ? NULL : build_list(builder, tempo, "beats");
    for (size_t i = 0; list && i < map->times_us.count; i++) {
        build_seconds(builder, list, NULL, map->times_us.items[i]);
    }
}

bool import_midi_tempo(struct import_model *model, const struct midi_file *file,
                       struct error *error)
{
    struct tempo_map map = {.model = model, .file = file};
    map.metres = calloc(file->events.count + 1, sizeof *map.metres);
    if (!map.metres) {
        return FAIL_NO_MEMORY(error);
    }
    list_metres(&map);
    const bool has_pickup = fit_pickup(&map);
    const bool is_listed = list_beats(&map, error);
    if (is_listed && map.times_us.count >= 2) {
        write_tempo(&map, has_pickup);
    }
    free(map.metres);
    free(map.times_us.items);
    return is_listed;
}
