/*
 * A sound card's clock, as a straight line through the times of its callbacks. Those jitter by
 * milliseconds, and the card's crystal is not the computer's.
 */
#ifndef CUELIGHT_ENGINE_AUDIO_CARD_CLOCK_H
#define CUELIGHT_ENGINE_AUDIO_CARD_CLOCK_H

#include <stdint.h>

/* Start with only `nominal_us` set. */
struct card_clock {
    double nominal_us, period_us; /* from one callback to the next */
    double time_us;               /* of the latest, without its jitter */
    int64_t number, count;
};

void card_clock_note(struct card_clock *card, int64_t number, int64_t clock_us);

/* When a callback came, or will come. */
double card_clock_time_us(const struct card_clock *card, int64_t number);

/* 0.001 for a card that runs a thousandth fast. */
double card_clock_rate_offset(const struct card_clock *card);

#endif
