#include "engine/beats/steady_grid.h"

#include <math.h>

/* Least-squares fit of time against beat number. A gap counts as the beats that would fill it. */
struct steady_grid steady_grid_fit(const struct beats *beats)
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
    double period_s = (count * products - numbers * times) / (count * squares - numbers * numbers);
    return (struct steady_grid){fmax(0, (times - period_s * numbers) / count), period_s};
}
