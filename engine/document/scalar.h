/* The value of one field, from its spelling. */
#ifndef CUELIGHT_ENGINE_DOCUMENT_SCALAR_H
#define CUELIGHT_ENGINE_DOCUMENT_SCALAR_H

#include "base/names.h"
#include "engine/document/schema.h"
#include "engine/document/timing.h"

/* What times are measured by. */
struct time_base {
    struct tempo tempo;
    struct names marks; /* each mark's name, to the node of its time */
};

/* A position, which may be "@mark". */
bool time_base_position(const struct time_base *base, const char *text, int64_t *time_us,
                        struct error *error);

/* How JSON would write a value of the field, which may be NULL. */
enum node_kind scalar_kind(const struct field *field, const char *text);

/* For any kind of field but an object or a list. Text is not copied; a variant gives its index. */
bool scalar_parse(const struct field *field, const char *text, const struct time_base *base,
                  void *value, struct error *error);

#endif
