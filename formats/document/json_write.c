#include <string.h>

#include "formats/document/json.h"

enum { LINE_WIDTH = 110, INDENT = 2, ITEMS_PER_LINE = 8 };

static void write_string(const char *string, struct bytes *text)
{
    bytes_append_text(text, "\"");
    while (*string) {
        size_t plain = 0;
        while ((unsigned char)string[plain] >= ' ' && string[plain] != '"' &&
               string[plain] != '\\') {
            plain++;
        }
        bytes_append(text, string, plain);
        string += plain;
        if (*string == '"' || *string == '\\') {
            bytes_append(text, (char[]){'\\', *string++}, 2);
        } else if (*string) {
            bytes_append_text(text, format_text("\\u%04x", (unsigned)*string++).text);
        }
    }
    bytes_append_text(text, "\"");
}

/* Returns the node's width on one line. Stops counting once it exceeds `limit`. */
static size_t flat_width(const struct node *node, size_t limit)
{
    size_t width =
        (node->key ? strlen(node->key) + 4 : 0) + (node->text ? strlen(node->text) : 0) + 2;
    for (const struct node *child = node->first_child; child && width <= limit;
         child = child->next) {
        width += flat_width(child, limit - width) + 2;
    }
    return width;
}

static bool has_only_scalars(const struct node *node)
{
    const struct node *child = node->first_child;
    while (child && child->text) {
        child = child->next;
    }
    return !child;
}

static void start_line(size_t depth, struct bytes *text)
{
    uint8_t *line = bytes_extend(text, 1 + depth * INDENT);
    if (line) {
        line[0] = '\n';
        memset(line + 1, ' ', depth * INDENT);
    }
}

static void write_node(const struct node *node, size_t depth, bool flat, struct bytes *text);

/* Writes a fixed number of items per line, so that changing one item changes one line. */
static void write_long_list(const struct node *list, size_t depth, struct bytes *text)
{
    size_t count = 0;
    bytes_append_text(text, "[");
    for (const struct node *item = list->first_child; item; item = item->next) {
        if (count++ % ITEMS_PER_LINE == 0) {
            start_line(depth + 1, text);
        }
        write_node(item, depth + 1, true, text);
        bytes_append_text(text, !item->next ? "" : count % ITEMS_PER_LINE ? ", " : ",");
    }
    start_line(depth, text);
    bytes_append_text(text, "]");
}

static void write_node(const struct node *node, size_t depth, bool flat, struct bytes *text)
{
    if (node->key && depth > 0) {
        write_string(node->key, text);
        bytes_append_text(text, ": ");
    }
    if (node->kind == NODE_TEXT) {
        write_string(node->text, text);
        return;
    }
    if (node->text) {
        bytes_append_text(text, node->text);
        return;
    }
    if (!flat && node->kind == NODE_LIST && has_only_scalars(node) &&
        flat_width(node, LINE_WIDTH) > LINE_WIDTH) {
        write_long_list(node, depth, text);
        return;
    }
    flat = flat || (depth > 0 && (has_only_scalars(node) ||
                                  depth * INDENT + flat_width(node, LINE_WIDTH) <= LINE_WIDTH));
    bytes_append_text(text, node->kind == NODE_LIST ? "[" : "{");
    for (const struct node *child = node->first_child; child; child = child->next) {
        if (!flat) {
            start_line(depth + 1, text);
        }
        write_node(child, depth + 1, flat, text);
        bytes_append_text(text, !child->next ? "" : flat ? ", " : ",");
    }
    if (!flat) {
        start_line(depth, text);
    }
    bytes_append_text(text, node->kind == NODE_LIST ? "]" : "}");
}

void json_write(const struct node *root, struct bytes *text)
{
    write_node(root, 0, false, text);
    bytes_append_text(text, "\n");
}
