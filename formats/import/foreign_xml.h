/* Reading other programs' XML, with libxml2's own tree. Missing things read as empty. */
#ifndef CUELIGHT_FORMATS_IMPORT_FOREIGN_XML_H
#define CUELIGHT_FORMATS_IMPORT_FOREIGN_XML_H

#include <libxml/tree.h>
#include <stdint.h>

#include "base/error.h"

enum { LARGEST_IMPORT = 128 << 20 }; /* also once it is unpacked */

/* NULL on failure. No entity is expanded, and nothing else is opened. `kind` names it in
 * messages. */
xmlDoc *foreign_read(const char *path, const char *root, const char *kind, struct error *error);
xmlDoc *foreign_parse(const void *text, size_t size);

bool element_is(const xmlNode *element, const char *name);

/* From `node` on among its siblings, the first element of that name; or NULL. */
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

/* `otherwise` where the text does not start with a number. */
double number_or(const char *text, double otherwise);

/* Of a time in some unit; kept between 0 and the longest show. */
int64_t time_in(const char *text, double unit_us);

#endif
