/* Reads and edits the fields of any object, using the field tables. */
#ifndef CUELIGHT_EDITOR_MODEL_FIELDS_H
#define CUELIGHT_EDITOR_MODEL_FIELDS_H

#include "editor/model/document.h"

/* A `struct show` points to its nodes as const. This is the only place that casts that away. */
static inline struct node *editable(const struct node *node)
{
    return (struct node *)node;
}

/* Returns the schema of an object or of a list's items, or NULL if the format has no such node. */
const struct schema *node_schema(const struct node *node);

/* Returns whether `node`, which may be NULL, is an object with that schema. */
bool node_is_a(const struct node *node, const char *schema_name);

/* Returns the node or its nearest ancestor with that schema, or NULL. */
struct node *node_enclosing(const struct node *node, const char *schema_name);

/* Looks up a field in the object's schema and its variant. Returns NULL if there is none. */
const struct field *node_field(const struct node *object, const char *name);

/* Returns the value as written, else the default, else "". */
const char *field_text(const struct node *object, const char *name);

/* Returns `field_text` as a number, or 0 if it is not one. */
double field_number(const struct node *object, const char *name);

/* Checks whether `text` is a valid value for the field. */
bool field_validate(const struct field *field, const char *text, const struct show *show,
                    struct error *error);

/* Sets a field, or removes it if `text` is NULL. A new field is inserted in table order. */
void edit_field(struct document *document, struct node *object, const char *name, const char *text);
void edit_number(struct document *document, struct node *object, const char *name, double value);

/* Copies a field from another object of the same kind, or removes it if that one lacks it. */
void edit_copy_field(struct document *document, struct node *object, const struct node *source,
                     const char *name);

/* Sets a field to the path of a file that the user chose. Saving makes the path relative. */
void edit_path(struct document *document, struct node *object, const char *name, const char *path);

/*
 * Returns a list or object field, and adds it if it is missing. A new list gets its default items.
 * Returns NULL on failure.
 */
struct node *edit_container(struct document *document, struct node *object, const char *name);

/*
 * Appends a scalar to a list, or an empty object if `text` is NULL. Returns the item, or NULL on
 * failure.
 */
struct node *edit_add_item(struct document *document, struct node *object, const char *list,
                           const char *text);

/* Sets the value of a scalar list item. */
void edit_item(struct document *document, struct node *item, const char *text);

/* Gives each missing required field an initial value. */
void edit_complete(struct document *document, struct node *object);

/*
 * Sets the field that selects a variant, removes the fields that the new variant does not have, and
 * adds its required ones.
 */
void edit_variant(struct document *document, struct node *object, const char *name,
                  const char *word);

#endif
