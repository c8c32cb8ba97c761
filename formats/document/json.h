/* Reads and writes documents as JSON. */
#ifndef CUELIGHT_FORMATS_DOCUMENT_JSON_H
#define CUELIGHT_FORMATS_DOCUMENT_JSON_H

#include "base/bytes.h"
#include "engine/document/node.h"

/*
 * Returns a tree allocated in `arena`, or NULL on failure. `text` must have a NUL after `size`
 * bytes. `file` is used in messages, and must outlive the nodes.
 */
struct node *json_parse(const char *text, size_t size, const char *file, struct arena *arena,
                        struct error *error);

/*
 * Appends the JSON to `text`. Anything that fits stays on one line, so each cue is usually a line.
 */
void json_write(const struct node *root, struct bytes *text);

#endif
