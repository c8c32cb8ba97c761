#include "engine/effects/ease.h"

const char *const ease_words[] = {"linear", "in", "out", "in-out", "step", NULL};

struct cubic ease_cubic(enum ease ease)
{
    static const struct cubic cubics[] = {
        [EASE_LINEAR] = {1, 0, 0},  [EASE_IN] = {0, 1, 0},   [EASE_OUT] = {2, -1, 0},
        [EASE_IN_OUT] = {0, 3, -2}, [EASE_STEP] = {0, 0, 0},
    };
    return cubics[ease];
}
