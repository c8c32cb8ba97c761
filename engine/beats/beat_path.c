/*
 * Dynamic programming over pairs of a beat's row and the interval that led to it. A path earns the
 * onset strength at each beat. It pays for each change from one interval to the next, which lets it
 * follow a ritardando but not a syncopation, and a little for straying from the rough period.
 */
#include "engine/beats/beat_path.h"

#include <math.h>

#include "engine/beats/pulse_rate.h"

#define SHORTEST_FRACTION 0.7 /* of the rough period */
#define LONGEST_FRACTION 1.4

/* In onset strength, for the logarithm of a ratio of intervals, or its square. */
#define CHANGE_PRICE 7.0
#define SQUARED_CHANGE_PRICE 70.0
#define SQUARED_STRAY_PRICE 10.0

enum { INTERVALS = 106, RECENT_ROWS = 256, NO_BEAT = UINT8_MAX };

struct search {
    const struct onsets *onsets;
    const float *periods;
    double logs[RECENT_ROWS];
    double totals[RECENT_ROWS][INTERVALS]; /* by row, and by interval from that row's shortest */
    uint8_t (*came_by)[INTERVALS];         /* the interval before; for every row */
};

struct span {
    size_t shortest, count;
};

static struct span intervals_at(const struct search *search, size_t row)
{
    double period = search->periods[row / ROWS_PER_SECOND];
    size_t shortest = (size_t)ceil(period * SHORTEST_FRACTION);
    return (struct span){shortest,
                         MIN((size_t)(period * LONGEST_FRACTION) - shortest + 1, INTERVALS)};
}

static double best_way_to(const struct search *search, size_t row, size_t interval,
                          uint8_t *came_by)
{
    *came_by = NO_BEAT;
    if (interval > row) {
        return 0;
    }
    struct span span = intervals_at(search, row - interval);
    const double *totals = search->totals[(row - interval) % RECENT_ROWS];
    double best = -INFINITY;
    double rounding = 0.5 / (double)interval; /* a steady tempo is no whole number of rows */
    for (size_t i = 0; i < span.count; i++) {
        double change =
            fmax(0, fabs(search->logs[interval] - search->logs[span.shortest + i]) - rounding);
        double total = totals[i] - change * (CHANGE_PRICE + SQUARED_CHANGE_PRICE * change);
        if (total > best) {
            best = total;
            *came_by = (uint8_t)i;
        }
    }
    return best;
}

static void score_row(struct search *search, size_t row)
{
    struct span span = intervals_at(search, row);
    double period = search->periods[row / ROWS_PER_SECOND];
    double log_period = log(period);
    double earned =
        pow(search->onsets->strength[row], 0.8) - 1; /* so that more beats are not better */
    for (size_t i = 0; i < span.count; i++) {
        size_t interval = span.shortest + i;
        double stray = search->logs[interval] - log_period;
        search->totals[row % RECENT_ROWS][i] =
            best_way_to(search, row, interval, &search->came_by[row][i]) + earned -
            SQUARED_STRAY_PRICE * stray * stray;
    }
}

static void trace_back(const struct search *search, bool *is_beat)
{
    size_t count = search->onsets->count;
    size_t last_period = (size_t)search->periods[(count - 1) / ROWS_PER_SECOND];
    size_t row = count - 1;
    size_t index = 0;
    for (size_t end = count - MIN(count, last_period); end < count; end++) {
        for (size_t i = 0; i < intervals_at(search, end).count; i++) {
            if (search->totals[end % RECENT_ROWS][i] > search->totals[row % RECENT_ROWS][index]) {
                row = end;
                index = i;
            }
        }
    }
    for (is_beat[row] = true; search->came_by[row][index] != NO_BEAT; is_beat[row] = true) {
        size_t interval = intervals_at(search, row).shortest + index;
        index = search->came_by[row][index];
        row -= interval;
    }
}

bool beat_path_find(const struct onsets *onsets, const float *periods, bool *is_beat)
{
    struct search *search = calloc(1, sizeof *search);
    uint8_t(*came_by)[INTERVALS] = array_new(onsets->count, sizeof *came_by);
    bool has_memory = search && came_by;
    if (has_memory && onsets->count > 0) {
        search->onsets = onsets;
        search->periods = periods;
        search->came_by = came_by;
        for (size_t i = 1; i < RECENT_ROWS; i++) {
            search->logs[i] = log((double)i);
        }
        for (size_t row = 0; row < onsets->count; row++) {
            score_row(search, row);
        }
        trace_back(search, is_beat);
    }
    free(came_by);
    free(search);
    return has_memory;
}
