/*
 * XSD 1.0 cannot select a type by an attribute's value, so a cue or a place accepts the fields of
 * every variant.
 */
#include <string.h>

#include "engine/show/playlist.h"
#include "engine/show/show.h"
#include "packaging/generate/generators.h"

struct output {
    FILE *file;
    int depth;
};

/* Writes one tag on its own line, indented by the nesting depth. */
static void put(struct output *output, struct short_string tag)
{
    bool closes = tag.text[1] == '/';
    output->depth -= closes;
    fprintf(output->file, "%*s%s\n", output->depth, "", tag.text);
    output->depth += !closes && !strstr(tag.text, "/>");
}

#define PUT(output, ...) put(output, format_text(__VA_ARGS__))

/* Returns the schema's own fields, then those of each variant, and NULL past the last. */
static const struct field *field_at(const struct schema *schema, size_t index, bool *is_own)
{
    const struct field *variant_field = schema_variant_field(schema);
    const struct schema *part = schema;
    for (size_t next = 0; part; part = variant_field ? variant_field->variant_at(next++) : NULL) {
        for (const struct field *field = part->fields; field->name; field++) {
            if (index-- == 0) {
                *is_own = part == schema;
                return field;
            }
        }
    }
    return NULL;
}

/* Returns the next field called `name`, searching from `*index`, and advances `*index` past it. */
static const struct field *next_named(const struct schema *schema, const char *name, size_t *index)
{
    const struct field *field;
    do {
        field = field_at(schema, (*index)++, &(bool){false});
    } while (field && strcmp(field->name, name) != 0);
    return field;
}

static bool is_first_of_its_name(const struct schema *schema, const struct field *field,
                                 size_t index)
{
    size_t after_first = 0;
    next_named(schema, field->name, &after_first);
    return after_first == index + 1;
}

static void put_words(struct output *output, const struct field *field)
{
    PUT(output, "<xs:simpleType>");
    PUT(output, "<xs:restriction base=\"xs:string\">");
    for (size_t i = 0; field_word(field, i); i++) {
        PUT(output, "<xs:enumeration value=\"%s\"/>", field_word(field, i));
    }
    PUT(output, "</xs:restriction>");
    PUT(output, "</xs:simpleType>");
}

static void put_values(struct output *output, const struct field *field)
{
    bool is_number = field->kind == FIELD_INTEGER || field->kind == FIELD_NUMBER;
    if (field_word(field, 0)) {
        put_words(output, field);
    }
    if (field_word(field, 0) && !is_number) {
        return;
    }
    PUT(output, "<xs:simpleType>");
    PUT(output, "<xs:restriction base=\"xs:%s\">",
        field->kind == FIELD_INTEGER ? "integer"
        : is_number                  ? "double"
                                     : "string");
    if (is_number) {
        PUT(output, "<xs:minInclusive value=\"%.15g\"/>", field->min);
        PUT(output, "<xs:maxInclusive value=\"%.15g\"/>", field->max);
    } else if (pattern_of(field) || field->kind == FIELD_FLAG) {
        PUT(output, "<xs:pattern value=\"%s\"/>",
            field->kind == FIELD_FLAG ? "true|false" : pattern_of(field));
    }
    PUT(output, "</xs:restriction>");
    PUT(output, "</xs:simpleType>");
}

static void put_attribute(struct output *output, const struct schema *schema, const char *name,
                          bool is_required)
{
    PUT(output, "<xs:attribute name=\"%s\"%s>", name, is_required ? " use=\"required\"" : "");
    PUT(output, "<xs:simpleType>");
    PUT(output, "<xs:union>");
    bool allows_parameter = false;
    size_t index = 0;
    for (const struct field *field; (field = next_named(schema, name, &index));) {
        put_values(output, field);
        allows_parameter |= may_be_parameter(field);
    }
    if (allows_parameter) {
        PUT(output, "<xs:simpleType>");
        PUT(output, "<xs:restriction base=\"xs:string\">");
        PUT(output, "<xs:pattern value=\"%s\"/>", PARAMETER_PATTERN);
        PUT(output, "</xs:restriction>");
        PUT(output, "</xs:simpleType>");
    }
    PUT(output, "</xs:union>");
    PUT(output, "</xs:simpleType>");
    PUT(output, "</xs:attribute>");
}

static void put_type(struct output *output, const struct schema *schema);

static void put_element(struct output *output, const struct field *field, bool is_required)
{
    PUT(output, "<xs:element name=\"%s\" minOccurs=\"%d\">", field->name, is_required);
    if (field->kind == FIELD_LIST) {
        PUT(output, "<xs:complexType>");
        PUT(output, "<xs:sequence>");
        PUT(output, "<xs:element name=\"%s\" minOccurs=\"%g\" maxOccurs=\"unbounded\">",
            field->schema->name, field->min);
    }
    put_type(output, field->schema);
    if (field->kind == FIELD_LIST) {
        PUT(output, "</xs:element>");
        PUT(output, "</xs:sequence>");
        PUT(output, "</xs:complexType>");
    }
    PUT(output, "</xs:element>");
}

static void put_fields(struct output *output, const struct schema *schema, bool as_elements)
{
    bool is_own;
    const struct field *field;
    for (size_t i = 0; (field = field_at(schema, i, &is_own)); i++) {
        bool is_required =
            schema->is_scalar || (is_own && is_always_required(field) && !field->may_be_file);
        if (!is_first_of_its_name(schema, field, i)) {
            continue;
        }
        if (as_elements && field->schema) {
            put_element(output, field, is_required);
        } else if (!as_elements && (!field->schema || field->may_be_file)) {
            put_attribute(output, schema, field->name, is_required);
        }
    }
}

static void put_type(struct output *output, const struct schema *schema)
{
    PUT(output, "<xs:complexType>");
    PUT(output, "<xs:all>");
    put_fields(output, schema, true);
    PUT(output, "</xs:all>");
    put_fields(output, schema, false);
    PUT(output, "</xs:complexType>");
}

void write_xsd(FILE *file)
{
    const struct schema *const roots[] = {&show_schema, &rig_schema, &playlist_schema};
    struct output output = {file, 0};
    PUT(&output, "<xs:schema xmlns:xs=\"http://www.w3.org/2001/XMLSchema\">");
    for (size_t i = 0; i < COUNT_OF(roots); i++) {
        PUT(&output, "<xs:element name=\"%s\">", roots[i]->name);
        put_type(&output, roots[i]);
        PUT(&output, "</xs:element>");
    }
    PUT(&output, "</xs:schema>");
}
