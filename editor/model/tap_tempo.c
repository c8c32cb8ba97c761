#include "editor/model/tap_tempo.h"

#include <math.h>

#include "editor/model/bar_edits.h"
#include "editor/model/tempo_edits.h"

/* From 400 to 30 bpm. A key that is held down repeats faster than that. */
enum { MIN_INTERVAL_US = 150000, MAX_INTERVAL_US = 2000000 };

void taps_add(struct taps *taps, int64_t now_us)
{
    const int64_t interval_us = now_us - taps->last_us;
    if (taps->count == 0 || interval_us < MIN_INTERVAL_US || interval_us > MAX_INTERVAL_US) {
        *taps = (struct taps){.first_us = now_us};
    }
    taps->time_sum_us += (double)(now_us - taps->first_us);
    taps->product_sum_us += (double)(now_us - taps->first_us) * taps->count;
    taps->last_us = now_us;
    taps->count++;
}

/* The period is the least-squares slope of time against tap number. */
double taps_bpm(const struct taps *taps)
{
    const double count = taps->count;
    const double period_us = (taps->product_sum_us - (count - 1) / 2 * taps->time_sum_us) * 12 /
                             (count * (count * count - 1));
    return round(600e6 / period_us) / 10;
}

void edit_tapped_tempo(const struct edit_context *context, const struct taps *taps, int64_t show_us)
{
    const struct tempo *old = &context->show->time_base.tempo;
    struct document *document = context->document;
    edit_steady_tempo(context, format_decimal(taps_bpm(taps)).text);
    struct node *tempo = node_find(document->root, "tempo");
    if (show_us < 0 || !tempo) {
        return;
    }
    const double period_us = 60e6 / taps_bpm(taps);
    const double first_tap_us = (double)(show_us - (taps->last_us - taps->first_us)) +
                                taps->time_sum_us / taps->count - period_us * (taps->count - 1) / 2;

    /* The first beat moves as little as it can, since times in beats count from it. */
    const int beat = (int)fmin(round((first_tap_us - (double)old->first_beat_us) / period_us),
                               floor(first_tap_us / period_us));
    const int beats_per_bar = old->bpm > 0 ? old->beats_per_bar : DEFAULT_BEATS_PER_BAR;
    edit_number(document, tempo, "first_beat",
                round((first_tap_us - beat * period_us) / 1e3) / 1e3);
    edit_regular_bars(document, beat % beats_per_bar + beats_per_bar, beats_per_bar);
}
