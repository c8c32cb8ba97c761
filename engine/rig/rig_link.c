#include "engine/rig/rig_link.h"

#include <ctype.h>

#include "engine/rig/drive.h"
#include "engine/rig/lookup.h"
#include "engine/rig/patch_link.h"
#include "engine/rig/target.h"
#include "engine/rig/wires.h"

enum { MAX_GROUP_DEPTH = 64 };

struct linker {
    struct rig *rig;
    struct binder *binder;
    struct names buses, devices, supplies;
    struct target_builder targets;
};

static void add_name(struct linker *linker, struct names *names, const char *name, void *item,
                     const struct node *node)
{
    if (!name) {
        return;
    }
    if (names_find(names, name)) {
        problems_error(linker->binder->problems, node_place(node, "name"),
                       "the name \"%s\" is taken; choose another", name);
    } else if (!names_add(names, name, item)) {
        problems_no_memory(linker->binder->problems);
    }
}

struct target *rig_find_target(const struct rig *rig, const char *name, const struct node *at,
                               struct problems *problems)
{
    return rig_lookup(&rig->targets, name, "fixture or group", at, problems);
}

/* A bus's name must be a single word, since `dump` prints it unquoted. */
static void check_bus_name(const struct bus *bus, struct problems *problems)
{
    for (const char *letter = bus->name; letter && *letter; letter++) {
        if (isspace((unsigned char)*letter) || *letter == '#') {
            problems_error(problems, node_place(bus->node, "name"),
                           "a bus's name cannot contain a space or a #; use a hyphen");
            return;
        }
    }
}

static void register_names(struct linker *linker)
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
    for (size_t i = 0; i < rig->supplies.count; i++) {
        struct supply *supply = &rig->supplies.items[i];
        supply->index = 1 + i;
        add_name(linker, &linker->supplies, supply->name, supply, supply->node);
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

static const struct supply *find_supply(struct linker *linker, const char *name,
                                        const struct node *object)
{
    return rig_lookup(&linker->supplies, name, "supply", node_place(object, "supply"),
                      linker->binder->problems);
}

static void place_devices(struct rig *rig, bool mapped)
{
    for (size_t i = 0; i < rig->devices.count; i++) {
        struct device *device = &rig->devices.items[i];
        struct bus *bus = device->bus;
        if (bus && bus->devices.items && mapped == (device->chip && device->chip->registers)) {
            device->index_on_bus = bus->devices.count++;
            device->address = bus->type == BUS_E131 ? (int)bus->devices.count : device->address;
            bus->devices.items[device->index_on_bus] = device;
            bus->mapped_count += mapped;
        }
    }
}

static void link_devices(struct linker *linker)
{
    struct rig *rig = linker->rig;
    for (size_t i = 0; i < rig->devices.count; i++) {
        struct device *device = &rig->devices.items[i];
        device->tolerance = device->tolerance > 0 ? device->tolerance : rig->tolerance;
        rig->device_channel_count += device->chip ? device->chip->channels : 0;
        device->bus = rig_lookup(&linker->buses, device->bus_name, "bus",
                                 node_place(device->node, "bus"), linker->binder->problems);
        if (device->bus) {
            device->bus->devices.count++;
        }
        device->supply = device->supply_name
                             ? find_supply(linker, device->supply_name, device->node)
                         : rig->power.node ? &rig->power
                                           : NULL;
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
    if (fixture->on_off) {
        fixture->gamma = 1; /* so that its threshold is a level */
    } else if (fixture->gamma == 0) {
        fixture->gamma = linker->rig->gamma;
    }
    fixture->supply = find_supply(linker, fixture->supply_name, fixture->node);
    struct target *target = &fixture->target;
    target->is_faulty = problems_with(linker->binder->problems, fixture->node, "count");
    target->pixel_count = (size_t)fixture->count;
    target->channel_count = target->pixel_count * fixture->width;
    target->runs.items = binder_new(linker->binder, 1, sizeof(struct pixel_run));
    fixture->first_channel = linker->rig->fixture_channel_count;
    linker->rig->fixture_channel_count += target->channel_count;
    target->is_faulty |= !target->runs.items;
    if (target->runs.items) {
        target->runs.items[target->runs.count++] =
            (struct pixel_run){.fixture = fixture, .step = 1, .count = fixture->count};
    }
}

static void link_fixtures(struct linker *linker)
{
    struct rig *rig = linker->rig;
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        link_fixture(linker, &rig->fixtures.items[i]);
    }
    rig_link_patch(rig, &linker->devices, linker->binder);
    rig_link_drives(rig, linker->binder);
}

static void link_group(struct linker *linker, struct group *group, int depth);

/* Returns a member's finished target, or NULL after reporting an error. */
static const struct target *link_member(struct linker *linker, const struct group *group,
                                        const struct member *member, int depth)
{
    struct problems *problems = linker->binder->problems;
    struct target *target = rig_find_target(linker->rig, member->name, member->node, problems);
    if (!target || !target->group) {
        return target;
    }
    if (target->group->progress == GROUP_OPEN) {
        struct short_string via = target->group == group
                                      ? format_text("%s", "")
                                      : format_text(", through \"%s\"", group->name);
        problems_error(problems, member->node, "group \"%s\" contains itself%s; remove this member",
                       member->name, via.text);
        return NULL;
    }
    if (depth == MAX_GROUP_DEPTH) {
        problems_error(problems, member->node, "groups are nested more than %d deep; flatten them",
                       depth);
        return NULL;
    }
    link_group(linker, target->group, depth + 1);
    return target;
}

static void link_group(struct linker *linker, struct group *group, int depth)
{
    if (group->progress != GROUP_UNSEEN) {
        return;
    }
    group->progress = GROUP_OPEN;
    const struct target **parts = binder_new(linker->binder, group->members.count, sizeof(void *));
    struct target members = {.is_faulty = !parts};
    size_t count = 0;
    for (size_t i = 0; parts && i < group->members.count; i++) {
        parts[count] = link_member(linker, group, &group->members.items[i], depth);
        members.is_faulty |= !parts[count] || parts[count]->is_faulty;
        count += parts[count] != NULL;
    }
    if (!target_join(&linker->targets, parts, count, group->node, &members)) {
        members.is_faulty = true;
    }
    if (group->pixels) {
        group->target.is_faulty =
            !target_pick(&linker->targets, &members, group->pixels, group->node, &group->target);
    } else {
        group->target = members;
        group->target.group = group;
    }
    group->progress = GROUP_DONE;
}

void rig_link(struct rig *rig, struct binder *binder)
{
    struct linker linker = {
        .rig = rig, .binder = binder, .targets = {.rig = rig, .binder = binder}};
    register_names(&linker);
    link_devices(&linker);
    rig_link_wires(rig);
    link_fixtures(&linker);
    for (size_t i = 0; i < rig->groups.count; i++) {
        link_group(&linker, &rig->groups.items[i], 0);
    }
    target_builder_free(&linker.targets);
    names_free(&linker.buses);
    names_free(&linker.devices);
    names_free(&linker.supplies);
}
