/* Converts one xLights effect to cues. */
#ifndef CUELIGHT_FORMATS_IMPORT_XLIGHTS_EFFECT_H
#define CUELIGHT_FORMATS_IMPORT_XLIGHTS_EFFECT_H

#include "formats/import/import_model.h"

enum { PALETTE_SLOTS = 8 };

struct xlights_effect {
    const char *name;
    const char *settings, *palette; /* "key=value,key=value" */
    int64_t first_frame, frame_count, step_us;
    const char *tint; /* shared by all of the target's lamps, or NULL */
};

void xlights_add_effect(struct import_model *model, struct node *cues,
                        const struct xlights_effect *effect);

#endif
