#include "engine/document/tempo.h"

#include <math.h>
#include <stdlib.h>

/*
 * Steps per beat. Divisible by the common subdivisions: halves to 64ths, thirds, fifths and
 * thousandths.
 */
#define BEAT_GRID 24000.0

int64_t tempo_time_us(const struct tempo *tempo, double beat)
{
    if (!tempo->beats) {
        return tempo->first_beat_us + llrint(beat * 60 / tempo->bpm * 1e6);
    }
    double index = fmax(0, fmin(floor(beat), (double)tempo->beat_count - 2));
    const struct beat *before = &tempo->beats[(size_t)index];
    return before->time_us + llrint((beat - index) * (double)(before[1].time_us - before->time_us));
}

static double unrounded_beat_at(const struct tempo *tempo, int64_t time_us)
{
    if (!tempo->beats) {
        return (double)(time_us - tempo->first_beat_us) * tempo->bpm / 60e6;
    }
    size_t low = 0;
    for (size_t high = tempo->beat_count - 2; low < high;) {
        size_t middle = (low + high + 1) / 2;
        if (tempo->beats[middle].time_us <= time_us) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    const struct beat *before = &tempo->beats[low];
    return (double)low +
           (double)(time_us - before->time_us) / (double)(before[1].time_us - before->time_us);
}

/* A time computed from a beat was rounded to a microsecond. Snapping to the grid undoes that. */
double tempo_beat_at(const struct tempo *tempo, int64_t time_us)
{
    double beat = unrounded_beat_at(tempo, time_us);
    double snapped = round(beat * BEAT_GRID) / BEAT_GRID;
    return llabs(tempo_time_us(tempo, snapped) - time_us) <= 1 ? snapped : beat;
}

int64_t tempo_after(const struct tempo *tempo, int64_t start_us, struct length length, double count)
{
    if (!length.in_beats || length.beats * count == 0) {
        return start_us + llrint((double)length.us * count);
    }
    return tempo_time_us(tempo, tempo_beat_at(tempo, start_us) + length.beats * count);
}
