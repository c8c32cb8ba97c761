/*
 * Dynamic programming over states (step of a beat, interval since the previous beat), in steps of
 * 10 ms. A path scores the probability of each of its beats, and that of each interval; the latter
 * is what tells a tempo from its double. It is penalised for each change of interval, so that it
 * follows a gradual slowing but not a syncopation. The best path is traced back from the end.
 */
#include "engine/beats/beat_path.h"

#include <math.h>

#define STEP_S 0.01

/* A beat adds to the score if its probability times its relative attack exceeds the threshold. */
#define BEAT_THRESHOLD 0.13
#define MIN_ATTACK 0.03
#define MIN_BEAT_PROBABILITY 0.02
#define PERIOD_WEIGHT 0.5 /* for each second */
#define MIN_PERIOD_PROBABILITY 0.003

#define CHANGE_PENALTY 20      /* on the logarithm of the ratio of two intervals */
#define ROUNDING_DISCOUNT 0.25 /* for one step: a steady period is no whole number of them */
#define MAX_PENALTY 25         /* for any change, as between two songs */

enum { MIN_INTERVAL = 25, MAX_INTERVAL = 150 }; /* in steps: 240 and 40 bpm */
enum { INTERVALS = MAX_INTERVAL - MIN_INTERVAL + 1, RECENT_STEPS = 256 };
enum { CONTEXT_ROWS = 40 }; /* on each side of an attack */

struct search {
    const struct activations *activations;
    double step_penalties[INTERVALS]; /* between each interval and the next longer one */
    double classes[INTERVALS];        /* each interval's position among the period classes */
    double period_scores[INTERVALS];  /* for keeping each interval from the start until now */

    /* By a beat's step, and the interval that follows it. */
    double departures[RECENT_STEPS][INTERVALS]; /* the best score, less the period score then */
    uint8_t (*predecessors)[INTERVALS];         /* the interval before the beat, for that score */
};

/* Adds one step to each interval's period score, by interpolating between the period classes. */
static void add_period_scores(struct search *search, size_t step)
{
    const float *periods = activation_at(search->activations, (double)step * STEP_S)->periods;
    float scores[PERIOD_CLASSES];
    for (size_t i = 0; i < PERIOD_CLASSES; i++) {
        scores[i] =
            logf(periods[i] + (float)MIN_PERIOD_PROBABILITY) * (float)(PERIOD_WEIGHT * STEP_S);
    }
    for (size_t i = 0; i < INTERVALS; i++) {
        size_t below = (size_t)search->classes[i];
        double fraction = search->classes[i] - (double)below;
        search->period_scores[i] += scores[below] + fraction * (scores[below + 1] - scores[below]);
    }
}

static float strongest_attack(const struct activations *activations, size_t row, size_t before,
                              size_t after)
{
    float strongest = 0;
    for (size_t i = row - MIN(row, before); i < MIN(row + after + 1, activations->count); i++) {
        strongest = MAX(strongest, activations->rows[i].attack);
    }
    return strongest;
}

/* The network can be sure of a beat on a faint hi-hat, so a beat also needs a strong attack. */
static double beat_score(const struct activations *activations, double time_s)
{
    size_t row = (size_t)(activation_at(activations, time_s) - activations->rows);
    double attack = strongest_attack(activations, row, 1, 2) /
                    (strongest_attack(activations, row, CONTEXT_ROWS, CONTEXT_ROWS) + 0.001);
    double weighted = beat_probability_at(activations, time_s) * (attack + MIN_ATTACK);
    return log((weighted + MIN_BEAT_PROBABILITY) / BEAT_THRESHOLD);
}

/* Scores each interval by which a path can arrive at a beat in this step. */
static void score_arrivals(const struct search *search, size_t step, double *arrivals)
{
    double reward = beat_score(search->activations, (double)step * STEP_S);
    for (size_t i = 0; i < INTERVALS; i++) {
        size_t interval = MIN_INTERVAL + i;
        arrivals[i] =
            reward + search->period_scores[i] +
            (interval <= step ? search->departures[(step - interval) % RECENT_STEPS][i] : 0);
    }
}

static size_t best_index(const double *scores)
{
    size_t best = 0;
    for (size_t i = 1; i < INTERVALS; i++) {
        best = scores[i] > scores[best] ? i : best;
    }
    return best;
}

