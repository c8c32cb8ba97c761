/* One effect of an xLights sequence, as cues. */
#ifndef CUELIGHT_FORMATS_IMPORT_XLIGHTS_EFFECT_H
#define CUELIGHT_FORMATS_IMPORT_XLIGHTS_EFFECT_H

#include "formats/import/draft_show.h"

enum { PALETTE_SLOTS = 8 };

struct xlights_effect {
    const char *name;
    const char *settings, *palette; /* "key=value,key=value" */
    int64_t first_frame, frame_count, step_us;
    const char *tint; /* that all of its target's lamps have; or NULL */
};

void xlights_add_effect(struct draft_show *draft, struct node *cues,
                        const struct xlights_effect *effect);

#endif
