#include "formats/utf8.h"

#include <stdint.h>
#include <string.h>

/* 0 where no valid character starts here. */
static size_t character_length(const uint8_t *bytes, size_t left)
{
    static const uint32_t least[] = {0, 1, 0x80, 0x800, 0x10000};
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
    return code >= least[length] && code <= 0x10ffff && code >> 11 != 0x1b ? length : 0;
}

size_t utf8_valid_length(const char *text, size_t size)
{
    size_t valid = 0;
    for (size_t length = 1; valid < size && length > 0; valid += length) {
        length = character_length((const uint8_t *)text + valid, size - valid);
    }
    return valid;
}

size_t utf8_mark_length(const char *text)
{
    return strncmp(text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
}
