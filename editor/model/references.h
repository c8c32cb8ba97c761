/* The names that objects give themselves, and the fields that use them. */
#ifndef CUELIGHT_EDITOR_MODEL_REFERENCES_H
#define CUELIGHT_EDITOR_MODEL_REFERENCES_H

#include "editor/model/fields.h"

/* The kind of name that an object has; REFERS_NOTHING for one that has none. */
enum reference reference_defined_by(const struct node *object);

/* Walks the objects that have a kind of name: start with NULL. It is NULL after the last. */
struct node *next_named(const struct document *document, enum reference kind,
                        const struct node *previous);
struct node *find_named(const struct document *document, enum reference kind, const char *name);

/* `stem`, or the first of "stem-2", "stem-3" and so on that is free. */
struct short_string free_name(const struct document *document, enum reference kind,
                              const char *stem);

/* Every use of the old name gets the new one. */
void edit_rename(struct document *document, struct node *object, const char *name);

/*
 * Removes an object and what cannot do without it, such as a device's fixtures and their tracks.
 * A time that named a mark takes the mark's own. Returns how many objects went.
 */
size_t edit_delete(struct document *document, struct node *object);

#endif
