/* Reading and changing any object's fields, by the field tables. */
#ifndef CUELIGHT_EDITOR_MODEL_FIELDS_H
#define CUELIGHT_EDITOR_MODEL_FIELDS_H

#include "editor/model/document.h"

/* The edits change what a `struct show` points to as constant. This is the one way across. */
static inline struct node *editable(const struct node *node)
{
    return (struct node *)node;
}

/* Of an object, or of a list's items; NULL for a node that the format has no place for. */
const struct schema *node_schema(const struct node *node);
bool node_is_a(const struct node *node, const char *schema_name);

/* The nearest object of that schema from a node up, or NULL. */
struct node *node_within(const struct node *node, const char *schema_name);

/* Among an object's own fields and its variant's; else NULL. */
const struct field *node_field(const struct node *object, const char *name);

/* As written, or else the default, or else "". */
const char *field_text(const struct node *object, const char *name);
double field_number(const struct node *object, const char *name);

/* Whether a text is a value of the field. */
bool field_takes(const struct field *field, const char *text, const struct show *show,
                 struct error *error);

/* NULL takes the field out. A new one goes where its table has it. */
void edit_field(struct document *document, struct node *object, const char *name, const char *text);
void edit_number(struct document *document, struct node *object, const char *name, double value);

/* A path to a file that the user picked. Saving makes it relative. */
void edit_path(struct document *document, struct node *object, const char *name, const char *path);

/* A list or an object, which is added if it is missing. A list starts with its default's items. */
struct node *edit_container(struct document *document, struct node *object, const char *name);

/* At the end of a list: an empty object, or with `text`, a scalar. */
struct node *edit_add_item(struct document *document, struct node *object, const char *list,
                           const char *text);
void edit_item(struct document *document, struct node *item, const char *text);

/* Gives each required field that is missing a value to start from. */
void edit_complete(struct document *document, struct node *object);

/* Sets a field that chooses a variant, drops the fields that the new one lacks, and completes
 * it. */
void edit_variant(struct document *document, struct node *object, const char *name,
                  const char *word);

#endif
