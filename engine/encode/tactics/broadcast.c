#include "engine/encode/tactics/broadcast.h"

struct proposal {
    const struct call_group *group;
    struct writes writes;
    union bank values;
    int gain;
    bool harms;
};

/* The chip as it would be after hearing a proposal. Returns the registers that this puts wrong. */
static uint32_t hear(struct frame_chip *chip, const struct proposal *proposal)
{
    uint32_t written = proposal->writes.all ? LEVEL_LANES : proposal->writes.runs.written;
    union bank before = chip->held;
    bank_take(&chip->held, &proposal->values, written);
    uint32_t spoilt =
        range_worth_keeping(chip->range, &before) | (chip->layout->immediate & ~chip->due);
    uint32_t wrong =
        range_unmet(chip->range, &chip->held) | (spoilt & bank_differs(&before, &chip->held));
    uint32_t harmed = wrong & ~chip->due;
    chip->levels_written |= (written & LEVEL_LANES) != 0;
    frame_chip_set_due(chip, (chip->due & ~written & ~harmed) | wrong);
    return harmed;
}

static bool is_allowed(const struct frame_chip *before, const struct frame_chip *after,
                       const struct proposal *proposal, uint32_t harmed, enum broadcast_rule rule)
{
    if (proposal->writes.all &&
        (before->levels_written || !all_levels_is_safe(before->layout, before->range, &before->held,
                                                       proposal->writes.all_value))) {
        return false;
    }
    if (after->due & after->layout->immediate & proposal->writes.runs.written) {
        return false; /* a correction would come too late */
    }
    if (rule == BROADCAST_COMPLETE) {
        return !after->due || !bank_differs(&before->held, &after->held);
    }
    return rule == BROADCAST_WITH_CORRECTIONS || !harmed;
}

/* Whether a message does the same to both. */
static bool are_alike(const struct frame_chip *a, const struct frame_chip *b)
{
    return a->due == b->due && a->levels_written == b->levels_written &&
           a->range->unneeded == b->range->unneeded &&
           !(bank_differs(&a->held, &b->held) | bank_differs(&a->range->best, &b->range->best) |
             bank_differs(&a->range->low, &b->range->low) |
             bank_differs(&a->range->high, &b->range->high));
}

/* Sets the gain, which is 0 where the rule forbids the proposal. */
static void weigh(struct proposal *proposal, const struct frame_builder *builder,
                  enum broadcast_rule rule)
{
    proposal->gain = -(int)proposal->writes.bytes;
    proposal->harms = false;
    const struct frame_chip *last = NULL;
    int last_gain = 0;
    for (uint64_t left = proposal->group->members; left;) {
        const struct frame_chip *chip = &builder->chips[bits_pop(&left)];
        if (last && are_alike(chip, last)) {
            proposal->gain += last_gain;
            continue;
        }
        struct frame_chip after = *chip;
        uint32_t harmed = hear(&after, proposal);
        if (!is_allowed(chip, &after, proposal, harmed, rule)) {
            proposal->gain = 0;
            return;
        }
        last = chip;
        last_gain = (int)chip->writes.bytes - (int)after.writes.bytes;
        proposal->gain += last_gain;
        proposal->harms |= harmed != 0;
    }
}

/* For each register, the value that most chips are due, if a majority agrees (Boyer and Moore). */
static vec16 vote(const struct frame_builder *builder, uint64_t voters, enum half half)
{
    vec16 winner = builder->chips[bits_first(voters)].range->best.half[half];
    vec16 lead = vec16_all(0);
    while (voters) {
        const struct frame_chip *chip = &builder->chips[bits_pop(&voters)];
        vec16 due = vec16_truth(chip->due >> half * LANE_COUNT);
        vec16 best = chip->range->best.half[half];
        winner = vec16_select(due & (vec16)(lead == vec16_all(0)), best, winner);
        lead += due & vec16_select((vec16)(winner == best), vec16_all(1), vec16_all(UINT8_MAX));
    }
    return winner;
}

/* For each register, how many chips these values put right, and how many they put wrong. */
struct tally {
    vec16 mended, harmed;
};

static struct tally tally_of(const struct frame_builder *builder, uint64_t members, vec16 values,
                             enum half half)
{
    struct tally tally = {vec16_all(0), vec16_all(0)};
    while (members) {
        const struct frame_chip *chip = &builder->chips[bits_pop(&members)];
        const struct register_range *range = chip->range;
        vec16 due = vec16_truth(chip->due >> half * LANE_COUNT);
        vec16 fits =
            (vec16)(values == vec16_clamp(values, range->low.half[half], range->high.half[half]));
        tally.mended -= due & fits; /* a truth is −1 */
        tally.harmed -= ~due & ~fits;
    }
    return tally;
}

