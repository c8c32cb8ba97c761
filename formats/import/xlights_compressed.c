#include "formats/import/xlights_compressed.h"

#include <math.h>
#include <string.h>
#include <zstd.h>

#include "base/bytes.h"
#include "formats/document/document_limits.h"

static void decode_base64(const char *text, struct bytes *bytes)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (unsigned bits = 0, count = 0; *text; text++) {
        const char *digit = strchr(digits, *text);
        bits = digit ? (bits << 6 | (unsigned)(digit - digits)) & 0xffff : bits;
        count += digit ? 6 : 0;
        if (count >= 8) {
            count -= 8;
            bytes_append_uint(bytes, bits >> count, 1);
        }
    }
}

/* The text may be a whole document or several elements, so it is wrapped in a new root. */
static xmlDoc *decompress(const xmlNode *element, size_t capacity, const char *path,
                          struct error *error)
{
    struct bytes compressed = {0};
    struct bytes text = {0};
    decode_base64(text_of(element), &compressed);
    bytes_append_text(&text, "<all>");
    char *start = (char *)bytes_extend(&text, capacity + sizeof "</all>");
    size_t size = start && !compressed.failed
                      ? ZSTD_decompress(start, capacity, compressed.data, compressed.size)
                      : SIZE_MAX;
    xmlDoc *document = NULL;
    if (start && !ZSTD_isError(size)) {
        const char *declaration_end =
            size > 5 && memcmp(start, "<?xml", 5) == 0 ? memchr(start, '>', size) : NULL;
        memset(start, ' ', declaration_end ? (size_t)(declaration_end + 1 - start) : 0);
        memcpy(start + size, "</all>", sizeof "</all>");
        const char *xml = (const char *)text.data;
        document = limits_check_xml(xml, path, error) ? xml_read_memory(xml, strlen(xml)) : NULL;
    }
    bytes_free(&compressed);
    bytes_free(&text);
    return document;
}

static bool is_section(const xmlNode *element)
{
    static const char *const names[] = {"head", "ColorPalettes", "EffectDB", "DisplayElements",
                                        "ElementEffects"};
    bool matches = false;
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        matches |= element_is(element, names[i]);
    }
    return matches;
}

static bool copy_sections(xmlDoc *document, xmlNode *parent, int depth)
{
    bool copied = true;
    for (xmlNode *child = parent->children; copied && child; child = child->next) {
        if (is_section(child)) {
            copied =
                xmlAddChild(xmlDocGetRootElement(document), xmlDocCopyNode(child, document, 1));
        } else if (depth == 0) {
            copied = copy_sections(document, child, 1);
        }
    }
    return copied;
}

bool xlights_expand_compressed(xmlDoc *document, const char *path, struct error *error)
{
    double total = 0;
    EACH_CHILD(element, xmlDocGetRootElement(document), "CompressedData")
    {
        double size = fmax(0, number_or(attribute_of(element, "size"), 0));
        total += size;
        if (total > MAX_IMPORT_SIZE) {
            return FAIL(error, "%s: unpacked, it is over the limit of %d MB; split the sequence",
                        path, MAX_IMPORT_SIZE >> 20);
        }
        error_set(error, "%s:%d: its compressed part is damaged; copy or save it again", path,
                  element->line);
        xmlDoc *inner = decompress(element, (size_t)size, path, error);
        bool copied = inner && copy_sections(document, xmlDocGetRootElement(inner), 0);
        xmlFreeDoc(inner);
        if (!copied) {
            return false;
        }
    }
    return true;
}
