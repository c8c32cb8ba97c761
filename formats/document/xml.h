/*
 * Documents as XML. An object or a list is an element named after its field, a list's items are
 * elements named after their kind, and a scalar is an attribute. XML has no types, so those come
 * from the field tables.
 */
#ifndef CUELIGHT_FORMATS_DOCUMENT_XML_H
#define CUELIGHT_FORMATS_DOCUMENT_XML_H

#include "base/bytes.h"
#include "engine/document/problems.h"
#include "engine/document/schema.h"

/* libxml2 must be initialised before two threads parse at once. */
void xml_prepare_for_threads(void);

/*
 * Returns a tree allocated in `arena`, or NULL after reporting why. The root element must be named
 * after one of `roots`, a NULL-terminated list. No DTD, entity or other file is read.
 */
struct node *xml_parse(const char *text, size_t size, const char *file,
                       const struct schema *const *roots, struct arena *arena,
                       struct problems *problems);

/* Appends the XML to `text`. The document must have been validated against the schema. */
void xml_write(const struct node *root, const struct schema *schema, struct bytes *text);

#endif
