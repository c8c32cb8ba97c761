/* Converts between beats and times, by a constant tempo or a beat list. Beats count from 0. */
#ifndef CUELIGHT_ENGINE_DOCUMENT_TEMPO_H
#define CUELIGHT_ENGINE_DOCUMENT_TEMPO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct beat {
    const struct node *node;
    int64_t time_us;
};

struct tempo {
    double bpm; /* 0 if the show has no tempo; with a beat list, the typical tempo */
    int64_t first_beat_us;
    const struct beat *beats; /* two or more in time order, or NULL */
    size_t beat_count;
};

struct length {
    int64_t us; /* for a length in beats, its duration at `bpm` */
    bool in_beats;
    double beats;
};

/* Beyond the ends of a beat list, both extrapolate from its first or last interval. */
int64_t tempo_time_us(const struct tempo *tempo, double beat);
double tempo_beat_at(const struct tempo *tempo, int64_t time_us);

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
