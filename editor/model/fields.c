#include "editor/model/fields.h"

#include <math.h>
#include <string.h>

#include "base/path.h"
#include "engine/document/number.h"

const struct schema *node_schema(const struct node *node)
{
    if (!node->parent) {
        return &show_schema;
    }
    if (!node->key) {
        return node_schema(node->parent);
    }
    const struct field *field = node_field(node->parent, node->key);
    return field ? field->schema : NULL;
}

bool node_is_a(const struct node *node, const char *schema_name)
{
    const struct schema *schema = node && node->kind == NODE_OBJECT ? node_schema(node) : NULL;
    return schema && strcmp(schema->name, schema_name) == 0;
}

struct node *node_enclosing(const struct node *node, const char *schema_name)
{
    while (node && !node_is_a(node, schema_name)) {
        node = node->parent;
    }
    return editable(node);
}

const struct field *node_field(const struct node *object, const char *name)
{
    const struct schema *schema =
        object && object->kind == NODE_OBJECT ? node_schema(object) : NULL;
    return schema ? schema_field(schema, schema_variant(schema, object), name) : NULL;
}

const char *field_text(const struct node *object, const char *name)
{
    const struct node *given = node_find(object, name);
    if (given && given->text) {
        return given->text;
    }
    const struct field *field = node_field(object, name);
    return field && field->fallback ? field->fallback : "";
}

double field_number(const struct node *object, const char *name)
{
    double value;
    return number_parse(field_text(object, name), &value) ? value : 0;
}

bool field_validate(const struct field *field, const char *text, const struct show *show,
                    struct error *error)
{
    union {
        struct color color;
        struct length length;
    } largest_values;
    return scalar_parse(field, text, &show->time_base, &largest_values, error);
}

/* Returns a field's sort position: table order, with a variant's fields after the object's own. */
static ptrdiff_t rank_of(const struct node *object, const char *name)
{
    const struct schema *schema = node_schema(object);
    const struct field *own = schema_field(schema, NULL, name);
    const struct field *field = node_field(object, name);
    return own     ? own - schema->fields
           : field ? INT16_MAX + (field - schema_variant(schema, object)->fields)
                   : 0;
}

static void insert_field(struct document *document, struct node *object, struct node *field)
{
    struct node *after = NULL;
    for (struct node *child = object->first_child; field && child; child = child->next) {
        after = rank_of(object, child->key) <= rank_of(object, field->key) ? child : after;
    }
    document_insert(document, object, after, field);
}

void edit_field(struct document *document, struct node *object, const char *name, const char *text)
{
    const struct field *field = node_field(object, name);
    struct node *old = node_find(object, name);
    if (old && old->text && text && field) {
        document_set_value(document, old, scalar_kind(field, text), text, NULL);
        return;
    }
    document_remove(document, old);
    if (text && field) {
        struct node *node = build_text(&document->builder, NULL, name, text);
        if (node) {
            node->kind = scalar_kind(field, text);
        }
        insert_field(document, object, node);
    }
}

void edit_copy_field(struct document *document, struct node *object, const struct node *source,
                     const char *name)
{
    const struct node *field = node_find(source, name);
    document_remove(document, node_find(object, name));
    if (field) {
        insert_field(document, object, build_copy(&document->builder, NULL, name, field));
    }
}

void edit_number(struct document *document, struct node *object, const char *name, double value)
{
    edit_field(document, object, name, format_decimal(value).text);
}

/*
 * A path is relative to its node's `file`, so that is set to the chosen file, and the text to its
 * base name.
 */
void edit_path(struct document *document, struct node *object, const char *name, const char *path)
{
    edit_field(document, object, name, path_name(path));
    if (node_find(object, name)) {
        document_set_value(document, node_find(object, name), NODE_TEXT, path_name(path), path);
    }
}

