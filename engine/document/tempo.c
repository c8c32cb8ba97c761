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

/* Bars of one length, from one change up to the next. */
struct bar_run {
    double beat, bar; /* of its start */
    double beats_per_bar;
    double end_beat; /* infinite for the last run */
};

/* Returns the run that contains `place`, which is a number of bars or of beats. */
static struct bar_run find_run(const struct tempo *tempo, double place, bool in_bars)
{
    const struct bar_change *changes = tempo->bar_changes;
    size_t passed = 0;
    for (size_t high = tempo->bar_change_count; passed < high;) {
        size_t middle = (passed + high) / 2;
        if ((in_bars ? changes[middle].bar : changes[middle].beat) <= place) {
            passed = middle + 1;
        } else {
            high = middle;
        }
    }
    double end_beat = passed < tempo->bar_change_count ? changes[passed].beat : HUGE_VAL;
    if (passed == 0) {
        return (struct bar_run){tempo->pickup, 0, fmax(1, tempo->beats_per_bar), end_beat};
    }
    const struct bar_change *change = &changes[passed - 1];
    return (struct bar_run){change->beat, change->bar, change->beats_per_bar, end_beat};
}

double tempo_bar_of_beat(const struct tempo *tempo, double beat)
{
    const struct bar_run run = find_run(tempo, beat, false);
    double bars = floor((beat - run.beat) / run.beats_per_bar);
    double downbeat = run.beat + bars * run.beats_per_bar;
    return run.bar + bars + (beat - downbeat) / fmin(run.beats_per_bar, run.end_beat - downbeat);
}

double tempo_beat_of_bar(const struct tempo *tempo, double bar)
{
    const struct bar_run run = find_run(tempo, bar, true);
    double downbeat = run.beat + (floor(bar) - run.bar) * run.beats_per_bar;
    return downbeat + (bar - floor(bar)) * fmin(run.beats_per_bar, run.end_beat - downbeat);
}

double tempo_bar_at(const struct tempo *tempo, int64_t time_us)
{
    return tempo_bar_of_beat(tempo, tempo_beat_at(tempo, time_us));
}

int64_t tempo_bar_time_us(const struct tempo *tempo, double bar)
{
    return tempo_time_us(tempo, tempo_beat_of_bar(tempo, bar));
}

int tempo_beats_per_bar(const struct tempo *tempo, double beat)
{
    return (int)find_run(tempo, beat, false).beats_per_bar;
}

int64_t tempo_after(const struct tempo *tempo, int64_t start_us, struct length length, double count)
{
    if (!length.in_beats || length.beats * count == 0) {
        return start_us + llrint((double)length.us * count);
    }
    return tempo_time_us(tempo, tempo_beat_at(tempo, start_us) + length.beats * count);
}
