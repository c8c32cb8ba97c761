#include "engine/encode/tactics/broadcast.h"

struct proposal {
    const struct call_group *group;
    struct writes writes;
    union bank values;
    int gain;
    bool harms;
};

/* The chip as it would be after hearing a proposal. Returns the registers that this puts wrong. */
static uint32_t hear(struct draft_chip *chip, const struct proposal *proposal)
{
    uint32_t written = proposal->writes.all ? LEVEL_LANES : proposal->writes.runs.written;
    union bank before = chip->held;
    bank_take(&chip->held, &proposal->values, written);
    uint32_t spoilt =
        wish_worth_keeping(chip->wish, &before) | (chip->layout->immediate & ~chip->due);
    uint32_t wrong =
        wish_unmet(chip->wish, &chip->held) | (spoilt & bank_differs(&before, &chip->held));
    uint32_t harmed = wrong & ~chip->due;
    chip->levels_written |= (written & LEVEL_LANES) != 0;
    draft_chip_set_due(chip, (chip->due & ~written & ~harmed) | wrong);
    return harmed;
}

static bool is_allowed(const struct draft_chip *before, const struct draft_chip *after,
                       const struct proposal *proposal, uint32_t harmed, enum broadcast_rule rule)
{
    if (proposal->writes.all &&
        (before->levels_written || !all_levels_is_safe(before->layout, before->wish, &before->held,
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
static bool are_alike(const struct draft_chip *a, const struct draft_chip *b)
{
    return a->due == b->due && a->levels_written == b->levels_written &&
           a->wish->unneeded == b->wish->unneeded &&
           !(bank_differs(&a->held, &b->held) | bank_differs(&a->wish->best, &b->wish->best) |
             bank_differs(&a->wish->low, &b->wish->low) |
             bank_differs(&a->wish->high, &b->wish->high));
}

/* Sets the gain, which is 0 where the rule forbids the proposal. */
static void weigh(struct proposal *proposal, const struct draft *draft, enum broadcast_rule rule)
{
    proposal->gain = -(int)proposal->writes.bytes;
    proposal->harms = false;
    const struct draft_chip *last = NULL;
    int last_gain = 0;
    for (uint64_t left = proposal->group->members; left;) {
        const struct draft_chip *chip = &draft->chips[bits_pop(&left)];
        if (last && are_alike(chip, last)) {
            proposal->gain += last_gain;
            continue;
        }
        struct draft_chip after = *chip;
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
static lanes vote(const struct draft *draft, uint64_t voters, enum half half)
{
    lanes winner = draft->chips[bits_first(voters)].wish->best.half[half];
    lanes lead = lanes_all(0);
    while (voters) {
        const struct draft_chip *chip = &draft->chips[bits_pop(&voters)];
        lanes due = lanes_truth(chip->due >> half * LANE_COUNT);
        lanes best = chip->wish->best.half[half];
        winner = lanes_select(due & (lanes)(lead == lanes_all(0)), best, winner);
        lead += due & lanes_select((lanes)(winner == best), lanes_all(1), lanes_all(UINT8_MAX));
    }
    return winner;
}

/* For each register, how many chips these values put right, and how many they put wrong. */
struct tally {
    lanes mended, harmed;
};

static struct tally tally_of(const struct draft *draft, uint64_t members, lanes values,
                             enum half half)
{
    struct tally tally = {lanes_all(0), lanes_all(0)};
    while (members) {
        const struct draft_chip *chip = &draft->chips[bits_pop(&members)];
        const struct wish *wish = chip->wish;
        lanes due = lanes_truth(chip->due >> half * LANE_COUNT);
        lanes fits =
            (lanes)(values == lanes_clamp(values, wish->low.half[half], wish->high.half[half]));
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
static void prune(struct proposal *proposal, const struct draft *draft, uint32_t wanted,
                  uint32_t may_fill, enum broadcast_rule rule)
{
    const struct chip_layout *layout = draft->chips[bits_first(proposal->group->members)].layout;
    for (uint64_t left = proposal->writes.runs.written; left;) {
        uint64_t run = left & ~(left + (left & -left));
        left &= ~run;
        uint32_t rest = wanted & ~(uint32_t)run;
        if (rest) {
            struct proposal shorter = *proposal;
            set_runs(&shorter, layout, rest, may_fill);
            weigh(&shorter, draft, rule);
            if (shorter.gain > proposal->gain) {
                *proposal = shorter;
                wanted = rest;
            }
        }
    }
}

static struct proposal propose_runs(const struct draft *draft, const struct call_group *group,
                                    uint64_t voters, enum half half, enum broadcast_rule rule)
{
    struct proposal proposal = {.group = group};
    proposal.values.half[half] = vote(draft, voters, half);
    struct tally tally = tally_of(draft, group->members, proposal.values.half[half], half);
    uint32_t harmless = lanes_mask((lanes)(tally.harmed == lanes_all(0))) << half * LANE_COUNT;
    uint32_t wanted = lanes_mask((lanes)(tally.mended > tally.harmed + 1)) << half * LANE_COUNT;
    wanted &= rule == BROADCAST_WITH_CORRECTIONS ? UINT32_MAX : harmless;
    if (wanted) {
        set_runs(&proposal, draft->chips[bits_first(voters)].layout, wanted, harmless);
        weigh(&proposal, draft, rule);
        prune(&proposal, draft, wanted, harmless, rule);
    }
    return proposal;
}

static struct proposal propose_all_levels(const struct draft *draft, const struct call_group *group,
                                          uint64_t voters, enum broadcast_rule rule)
{
    const struct draft_chip *first = &draft->chips[bits_first(voters)];
    uint8_t value = first->writes.all ? first->writes.all_value
                                      : first->wish->best.at[bits_first(first->due & LEVEL_LANES)];
    struct proposal proposal = {
        .group = group,
        .writes = {.all = true, .all_value = value, .bytes = SHORTEST_MESSAGE},
        .values.half = {[LEVELS] = lanes_all(value)},
    };
    /* A quick way out: a value that is wrong for most of one chip will not pay for the group. */
    const struct wish *wish = first->wish;
    uint32_t wrong =
        lanes_outside(lanes_all(value), wish->low.half[LEVELS], wish->high.half[LEVELS]);
    if (first->layout->writes_all && plain_run_bytes(wrong) < first->writes.bytes_without_all) {
        weigh(&proposal, draft, rule);
    }
    return proposal;
}

static void keep_better(struct proposal *best, struct proposal other)
{
    if (other.gain > best->gain) {
        *best = other;
    }
}

static struct proposal best_proposal(const struct draft *draft, const struct call_groups *groups,
                                     enum broadcast_rule rule)
{
    uint64_t due[HALF_COUNT] = {0};
    for (size_t i = 0; i < draft->count; i++) {
        due[CONTROL] |= (uint64_t)((draft->chips[i].due & CONTROL_LANES) != 0) << i;
        due[LEVELS] |= (uint64_t)((draft->chips[i].due & LEVEL_LANES) != 0) << i;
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
                keep_better(&best, propose_all_levels(draft, group, voters, rule));
            }
            keep_better(&best, propose_runs(draft, group, voters, half, rule));
        }
    }
    return best;
}

bool broadcast_add(struct draft *draft, const struct call_groups *groups, enum broadcast_rule rule)
{
    bool needs_correction = false;
    for (;;) {
        struct proposal best = best_proposal(draft, groups, rule);
        if (best.gain <= 0) {
            return needs_correction;
        }
        uint64_t members = best.group->members;
        draft_add(draft, &draft->chips[bits_first(members)], best.group->address, &best.writes,
                  &best.values);
        while (members) {
            hear(&draft->chips[bits_pop(&members)], &best);
        }
        needs_correction |= best.harms;
    }
}
