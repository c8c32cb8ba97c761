#include "engine/encode/tactics/dimming_group.h"

#define DARK 1e-7F
#define ANY_CONSTANT 1e30F

enum {
    MIN_GAIN = 12,      /* bytes; about what entering and leaving the group costs */
    RESTART_BYTES = 20, /* ending a chorus and starting another */
    GLANCE_FRAMES = 8,  /* a slow fade in a recording does not change in every frame */
    PATIENCE = 3,       /* failures before the search only takes quick looks */
    QUICK_LOOK_FRAMES = 32,
    CLEAR_DIMMING_GROUP = 4, /* fewer channels go together by chance */

};

/* The channels that have kept to the envelope so far, and the constants that would do for them. */
struct members {
    uint32_t alive;
    uint32_t seen; /* lit at least once */
    unsigned lead;
    float min[LANE_COUNT], max[LANE_COUNT];
    unsigned changes[LANE_COUNT]; /* in frames where the envelope moved */
};

struct finder {
    struct dimming_groups *groups;
    const struct chip_plan *chip;
    size_t count;
    size_t followed_until[LANE_COUNT];
};

static uint32_t lit_channels(const struct duties *duties)
{
    union bank lit;
    for (int channel = 0; channel < LANE_COUNT; channel++) {
        lit.at[channel] = duties->of[channel] > DARK ? UINT8_MAX : 0;
    }
    return vec16_mask(lit.half[0]);
}

static unsigned largest_of(const float *values, uint64_t channels)
{
    unsigned largest = bits_pop(&channels);
    while (channels) {
        unsigned channel = bits_pop(&channels);
        largest = values[channel] > values[largest] ? channel : largest;
    }
    return largest;
}

float dimming_group_height(const struct dimming_group *group, const struct duties *duties)
{
    uint32_t lit = lit_channels(duties) & group->channels;
    unsigned guide = lit ? largest_of(group->constants, lit) : 0;
    return lit && group->constants[guide] > 0 ? duties->of[guide] / group->constants[guide] : 0;
}

static float constant_of(const struct members *members, unsigned channel)
{
    return (members->min[channel] + members->max[channel]) / 2;
}

static float height_at(const struct members *members, const struct duties *duties, uint32_t lit)
{
    uint32_t known = members->alive & members->seen;
    if (!lit || !known) {
        return lit ? 1 : 0;
    }
    /* Where all that is lit is new, take it to be as bright as the brightest so far. */
    unsigned guide = (lit & known) >> members->lead & 1
                         ? members->lead
                         : largest_of(duties->of, lit & known ? lit & known : lit);
    unsigned like = known >> guide & 1 ? guide : largest_of(members->max, known);
    return duties->of[guide] / constant_of(members, like);
}

/* Narrows each constant by one frame, and returns the channels that are left with none. */
static uint32_t narrow(struct members *members, const struct duties *duties, float *height)
{
    uint32_t lit = lit_channels(duties) & members->alive;
    *height = height_at(members, duties, lit);
    if (!(*height > 0)) {
        return lit;
    }
    float scale = 1 / *height;
    union bank failed;
    for (int channel = 0; channel < LANE_COUNT; channel++) {
        float duty = duties->of[channel];
        float margin = 0.75F / CHIP_DIMMER_STEPS + 0.006F * duty; /* a recording is rounded too */
        float min = MAX(members->min[channel], (duty - margin) * scale);
        float max = MIN(members->max[channel], (duty + margin) * scale);
        bool takes = (duty > DARK) & (min <= max);
        members->min[channel] = takes ? min : members->min[channel];
        members->max[channel] = takes ? max : members->max[channel];
        failed.at[channel] = takes ? 0 : UINT8_MAX;
    }
    members->seen |= lit;
    return vec16_mask(failed.half[0]) & lit;
}

/* Roughly the bytes saved: the channels' own changes, less those of one register for them all. */
static unsigned gain_of(const struct members *members, uint64_t channels)
{
    unsigned sum = 0;
    unsigned max = 0;
    while (channels) {
        unsigned changes = members->changes[bits_pop(&channels)];
        sum += changes;
        max = MAX(max, changes);
    }
    return sum - max;
}

/* Drops channels that stray, unless they have gained so much that the chorus should end instead. */
static size_t follow_forwards(const struct finder *finder, struct members *members, size_t first)
{
    size_t at = first;
    for (float before = 0, height; at < finder->count && !finder->chip->ranges[at].group_taken;
         at++) {
        if (at > first && duties_equal(&finder->chip->duties[at], &finder->chip->duties[at - 1])) {
            continue;
        }
        uint32_t lost = narrow(members, &finder->chip->duties[at], &height);
        if (lost) {
            uint32_t rest = members->alive & ~lost;
            if (bits_count(rest & members->seen) < 2 ||
                gain_of(members, members->alive) - gain_of(members, rest) > RESTART_BYTES) {
                break;
            }
            members->alive = rest;
        }
        uint64_t changed = finder->chip->ranges[at].changed & members->alive;
        while (changed && at > first && height != before) {
            members->changes[bits_pop(&changed)]++;
        }
        before = height;
    }
    return at;
}

