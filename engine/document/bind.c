#include "engine/document/bind.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/path.h"
#include "engine/document/number.h"

bool check_format_version(const struct node *document, struct problems *problems)
{
    const struct node *field = node_find(document, "cuelight");
    double version;
    if (field && field->text && number_parse(field->text, &version) && version > FORMAT_VERSION) {
        problems_error(
            problems, field,
            "this file has format version %s, and this Cuelight reads up to %d; update Cuelight",
            field->text, FORMAT_VERSION);
        return false;
    }
    return true;
}

void *binder_new(struct binder *binder, size_t count, size_t item_size)
{
    void *memory = arena_new(binder->arena, count, item_size);
    if (!memory) {
        problems_no_memory(binder->problems);
    }
    return memory;
}

const char *binder_path(struct binder *binder, const struct node *node, const char *path)
{
    char *joined = path_find(node->file, path);
    const char *kept = joined ? arena_strndup(binder->arena, joined, strlen(joined)) : NULL;
    if (!kept) {
        problems_no_memory(binder->problems);
    }
    free(joined);
    return kept;
}

/* Offers the schema's unused fields as spelling suggestions, and lists every field in `choices`. */
static void consider_fields(struct spelling *spelling, const struct schema *schema,
                            const struct node *object, struct short_string *choices)
{
    for (const struct field *field = schema->fields; field->name; field++) {
        if (!node_find(object, field->name)) {
            spelling_consider(spelling, field->name);
        }
        format_append(choices, "%s %s", choices->text[0] ? "," : "remove it, or use one of",
                      field->name);
    }
}

static void check_keys(struct binder *binder, const struct schema *schema,
                       const struct schema *variant, const struct node *object)
{
    bool is_file_root = !object->parent || object->parent->file != object->file;
    for (const struct node *child = object->first_child; child; child = child->next) {
        if (binder->problems->errors >= PROBLEMS_KEPT) {
            return; /* each report costs a search, and further ones would not be shown */
        }
        if (!schema_field(schema, variant, child->key) &&
            !(child->text && is_file_root && strcmp(child->key, SCHEMA_KEY) == 0)) {
            struct spelling spelling = {.word = child->key};
            struct short_string choices = {0};
            consider_fields(&spelling, schema, object, &choices);
            if (variant) {
                consider_fields(&spelling, variant, object, &choices);
            }
            problems_error(binder->problems, child, "unknown field \"%s\"%s", child->key,
                           spelling_hint(&spelling, choices.text).text);
        } else if (node_find(object, child->key) != child) {
            problems_error(binder->problems, child, "given twice, first on line %u; remove one",
                           node_find(object, child->key)->line);
        }
    }
}

/* Returns true if an unknown key that resembles this field has already been reported. */
static bool is_misspelled(const struct binder *binder, const struct field *field,
                          const struct node *object)
{
    for (const struct node *child = object->first_child; child; child = child->next) {
        struct spelling spelling = {.word = child->key};
        spelling_consider(&spelling, field->name);
        if (spelling.nearest && problems_with(binder->problems, object, child->key)) {
            return true;
        }
    }
    return false;
}

static bool bind_scalar(struct binder *binder, const struct field *field, const struct node *node,
                        void *value)
{
    struct error error;
    if (!node->text || node->kind == NODE_NULL) {
        error_set(&error, "%s is not valid here; write %s",
                  node->kind == NODE_NULL   ? "null"
                  : node->kind == NODE_LIST ? "a list"
                                            : "an object",
                  field->help);
    } else if (scalar_parse(field, node->text, binder->time_base, value, &error)) {
        return true;
    }
    problems_error(binder->problems, node, "%s", error.message);
    return false;
}

