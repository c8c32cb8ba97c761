#include "engine/document/node_build.h"

#include <math.h>
#include <string.h>

static struct node *add(struct node_builder *builder, struct node *parent, struct node prototype)
{
    prototype.file = builder->file;
    struct node *node = builder->failed ? NULL : node_add(builder->arena, parent, &prototype);
    builder->failed = !node;
    return node;
}

struct node *build_object(struct node_builder *builder, struct node *parent, const char *key)
{
    return add(builder, parent, (struct node){.kind = NODE_OBJECT, .key = key});
}

struct node *build_list(struct node_builder *builder, struct node *parent, const char *key)
{
    return add(builder, parent, (struct node){.kind = NODE_LIST, .key = key});
}

struct node *build_text(struct node_builder *builder, struct node *parent, const char *key,
                        const char *text)
{
    return add(builder, parent, (struct node){.kind = NODE_TEXT, .key = key, .text = text});
}

struct node *build_number(struct node_builder *builder, struct node *parent, const char *key,
                          const char *text)
{
    return add(builder, parent, (struct node){.kind = NODE_NUMBER, .key = key, .text = text});
}

struct node *build_flag(struct node_builder *builder, struct node *parent, const char *key,
                        bool value)
{
    return add(builder, parent,
               (struct node){.kind = NODE_FLAG, .key = key, .text = value ? "true" : "false"});
}

/* Uses integer arithmetic, so that the locale has no effect. */
struct short_string format_decimal(double value)
{
    int64_t millionths = llround(fmin(fabs(value), 9e12) * 1e6);
    char digits[sizeof "-9000000000000.000000"];
    char *first = digits + sizeof digits - 1;
    *first = '\0';
    /* Write the digits backwards by hand: printf would take a tenth of a large import's time. */
    for (int64_t left = millionths, place = -6; left > 0 || place <= 0; left /= 10, place++) {
        if (place == 0 && *first) {
            *--first = '.';
        }
        if (place >= 0 || *first || left % 10 > 0) {
            *--first = (char)('0' + left % 10);
        }
    }
    if (value < 0 && millionths > 0) {
        *--first = '-';
    }
    struct short_string text;
    memcpy(text.text, first, strlen(first) + 1);
    return text;
}

struct node *build_decimal(struct node_builder *builder, struct node *parent, const char *key,
                           double value)
{
    return build_number(builder, parent, key, format_decimal(value).text);
}

/* Copies the file names too, so that the original's arena can be freed. */
static bool copy_file_names(struct arena *arena, struct node *node, const char *outer_file)
{
    const char *file = node->file;
    node->file = file == outer_file ? node->parent->file : arena_strndup(arena, file, strlen(file));
    bool copied = node->file != NULL;
    for (struct node *child = node->first_child; copied && child; child = child->next) {
        copied = copy_file_names(arena, child, file);
    }
    return copied;
}

struct node *build_copy(struct node_builder *builder, struct node *parent, const char *key,
                        const struct node *original)
{
    struct node prototype = *original;
    prototype.key = key;
    struct node *copy = builder->failed ? NULL : node_add_copy(builder->arena, parent, &prototype);
    builder->failed = !copy || !copy_file_names(builder->arena, copy, NULL);
    return builder->failed ? NULL : copy;
}