static void set_runs(struct proposal *proposal, const struct chip_layout *layout, uint32_t wanted,
                     uint32_t may_fill)
{
    proposal->writes.runs = runs_covering(layout, wanted, may_fill);
    proposal->writes.bytes = proposal->writes.runs.bytes;
}

/* Leaves out each run that does not earn its bytes. */
static void prune(struct proposal *proposal, const struct frame_builder *builder, uint32_t wanted,
                  uint32_t may_fill, enum broadcast_rule rule)
{
    const struct chip_layout *layout = builder->chips[bits_first(proposal->group->members)].layout;
    for (uint64_t left = proposal->writes.runs.written; left;) {
        uint64_t run = left & ~(left + (left & -left));
        left &= ~run;
        uint32_t rest = wanted & ~(uint32_t)run;
        if (rest) {
            struct proposal shorter = *proposal;
            set_runs(&shorter, layout, rest, may_fill);
            weigh(&shorter, builder, rule);
            if (shorter.gain > proposal->gain) {
                *proposal = shorter;
                wanted = rest;
            }
        }
    }
}

static struct proposal propose_runs(const struct frame_builder *builder,
                                    const struct call_group *group, uint64_t voters, enum half half,
                                    enum broadcast_rule rule)
{
    struct proposal proposal = {.group = group};
    proposal.values.half[half] = vote(builder, voters, half);
    struct tally tally = tally_of(builder, group->members, proposal.values.half[half], half);
    uint32_t harmless = vec16_mask((vec16)(tally.harmed == vec16_all(0))) << half * LANE_COUNT;
    uint32_t wanted = vec16_mask((vec16)(tally.mended > tally.harmed + 1)) << half * LANE_COUNT;
    wanted &= rule == BROADCAST_WITH_CORRECTIONS ? UINT32_MAX : harmless;
    if (wanted) {
        set_runs(&proposal, builder->chips[bits_first(voters)].layout, wanted, harmless);
        weigh(&proposal, builder, rule);
        prune(&proposal, builder, wanted, harmless, rule);
    }
    return proposal;
}

static struct proposal propose_all_levels(const struct frame_builder *builder,
                                          const struct call_group *group, uint64_t voters,
                                          enum broadcast_rule rule)
{
    const struct frame_chip *first = &builder->chips[bits_first(voters)];
    uint8_t value = first->writes.all ? first->writes.all_value
                                      : first->range->best.at[bits_first(first->due & LEVEL_LANES)];
    struct proposal proposal = {
        .group = group,
        .writes = {.all = true, .all_value = value, .bytes = SHORTEST_MESSAGE},
        .values.half = {[LEVELS] = vec16_all(value)},
    };
    /* A quick way out: a value that is wrong for most of one chip will not pay for the group. */
    const struct register_range *range = first->range;
    uint32_t wrong =
        vec16_outside(vec16_all(value), range->low.half[LEVELS], range->high.half[LEVELS]);
    if (first->layout->writes_all && plain_run_bytes(wrong) < first->writes.bytes_without_all) {
        weigh(&proposal, builder, rule);
    }
    return proposal;
}

static void keep_better(struct proposal *best, struct proposal other)
{
    if (other.gain > best->gain) {
        *best = other;
    }
}

static struct proposal best_proposal(const struct frame_builder *builder,
                                     const struct call_groups *groups, enum broadcast_rule rule)
{
    uint64_t due[HALF_COUNT] = {0};
    for (size_t i = 0; i < builder->count; i++) {
        due[CONTROL] |= (uint64_t)((builder->chips[i].due & CONTROL_LANES) != 0) << i;
        due[LEVELS] |= (uint64_t)((builder->chips[i].due & LEVEL_LANES) != 0) << i;
    }
    struct proposal best = {0};
    for (size_t i = 0; i < groups->count; i++) {
        const struct call_group *group = &groups->items[i];
        for (enum half half = 0; half < HALF_COUNT; half++) {
            uint64_t voters = due[half] & group->members;
            if (!(voters & (voters - 1))) {
                continue;
            }
            if (half == LEVELS) {
                keep_better(&best, propose_all_levels(builder, group, voters, rule));
            }
            keep_better(&best, propose_runs(builder, group, voters, half, rule));
        }
    }
    return best;
}

bool broadcast_add(struct frame_builder *builder, const struct call_groups *groups,
                   enum broadcast_rule rule)
{
    bool needs_correction = false;
    for (;;) {
        struct proposal best = best_proposal(builder, groups, rule);
        if (best.gain <= 0) {
            return needs_correction;
        }
        uint64_t members = best.group->members;
        frame_builder_add(builder, &builder->chips[bits_first(members)], best.group->address,
                          &best.writes, &best.values);
        while (members) {
            hear(&builder->chips[bits_pop(&members)], &best);
        }
        needs_correction |= best.harms;
    }
}
