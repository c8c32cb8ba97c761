/*
 * The Viterbi algorithm, over states (metre, place in the bar). A beat scores the odds that it is a
 * downbeat if its place is 1, and the probability of its metre. A bar may end early, and the metre
 * may change at a bar line, but at a penalty that only several bars of evidence outweigh.
 */
#include "engine/beats/bars.h"

#include <math.h>
#include <string.h>

#define SHORT_BAR_PENALTY 18
#define METRE_CHANGE_PENALTY 20
#define METRE_WEIGHT 0.3
#define MIN_PROBABILITY 0.02 /* limits what one beat can prove */

static const struct {
    uint8_t metre, place;
} states[] = {{4, 1}, {4, 2}, {4, 3}, {4, 4}, {3, 1}, {3, 2}, {3, 3}};

enum { STATES = COUNT_OF(states) };

static double transition_score(size_t from, size_t to)
{
    if (states[to].place > 1) {
        return to == from + 1 ? 0 : -INFINITY;
    }
    return -(states[from].place < states[from].metre ? SHORT_BAR_PENALTY : 0) -
           (states[from].metre != states[to].metre ? METRE_CHANGE_PENALTY : 0);
}

static double log_likelihood(double probability, bool is_true)
{
    return log((is_true ? probability : 1 - probability) + MIN_PROBABILITY);
}

/* Advances `totals` by one beat, and records each state's best predecessor. */
static void viterbi_step(const struct activation *activation, double *totals, uint8_t *predecessors)
{
    double next[STATES];
    for (size_t to = 0; to < STATES; to++) {
        next[to] = -INFINITY;
        for (size_t from = 0; from < STATES; from++) {
            double total = totals[from] + transition_score(from, to);
            if (total > next[to]) {
                next[to] = total;
                predecessors[to] = (uint8_t)from;
            }
        }
        next[to] += log_likelihood(activation->downbeat, states[to].place == 1) +
                    METRE_WEIGHT * log_likelihood(activation->triple_time, states[to].metre == 3);
    }
    memcpy(totals, next, sizeof next);
}

bool bars_find(const struct activations *activations, struct beats *beats)
{
    size_t count = beats->times_us.count;
    beats->places = array_new(count, sizeof *beats->places);
    uint8_t(*predecessors)[STATES] = beats->places ? array_new(count, sizeof *predecessors) : NULL;
    if (!predecessors) {
        return false;
    }
    double totals[STATES] = {0};
    for (size_t beat = 0; beat < count; beat++) {
        viterbi_step(activation_at(activations, (double)beats->times_us.items[beat] / 1e6), totals,
                     predecessors[beat]);
    }
    size_t state = 0;
    for (size_t i = 1; i < STATES; i++) {
        state = totals[i] > totals[state] ? i : state;
    }
    for (size_t beat = count; beat-- > 0; state = predecessors[beat][state]) {
        beats->places[beat] = states[state].place;
    }
    free(predecessors);
    return true;
}
