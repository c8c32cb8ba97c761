/* Named objects, and the fields that refer to them. */
#ifndef CUELIGHT_EDITOR_MODEL_REFERENCES_H
#define CUELIGHT_EDITOR_MODEL_REFERENCES_H

#include "editor/model/fields.h"

/* Returns the kind of name that an object defines, or REFERS_NOTHING. */
enum reference reference_defined_by(const struct node *object);

/* Iterates over the objects with one kind of name. Pass NULL first; returns NULL after the last. */
struct node *next_named(const struct document *document, enum reference kind,
                        const struct node *previous);

/* Returns the first object with that name, or NULL. */
struct node *find_named(const struct document *document, enum reference kind, const char *name);

/* Returns the first unused name among `stem`, "stem-2", "stem-3" and so on. */
struct short_string unused_name(const struct document *document, enum reference kind,
                                const char *stem);

/* Renames an object, and updates every reference to it. */
void edit_rename(struct document *document, struct node *object, const char *name);

/*
 * Deletes an object and everything that depends on it, such as a device's fixtures and their
 * tracks. A reference to a deleted mark is replaced by the mark's time. Returns the number of
 * objects deleted.
 */
size_t edit_delete(struct document *document, struct node *object);

#endif
