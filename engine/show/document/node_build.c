#include "engine/show/document/node_build.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static struct node *add(struct node_builder *builder, struct node *parent, struct node like)
{
    like.file = builder->file;
    struct node *node = builder->failed ? NULL : node_add(builder->arena, parent, &like);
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

/* From integers, so that no locale has a say. */
struct phrase phrase_decimal(double value)
{
    int64_t millionths = llround(fabs(value) * 1e6);
    struct phrase text =
        phrase_of("%s%" PRId64 ".%06" PRId64, value < 0 && millionths > 0 ? "-" : "",
                  millionths / 1000000, millionths % 1000000);
    size_t length = strlen(text.text);
    while (text.text[length - 1] == '0') {
        length--;
    }
    text.text[length - (text.text[length - 1] == '.')] = '\0';
    return text;
}

struct node *build_decimal(struct node_builder *builder, struct node *parent, const char *key,
                           double value)
{
    return build_number(builder, parent, key, phrase_decimal(value).text);
}

/* The files' names are copied too, so that the original's arena may go. */
static bool keep_files(struct arena *arena, struct node *node, const char *outer_file)
{
    const char *file = node->file;
    node->file = file == outer_file ? node->parent->file : arena_text(arena, file, strlen(file));
    bool kept = node->file != NULL;
    for (struct node *child = node->first_child; kept && child; child = child->next) {
        kept = keep_files(arena, child, file);
    }
    return kept;
}

struct node *build_copy(struct node_builder *builder, struct node *parent, const char *key,
                        const struct node *original)
{
    struct node like = *original;
    like.key = key;
    struct node *copy = builder->failed ? NULL : node_add_copy(builder->arena, parent, &like);
    builder->failed = !copy || !keep_files(builder->arena, copy, NULL);
    return builder->failed ? NULL : copy;
}
