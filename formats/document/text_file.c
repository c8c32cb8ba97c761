#include "formats/document/text_file.h"

#include <iconv.h>
#include <stdint.h>
#include <string.h>

#include "base/array.h"
#include "base/file.h"

/* 0 where no valid character starts here. */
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

struct short_string phrase_from_foreign(const char *text, size_t size)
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

/* By its mark, or by the NULs round its first letter. NULL for one with single bytes. */
static const char *wide_encoding_of(const struct bytes *raw)
{
    static const struct {
        const char *name, *mark, *nuls;
        size_t size;
    } wides[] = {{"UTF-32LE", "\xff\xfe\0\0", "x000", 4},
                 {"UTF-32BE", "\0\0\xfe\xff", "000x", 4},
                 {"UTF-16LE", "\xff\xfe", "x0x0", 2},
                 {"UTF-16BE", "\xfe\xff", "0x0x", 2}};
    char nuls[5] = "";
    for (size_t i = 0; i < MIN(raw->size, 4); i++) {
        nuls[i] = raw->data[i] ? 'x' : '0';
    }
    for (size_t i = 0; i < COUNT_OF(wides); i++) {
        if (strcmp(nuls, wides[i].nuls) == 0 ||
            (raw->size >= wides[i].size && memcmp(raw->data, wides[i].mark, wides[i].size) == 0)) {
            return wides[i].name;
        }
    }
    return NULL;
}

/* The code page that an XML file declares; else empty. */
static struct short_string declared_encoding_of(const char *text)
{
    const char *name =
        strncmp(text, "<?xml", 5) == 0 ? memmem(text, strcspn(text, ">"), "encoding", 8) : NULL;
    name = name ? name + 8 + strspn(name + 8, "= \"'") : "";
    return format_text("%.*s", strncasecmp(name, "utf", 3) == 0 ? 0 : (int)strcspn(name, "\"'/>"),
                       name);
}

/* Replaces the bytes with as many as can be converted, and returns whether that was all. */
static bool convert(struct bytes *raw, const char *encoding, size_t size_limit)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    struct bytes text = {0};
    char *in = (char *)raw->data;
    size_t left = raw->size;
    bool is_known = (intptr_t)converter != -1;
    for (size_t before = 0; is_known && left > 0 && left != before && text.size <= size_limit;) {
        char piece[16384];
        char *out = piece;
        before = left;
        (void)iconv(converter, &in, &left, &out, &(size_t){sizeof piece}); /* what is left tells */
        bytes_append(&text, piece, (size_t)(out - piece));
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

/* A character of several bytes ahead of the fault shows that it is damaged UTF-8, and no code
 * page. */
static bool has_wide_character(const char *text, size_t size)
{
    while (size > 0 && (signed char)text[size - 1] > 0) {
        size--;
    }
    return size > 0;
}

static void tidy(struct bytes *text)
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
    bool is_whole = !wide && valid == bytes->size;
    if (wide ||
        (!is_whole && bytes->data[valid] && !has_wide_character((char *)bytes->data, valid))) {
        struct short_string declared = declared_encoding_of((char *)bytes->data);
        text->is_guessed = !wide && !declared.text[0];
        is_whole = convert(bytes,
                           wide               ? wide
                           : text->is_guessed ? "WINDOWS-1252"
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
    if (!is_whole || valid < bytes->size) {
        return FAIL(error,
                    "%s:%u: this is damaged, or is not text; save the file as UTF-8, or restore it "
                    "from a copy",
                    path, text_line_of((char *)bytes->data, (char *)bytes->data + valid));
    }
    tidy(bytes);
    return true;
}
