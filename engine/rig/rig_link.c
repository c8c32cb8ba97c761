#include "engine/rig/rig_link.h"

#include <ctype.h>

enum { DEEPEST_GROUP = 64 };

struct linker {
    struct rig *rig;
    struct binder *binder;
    struct names buses, devices;
    size_t memberships;
};

static void add_name(struct linker *linker, struct names *names, const char *name, void *thing,
                     const struct node *node)
{
    if (!name) {
        return;
    }
    if (names_find(names, name)) {
        problems_error(linker->binder->problems, node_place(node, "name"),
                       "the name \"%s\" is taken; choose another", name);
    } else if (!names_add(names, name, thing)) {
        problems_no_memory(linker->binder->problems);
    }
}

static void *find(const struct names *names, const char *name, const char *noun,
                  const struct node *at, struct problems *problems)
{
    void *thing = name ? names_find(names, name) : NULL;
    if (name && !thing) {
        struct spelling nearest =
            problems->errors < PROBLEMS_KEPT ? names_nearest(names, name) : (struct spelling){0};
        problems_error(problems, at, "no %s named \"%s\"%s", noun, name,
                       spelling_hint(&nearest, "add it to the rig").text);
    }
    return thing;
}

struct target *rig_find_target(const struct rig *rig, const char *name, const struct node *at,
                               struct problems *problems)
{
    return find(&rig->targets, name, "fixture or group", at, problems);
}

/* A bus's name is one word in the text of `dump`. */
static void check_bus_name(const struct bus *bus, struct problems *problems)
{
    for (const char *letter = bus->name; letter && *letter; letter++) {
        if (isspace((unsigned char)*letter) || *letter == '#') {
            problems_error(problems, node_place(bus->node, "name"),
                           "a bus's name cannot hold a space or a #; use a hyphen");
            return;
        }
    }
}

static void name_all(struct linker *linker)
{
    struct rig *rig = linker->rig;
    for (size_t i = 0; i < rig->buses.count; i++) {
        struct bus *bus = &rig->buses.items[i];
        bus->index = i;
        check_bus_name(bus, linker->binder->problems);
        add_name(linker, &linker->buses, bus->name, bus, bus->node);
    }
    for (size_t i = 0; i < rig->devices.count; i++) {
        struct device *device = &rig->devices.items[i];
        add_name(linker, &linker->devices, device->name, device, device->node);
    }
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        struct fixture *fixture = &rig->fixtures.items[i];
        fixture->index = i;
        add_name(linker, &rig->targets, fixture->name, &fixture->target, fixture->node);
    }
    for (size_t i = 0; i < rig->groups.count; i++) {
        struct group *group = &rig->groups.items[i];
        group->target.group = group;
        add_name(linker, &rig->targets, group->name, &group->target, group->node);
    }
}

static void place_devices(struct rig *rig, bool mapped)
{
    for (size_t i = 0; i < rig->devices.count; i++) {
        struct device *device = &rig->devices.items[i];
        struct bus *bus = device->bus;
        if (bus && bus->devices.items && mapped == (device->chip && device->chip->registers)) {
            device->place_on_bus = bus->devices.count++;
            device->address = bus->type == BUS_E131 ? (int)bus->devices.count : device->address;
            bus->devices.items[device->place_on_bus] = device;
            bus->mapped_count += mapped;
        }
    }
}

static void link_devices(struct linker *linker)
{
    struct rig *rig = linker->rig;
    for (size_t i = 0; i < rig->devices.count; i++) {
        struct device *device = &rig->devices.items[i];
        device->bus = find(&linker->buses, device->bus_name, "bus", node_place(device->node, "bus"),
                           linker->binder->problems);
        if (device->bus) {
            device->bus->devices.count++;
        }
    }
    for (size_t i = 0; i < rig->buses.count; i++) {
        struct bus *bus = &rig->buses.items[i];
        bus->devices.items = binder_new(linker->binder, bus->devices.count, sizeof(void *));
        bus->devices.count = 0;
    }
    place_devices(rig, true);
    place_devices(rig, false);
}