static void bind_list(struct binder *binder, const struct field *field, const struct node *node,
                      void *value)
{
    const struct schema *schema = field->schema;
    if (node->kind != NODE_LIST) {
        problems_error(binder->problems, node, "this must be a list; put [ ] around the %ss",
                       schema->name);
        return;
    }
    if ((double)node_count(node) < field->min) {
        problems_error(binder->problems, node, "this list is too short; give it at least %g %s%s",
                       field->min, schema->name, plural((uint64_t)field->min));
    }
    LIST_OF(char) list = {binder_new(binder, node_count(node), schema->size), 0};
    for (const struct node *item = node->first_child; list.items && item; item = item->next) {
        char *object = list.items + list.count * schema->size;
        if (schema->is_scalar) {
            *(const struct node **)object = item;
            list.count +=
                bind_scalar(binder, schema->fields, item, object + schema->fields->offset);
        } else {
            bind_object(binder, schema, item, object);
            list.count += item->kind == NODE_OBJECT;
        }
    }
    memcpy(value, &list, sizeof list);
}

static void bind_fallback(struct binder *binder, const struct field *field, const struct node *node,
                          void *value)
{
    struct error error;
    if (field->kind == FIELD_LIST) {
        const struct node *list = node_list_of_words(binder->arena, field->fallback, node);
        if (list) {
            bind_list(binder, field, list, value);
        } else {
            problems_no_memory(binder->problems);
        }
    } else if (!scalar_parse(field, field->fallback, binder->time_base, value, &error)) {
        problems_error(binder->problems, node, "%s", error.message);
    }
}

static void bind_file(struct binder *binder, const struct schema *schema, const struct node *node,
                      void *object)
{
    const struct field as_path = {.kind = FIELD_PATH, .help = "the path of its file"};
    const char *path;
    if (!bind_scalar(binder, &as_path, node, &path) || !(path = binder_path(binder, node, path))) {
        return;
    }
    if (access(path, R_OK) != 0) {
        struct error error;
        error_set_errno(&error, path, "open");
        problems_error(binder->problems, node, "%s", error.message);
        return;
    }
    const struct node *root = binder->read_document(path, schema, binder->arena, binder->problems);
    if (root) {
        bind_object(binder, schema, root, object);
    }
}

static void bind_fields(struct binder *binder, const struct schema *schema, const struct node *node,
                        void *object);

static void bind_variant(struct binder *binder, const struct field *field, const struct node *node,
                         struct variant *variant)
{
    int index;
    if (!bind_scalar(binder, field, node, &index)) {
        return;
    }
    variant->fields = binder_new(binder, 1, field->variant_at(index)->size);
    if (variant->fields) {
        variant->schema = field->variant_at(index);
        bind_fields(binder, variant->schema, node->parent, variant->fields);
    }
}

static void bind_field(struct binder *binder, const struct field *field, const struct node *node,
                       void *value)
{
    if (field->kind == FIELD_LIST) {
        bind_list(binder, field, node, value);
    } else if (field->kind == FIELD_VARIANT) {
        bind_variant(binder, field, node, value);
    } else if (field->kind != FIELD_OBJECT) {
        bind_scalar(binder, field, node, value);
    } else if (field->may_be_file && node->kind == NODE_TEXT && binder->read_document) {
        bind_file(binder, field->schema, node, value);
    } else {
        bind_object(binder, field->schema, node, value);
    }
}

static void bind_fields(struct binder *binder, const struct schema *schema, const struct node *node,
                        void *object)
{
    for (const struct field *field = schema->fields; field->name; field++) {
        void *value = (char *)object + field->offset;
        const struct node *given = node_find(node, field->name);
        if (field->fallback && !(given && field->kind == FIELD_LIST)) {
            bind_fallback(binder, field, node, value);
        }
        if (given) {
            bind_field(binder, field, given, value);
        } else if (field->required && field_applies(field, node) &&
                   !is_misspelled(binder, field, node)) {
            problems_error(binder->problems, node, "\"%s\" is missing; add it: %s", field->name,
                           field->help);
        }
    }
    if (schema->finish) {
        schema->finish(object, node, binder);
    }
}

void bind_object(struct binder *binder, const struct schema *schema, const struct node *node,
                 void *object)
{
    if (node->kind != NODE_OBJECT) {
        problems_error(binder->problems, node, "this must be an object; write {\"%s\": ...}",
                       schema->fields->name);
        return;
    }
    *(const struct node **)object = node;
    const struct schema *variant = schema_variant(schema, node);
    if (variant || !schema_variant_field(schema)) { /* an invalid variant has no known keys */
        check_keys(binder, schema, variant, node);
    }
    bind_fields(binder, schema, node, object);
}
