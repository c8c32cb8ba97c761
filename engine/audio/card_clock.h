/*
 * Estimates a sound card's clock from the times of its callbacks. Those times jitter by
 * milliseconds, and the card's crystal drifts against the system clock.
 */
#ifndef CUELIGHT_ENGINE_AUDIO_CARD_CLOCK_H
#define CUELIGHT_ENGINE_AUDIO_CARD_CLOCK_H

#include <stdint.h>

/* Initialise with only `nominal_us` set. */
struct card_clock {
    double nominal_us, period_us; /* nominal and measured time between callbacks */
    double time_us;               /* time of the latest callback, with jitter removed */
    int64_t number, count;
};

/* Records that callback `number` ran at `clock_us`. */
void card_clock_record(struct card_clock *card, int64_t number, int64_t clock_us);

/* Returns the estimated time of a past or future callback. */
double card_clock_time_us(const struct card_clock *card, int64_t number);

/* Returns the relative rate error: 0.001 for a card that runs 0.1 % fast. */
double card_clock_rate_offset(const struct card_clock *card);

#endif
