#include "engine/show/show_nodes.h"

#include "engine/show/show.h"

void show_set_field(struct node *show, struct node *field)
{
    if (!field) {
        return;
    }
    struct node *old = node_find(show, field->key);
    struct node *next = old;
    for (const struct field *later = schema_field(&show_schema, NULL, field->key);
         !next && later->name; later++) {
        next = node_find(show, later->name);
    }
    node_attach(show, next ? node_before(next) : show->last_child, field);
    if (old) {
        node_detach(old);
    }
}

struct node *build_beats(struct node_builder *builder, struct node *parent, const char *key,
                         double beats)
{
    return build_text(builder, parent, key, format_text("%sb", format_decimal(beats).text).text);
}

struct node *build_seconds(struct node_builder *builder, struct node *parent, const char *key,
                           int64_t time_us)
{
    return build_decimal(builder, parent, key, (double)time_us / 1e6);
}
