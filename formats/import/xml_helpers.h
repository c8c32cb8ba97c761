/* Helpers for reading other programs' XML with libxml2. Missing values read as empty strings. */
#ifndef CUELIGHT_FORMATS_IMPORT_XML_HELPERS_H
#define CUELIGHT_FORMATS_IMPORT_XML_HELPERS_H

#include <libxml/tree.h>
#include <stdint.h>

#include "base/error.h"

enum { MAX_IMPORT_SIZE = 128 << 20 }; /* also applies after decompression */

/*
 * Both return a document to free with xmlFreeDoc, or NULL. They expand no entities and open no
 * other files. The root element's name must start with `root`; `kind` describes the file in
 * messages.
 */
xmlDoc *xml_read_file(const char *path, const char *root, const char *kind, struct error *error);
xmlDoc *xml_read_memory(const void *text, size_t size);

bool element_is(const xmlNode *element, const char *name);

/* Returns the first element with that name among `node` and its later siblings, or NULL. */
const xmlNode *first_named(const xmlNode *node, const char *name);

static inline const xmlNode *child_of(const xmlNode *parent, const char *name)
{
    return first_named(parent ? parent->children : NULL, name);
}

#define EACH_CHILD(child, parent, name)                                                            \
    for (const xmlNode *(child) = child_of(parent, name); child;                                   \
         (child) = first_named((child)->next, name))

const char *attribute_of(const xmlNode *element, const char *name);
const char *text_of(const xmlNode *element);

/* Returns the number at the start of the text, or `fallback` if there is none. */
double number_or(const char *text, double fallback);

/* Parses a time in units of `unit_us`, clamped between 0 and the maximum show length. */
int64_t parse_time_us(const char *text, double unit_us);

#endif
