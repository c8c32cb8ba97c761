/* Generators for installed files, driven by the program's own command and field tables. */
#ifndef CUELIGHT_PACKAGING_GENERATE_GENERATORS_H
#define CUELIGHT_PACKAGING_GENERATE_GENERATORS_H

#include <stdio.h>

#include "engine/document/schema.h"

/* The caller checks `file` for write errors. */
void write_man_page(FILE *file);
void write_completion(FILE *file);
void write_xsd(FILE *file);

/* Returns false if memory runs out. */
bool write_json_schema(FILE *file, const struct schema *root);

/*
 * Regular expressions that are valid in both JSON Schema and XSD. They only catch typing mistakes;
 * `cuelight check` does the full validation.
 */
#define LENGTH_PATTERN "[0-9][0-9.:eE+]*(-[0-9]+)? *(s|ms|b)?"
#define POSITION_PATTERN LENGTH_PATTERN "|@.+"
#define COLOR_PATTERN "#[0-9a-fA-F]{3}|#[0-9a-fA-F]{6}|[a-zA-Z]+|[0-9.]+"
#define PARAMETER_PATTERN "[$][a-zA-Z0-9_]+"
#define ADDRESS_PATTERN "0x[0-7]?[0-9a-fA-F]|[0-9]{1,3}"

/* Returns the pattern that the field's text must match, or NULL if there is none. */
static inline const char *pattern_of(const struct field *field)
{
    return field->kind == FIELD_LENGTH     ? LENGTH_PATTERN
           : field->kind == FIELD_QUANTITY ? "-?(" LENGTH_PATTERN ")"
           : field->kind == FIELD_POSITION ? POSITION_PATTERN
           : field->kind == FIELD_COLOR    ? COLOR_PATTERN
           : field->kind == FIELD_ADDRESS  ? ADDRESS_PATTERN
                                           : NULL;
}

/* Returns true if the field, whose values are restricted, may be written as "$name" in a cue. */
static inline bool may_be_parameter(const struct field *field)
{
    return field->kind != FIELD_TEXT && field->kind != FIELD_PATH && field->kind != FIELD_VARIANT &&
           field->kind != FIELD_ADDRESS && !field->schema;
}

static inline bool is_always_required(const struct field *field)
{
    return field->required && !field->applies;
}

#endif
