/* The positions of a fixture's pixels on the stage, in the author's units. y grows downwards. */
#ifndef CUELIGHT_ENGINE_RIG_PLACE_H
#define CUELIGHT_ENGINE_RIG_PLACE_H

#include <math.h>

#include "engine/document/schema.h"

struct point {
    double x, y;
};

struct area {
    struct point min, max;
};

static inline struct area area_union(struct area a, struct area b)
{
    return (struct area){{fmin(a.min.x, b.min.x), fmin(a.min.y, b.min.y)},
                         {fmax(a.max.x, b.max.x), fmax(a.max.y, b.max.y)}};
}

/* The bounds of a set of pixels. */
struct extent {
    struct area area;
    struct point centre; /* of the area */
    double radius;       /* the distance from the centre to the farthest pixel */
    struct point cells;  /* the columns and rows of the grid that the pixels form or resemble */
};

struct place {
    const struct node *node;
    struct variant shape;
    double size; /* an LED's diameter; 0 to derive it from the spacing */
};

extern const struct schema place_schema;

/* Returns true for any shape other than a list of points. The shape must be valid. */
bool place_is_regular(const struct place *place);

/* Returns the position of pixel `index` of `count`. The shape must be valid. */
struct point place_pixel(const struct place *place, int index, int count);

#endif
