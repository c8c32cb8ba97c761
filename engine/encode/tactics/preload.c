#include "engine/encode/tactics/preload.h"

enum {
    LEAST_MOVED_BYTES = 6,
    PEAK_OVER_MEAN = 2,
    LONGEST_LOOK_BACK = 256,
};

struct loads {
    int32_t bytes[WINDOW_FRAMES];                        /* of the whole bus, chip by chip */
    uint16_t due[WINDOW_FRAMES][MOST_ADDRESSED_DEVICES]; /* hidden levels that each frame needs */
};

/* A chip's levels, moved out of a busy frame. */
struct move {
    uint32_t channels;
    lanes values;
    size_t to;
};

static bool hides_levels(const struct plan *plan, const struct chip_plan *chip)
{
    uint8_t hiding = tactic_note(TACTIC_SWITCHING) | tactic_note(TACTIC_GROUP_DIMMING);
    for (size_t i = 0; i < plan->count; i++) {
        if (chip->wishes[i].notes & hiding) {
            return true;
        }
    }
    return false;
}

static void add_loads(struct loads *loads, const struct plan *plan, size_t index)
{
    const struct chip_plan *chip = &plan->chips.items[index];
    union bank held = plan->first_frame < 0 ? chip->wishes[0].best : chip->held;
    for (size_t i = 0; i < plan->count; i++) {
        const struct wish *wish = &chip->wishes[i];
        uint32_t due = wish_unmet(wish, &held);
        loads->due[i][index] = 0;
        if (due) {
            struct writes writes;
            writes_choose(&writes, &chip->layout, wish, &held, due, true);
            writes_apply(&writes, wish, &held);
            loads->bytes[i] += (int32_t)writes.bytes;
            if (i > 0 && !writes.all && !(due & LEVEL_LANES & ~wish_free(wish - 1))) {
                loads->due[i][index] = (uint16_t)(due >> LANE_COUNT);
            }
        }
    }
}

static size_t hidden_since(const struct chip_plan *chip, size_t peak, uint32_t channels)
{
    size_t since = peak;
    while (since > 0 && peak - since < LONGEST_LOOK_BACK &&
           !(channels & ~lanes_mask(wish_free_lanes(&chip->wishes[since - 1], LEVELS)))) {
        since--;
    }
    return since;
}

/* Chips that would have shared a broadcast stay together. Returns `peak` for no move. */
static size_t choose_frame(const struct loads *loads, size_t since, size_t peak,
                           const struct move *move, const struct move *earlier,
                           size_t earlier_count)
{
    for (size_t i = 0; i < earlier_count; i++) {
        if (earlier[i].channels == move->channels && earlier[i].to >= since &&
            !(lanes_differ(earlier[i].values, move->values) & move->channels)) {
            return earlier[i].to;
        }
    }
    size_t quietest = peak;
    for (size_t i = peak; i-- > since;) {
        quietest = loads->bytes[i] < loads->bytes[quietest] ? i : quietest;
    }
    int32_t bytes = (int32_t)plain_run_bytes(move->channels);
    return loads->bytes[quietest] + bytes < loads->bytes[peak] ? quietest : peak;
}

static void load_early(struct chip_plan *chip, const struct move *move, size_t peak)
{
    lanes truth = lanes_truth(move->channels);
    for (size_t i = move->to; i < peak; i++) {
        struct wish *wish = &chip->wishes[i];
        wish->low.half[LEVELS] = lanes_select(truth, move->values, wish->low.half[LEVELS]);
        wish->high.half[LEVELS] = lanes_select(truth, move->values, wish->high.half[LEVELS]);
        wish->early |= (uint16_t)move->channels;
        chip->changed = true;
    }
}

static void flatten(struct loads *loads, struct plan *plan, size_t peak)
{
    struct move moves[MOST_ADDRESSED_DEVICES];
    size_t count = 0;
    for (size_t i = 0; i < plan->chips.count; i++) {
        struct chip_plan *chip = &plan->chips.items[i];
        struct move move = {loads->due[peak][i], chip->wishes[peak].best.half[LEVELS], peak};
        int32_t bytes = (int32_t)plain_run_bytes(move.channels);
        if (bytes >= LEAST_MOVED_BYTES) {
            size_t since = hidden_since(chip, peak, move.channels);
            move.to = choose_frame(loads, since, peak, &move, moves, count);
            load_early(chip, &move, peak);
            loads->bytes[move.to] += bytes;
            loads->bytes[peak] -= bytes;
            moves[count++] = move;
        }
    }
}

void preload_apply(struct plan *plan)
{
    bool any_hidden = false;
    for (size_t i = 0; i < plan->chips.count; i++) {
        plan->chips.items[i].changed = plan->first_frame < 0;
        any_hidden = any_hidden || hides_levels(plan, &plan->chips.items[i]);
    }
    if (!any_hidden) {
        return;
    }
    struct loads loads;
    memset(loads.bytes, 0, sizeof loads.bytes);
    for (size_t i = 0; i < plan->chips.count; i++) {
        add_loads(&loads, plan, i);
    }
    int64_t total = 0;
    for (size_t i = 0; i < plan->count; i++) {
        total += loads.bytes[i];
    }
    for (size_t i = 1; i < plan->count; i++) {
        if (plan->ease_peaks || loads.bytes[i] * (int64_t)plan->count > PEAK_OVER_MEAN * total) {
            flatten(&loads, plan, i);
        }
    }
}
