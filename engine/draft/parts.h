/* Divides a rig into the few fixtures and groups that get a track each. */
#ifndef CUELIGHT_ENGINE_DRAFT_PARTS_H
#define CUELIGHT_ENGINE_DRAFT_PARTS_H

#include "engine/document/node_build.h"
#include "engine/rig/rig.h"

enum { MAX_PARTS = 12 };

/* What a light can do. Switched lights are on a chip that cannot dim. */
enum light_kind {
    LIGHT_COLOR,
    LIGHT_MONO,
    LIGHT_SWITCHED_COLOR,
    LIGHT_SWITCHED_MONO,
    LIGHT_RELAY,
    LIGHT_KIND_COUNT
};

enum part_shape { SHAPE_POINT, SHAPE_LINE, SHAPE_AREA };

struct part {
    const char *name;
    const struct target *target;
    enum light_kind kind;
    enum part_shape shape;
    double gamma; /* of its first fixture */
    bool is_muted;

    bool is_sparse;      /* its bus is slow, so only a few of its pixels change at a time */
    double max_fraction; /* of its full current that it may draw */
};

struct parts {
    struct part items[MAX_PARTS]; /* the largest first; each fixture is in one of them */
    size_t count;
};

static inline bool part_dims(const struct part *part)
{
    return part->kind == LIGHT_COLOR || part->kind == LIGHT_MONO;
}

/*
 * Covers the rig with its largest groups whose lights are of one kind, and with single fixtures.
 * If that takes more than MAX_PARTS, sets `parts->count` to 0. Returns false if memory runs out.
 */
bool parts_choose(const struct rig *rig, struct parts *parts);

/* Adds a group for each kind of light to the rig's document, so that few parts cover it. */
void parts_add_groups(struct node_builder *builder, const struct rig *rig, struct node *document);

#endif
