/* Writes JSON Schema draft 7, the version that text editors support best. */
#include "engine/document/node_build.h"
#include "engine/document/scalar.h"
#include "formats/document/json.h"
#include "packaging/generate/generators.h"

static void build_as(struct node_builder *builder, struct node *parent, const char *key,
                     enum node_kind kind, const char *text)
{
    struct node *node = build_text(builder, parent, key, text);
    if (node) {
        node->kind = kind;
    }
}

static void describe_words(struct node_builder *builder, struct node *rule,
                           const struct field *field)
{
    struct node *words = build_list(builder, rule, "enum");
    for (size_t i = 0; field_word(field, i); i++) {
        build_text(builder, words, NULL, field_word(field, i));
    }
}

static void describe_number(struct node_builder *builder, struct node *rule,
                            const struct field *field)
{
    if (field->words) {
        struct node *any_of = build_list(builder, rule, "anyOf");
        describe_words(builder, build_object(builder, any_of, NULL), field);
        rule = build_object(builder, any_of, NULL);
    }
    build_text(builder, rule, "type", field->kind == FIELD_INTEGER ? "integer" : "number");
    build_decimal(builder, rule, "minimum", field->min);
    build_decimal(builder, rule, "maximum", field->max);
}

static void describe_number_or_text(struct node_builder *builder, struct node *rule,
                                    const struct field *field)
{
    struct node *types = build_list(builder, rule, "type");
    build_text(builder, types, NULL, field->kind == FIELD_ADDRESS ? "integer" : "number");
    build_text(builder, types, NULL, "string");
    build_text(builder, rule, "pattern", format_text("^(%s)$", pattern_of(field)).text);
    if (field->kind != FIELD_QUANTITY) {
        build_number(builder, rule, "minimum", "0");
    }
    if (field->kind == FIELD_ADDRESS || field->kind == FIELD_COLOR) {
        build_number(builder, rule, "maximum", field->kind == FIELD_COLOR ? "1" : "127");
    }
}

static struct node *describe_object(struct node_builder *builder, struct node *rule,
                                    const struct schema *schema, bool may_be_file);

static void describe_field(struct node_builder *builder, struct node *rule,
                           const struct field *field)
{
    build_text(builder, rule, "description", field->help);
    if (field->fallback && field->kind != FIELD_LIST) {
        build_as(builder, rule, "default", scalar_kind(field, field->fallback), field->fallback);
    }
    if (may_be_parameter(field)) {
        struct node *parameter = build_object(builder, rule, "if");
        build_text(builder, parameter, "type", "string");
        build_text(builder, parameter, "pattern", "^" PARAMETER_PATTERN "$");
        rule = build_object(builder, rule, "else");
    }
    if (field->kind == FIELD_OBJECT) {
        describe_object(builder, rule, field->schema, field->may_be_file);
    } else if (field->kind == FIELD_LIST) {
        build_text(builder, rule, "type", "array");
        build_decimal(builder, rule, "minItems", field->min);
        struct node *items = build_object(builder, rule, "items");
        if (field->schema->is_scalar) {
            describe_field(builder, items, field->schema->fields);
        } else {
            describe_object(builder, items, field->schema, false);
        }
    } else if (field->kind == FIELD_CHOICE || field->kind == FIELD_VARIANT) {
        describe_words(builder, rule, field);
    } else if (field->kind == FIELD_INTEGER || field->kind == FIELD_NUMBER) {
        describe_number(builder, rule, field);
    } else if (pattern_of(field)) {
        describe_number_or_text(builder, rule, field);
    } else {
        build_text(builder, rule, "type", field->kind == FIELD_FLAG ? "boolean" : "string");
    }
}

/* Returns the rule's "properties" object. */
static struct node *describe_fields(struct node_builder *builder, struct node *rule,
                                    const struct schema *schema)
{
    struct node *required = build_list(builder, rule, "required");
    struct node *properties = build_object(builder, rule, "properties");
    for (const struct field *field = schema->fields; field->name; field++) {
        describe_field(builder, build_object(builder, properties, field->name), field);
        if (is_always_required(field)) {
            build_text(builder, required, NULL, field->name);
        }
    }
    return properties;
}

/* Only the variant knows every valid key, so its rule is the one that rejects unknown keys. */
static void describe_variant(struct node_builder *builder, struct node *rule,
                             const struct schema *owner, const char *key,
                             const struct schema *variant)
{
    struct node *condition = build_object(builder, rule, "if");
    struct node *word = build_object(builder, build_object(builder, condition, "properties"), key);
    build_text(builder, word, "const", variant->name);
    build_text(builder, build_list(builder, condition, "required"), NULL, key);
    struct node *then = build_object(builder, rule, "then");
    struct node *properties = describe_fields(builder, then, variant);
    for (const struct field *field = owner->fields; field->name; field++) {
        build_object(builder, properties, field->name);
    }
    build_as(builder, then, "additionalProperties", NODE_FLAG, "false");
}

static struct node *describe_object(struct node_builder *builder, struct node *rule,
                                    const struct schema *schema, bool may_be_file)
{
    struct node *types = build_list(builder, rule, "type");
    build_text(builder, types, NULL, "object");
    if (may_be_file) {
        build_text(builder, types, NULL, "string");
    }
    struct node *properties = describe_fields(builder, rule, schema);
    const struct field *variant_field = schema_variant_field(schema);
    if (!variant_field) {
        build_as(builder, rule, "additionalProperties", NODE_FLAG, "false");
        return properties;
    }
    struct node *variants = build_list(builder, rule, "allOf");
    for (size_t i = 0; variant_field->variant_at(i); i++) {
        describe_variant(builder, build_object(builder, variants, NULL), schema,
                         variant_field->name, variant_field->variant_at(i));
    }
    return properties;
}

bool write_json_schema(FILE *file, const struct schema *root)
{
    struct arena arena = {0};
    struct node_builder builder = {.arena = &arena, .file = ""};
    struct node *rule = build_object(&builder, NULL, NULL);
    build_text(&builder, rule, SCHEMA_KEY, "http://json-schema.org/draft-07/schema#");
    build_text(&builder, rule, "title", format_text("A Cuelight %s", root->name).text);
    struct node *properties = describe_object(&builder, rule, root, false);
    build_text(&builder, build_object(&builder, properties, SCHEMA_KEY), "type", "string");
    struct bytes text = {0};
    if (!builder.failed) {
        json_write(rule, &text);
    }
    bool is_complete = !builder.failed && !text.failed;
    if (is_complete) {
        fwrite(text.data, 1, text.size, file);
    }
    bytes_free(&text);
    arena_free(&arena);
    return is_complete;
}
