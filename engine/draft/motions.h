/* The moving effects that a draft chooses from. */
#ifndef CUELIGHT_ENGINE_DRAFT_MOTIONS_H
#define CUELIGHT_ENGINE_DRAFT_MOTIONS_H

#include "engine/draft/looks.h"
#include "engine/draft/parts.h"

enum { MAX_MOTION_SETTINGS = 3 };

struct motion {
    const char *type;
    unsigned uses; /* the parts that it suits */
    enum energy min_energy, max_energy;
    const char *colors;        /* a letter for each palette role: b, m, s or h */
    double period_factor;      /* its period, in the times from one change of a pixel to the next */
    const char *directions[2]; /* which phrases alternate; NULL if it has none */
    struct {
        const char *name;
        double value;
    } settings[MAX_MOTION_SETTINGS];
};

/* Returns true if the effect leaves pixels dark until its first period has passed. */
bool motion_starts_empty(const struct motion *motion);

/* Returns a random motion that suits the part and the energy. It is not `other`, if possible. */
const struct motion *motion_choose(const struct part *part, enum energy energy,
                                   const struct motion *other, uint64_t *random);

#endif
