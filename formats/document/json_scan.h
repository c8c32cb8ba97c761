/*
 * The one pass over JSON text besides cJSON's. It runs first, so that the size limits are enforced
 * before any tree is built, and it collects what cJSON does not keep or accept: line numbers, the
 * exact text of numbers, comments and trailing commas.
 */
#ifndef CUELIGHT_FORMATS_DOCUMENT_JSON_SCAN_H
#define CUELIGHT_FORMATS_DOCUMENT_JSON_SCAN_H

#include "base/bytes.h"
#include "base/error.h"

#define JSON_TRUNCATED_HINT                                                                        \
    "the file ends too early, so close its brackets or restore it from a copy"

struct json_scan {
    /*
     * An entry for each key, scalar and opening bracket, in order: a '\n' for each line break since
     * the previous entry, the token's text if it is a number, true, false or null, and a NUL.
     */
    struct bytes tokens;
    char
        *strict_text; /* a copy with spaces for comments and trailing commas; NULL if it has none */
    bool has_comments;
    bool has_unclosed_bracket;
    unsigned nul_escape_line; /* of the first \u0000, or 0 */
};

/*
 * Scans NUL-terminated text. Fails on an exceeded limit and on a malformed string or comment, and
 * leaves other syntax errors to cJSON. Call json_scan_free in either case.
 */
bool json_scan(struct json_scan *scan, const char *text, const char *file, struct error *error);
void json_scan_free(struct json_scan *scan);

#endif
