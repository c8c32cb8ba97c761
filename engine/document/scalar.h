/* Parses the text of one field into its value. */
#ifndef CUELIGHT_ENGINE_DOCUMENT_SCALAR_H
#define CUELIGHT_ENGINE_DOCUMENT_SCALAR_H

#include "base/names.h"
#include "engine/document/schema.h"
#include "engine/document/timing.h"

/* The tempo and marks that times can refer to, and the parameters that any value can. */
struct time_base {
    struct tempo tempo;
    struct names marks;      /* maps each mark's name to the node of its time */
    struct names parameters; /* maps each one's name to the text of its value */
};

/* Like `position_parse`, but also accepts "@mark". */
bool time_base_position(const struct time_base *base, const char *text, int64_t *time_us,
                        struct error *error);

/* Returns the JSON type in which to write `text` for this field. `field` may be NULL. */
enum node_kind scalar_kind(const struct field *field, const char *text);

/*
 * Parses any field other than an object or a list into `value`, whose C type depends on the field's
 * kind. A text value points to `text`, and is not copied. A variant yields its index. "$name"
 * stands for the value of that parameter, if there is one. `base` may be NULL unless the field is a
 * time.
 */
bool scalar_parse(const struct field *field, const char *text, const struct time_base *base,
                  void *value, struct error *error);

#endif
