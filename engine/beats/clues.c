#include "engine/beats/clues.h"

#include <math.h>
#include <string.h>

#define LOWEST_HZ 40.0
#define HIGHEST_HZ 11000.0
#define SILENCE 2e-4F /* -74 dB */
#define KNEE 0.02F    /* of the loudest band: the logarithm flattens out below it */

enum { KICK_HZ = 130, BASS_HZ = 200, CHORD_HZ = 1500, TREBLE_HZ = 2500 };
enum { MAX_BANDS = 100, NOTES = 12 };
enum { HISTORY = 128, RISE_ROWS = 2, HELD_ROWS = 12, CHORD_ROWS = 50 };

/* A band is a semitone, or else one bin. */
struct band {
    size_t first_bin, end_bin;
    double hertz;
    unsigned note;
};

struct ear {
    struct band bands[MAX_BANDS];
    size_t band_count;
    size_t row;
    float levels[HISTORY][MAX_BANDS];
    float notes[HISTORY][NOTES]; /* the levels, folded into one octave */
    float loudest;               /* of late, so that the recording's level plays no part */
};

static void choose_bands(struct ear *ear, const struct spectrogram *spectrogram)
{
    size_t first_bin = (size_t)lround(LOWEST_HZ / spectrogram->bin_hz);
    for (int semitone = 1; ear->band_count < MAX_BANDS; semitone++) {
        double edge_hz = LOWEST_HZ * exp2((double)semitone / NOTES);
        size_t end_bin = (size_t)lround(edge_hz / spectrogram->bin_hz);
        double hertz = (double)(first_bin + end_bin - 1) / 2 * spectrogram->bin_hz;
        if (edge_hz > HIGHEST_HZ || end_bin >= spectrogram->bin_count) {
            return;
        }
        if (end_bin > first_bin) {
            ear->bands[ear->band_count++] = (struct band){
                first_bin, end_bin, hertz, (unsigned)lround(NOTES * log2(hertz / 13.75)) % NOTES};
            first_bin = end_bin;
        }
    }
}

static size_t ago(const struct ear *ear, size_t rows)
{
    return (ear->row + HISTORY - rows) % HISTORY;
}

/* Returns the loudest band's level. */
static float take_levels(struct ear *ear, const float *magnitudes)
{
    float *levels = ear->levels[ago(ear, 0)];
    float *notes = ear->notes[ago(ear, 0)];
    float loudest = 0;
    memset(notes, 0, sizeof ear->notes[0]);
    for (size_t i = 0; i < ear->band_count; i++) {
        const struct band *band = &ear->bands[i];
        float power = 0;
        for (size_t bin = band->first_bin; bin < band->end_bin; bin++) {
            power += magnitudes[bin] * magnitudes[bin];
        }
        levels[i] = sqrtf(power);
        notes[band->note] += band->hertz > 60 && band->hertz < CHORD_HZ ? levels[i] : 0;
        loudest = MAX(loudest, levels[i]);
    }
    ear->loudest = fmaxf(fmaxf(loudest, 10 * SILENCE), ear->loudest * 0.999F);
    return loudest;
}

/* Above the bass, against the loudest neighbour a moment before, so that vibrato does not count. */
static void add_rises(const struct ear *ear, float *clues)
{
    const float *now = ear->levels[ago(ear, 0)];
    const float *before = ear->levels[ago(ear, RISE_ROWS)];
    float knee = ear->loudest * KNEE;
    for (size_t i = 0; i < ear->band_count; i++) {
        double hertz = ear->bands[i].hertz;
        float was = before[i];
        if (hertz >= BASS_HZ && i > 0) {
            was = fmaxf(was, fmaxf(before[i - 1], before[MIN(i + 1, MAX_BANDS - 1)]));
        }
        if (now[i] > was) {
            clues[hertz < BASS_HZ     ? CLUE_BASS
                  : hertz < TREBLE_HZ ? CLUE_MIDDLE
                                      : CLUE_TREBLE] += logf((now[i] + knee) / (was + knee));
            clues[CLUE_ACCENT] += (now[i] - was) / ear->loudest;
            clues[CLUE_BASS_ACCENT] += hertz < KICK_HZ ? (now[i] - was) / ear->loudest : 0;
        }
    }
}

/* Notes that have sounded for the last HELD_ROWS, and did not just before. */
static float held_notes(const struct ear *ear)
{
    float sum = 0;
    for (size_t i = 0; i < ear->band_count && ear->bands[i].hertz < TREBLE_HZ; i++) {
        float held = INFINITY;
        for (size_t rows = 0; rows < HELD_ROWS - RISE_ROWS; rows += 3) {
            held = MIN(held, ear->levels[ago(ear, rows)][i]);
        }
        sum += fmaxf(0, sqrtf(held) - sqrtf(ear->levels[ago(ear, HELD_ROWS + RISE_ROWS)][i]));
    }
    return sum / sqrtf(ear->loudest);
}

/* How unlike the notes of the last CHORD_ROWS are to those of as many before: 1 less a cosine. */
static float new_chord(const struct ear *ear)
{
    float late[NOTES] = {0};
    float early[NOTES] = {0};
    for (size_t rows = 0; rows < CHORD_ROWS; rows++) {
        for (size_t note = 0; note < NOTES; note++) {
            late[note] += ear->notes[ago(ear, rows)][note];
            early[note] += ear->notes[ago(ear, CHORD_ROWS + 1 + rows)][note];
        }
    }
    float both = 0;
    float late_size = 0;
    float early_size = 0;
    for (size_t note = 0; note < NOTES; note++) {
        both += late[note] * early[note];
        late_size += late[note] * late[note];
        early_size += early[note] * early[note];
    }
    return MIN(late_size, early_size) > 1e-6F ? 1 - both / sqrtf(late_size * early_size) : 0;
}

bool clues_gather(const char *path, struct clues *clues, struct error *error)
{
    struct ear ear = {0};
    struct spectrogram spectrogram;
    bool going = spectrogram_open(&spectrogram, path, error);
    if (going) {
        choose_bands(&ear, &spectrogram);
    }
    for (; going && spectrogram_next(&spectrogram); ear.row++) {
        struct clue_row row = {.is_silent = take_levels(&ear, spectrogram.magnitudes) < SILENCE};
        add_rises(&ear, row.clues);
        going = ARRAY_PUSH(&clues->rows, row) || FAIL_NO_MEMORY(error);
        if (going && ear.row >= HELD_ROWS) {
            clues->rows.items[ear.row - HELD_ROWS].clues[CLUE_HELD_NOTES] = held_notes(&ear);
        }
        if (going && ear.row >= CHORD_ROWS) {
            clues->rows.items[ear.row - CHORD_ROWS].clues[CLUE_NEW_CHORD] = new_chord(&ear);
        }
    }
    going = going && decoder_is_ok(spectrogram.decoder, error);
    spectrogram_close(&spectrogram);
    return going;
}