static void offer(double *scores, uint8_t *predecessors, size_t index, double score, size_t from)
{
    if (score > scores[index]) {
        scores[index] = score;
        predecessors[index] = (uint8_t)from;
    }
}

/* The penalties add up from one interval to the next, so a pass in each direction covers them all.
 */
static void score_departures(struct search *search, size_t step, const double *arrivals)
{
    double *scores = search->departures[step % RECENT_STEPS];
    uint8_t *from = search->predecessors[step];
    const double *penalties = search->step_penalties;
    size_t best = best_index(arrivals);
    for (size_t i = 0; i < INTERVALS; i++) {
        scores[i] = arrivals[i];
        from[i] = (uint8_t)i;
        offer(scores, from, i, arrivals[best] - MAX_PENALTY, best);
    }
    for (size_t i = 0; i + 1 < INTERVALS; i++) {
        offer(scores, from, i, arrivals[i + 1] - ROUNDING_DISCOUNT * penalties[i], i + 1);
        offer(scores, from, i + 1, arrivals[i] - ROUNDING_DISCOUNT * penalties[i], i);
    }
    for (size_t i = 0; i + 1 < INTERVALS; i++) {
        offer(scores, from, i + 1, scores[i] - penalties[i], from[i]);
    }
    for (size_t i = INTERVALS - 1; i-- > 0;) {
        offer(scores, from, i, scores[i + 1] - penalties[i], from[i + 1]);
    }
    for (size_t i = 0; i < INTERVALS; i++) {
        scores[i] -= search->period_scores[i];
    }
}

/* Moves a beat to a peak of the probability beside it, by parabolic interpolation. */
static int64_t refined_time_us(const struct activations *activations, size_t step)
{
    const double row_s = 1.0 / FEATURE_ROWS_PER_SECOND;
    double time_s = (double)step * STEP_S;
    double before = beat_probability_at(activations, time_s - row_s);
    double after = beat_probability_at(activations, time_s + row_s);
    double curvature = 2 * beat_probability_at(activations, time_s) - before - after;
    double shift = curvature > 0 ? fmax(-1, fmin((after - before) / (2 * curvature), 1)) : 0;
    return llround(fmax(0, time_s + shift * row_s) * 1000) * 1000;
}

/* The last beat is the one with the best score, of those whose next beat lies beyond the end. */
static bool trace_back(const struct search *search, size_t step_count, struct beats *beats)
{
    size_t step = step_count - 1;
    size_t index = 0;
    double best = -INFINITY;
    for (size_t i = 0; i < INTERVALS; i++) {
        for (size_t last = step_count - MIN(step_count, MIN_INTERVAL + i); last < step_count;
             last++) {
            double score = search->departures[last % RECENT_STEPS][i] + search->period_scores[i];
            if (score > best) {
                best = score;
                step = last;
                index = i;
            }
        }
    }
    while (ARRAY_PUSH(&beats->times_us, refined_time_us(search->activations, step))) {
        index = search->predecessors[step][index];
        if (step < MIN_INTERVAL + index) {
            array_sort(beats->times_us.items, beats->times_us.count, sizeof(int64_t),
                       compare_int64s);
            return true;
        }
        step -= MIN_INTERVAL + index;
    }
    return false;
}

bool beat_path_find(const struct activations *activations, struct beats *beats)
{
    size_t step_count =
        (size_t)lround((double)activations->count / FEATURE_ROWS_PER_SECOND / STEP_S);
    struct search *search = calloc(1, sizeof *search);
    uint8_t(*predecessors)[INTERVALS] = array_new(step_count, sizeof *predecessors);
    bool has_memory = search && predecessors;
    if (has_memory && step_count > 0) {
        search->activations = activations;
        search->predecessors = predecessors;
        for (size_t i = 0; i < INTERVALS; i++) {
            double interval = (double)(MIN_INTERVAL + i);
            search->step_penalties[i] = CHANGE_PENALTY * log((interval + 1) / interval);
            search->classes[i] = CLASSES_PER_OCTAVE * log2(interval * STEP_S / MIN_CLASS_PERIOD_S);
        }
        for (size_t step = 0; step < step_count; step++) {
            double arrivals[INTERVALS];
            add_period_scores(search, step);
            score_arrivals(search, step, arrivals);
            score_departures(search, step, arrivals);
        }
        has_memory = trace_back(search, step_count, beats);
    }
    free(predecessors);
    free(search);
    return has_memory;
}
