#include "editor/model/references.h"

#include <string.h>

static const struct {
    const char *list, *schema;
    bool is_in_rig;
    enum reference kind;
} named_lists[] = {
    {"buses", "bus", true, REFERS_BUS},           {"devices", "device", true, REFERS_DEVICE},
    {"fixtures", "fixture", true, REFERS_TARGET}, {"groups", "group", true, REFERS_TARGET},
    {"supplies", "supply", true, REFERS_SUPPLY},  {"patterns", "pattern", false, REFERS_PATTERN},
    {"marks", "mark", false, REFERS_MARK},
};

enum reference reference_defined_by(const struct node *object)
{
    for (size_t i = 0; i < COUNT_OF(named_lists); i++) {
        if (node_is_a(object, named_lists[i].schema)) {
            return named_lists[i].kind;
        }
    }
    return REFERS_NOTHING;
}

struct node *next_named(const struct document *document, enum reference kind,
                        const struct node *previous)
{
    if (previous && previous->next) {
        return previous->next;
    }
    for (size_t i = 0; i < COUNT_OF(named_lists); i++) {
        const struct node *list =
            node_find(named_lists[i].is_in_rig ? node_find(document->root, "rig") : document->root,
                      named_lists[i].list);
        if (named_lists[i].kind == kind && list && !previous && list->first_child) {
            return list->first_child;
        }
        previous = previous && previous->parent == list ? NULL : previous;
    }
    return NULL;
}

struct node *find_named(const struct document *document, enum reference kind, const char *name)
{
    struct node *object = next_named(document, kind, NULL);
    while (object && strcmp(field_text(object, "name"), name) != 0) {
        object = next_named(document, kind, object);
    }
    return object;
}

struct short_string unused_name(const struct document *document, enum reference kind,
                                const char *stem)
{
    struct short_string name = format_text("%s", stem);
    for (int number = 2; find_named(document, kind, name.text); number++) {
        name = format_text("%s-%d", stem, number);
    }
    return name;
}

struct search {
    enum reference kind;
    const char *name;
    ARRAY_OF(struct node *) uses;
    bool failed;
};

static void consider(struct search *search, const struct field *field, struct node *node)
{
    bool is_use = search->kind == REFERS_MARK
                      ? field->kind == FIELD_POSITION && node->text[0] == '@' &&
                            strcmp(node->text + 1, search->name) == 0
                      : field->refers == search->kind && strcmp(node->text, search->name) == 0;
    search->failed |= is_use && !ARRAY_PUSH(&search->uses, node);
}

static void search_in(struct search *search, struct node *container, const struct schema *schema)
{
    const struct schema *variant = schema_variant(schema, container);
    for (struct node *child = container->first_child; child; child = child->next) {
        const struct field *field =
            child->key ? schema_field(schema, variant, child->key) : schema->fields;
        const struct schema *inner = child->key && field ? field->schema : schema;
        if (field && child->text) {
            consider(search, field, child);
        } else if (field && inner) {
            search_in(search, child, inner);
        }
    }
}

/* The caller frees `uses`. If two objects have the same name, only the first one has uses. */
static struct search find_uses(struct document *document, const struct node *object)
{
    struct search search = {.kind = reference_defined_by(object),
                            .name = field_text(object, "name")};
    if (search.kind != REFERS_NOTHING && find_named(document, search.kind, search.name) == object) {
        search_in(&search, document->root, &show_schema);
    }
    document->builder.failed |= search.failed;
    return search;
}

void edit_rename(struct document *document, struct node *object, const char *name)
{
    struct search search = find_uses(document, object);
    struct bytes reference = {0};
    bytes_append_text(&reference, search.kind == REFERS_MARK ? "@" : "");
    bytes_append(&reference, name, strlen(name) + 1);
    document->builder.failed |= reference.failed;
    for (size_t i = 0; !reference.failed && i < search.uses.count; i++) {
        document_set_value(document, search.uses.items[i], NODE_TEXT, (const char *)reference.data,
                           NULL);
    }
    bytes_free(&reference);
    edit_field(document, object, "name", name);
    free(search.uses.items);
}

/* Removes a fixture's reference to a device. The fixture is deleted with its last device. */
static size_t delete_wiring(struct document *document, struct node *use)
{
    struct node *item = node_is_a(use->parent, "span") ? use->parent : use;
    if (item->key || node_count(item->parent) == 1) {
        return edit_delete(document, node_enclosing(item, "fixture"));
    }
    document_remove(document, item);
    return 0;
}

size_t edit_delete(struct document *document, struct node *object)
{
    if (!document_contains(document, object)) {
        return 0;
    }
    struct search search = find_uses(document, object);
    const struct node *time = node_find(object, "at");
    size_t count = 1;
    document_remove(document, object);
    for (size_t i = 0; i < search.uses.count; i++) {
        struct node *use = search.uses.items[i];
        if (search.kind == REFERS_MARK && time && time->text) {
            document_set_value(document, use, time->kind, time->text, NULL);
        } else if (search.kind == REFERS_DEVICE) {
            count += delete_wiring(document, use);
        } else if (use->key && search.kind != REFERS_SUPPLY) {
            count += edit_delete(document, use->parent);
        } else {
            document_remove(document, use);
        }
    }
    free(search.uses.items);
    return count;
}
