#include "formats/document/text_file.h"

#include <iconv.h>
#include <stdint.h>
#include <string.h>

#include "base/array.h"
#include "base/file.h"

/* Returns the length of the UTF-8 character at `bytes`, or 0 if it is invalid. */
static size_t character_length(const uint8_t *bytes, size_t left)
{
    static const uint32_t min[] = {0, 1, 0x80, 0x800, 0x10000};
    size_t length = bytes[0] < 0x80   ? 1
                    : bytes[0] < 0xc0 ? 0
                    : bytes[0] < 0xe0 ? 2
                    : bytes[0] < 0xf0 ? 3
                                      : 4;
    if (length == 0 || length > left) {
        return 0;
    }
    uint32_t code = length == 1 ? bytes[0] : bytes[0] & 0xffU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80) {
            return 0;
        }
        code = code << 6 | (bytes[i] & 0x3f);
    }
    return code >= min[length] && code <= 0x10ffff && code >> 11 != 0x1b ? length : 0;
}

size_t utf8_valid_length(const char *text, size_t size)
{
    size_t valid = 0;
    for (size_t length = 1; valid < size && length > 0; valid += length) {
        length = (signed char)text[valid] > 0
                     ? 1
                     : character_length((const uint8_t *)text + valid, size - valid);
    }
    return valid;
}

unsigned text_line_of(const char *text, const char *at)
{
    unsigned line = 1;
    for (; text < at; text++) {
        line += *text == '\n';
    }
    return line;
}

struct short_string decode_utf8_or_latin1(const char *text, size_t size)
{
    struct short_string short_string = {0};
    bool is_utf8 = utf8_valid_length(text, size) == size;
    for (size_t i = 0; i < size; i++) {
        unsigned code = (unsigned char)text[i];
        if (!is_utf8 && code >= 0x80) {
            format_append(&short_string, "%c", 0xc0 | code >> 6);
            code &= 0xbf;
        }
        format_append(&short_string, "%c", code);
    }
    short_string.text[utf8_valid_length(short_string.text, strlen(short_string.text))] = '\0';
    return short_string;
}

/*
 * Detects UTF-16 and UTF-32 by the byte order mark, or by the NULs around the first character.
 * Returns NULL for any other encoding.
 */
static const char *wide_encoding_of(const struct bytes *raw)
{
    static const struct {
        const char *name, *bom, *nuls;
        size_t size;
    } encodings[] = {{"UTF-32LE", "\xff\xfe\0\0", "x000", 4},
                     {"UTF-32BE", "\0\0\xfe\xff", "000x", 4},
                     {"UTF-16LE", "\xff\xfe", "x0x0", 2},
                     {"UTF-16BE", "\xfe\xff", "0x0x", 2}};
    char nuls[5] = "";
    for (size_t i = 0; i < MIN(raw->size, 4); i++) {
        nuls[i] = raw->data[i] ? 'x' : '0';
    }
    for (size_t i = 0; i < COUNT_OF(encodings); i++) {
        if (strcmp(nuls, encodings[i].nuls) == 0 ||
            (raw->size >= encodings[i].size &&
             memcmp(raw->data, encodings[i].bom, encodings[i].size) == 0)) {
            return encodings[i].name;
        }
    }
    return NULL;
}

/* Returns the code page that an XML declaration names, or an empty string. */
static struct short_string declared_encoding_of(const char *text)
{
    const char *name =
        strncmp(text, "<?xml", 5) == 0 ? memmem(text, strcspn(text, ">"), "encoding", 8) : NULL;
    name = name ? name + 8 + strspn(name + 8, "= \"'") : "";
    return format_text("%.*s", strncasecmp(name, "utf", 3) == 0 ? 0 : (int)strcspn(name, "\"'/>"),
                       name);
}

/* Converts to UTF-8 in place, up to the first invalid byte. Returns whether all was converted. */
static bool convert(struct bytes *raw, const char *encoding, size_t size_limit)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    struct bytes text = {0};
    char *in = (char *)raw->data;
    size_t left = raw->size;
    bool is_known = (intptr_t)converter != -1;
    for (size_t before = 0; is_known && left > 0 && left != before && text.size <= size_limit;) {
        char buffer[16384];
        char *out = buffer;
        before = left;
        (void)iconv(converter, &in, &left, &out,
                    &(size_t){sizeof buffer}); /* `left` shows any failure */
        bytes_append(&text, buffer, (size_t)(out - buffer));
    }
    if (is_known) {
        iconv_close(converter);
    }
    bytes_append(&text, "", 1);
    text.size -= !text.failed;
    bytes_free(raw);
    *raw = text;
    return left == 0;
}

/*
 * A valid multi-byte character before the first invalid byte means damaged UTF-8, not a code page.
 */
static bool has_multibyte_character(const char *text, size_t size)
{
    while (size > 0 && (signed char)text[size - 1] > 0) {
        size--;
    }
    return size > 0;
}

static void normalize_text(struct bytes *text)
{
    const char *in =
        (char *)text->data + (strncmp((char *)text->data, "\xef\xbb\xbf", 3) == 0 ? 3 : 0);
    char *out = (char *)text->data;
    for (; *in; in++) {
        if (in[0] != '\r' || in[1] != '\n') {
            *out++ = (char)(*in == '\r' ? '\n' : *in);
        }
    }
    *out = '\0';
    text->size = (size_t)(out - (char *)text->data);
}

bool text_file_read(const char *path, size_t size_limit, struct text_file *text,
                    struct error *error)
{
    struct bytes *bytes = &text->bytes;
    if (!file_read(path, size_limit, bytes, error)) {
        return false;
    }
    const char *wide = wide_encoding_of(bytes);
    size_t valid = wide ? 0 : utf8_valid_length((char *)bytes->data, bytes->size);
    bool is_valid = !wide && valid == bytes->size;
    if (wide ||
        (!is_valid && bytes->data[valid] && !has_multibyte_character((char *)bytes->data, valid))) {
        struct short_string declared = declared_encoding_of((char *)bytes->data);
        text->is_encoding_guessed = !wide && !declared.text[0];
        is_valid = convert(bytes,
                           wide                        ? wide
                           : text->is_encoding_guessed ? "WINDOWS-1252"
                                                       : declared.text,
                           size_limit);
        if (bytes->failed) {
            return FAIL_NO_MEMORY(error);
        }
        if (bytes->size > size_limit) {
            return FAIL(error, "%s: as UTF-8, larger than the limit of %zu MB; split it", path,
                        size_limit >> 20);
        }
        valid = strlen((char *)bytes->data);
    }
    if (!is_valid || valid < bytes->size) {
        return FAIL(error,
                    "%s:%u: this is damaged, or is not text; save the file as UTF-8, or restore it "
                    "from a copy",
                    path, text_line_of((char *)bytes->data, (char *)bytes->data + valid));
    }
    normalize_text(bytes);
    return true;
}
