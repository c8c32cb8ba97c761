/* The values that a trigger may choose when it starts a show. */
#ifndef CUELIGHT_ENGINE_SHOW_PARAMETERS_H
#define CUELIGHT_ENGINE_SHOW_PARAMETERS_H

#include "engine/show/show.h"

enum { MAX_PARAMETERS = 16 };

extern const struct schema parameter_schema;

/*
 * Builds the show again with other values. `arguments` has a line "name=value\n" for each. Returns
 * a show to release with `show_free`, or NULL with `error` set.
 */
struct show *show_with_arguments(struct show *show, const char *arguments,
                                 struct show_readers readers, struct error *error);

#endif
