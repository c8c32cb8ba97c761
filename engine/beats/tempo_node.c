#include "engine/beats/tempo_node.h"

#include <math.h>

/* Least-squares fit of time against beat number. A gap counts as the beats that would fill it. */
static void fit_line(const struct beats *beats, double *first_s, double *period_s)
{
    const int64_t *times_us = beats->times_us.items;
    double count = (double)beats->times_us.count;
    double number = 0;
    double numbers = 0;
    double squares = 0;
    double times = 0;
    double products = 0;
    for (size_t i = 0; i < beats->times_us.count; i++) {
        double time_s = (double)times_us[i] / 1e6;
        number +=
            i > 0 ? fmax(1, round((double)(times_us[i] - times_us[i - 1]) * beats->bpm / 60e6)) : 0;
        numbers += number;
        squares += number * number;
        times += time_s;
        products += number * time_s;
    }
    *period_s = (count * products - numbers * times) / (count * squares - numbers * numbers);
    *first_s = fmax(0, (times - *period_s * numbers) / count);
}

struct node *build_tempo(struct node_builder *builder, const struct beats *beats, bool steady)
{
    struct node *tempo = build_object(builder, NULL, "tempo");
    if (steady) {
        double first_s;
        double period_s;
        fit_line(beats, &first_s, &period_s);
        build_decimal(builder, tempo, "bpm", round(60000 / period_s) / 1000);
        build_decimal(builder, tempo, "first_beat", round(first_s * 1000) / 1000);
        return tempo;
    }
    build_decimal(builder, tempo, "bpm", round(beats->bpm * 10) / 10);
    struct node *list = build_list(builder, tempo, "beats");
    for (size_t i = 0; i < beats->times_us.count; i++) {
        build_decimal(builder, list, NULL, (double)beats->times_us.items[i] / 1e6);
    }
    return tempo;
}
