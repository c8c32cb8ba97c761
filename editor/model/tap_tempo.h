/* A steady tempo from the times at which the user taps. */
#ifndef CUELIGHT_EDITOR_MODEL_TAP_TEMPO_H
#define CUELIGHT_EDITOR_MODEL_TAP_TEMPO_H

#include "editor/model/cue_edits.h"

enum { MIN_TAPS = 4 };

/* A series of taps, and the sums that fit a line through them. A zeroed one is empty. */
struct taps {
    int count;
    int64_t first_us, last_us;
    double time_sum_us, product_sum_us; /* of each time from the first, and of that * its number */
};

/* Adds a tap. After a pause, or too soon to be a beat, it starts a new series. */
void taps_add(struct taps *taps, int64_t now_us);

/* Returns the tempo to a tenth of a beat per minute. This and the edit need `MIN_TAPS`. */
double taps_bpm(const struct taps *taps);

/*
 * Sets the tapped tempo. If the show was playing, `show_us` is its time at the last tap, and the
 * beats are put on the taps, with a bar starting on the first. Otherwise it is negative.
 */
void edit_tapped_tempo(const struct edit_context *context, const struct taps *taps,
                       int64_t show_us);

#endif
