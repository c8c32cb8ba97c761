/* Where a fixture's pixels stand on the stage. Units are the author's; y grows downwards. */
#ifndef CUELIGHT_ENGINE_RIG_PLACE_H
#define CUELIGHT_ENGINE_RIG_PLACE_H

#include "engine/document/schema.h"

struct point {
    double x, y;
};

struct area {
    struct point min, max;
};

/* Where a set of pixels stands. */
struct extent {
    struct area area;
    struct point centre; /* of the area */
    double radius;       /* from there to the farthest pixel */
};

struct place {
    const struct node *node;
    struct variant shape;
    double size; /* an LED's diameter; 0 to go by the spacing */
};

extern const struct schema place_schema;

/* Both need a place that has a shape. A regular one is any but a list of points. */
bool place_is_regular(const struct place *place);
struct point place_pixel(const struct place *place, int index, int count);

#endif
