/* Documents as JSON. */
#ifndef CUELIGHT_FORMATS_DOCUMENT_JSON_H
#define CUELIGHT_FORMATS_DOCUMENT_JSON_H

#include "base/bytes.h"
#include "engine/document/node.h"

/* `text` ends in a NUL after `size` bytes. `file` names it in messages, and must outlive the
 * nodes. */
struct node *json_parse(const char *text, size_t size, const char *file, struct arena *arena,
                        struct error *error);

/* What fits on a line stays on one, so that a show reads as a list of its cues. */
void json_write(const struct node *root, struct bytes *text);

#endif
