#include "engine/draft/parts.h"

#include <math.h>
#include <string.h>

#include "engine/rig/target.h"

#define CENTRE_RADIUS 0.35 /* of a target's radius */

enum { MIN_LINE_PIXELS = 3, MIN_AREA_PIXELS = 24, MIN_AREA_CELLS = 3 };

static enum light_kind kind_of(const struct fixture *fixture)
{
    bool dims = true;
    for (size_t i = 0; i < fixture->spans.count; i++) {
        dims &= span_dims(&fixture->spans.items[i]);
    }
    unsigned primaries = 0;
    for (unsigned i = 0; i < fixture->width; i++) {
        primaries += fixture->emitters[i] <= BLUE;
    }
    if (fixture->on_off) {
        return LIGHT_RELAY;
    }
    if (primaries == COLOR_LEVELS) {
        return dims ? LIGHT_COLOR : LIGHT_SWITCHED_COLOR;
    }
    return dims ? LIGHT_MONO : LIGHT_SWITCHED_MONO;
}

/* An arch or a ring spans an area too, but effects that need one would have nothing to show. */
static bool has_pixel_near_centre(const struct target *target)
{
    const struct extent *extent = &target->extent;
    for (size_t i = 0; i < target->runs.count; i++) {
        const struct pixel_run *run = &target->runs.items[i];
        for (int j = 0; j < run->count; j++) {
            struct point at = run->fixture->points[run_pixel(run, j)];
            if (hypot(at.x - extent->centre.x, at.y - extent->centre.y) <
                CENTRE_RADIUS * extent->radius) {
                return true;
            }
        }
    }
    return false;
}

static struct part describe_part(const char *name, const struct target *target)
{
    const struct fixture *first = target->runs.items[0].fixture;
    struct part part = {name, target, kind_of(first), .gamma = first->gamma, .max_fraction = 1};
    bool is_placed = true;
    for (size_t i = 0; i < target->runs.count; i++) {
        is_placed &= target->runs.items[i].fixture->place.node != NULL;
    }
    const bool is_area = is_placed && target->pixel_count >= MIN_AREA_PIXELS &&
                         fmin(target->extent.cells.x, target->extent.cells.y) >= MIN_AREA_CELLS &&
                         has_pixel_near_centre(target);
    part.shape = is_area                                  ? SHAPE_AREA
                 : target->pixel_count >= MIN_LINE_PIXELS ? SHAPE_LINE
                                                          : SHAPE_POINT;
    return part;
}

/* Returns true if the target is whole fixtures of one kind, none of which is taken. */
static bool is_free_and_uniform(const struct target *target, const bool *is_taken)
{
    bool is_usable = target->runs.count > 0;
    for (size_t i = 0; is_usable && i < target->runs.count; i++) {
        const struct pixel_run *run = &target->runs.items[i];
        is_usable = !is_taken[run->fixture->index] && run->count == run->fixture->count &&
                    kind_of(run->fixture) == kind_of(target->runs.items[0].fixture);
    }
    return is_usable;
}

/* Returns a part without a target if every fixture is taken. */
static struct part largest_free_part(const struct rig *rig, const bool *is_taken)
{
    const char *name = NULL;
    const struct target *largest = NULL;
    for (size_t i = 0; i < rig->fixtures.count + rig->groups.count; i++) {
        const bool is_group = i >= rig->fixtures.count;
        const size_t group = i - rig->fixtures.count;
        const struct target *target =
            is_group ? &rig->groups.items[group].target : &rig->fixtures.items[i].target;
        if ((!largest || target->pixel_count > largest->pixel_count) &&
            is_free_and_uniform(target, is_taken)) {
            name = is_group ? rig->groups.items[group].name : rig->fixtures.items[i].name;
            largest = target;
        }
    }
    return largest ? describe_part(name, largest) : (struct part){0};
}

/* An on/off fixture may be a solenoid, which burns out if it is held on, so the user decides. */
static void mute_relays_beside_lights(struct parts *parts)
{
    bool has_lights = false;
    for (size_t i = 0; i < parts->count; i++) {
        has_lights |= parts->items[i].kind != LIGHT_RELAY;
    }
    for (size_t i = 0; i < parts->count; i++) {
        parts->items[i].is_muted = has_lights && parts->items[i].kind == LIGHT_RELAY;
    }
}

bool parts_choose(const struct rig *rig, struct parts *parts)
{
    bool *is_taken = array_new(rig->fixtures.count, sizeof *is_taken);
    if (!is_taken) {
        return false;
    }
    parts->count = 0;
    struct part part = largest_free_part(rig, is_taken);
    for (; part.target && parts->count < MAX_PARTS; part = largest_free_part(rig, is_taken)) {
        parts->items[parts->count++] = part;
        for (size_t i = 0; i < part.target->runs.count; i++) {
            is_taken[part.target->runs.items[i].fixture->index] = true;
        }
    }
    parts->count = part.target ? 0 : parts->count;
    mute_relays_beside_lights(parts);
    free(is_taken);
    return true;
}

void parts_add_groups(struct node_builder *builder, const struct rig *rig, struct node *document)
{
    static const char *const names[LIGHT_KIND_COUNT] = {
        "colour-lights", "lamps", "switched-colour-lights", "switched-lamps", "relays"};
    struct node *groups = node_find(document, "groups");
    groups = groups ? groups : build_list(builder, document, "groups");
    struct node *members[LIGHT_KIND_COUNT] = {0};
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        const enum light_kind kind = kind_of(&rig->fixtures.items[i]);
        if (!members[kind]) {
            struct node *group = build_object(builder, groups, NULL);
            build_text(builder, group, "name", names_unused(&rig->targets, names[kind]).text);
            members[kind] = build_list(builder, group, "members");
        }
        build_text(builder, members[kind], NULL, rig->fixtures.items[i].name);
    }
}
