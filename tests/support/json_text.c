#include "tests/support/json_text.h"

#include <stdio.h>

#include "tests/support/scratch.h"
#include "tests/support/test.h"

__attribute__((format(printf, 2, 0))) static void add(struct json_text *text, const char *format,
                                                      va_list arguments)
{
    char *piece;
    require(vasprintf(&piece, format, arguments) >= 0);
    bytes_append_text(&text->bytes, piece);
    free(piece);
}

void json_add(struct json_text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(text, format, arguments);
    va_end(arguments);
}

void json_item(struct json_text *text, const char *format, ...)
{
    if (!strchr("[{", text->bytes.data[text->bytes.size - 1])) {
        bytes_append_text(&text->bytes, ", ");
    }
    va_list arguments;
    va_start(arguments, format);
    add(text, format, arguments);
    va_end(arguments);
}

struct short_string json_save(struct json_text *text, const char *name)
{
    bytes_append(&text->bytes, "", 1);
    require(!text->bytes.failed);
    struct short_string path = scratch_write(name, (const char *)text->bytes.data);
    bytes_free(&text->bytes);
    return path;
}
