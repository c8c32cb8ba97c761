#include "editor/model/fixture_edits.h"

#include <string.h>

#include "devices/chips/chip_table.h"
#include "editor/model/channel_pool.h"
#include "editor/model/pixel_numbers.h"
#include "editor/model/place_edits.h"
#include "editor/model/references.h"
#include "editor/model/rig_edits.h"
#include "editor/model/shape_edits.h"
#include "editor/model/wiring_edits.h"

const struct device *device_for_new_fixtures(const struct edit_context *context)
{
    const struct rig *rig = &context->show->rig;
    const struct device *first = NULL;
    for (size_t i = rig->devices.count; i-- > 0;) {
        const struct device *device = &rig->devices.items[i];
        if (device_or_fixture_is_selected(context, device)) {
            return device;
        }
        first = !first || device->chip == first->chip ? device : first;
    }
    return first;
}

static struct node *add_fixture(struct channel_pool *pool, const char *stem, int count, bool is_rgb,
                                struct error *error)
{
    struct document *document = pool->context->document;
    struct node *fixture = edit_add_to_rig(pool->context, "fixtures", REFERS_TARGET, stem);
    edit_field(document, fixture, "colors", is_rgb ? "rgb" : NULL);
    edit_field(document, fixture, "count", count > 1 ? format_decimal(count).text : NULL);
    return (fixture || FAIL_NO_MEMORY(error)) &&
                   channel_pool_wire(pool, fixture, (size_t)count, is_rgb ? 3 : 1, error)
               ? fixture
               : NULL;
}

bool edit_add_fixtures(const struct edit_context *context, struct new_fixtures wanted,
                       struct error *error)
{
    static const char *const stems[] = {
        [NEW_LAMPS] = "lamp", [NEW_STRIP] = "strip", [NEW_MATRIX] = "matrix"};
    const bool are_lamps = wanted.kind == NEW_LAMPS;
    const int limit = are_lamps ? MAX_ADDED_LAMPS : MAX_ADDED_PIXELS;
    if (wanted.count < 1 || wanted.rows < 1 || (int64_t)wanted.count * wanted.rows > limit) {
        return FAIL(error, "Add from 1 to %s %s at a time", format_count((uint64_t)limit).text,
                    are_lamps ? "lamps" : "pixels");
    }
    const struct device *device = device_for_new_fixtures(context);
    if (!device) {
        return FAIL(error, "Add a chip to the rig first");
    }
    struct channel_pool pool = {.context = context};
    struct selection added = {0};
    bool ok = true;
    channel_pool_start(&pool, device, 0);
    edit_fix_places(context);
    for (int i = 0; ok && i < (are_lamps ? wanted.count : 1); i++) {
        struct node *fixture =
            add_fixture(&pool, stems[wanted.kind], are_lamps ? 1 : wanted.count * wanted.rows,
                        wanted.is_rgb, error);
        ok = fixture != NULL;
        edit_place_below(context, fixture,
                         are_lamps
                             ? (struct grid_cells){i, 1, 1, wanted.count}
                             : (struct grid_cells){0, wanted.count, wanted.rows, wanted.count});
        selection_add(&added, fixture);
    }
    struct selection target = {0};
    for (size_t i = 0; i < added.nodes.count; i++) {
        selection_add(&target, added.nodes.items[i]);
    }
    const struct edit_context with_target = {context->document, context->show, &target,
                                             context->outline};
    if (added.nodes.count > 1) {
        edit_add_group(&with_target, "lamps");
    }
    edit_add_track(&with_target, field_text(target.primary, "name"));
    selection_free(&target);
    selection_replace(context->selection, added);
    return ok;
}

/* Adds a copy with an unused name. Its wiring is still that of the original. */
static struct node *copy_fixture(const struct edit_context *context, const struct fixture *fixture,
                                 struct point offset)
{
    struct document *document = context->document;
    size_t stem_length = strlen(fixture->name);
    const char *dash = strrchr(fixture->name, '-');
    if (dash && dash > fixture->name && dash[1] && !dash[1 + strspn(dash + 1, "0123456789")]) {
        stem_length = (size_t)(dash - fixture->name);
    }
    struct short_string name =
        unused_name(document, REFERS_TARGET,
                    format_text("%.*s", (int)MIN(stem_length, 200), fixture->name).text);
    struct node *copy = build_copy(&document->builder, NULL, NULL, fixture->node);
    document_append(document, fixture->node->parent, copy);
    if (!copy || !copy->parent) {
        return NULL;
    }
    edit_field(document, copy, "name", name.text);
    edit_move_place(context, copy, offset);
    return copy;
}

