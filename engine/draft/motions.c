#include "engine/draft/motions.h"

#include <string.h>

#include "base/random.h"

enum {
    POINT = 1 << SHAPE_POINT,
    LINE = 1 << SHAPE_LINE,
    AREA = 1 << SHAPE_AREA,
    SWITCHED = 1 << 3,   /* several pixels that cannot dim */
    ONLY_COLOR = 1 << 4, /* a mono light would stay at one level */
};

#define CALM ENERGY_CALM
#define STEADY ENERGY_STEADY
#define LIVELY ENERGY_LIVELY
#define FULL ENERGY_FULL

// clang-format off
#define ALONG {"forward", "backward"}
#define ACROSS {"right", "left"}
#define AROUND {"clockwise", "anticlockwise"}

/*
 * An opaque effect gets an opacity, so that the accents beneath it show. Switched lights show
 * accents only beside a chase, whose edges are on the beats and so leave no slivers between them.
 */
static const struct motion motions[] = {
    {"wave",      POINT,             CALM,   FULL,   "ms",  1,   {0},             {{"spread", 0}}},

    {"twinkle",   LINE | AREA,       CALM,   STEADY, "msh", 0.5, {0},             {{"density", 0.45}}},
    {"wave",      LINE,              CALM,   LIVELY, "ms",  1,   ALONG,           {{"spread", 1}}},
    {"gradient",  LINE | ONLY_COLOR, CALM,   STEADY, "bms", 2,   ALONG,           {{"opacity", 0.7}}},
    {"comet",     LINE,              STEADY, FULL,   "hms", 1,   ALONG,           {{"tail", 0.7}}},
    {"comet",     LINE,              LIVELY, FULL,   "hsm", 2,   ALONG,           {{"count", 2}, {"tail", 0.7}}},
    {"ripple",    LINE,              STEADY, FULL,   "ms",  1,   {"out", "in"},   {{"width", 0.45}, {"damping", 0}}},
    {"bars",      LINE,              LIVELY, FULL,   "ms",  2,   ALONG,           {{"count", 2}, {"width", 0.5}}},
    {"wave",      LINE,              LIVELY, FULL,   "sm",  1,   ALONG,           {{"spread", 2}}},

    {"plasma",    AREA | ONLY_COLOR, CALM,   STEADY, "bms", 4,   {0},             {{"opacity", 0.7}, {"scale", 0.7}}},
    {"wave",      AREA,              CALM,   STEADY, "ms",  1,   {"up", "out"},   {{"spread", 1}}},
    {"meteors",   AREA,              STEADY, LIVELY, "hms", 1,   {"down", "up"},  {{"tail", 0.6}, {"density", 0.8}}},
    {"pinwheel",  AREA,              STEADY, LIVELY, "ms",  2,   AROUND,          {{"arms", 2}, {"twist", 0.3}}},
    {"spiral",    AREA,              STEADY, FULL,   "ms",  2,   ACROSS,          {{"width", 0.5}, {"turns", 0.5}}},
    {"wave",      AREA,              LIVELY, FULL,   "ms",  1,   ACROSS,          {{"spread", 1.5}}},
    {"ripple",    AREA,              LIVELY, FULL,   "ms",  1,   {"out", "in"},   {{"width", 0.4}, {"damping", 0}}},
    {"pinwheel",  AREA,              FULL,   FULL,   "ms",  4,   AROUND,          {{"arms", 4}, {"width", 0.55}, {"twist", 0.15}}},
    {"shockwave", AREA,              FULL,   FULL,   "hsm", 1,   {0},             {{"width", 0.4}}},

    {"bars",      SWITCHED,          CALM,   STEADY, "ms",  1,   ALONG,           {{"count", 1}, {"width", 0.75}}},
    {"wave",      SWITCHED,          CALM,   STEADY, "ms",  1,   ALONG,           {{"spread", 1}}},
    {"chase",     SWITCHED,          STEADY, FULL,   "m",   0.4, {0},             {{"spacing", 2}}},
    {"chase",     SWITCHED,          LIVELY, FULL,   "s",   0.3, {0},             {{"spacing", 3}}},
    {"chase",     SWITCHED,          LIVELY, FULL,   "m",   0.3, {0},             {{"spacing", 4}, {"width", 2}}},
};
// clang-format on

bool motion_starts_empty(const struct motion *motion)
{
    return strcmp(motion->type, "comet") == 0 || strcmp(motion->type, "meteors") == 0;
}

static bool suits(const struct motion *motion, const struct part *part, enum energy energy)
{
    const unsigned use =
        part_dims(part) || part->shape == SHAPE_POINT ? 1U << part->shape : SWITCHED;
    return (motion->uses & use) && (!(motion->uses & ONLY_COLOR) || part->kind == LIGHT_COLOR) &&
           energy >= motion->min_energy && energy <= motion->max_energy;
}

const struct motion *motion_choose(const struct part *part, enum energy energy,
                                   const struct motion *other, uint64_t *random)
{
    const struct motion *best = motions;
    double best_score = -1;
    for (const struct motion *motion = motions; motion < motions + COUNT_OF(motions); motion++) {
        const double score = random_unit(random) + (motion != other);
        if (suits(motion, part, energy) && score > best_score) {
            best_score = score;
            best = motion;
        }
    }
    return best;
}
