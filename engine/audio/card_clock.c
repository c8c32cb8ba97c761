/*
 * Fits a straight line to callback time against callback number, with an alpha-beta filter. Each
 * callback's residual, its distance from the prediction, corrects both the time and the period. The
 * gains for n points, 2(2n - 1) / n(n + 1) and 6 / n(n + 1), give the recursive least-squares fit.
 * Capping n makes old points fade, so the fit follows drift. A very large residual is a stall, not
 * drift: it resets the time and keeps the period.
 */
#include "engine/audio/card_clock.h"

#include <math.h>

#define MAX_RATE_ERROR 0.25 /* relative; SDL's dummy driver is off by 13 % */
#define STALL_US 100000

/* the first callbacks come in a burst, to fill the card's buffer */
enum { EARLY_CALLBACKS = 4, MAX_POINTS = 400 };

double card_clock_time_us(const struct card_clock *card, int64_t number)
{
    return card->time_us + (double)(number - card->number) * card->period_us;
}

double card_clock_rate_offset(const struct card_clock *card)
{
    return card->nominal_us / card->period_us - 1;
}

void card_clock_record(struct card_clock *card, int64_t number, int64_t clock_us)
{
    double predicted_us = card_clock_time_us(card, number);
    double residual_us = (double)clock_us - predicted_us;
    double points = fmin((double)++card->count, MAX_POINTS);
    card->number = number;
    if (card->count <= EARLY_CALLBACKS || fabs(residual_us) > STALL_US) {
        card->time_us = (double)clock_us;
        card->period_us = card->count <= EARLY_CALLBACKS ? card->nominal_us : card->period_us;
        return;
    }
    double period_us = card->period_us + residual_us * 6 / (points * (points + 1));
    card->time_us = predicted_us + residual_us * 2 * (2 * points - 1) / (points * (points + 1));
    card->period_us = fmax(card->nominal_us * (1 - MAX_RATE_ERROR),
                           fmin(period_us, card->nominal_us * (1 + MAX_RATE_ERROR)));
}
