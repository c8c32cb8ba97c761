/*
 * A line through all the beats would be bent by each slip onto the offbeat. Instead, the period is
 * refined from the distances between beats 1, 2, 4 and more apart, each of which should be a whole
 * number of half beats. Errors are averaged as angles, so that those of stray beats cancel. A
 * least- squares line through only the beats that lie on that grid then gives the last digits.
 */
#include "engine/beats/steady_grid.h"

#include <complex.h>
#include <math.h>

#define MAX_ERROR_S 0.035
#define MIN_AGREEMENT 0.2 /* the length of a mean of angles: 1 if all are equal, 0 if random */
#define TYPICAL_RANGE                                                                              \
    0.1 /* the fraction by which a typical interval may differ from the median                     \
         */

enum { MAX_INTERVAL_MS = 2000, LINE_FITS = 3 };

static double time_s(const struct beats *beats, size_t index)
{
    return (double)beats->times_us.items[index] / 1e6;
}

static size_t interval_ms(const struct beats *beats, size_t index)
{
    return (size_t)(beats->times_us.items[index] - beats->times_us.items[index - 1]) / 1000;
}

/* Weights each interval by its length, so that a passage at double tempo does not count twice. */
static size_t median_interval_ms(const struct beats *beats)
{
    size_t totals_ms[MAX_INTERVAL_MS] = {0};
    size_t total_ms = 0;
    for (size_t i = 1; i < beats->times_us.count; i++) {
        size_t interval = interval_ms(beats, i);
        if (interval < MAX_INTERVAL_MS) {
            totals_ms[interval] += interval;
            total_ms += interval;
        }
    }
    for (size_t interval = 0, below_ms = 0; interval < MAX_INTERVAL_MS; interval++) {
        below_ms += totals_ms[interval];
        if (2 * below_ms > total_ms) {
            return interval;
        }
    }
    return interval_ms(beats, 1);
}

double typical_beat_period_s(const struct beats *beats)
{
    double median_ms = (double)median_interval_ms(beats);
    double sum_s = 0;
    double count = 0;
    for (size_t i = 1; i < beats->times_us.count; i++) {
        if (fabs((double)interval_ms(beats, i) - median_ms) <= TYPICAL_RANGE * median_ms) {
            sum_s += time_s(beats, i) - time_s(beats, i - 1);
            count++;
        }
    }
    return sum_s / count;
}

static double complex as_angle(double time_s, double cycle_s)
{
    return cexp(2 * M_PI * I * time_s / cycle_s);
}

static double as_time_s(double complex angle, double cycle_s)
{
    return carg(angle) / (2 * M_PI) * cycle_s;
}

static double refine_period_s(const struct beats *beats, double period_s)
{
    for (size_t lag = 1; lag <= beats->times_us.count / 2; lag *= 2) {
        size_t count = beats->times_us.count - lag;
        double complex errors = 0;
        double distances_s = 0;
        for (size_t i = 0; i < count; i++) {
            double distance_s = time_s(beats, i + lag) - time_s(beats, i);
            errors += as_angle(distance_s, period_s / 2) / (double)count;
            distances_s += distance_s / (double)count;
        }
        if (cabs(errors) < MIN_AGREEMENT) {
            break;
        }
        period_s *= distances_s / (distances_s - as_time_s(errors, period_s / 2));
    }
    return period_s;
}

double steady_grid_error_s(const struct steady_grid *grid, int64_t time_us)
{
    return remainder((double)time_us / 1e6 - grid->first_s, grid->period_s / 2);
}

bool steady_grid_has(const struct steady_grid *grid, int64_t time_us)
{
    return fabs(steady_grid_error_s(grid, time_us)) <= MAX_ERROR_S;
}

/* Fits a line to the errors of the beats that lie on the grid, and corrects the grid by it. */
static void fit_line(const struct beats *beats, struct steady_grid *grid)
{
    double count = 0;
    double numbers = 0;
    double squares = 0;
    double errors = 0;
    double products = 0;
    for (size_t i = 0; i < beats->times_us.count; i++) {
        if (steady_grid_has(grid, beats->times_us.items[i])) {
            double error_s = steady_grid_error_s(grid, beats->times_us.items[i]);
            double number = (time_s(beats, i) - error_s - grid->first_s) / grid->period_s;
            count++;
            numbers += number;
            squares += number * number;
            errors += error_s;
            products += number * error_s;
        }
    }
    double spread = count * squares - numbers * numbers;
    if (count > 1 && spread > 0.1) {
        double slope_s = (count * products - numbers * errors) / spread;
        grid->period_s += slope_s;
        grid->first_s += (errors - slope_s * numbers) / count;
    }
}

static bool is_mostly_on_offbeats(const struct beats *beats, const struct steady_grid *grid)
{
    double votes = 0;
    for (size_t i = 0; i < beats->times_us.count; i++) {
        votes += creal(as_angle(time_s(beats, i) - grid->first_s, grid->period_s));
    }
    return votes < 0;
}

struct steady_grid steady_grid_fit(const struct beats *beats)
{
    struct steady_grid grid = {.period_s = refine_period_s(beats, typical_beat_period_s(beats))};
    double complex phase = 0;
    for (size_t i = 0; i < beats->times_us.count; i++) {
        phase += as_angle(time_s(beats, i), grid.period_s / 2);
    }
    grid.first_s = as_time_s(phase, grid.period_s / 2);
    for (int i = 0; i < LINE_FITS; i++) {
        fit_line(beats, &grid);
    }
    grid.first_s += is_mostly_on_offbeats(beats, &grid) ? grid.period_s / 2 : 0;
    grid.first_s = time_s(beats, 0) - remainder(time_s(beats, 0) - grid.first_s, grid.period_s);
    /* A track that starts on a beat keeps it, although the fit may put it just before the start. */
    grid.first_s =
        grid.first_s < -MAX_ERROR_S ? grid.first_s + grid.period_s : fmax(0, grid.first_s);
    return grid;
}