static void link_fixture(struct linker *linker, struct fixture *fixture)
{
    fixture->device = find(&linker->devices, fixture->device_name, "device",
                           node_place(fixture->node, "device"), linker->binder->problems);
    if (fixture->device) {
        fixture->device->fixtures.count++;
    }
    if (fixture->gamma == 0) {
        fixture->gamma = linker->rig->gamma;
    }
    struct target *target = &fixture->target;
    target->pixel_count = (size_t)fixture->count;
    target->channel_count = target->pixel_count * fixture->width;
    target->fixtures.items = binder_new(linker->binder, 1, sizeof(void *));
    if (target->fixtures.items) {
        target->fixtures.items[target->fixtures.count++] = fixture;
    }
}

static void link_fixtures(struct linker *linker)
{
    struct rig *rig = linker->rig;
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        link_fixture(linker, &rig->fixtures.items[i]);
    }
    for (size_t i = 0; i < rig->devices.count; i++) {
        struct device *device = &rig->devices.items[i];
        device->fixtures.items = binder_new(linker->binder, device->fixtures.count, sizeof(void *));
        device->fixtures.count = 0;
    }
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        struct device *device = rig->fixtures.items[i].device;
        if (device && device->fixtures.items) {
            device->fixtures.items[device->fixtures.count++] = &rig->fixtures.items[i];
        }
    }
}

static void link_group(struct linker *linker, struct group *group, int depth);

/* A member's target, complete; NULL where it cannot be. */
static const struct target *link_member(struct linker *linker, const struct group *group,
                                        const struct member *member, int depth)
{
    struct problems *problems = linker->binder->problems;
    struct target *target = rig_find_target(linker->rig, member->name, member->node, problems);
    if (!target || !target->group) {
        return target;
    }
    if (target->group->progress == GROUP_OPEN) {
        struct short_string way = target->group == group
                                      ? format_text("%s", "")
                                      : format_text(", through \"%s\"", group->name);
        problems_error(problems, member->node, "group \"%s\" contains itself%s; remove this member",
                       member->name, way.text);
        return NULL;
    }
    if (depth == DEEPEST_GROUP) {
        problems_error(problems, member->node, "groups lie more than %d deep; flatten them", depth);
        return NULL;
    }
    link_group(linker, target->group, depth + 1);
    return target;
}

static void expand_members(struct linker *linker, struct target *whole, const struct target **parts,
                           size_t part_count, size_t fixture_count)
{
    whole->fixtures.items = binder_new(linker->binder, fixture_count, sizeof(void *));
    for (size_t i = 0; whole->fixtures.items && i < part_count; i++) {
        for (size_t j = 0; j < parts[i]->fixtures.count; j++) {
            whole->fixtures.items[whole->fixtures.count++] = parts[i]->fixtures.items[j];
        }
        whole->pixel_count += parts[i]->pixel_count;
        whole->channel_count += parts[i]->channel_count;
    }
}

static void link_group(struct linker *linker, struct group *group, int depth)
{
    if (group->progress != GROUP_UNSEEN) {
        return;
    }
    group->progress = GROUP_OPEN;
    const struct target **parts = binder_new(linker->binder, group->members.count, sizeof(void *));
    size_t part_count = 0;
    size_t fixture_count = 0;
    uint64_t pixel_count = 0;
    for (size_t i = 0; parts && i < group->members.count; i++) {
        const struct target *part = link_member(linker, group, &group->members.items[i], depth);
        if (part) {
            parts[part_count++] = part;
            fixture_count += part->fixtures.count;
            pixel_count += part->pixel_count;
        }
    }
    if (pixel_count > MAX_TARGET_PIXELS) {
        problems_error(linker->binder->problems, group->node,
                       "this group has more than %s pixels; list each member once",
                       format_count(MAX_TARGET_PIXELS).text);
    } else if (linker->memberships + fixture_count > MAX_MEMBERSHIPS) {
        problems_error(
            linker->binder->problems, group->node,
            "with this one, the groups hold more than %s fixtures in all; use fewer groups",
            format_count(MAX_MEMBERSHIPS).text);
    } else {
        linker->memberships += fixture_count;
        expand_members(linker, &group->target, parts, part_count, fixture_count);
    }
    group->progress = GROUP_DONE;
}

void rig_link(struct rig *rig, struct binder *binder)
{
    struct linker linker = {.rig = rig, .binder = binder};
    name_all(&linker);
    link_devices(&linker);
    link_fixtures(&linker);
    for (size_t i = 0; i < rig->groups.count; i++) {
        link_group(&linker, &rig->groups.items[i], 0);
    }
    names_free(&linker.buses);
    names_free(&linker.devices);
}
