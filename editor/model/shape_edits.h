/* Changes a fixture's shape without losing where its pixels are. The show must have no errors. */
#ifndef CUELIGHT_EDITOR_MODEL_SHAPE_EDITS_H
#define CUELIGHT_EDITOR_MODEL_SHAPE_EDITS_H

#include "editor/model/cue_edits.h"

/* The new shape covers the area of the old one. A list of points keeps every pixel where it is. */
void edit_change_shape(const struct edit_context *context, const struct fixture *fixture,
                       const char *shape);

/* Makes room in the shape for a new number of pixels. */
void edit_fit_shape_to_count(const struct edit_context *context, const struct fixture *fixture,
                             int count);

/* Makes the shape a list of these points, one for each pixel. */
void edit_set_points(const struct edit_context *context, const struct fixture *fixture,
                     const struct point *points);

#endif