struct node *edit_container(struct document *document, struct node *object, const char *name)
{
    const struct field *field = node_field(object, name);
    struct node *node = node_find(object, name);
    if (!field || (node && node->kind == (field->kind == FIELD_LIST ? NODE_LIST : NODE_OBJECT))) {
        return field ? node : NULL;
    }
    document_remove(document, node);
    if (field->kind == FIELD_LIST && field->fallback) {
        node = node_list_of_words(&document->arena, field->fallback, object);
        node = node ? build_copy(&document->builder, NULL, name, node) : NULL;
    } else {
        node =
            (field->kind == FIELD_LIST ? build_list : build_object)(&document->builder, NULL, name);
    }
    insert_field(document, object, node);
    return node && node->parent ? node : NULL;
}

struct node *edit_add_item(struct document *document, struct node *object, const char *list,
                           const char *text)
{
    struct node *parent = edit_container(document, object, list);
    struct node *item = text ? build_text(&document->builder, NULL, NULL, text)
                             : build_object(&document->builder, NULL, NULL);
    document_append(document, parent, item);
    if (!item || !item->parent) {
        return NULL;
    }
    if (text) {
        edit_item(document, item, text);
    }
    return item;
}

void edit_item(struct document *document, struct node *item, const char *text)
{
    document_set_value(document, item, scalar_kind(node_schema(item)->fields, text), text, NULL);
}

/* Returns a new field's initial value. A field such as "x2" is offset from the field "x". */
static struct short_string initial_value(const struct node *object, const struct field *field)
{
    struct short_string partner = format_text("%.*s", (int)strcspn(field->name, "2"), field->name);
    double sample = 0;
    if (strcmp(partner.text, field->name) != 0 && field->sample &&
        number_parse(field->sample, &sample)) {
        return format_decimal(field_number(object, partner.text) + sample);
    }
    switch (field->sample ? FIELD_TEXT : field->kind) {
    case FIELD_COLOR:
        return format_text("#ff8000");
    case FIELD_CHOICE:
    case FIELD_VARIANT:
        return format_text("%s", field_word(field, 0));
    case FIELD_LENGTH:
        return format_text(field->min > 0 ? "0.5" : "0");
    case FIELD_TEXT:
    case FIELD_PATH:
        return format_text("%s", field->sample ? field->sample : "");
    default:
        return format_decimal(fmax(field->min, fmin(0, field->max)));
    }
}

/* A list of timed items starts with one item at each end of its owner, in different colours. */
static void start_list(struct document *document, struct node *object, const struct field *field)
{
    bool is_timed = !field->schema->is_scalar && schema_field(field->schema, NULL, "at");
    edit_container(document, object, field->name);
    for (int end = 0; is_timed && end < 2; end++) {
        struct node *item = edit_add_item(document, object, field->name, NULL);
        edit_field(document, item, "at", end ? field_text(object, "for") : "0");
        edit_field(document, item, "color", end ? "#0060ff" : NULL);
        edit_complete(document, item);
    }
}

static void complete_from_schema(struct document *document, struct node *object,
                                 const struct schema *schema)
{
    for (const struct field *field = schema ? schema->fields : NULL; field && field->name;
         field++) {
        if (node_find(object, field->name) || !(field->required || field->sample) ||
            !field_applies(field, object)) {
            continue;
        }
        if (field->kind == FIELD_LIST) {
            start_list(document, object, field);
        } else if (field->kind == FIELD_OBJECT) {
            edit_complete(document, edit_container(document, object, field->name));
        } else {
            edit_field(document, object, field->name, initial_value(object, field).text);
        }
    }
}

void edit_complete(struct document *document, struct node *object)
{
    const struct schema *schema = object ? node_schema(object) : NULL;
    if (schema) {
        complete_from_schema(document, object, schema);
        complete_from_schema(document, object, schema_variant(schema, object));
    }
}

void edit_variant(struct document *document, struct node *object, const char *name,
                  const char *word)
{
    edit_field(document, object, name, word);
    for (struct node *child = object ? object->first_child : NULL, *next; child; child = next) {
        next = child->next;
        if (!node_field(object, child->key)) {
            document_remove(document, child);
        }
    }
    edit_complete(document, object);
}
