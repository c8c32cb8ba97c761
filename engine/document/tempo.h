/*
 * Converts between times and beats, by a constant tempo or a beat list, and between beats and bars.
 * Beats count from 0 at the first beat, and bars from 0 at the first downbeat.
 */
#ifndef CUELIGHT_ENGINE_DOCUMENT_TEMPO_H
#define CUELIGHT_ENGINE_DOCUMENT_TEMPO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct beat {
    const struct node *node;
    int64_t time_us;
};

enum { MIN_BPM = 1, MAX_BPM = 1000, DEFAULT_BEATS_PER_BAR = 4, MAX_BEATS_PER_BAR = 64 };

/* The last beat on which a bar can be changed: a day at the fastest tempo. */
enum { MAX_BEAT = 24 * 60 * MAX_BPM };

/* The longest list of beats that an import or an edit makes. */
enum { MAX_MADE_BEATS = 100000 };

/* A bar starts on `beat`, even if that cuts the previous one short. */
struct bar_change {
    const struct node *node;
    int beat;
    int beats_per_bar; /* from here on */
    int bar;           /* the number of the bar that starts here */
};

struct tempo {
    double bpm; /* 0 if the show has no tempo; with a beat list, the typical tempo */
    int64_t first_beat_us;
    const struct beat *beats; /* two or more in time order, or NULL */
    size_t beat_count;
    int beats_per_bar;                    /* until the first change */
    int pickup;                           /* the beats before the first downbeat */
    const struct bar_change *bar_changes; /* in order, and none before the first downbeat */
    size_t bar_change_count;
};

struct length {
    int64_t us; /* for a length in beats, its duration at `bpm` */
    bool in_beats;
    double beats;
};

/* Beyond the ends of a beat list, both extrapolate from its first or last interval. */
int64_t tempo_time_us(const struct tempo *tempo, double beat);
double tempo_beat_at(const struct tempo *tempo, int64_t time_us);

/* A whole number of bars is a downbeat, and a fraction is that part of its bar. A pickup is < 0. */
double tempo_bar_of_beat(const struct tempo *tempo, double beat);
double tempo_beat_of_bar(const struct tempo *tempo, double bar);

/* The same conversions, between bars and times. */
double tempo_bar_at(const struct tempo *tempo, int64_t time_us);
int64_t tempo_bar_time_us(const struct tempo *tempo, double bar);

/* Returns the metre at `beat`. Its bar is shorter than that if a change cuts it short. */
int tempo_beats_per_bar(const struct tempo *tempo, double beat);

/*
 * Returns the time `count` lengths after `start_us`. Lengths in beats that add up to a whole beat
 * end exactly on it.
 */
int64_t tempo_after(const struct tempo *tempo, int64_t start_us, struct length length,
                    double count);

static inline bool length_follows_list(const struct tempo *tempo, const struct length *length)
{
    return length->in_beats && tempo->beats;
}

/* Returns the duration in microseconds of a length that starts at `start_us`. */
static inline int64_t length_from(const struct tempo *tempo, const struct length *length,
                                  int64_t start_us)
{
    return length_follows_list(tempo, length) ? tempo_after(tempo, start_us, *length, 1) - start_us
                                              : length->us;
}

#endif
