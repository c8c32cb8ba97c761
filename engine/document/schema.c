#include "engine/document/schema.h"

#include <string.h>

const char *field_word(const struct field *field, size_t index)
{
    if (field->variant_at) {
        const struct schema *variant = field->variant_at(index);
        return variant ? variant->name : NULL;
    }
    if (field->word_at) {
        return field->word_at(index);
    }
    return field->words ? field->words[index] : NULL;
}

int field_find_word(const struct field *field, const char *word)
{
    for (int index = 0; field_word(field, index); index++) {
        if (strcasecmp(field_word(field, index), word) == 0) {
            return index;
        }
    }
    return -1;
}

const struct field *schema_variant_field(const struct schema *schema)
{
    const struct field *field = schema->fields;
    while (field->name && field->kind != FIELD_VARIANT) {
        field++;
    }
    return field->name ? field : NULL;
}

const struct schema *schema_variant(const struct schema *schema, const struct node *object)
{
    const struct field *field = schema_variant_field(schema);
    if (!field || !field->variant_at) {
        return NULL;
    }
    const struct node *word = node_find(object, field->name);
    int index = word && word->text ? field_find_word(field, word->text) : -1;
    return index >= 0 ? field->variant_at(index) : NULL;
}

const struct field *schema_field(const struct schema *schema, const struct schema *variant,
                                 const char *name)
{
    for (const struct field *field = schema->fields; field->name; field++) {
        if (strcmp(field->name, name) == 0) {
            return field;
        }
    }
    return variant ? schema_field(variant, NULL, name) : NULL;
}
