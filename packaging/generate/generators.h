/* Files that are installed, made from the tables that the program itself goes by. */
#ifndef CUELIGHT_PACKAGING_GENERATE_GENERATORS_H
#define CUELIGHT_PACKAGING_GENERATE_GENERATORS_H

#include <stdio.h>

#include "engine/document/schema.h"

/* A failure to write is left on the file. */
void write_man_page(FILE *file);
void write_completion(FILE *file);
void write_xsd(FILE *file);

/* False without memory. */
bool write_json_schema(FILE *file, const struct schema *root);

/* Regular expressions that mean the same to both kinds of schema. They catch slips; `check` is the
 * judge. */
#define LENGTH_PATTERN "[0-9][0-9.:eE+]*(-[0-9]+)? *(s|ms|b)?"
#define POSITION_PATTERN LENGTH_PATTERN "|@.+"
#define COLOR_PATTERN "#[0-9a-fA-F]{3}|#[0-9a-fA-F]{6}|[a-zA-Z]+|[0-9.]+"
#define ADDRESS_PATTERN "0x[0-7]?[0-9a-fA-F]|[0-9]{1,3}"

/* NULL for a field whose text is not held to one. */
static inline const char *pattern_of(const struct field *field)
{
    return field->kind == FIELD_LENGTH     ? LENGTH_PATTERN
           : field->kind == FIELD_POSITION ? POSITION_PATTERN
           : field->kind == FIELD_COLOR    ? COLOR_PATTERN
           : field->kind == FIELD_ADDRESS  ? ADDRESS_PATTERN
                                           : NULL;
}

static inline bool is_always_required(const struct field *field)
{
    return field->required && !field->applies;
}

#endif
