/* Chooses the palette and the energy of each kind of section. Repeats share one look. */
#ifndef CUELIGHT_ENGINE_DRAFT_LOOKS_H
#define CUELIGHT_ENGINE_DRAFT_LOOKS_H

#include "engine/structure/structure.h"

enum energy { ENERGY_CALM, ENERGY_STEADY, ENERGY_LIVELY, ENERGY_FULL, ENERGY_COUNT };

/* The steps by which a look is toned down until it passes the flash check. */
enum restraint {
    RESTRAINT_NONE,
    RESTRAINT_SLOWER,
    RESTRAINT_SOFT_ACCENTS, /* at the full speed again */
    RESTRAINT_NO_ACCENTS,   /* and slower */
    RESTRAINT_STILL,
};

enum palette_role { ROLE_BACKGROUND, ROLE_MAIN, ROLE_SECOND, ROLE_HIGHLIGHT, ROLE_COUNT };

struct look {
    const uint32_t *palette; /* 0xrrggbb for each role */
    enum energy energy;
    enum restraint restraint;
    int64_t longest_us; /* of its sections */
    double accents_per_second[ACCENT_BAND_COUNT];
};

static inline double look_accent_rate(const struct look *look)
{
    return look->accents_per_second[ACCENT_LOW] + look->accents_per_second[ACCENT_HIGH];
}

/* Fills a look for each label. */
void looks_choose(const struct structure *structure, uint64_t seed, struct look *looks);

#endif