static void copy_device(const struct edit_context *context, struct channel_pool *pool,
                        struct selection *copies, struct point offset)
{
    const struct device *device = pool->model;
    selection_add(copies, find_named(context->document, REFERS_DEVICE, pool->added_name));
    for (size_t i = 0; i < device->spans.count; i++) {
        const struct patch_span *span = &device->spans.items[i];
        struct node *copy =
            span->fixture->spans.count == 1 ? copy_fixture(context, span->fixture, offset) : NULL;
        edit_wire_to_device(context->document, copy, pool->added_name);
        edit_number(context->document, copy, "channel", span->device_channel);
        selection_add(copies, copy);
    }
}

/* Copies the selected fixtures that start on one kind of chip, unless they go with their device. */
static bool copy_fixtures_on(const struct edit_context *context, const struct chip *chip,
                             struct selection *copies, struct point offset, struct error *error)
{
    const struct rig *rig = &context->show->rig;
    struct channel_pool pool = {.context = context};
    bool ok = true;
    for (size_t i = 0; ok && i < rig->fixtures.count; i++) {
        const struct fixture *fixture = &rig->fixtures.items[i];
        const struct device *device = fixture->spans.items[0].device;
        if (device->chip != chip || !selection_has(context->selection, fixture->node) ||
            selection_has(context->selection, device->node)) {
            continue;
        }
        if (!pool.model) {
            channel_pool_start(&pool, device, 0);
        }
        struct node *copy = copy_fixture(context, fixture, offset);
        ok = channel_pool_wire(&pool, copy, (size_t)fixture->count, fixture->width, error);
        selection_add(copies, copy);
    }
    return ok;
}

bool edit_duplicate_in_rig(const struct edit_context *context, struct error *error)
{
    const struct rig *rig = &context->show->rig;
    const struct point offset = selection_copy_offset(context);
    struct selection copies = {0};
    bool ok = true;
    edit_fix_places(context);
    for (size_t i = 0; ok && i < rig->devices.count; i++) {
        struct channel_pool pool = {.context = context, .model = &rig->devices.items[i]};
        if (selection_has(context->selection, pool.model->node) &&
            (ok = channel_pool_add_device(&pool, error))) {
            copy_device(context, &pool, &copies, offset);
        }
    }
    for (size_t kind = 0; ok && chip_at(kind); kind++) {
        ok = copy_fixtures_on(context, chip_at(kind), &copies, offset, error);
    }
    selection_replace(context->selection, copies);
    return ok;
}

/* Returns the fixture that a node belongs to; NULL if there is none, or if the show has errors. */
static const struct fixture *find_fixture(const struct edit_context *context,
                                          const struct node *node)
{
    const struct rig *rig = &context->show->rig;
    node = node_enclosing(node, "fixture");
    for (size_t i = 0; context->outline->is_valid && i < rig->fixtures.count; i++) {
        if (rig->fixtures.items[i].node == node) {
            return &rig->fixtures.items[i];
        }
    }
    return NULL;
}

static bool follow_size(const struct edit_context *context, const struct fixture *fixture,
                        struct error *error)
{
    const char *colors = field_text(fixture->node, "colors");
    const size_t width = strcasecmp(colors, "mono") == 0 ? 1 : strlen(colors);
    const int count = (int)field_number(fixture->node, "count");
    if (width < 1 || width > EMITTER_COUNT || count < 1) {
        return true; /* the show's problems say what is wrong */
    }
    struct channel_pool pool = {.context = context, .replaced = fixture};
    channel_pool_start(&pool, fixture->spans.items[0].device,
                       fixture->spans.items[0].device_channel);
    edit_fit_shape_to_count(context, fixture, count);
    if (!channel_pool_wire(&pool, editable(fixture->node), (size_t)count, (unsigned)width, error)) {
        return false;
    }
    edit_renumber_pixels(context);
    return true;
}

bool edit_rig_field(const struct edit_context *context, struct node *object, const char *name,
                    const char *text, struct error *error)
{
    const struct fixture *fixture = find_fixture(context, object);
    const bool is_fixture = node_is_a(object, "fixture");
    if (fixture && strcmp(name, "shape") == 0) {
        edit_change_shape(context, fixture, text);
    } else if (node_field(object, name)->kind == FIELD_VARIANT) {
        edit_variant(context->document, object, name, text);
    } else if (is_fixture && strcmp(name, "device") == 0 && text[0]) {
        edit_wire_to_device(context->document, object, text);
    } else {
        edit_field(context->document, object, name, text[0] ? text : NULL);
    }
    const bool changes_size =
        fixture && is_fixture && (strcmp(name, "count") == 0 || strcmp(name, "colors") == 0);
    return !changes_size || follow_size(context, fixture, error);
}
