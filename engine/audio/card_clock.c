#include "engine/audio/card_clock.h"

#include <math.h>

#define MAX_ERROR 0.25 /* of the rate; SDL's dummy driver is off by 13 % */
#define HICCUP_US 100000

enum { EARLY_CALLBACKS = 4, MEMORY = 400 }; /* the first come at once, to fill the card's buffer */

double card_clock_time_us(const struct card_clock *card, int64_t number)
{
    return card->time_us + (double)(number - card->number) * card->period_us;
}

double card_clock_rate_offset(const struct card_clock *card)
{
    return card->nominal_us / card->period_us - 1;
}

/* A least-squares line, kept up one point at a time, that forgets all but the last MEMORY or so. */
void card_clock_note(struct card_clock *card, int64_t number, int64_t clock_us)
{
    double predicted_us = card_clock_time_us(card, number);
    double miss_us = (double)clock_us - predicted_us;
    double points = fmin((double)++card->count, MEMORY);
    card->number = number;
    if (card->count <= EARLY_CALLBACKS || fabs(miss_us) > HICCUP_US) {
        card->time_us = (double)clock_us;
        card->period_us = card->count <= EARLY_CALLBACKS ? card->nominal_us : card->period_us;
        return;
    }
    double period_us = card->period_us + miss_us * 6 / (points * (points + 1));
    card->time_us = predicted_us + miss_us * 2 * (2 * points - 1) / (points * (points + 1));
    card->period_us = fmax(card->nominal_us * (1 - MAX_ERROR),
                           fmin(period_us, card->nominal_us * (1 + MAX_ERROR)));
}
