/* Aligns fixtures or pixels, and spaces them evenly. The show must have no errors. */
#ifndef CUELIGHT_EDITOR_MODEL_ALIGN_EDITS_H
#define CUELIGHT_EDITOR_MODEL_ALIGN_EDITS_H

#include "editor/model/pixel_edits.h"

struct arrangement {
    enum { ARRANGE_START, ARRANGE_CENTRE, ARRANGE_END, ARRANGE_EVENLY } how;
    bool is_vertical; /* they move up and down; the start is then the top */
};

/* Arranges the picked pixels, or the selected fixtures if none is picked. */
void edit_arrange(const struct edit_context *context, const struct picked_pixels *picked,
                  struct arrangement arrangement);

#endif