static void add_dimming_group(const struct finder *finder, struct members *members, size_t first,
                              size_t end)
{
    /* A channel that stays dark joins its neighbours, so that chips get the same selectors. */
    members->alive &= selector_neighbours(members->alive & members->seen);
    float height;
    while (first > 0 && !finder->chip->ranges[first - 1].group_taken &&
           !narrow(members, &finder->chip->duties[first - 1], &height)) {
        first--;
    }
    struct dimming_group *group = &finder->groups->items[finder->groups->count++];
    *group = (struct dimming_group){(uint16_t)first, (uint16_t)end, (uint16_t)members->alive, {0}};
    for (uint64_t left = members->alive & members->seen; left;) {
        unsigned channel = bits_pop(&left);
        group->constants[channel] = constant_of(members, channel);
    }
}

/* The channels that are lit and stand still, and so cannot be part of a fade that starts here. */
static uint32_t steady_channels(const struct finder *finder, size_t first)
{
    const struct duties *duties = finder->chip->duties;
    union bank moves = {0};
    for (size_t i = first + 1; i < MIN(first + 1 + GLANCE_FRAMES, finder->count); i++) {
        for (int channel = 0; channel < LANE_COUNT; channel++) {
            moves.at[channel] |= duties[i].of[channel] != duties[first].of[channel] ? UINT8_MAX : 0;
        }
    }
    return lit_channels(&duties[first]) & ~vec16_mask(moves.half[0]);
}

/* With the brightest of `leads` as the lead. */
static struct members members_from(const struct finder *finder, size_t first, uint32_t leads)
{
    const struct duties *duties = &finder->chip->duties[first];
    struct members members = {
        .alive = finder->chip->layout.used & ~steady_channels(finder, first),
        .lead = largest_of(lit_channels(duties) & leads ? duties[0].of : duties[1].of, leads),
    };
    for (int channel = 0; channel < LANE_COUNT; channel++) {
        members.min[channel] = -ANY_CONSTANT;
        members.max[channel] = ANY_CONSTANT;
    }
    return members;
}

/* Goes by three frames far apart, where following would take all between them. */
static bool looks_promising(const struct finder *finder, size_t first, uint32_t leads)
{
    struct members members = members_from(finder, first, leads);
    for (size_t look = 0; look < 3; look++) {
        float height;
        size_t at = MIN(first + look * QUICK_LOOK_FRAMES, finder->count - 1);
        members.alive &= ~narrow(&members, &finder->chip->duties[at], &height);
    }
    return bits_count(members.alive & members.seen) >= CLEAR_DIMMING_GROUP;
}

/* Follows the brightest of `leads` from a frame, and returns whether a clear chorus came of it. */
static bool try_lead(struct finder *finder, size_t first, uint32_t leads)
{
    struct members members = members_from(finder, first, leads);
    size_t end = follow_forwards(finder, &members, first);
    bool pays = gain_of(&members, members.alive) >= MIN_GAIN;
    for (uint64_t left = (members.alive & members.seen) | BIT(members.lead); left;) {
        size_t *until = &finder->followed_until[bits_pop(&left)];
        *until = MAX(*until, MAX(end, first + 1));
    }
    if (pays) {
        add_dimming_group(finder, &members, first, end);
    }
    return pays && bits_count(members.alive & members.seen) >= CLEAR_DIMMING_GROUP;
}

/* The channels that change after this frame, and that no attempt so far has followed through it. */
static uint32_t new_movers(const struct finder *finder, size_t at)
{
    uint32_t movers = 0;
    for (uint64_t left = finder->chip->ranges[at + 1].changed; left;) {
        unsigned channel = bits_pop(&left);
        movers |= (uint32_t)(finder->followed_until[channel] <= at) << channel;
    }
    return movers;
}

/* A sign that something new starts: nothing changes, or several levels jump. */
static bool is_break(const struct register_range *range)
{
    uint32_t jumps = range_jumps(range);
    return !range[1].changed || jumps & (jumps - 1);
}

void dimming_groups_find(struct dimming_groups *groups, const struct plan *plan,
                         const struct chip_plan *chip)
{
    struct finder finder = {.groups = groups, .chip = chip, .count = plan->count};
    groups->count = 0;
    /* Unrelated fades can go on for minutes, so after some failures it looks only now and then. */
    size_t failures = 0;
    size_t next_look = 0;
    for (size_t at = 0; at < plan->committed && at + 1 < plan->count; at++) {
        if (is_break(&chip->ranges[at])) {
            failures = next_look = 0;
        }
        while (at >= next_look && groups->count < MAX_DIMMING_GROUPS) {
            uint32_t leads = new_movers(&finder, at);
            if (!leads) {
                break;
            }
            bool worth_trying = failures < PATIENCE || looks_promising(&finder, at, leads);
            failures = worth_trying && try_lead(&finder, at, leads) ? 0 : failures + 1;
            next_look = failures > PATIENCE ? at + QUICK_LOOK_FRAMES : 0;
        }
    }
}
