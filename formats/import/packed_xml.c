#include "formats/import/packed_xml.h"

#include <math.h>
#include <string.h>
#include <zstd.h>

#include "base/bytes.h"
#include "formats/document/document_tally.h"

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

/* The text may be a document of its own, or several elements; either way it gets a new root. */
static xmlDoc *unpack(const xmlNode *element, size_t room, const char *path, struct error *error)
{
    struct bytes packed = {0};
    struct bytes text = {0};
    decode_base64(text_of(element), &packed);
    bytes_append_text(&text, "<all>");
    char *start = (char *)bytes_extend(&text, room + sizeof "</all>");
    size_t size =
        start && !packed.failed ? ZSTD_decompress(start, room, packed.data, packed.size) : SIZE_MAX;
    xmlDoc *document = NULL;
    if (start && !ZSTD_isError(size)) {
        const char *declaration_end =
            size > 5 && memcmp(start, "<?xml", 5) == 0 ? memchr(start, '>', size) : NULL;
        memset(start, ' ', declaration_end ? (size_t)(declaration_end + 1 - start) : 0);
        memcpy(start + size, "</all>", sizeof "</all>");
        const char *all = (const char *)text.data;
        document = tally_xml(all, path, error) ? foreign_parse(all, strlen(all)) : NULL;
    }
    bytes_free(&packed);
    bytes_free(&text);
    return document;
}

static bool is_section(const xmlNode *element)
{
    static const char *const names[] = {"head", "ColorPalettes", "EffectDB", "DisplayElements",
                                        "ElementEffects"};
    bool is = false;
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        is |= element_is(element, names[i]);
    }
    return is;
}

static bool adopt_sections(xmlDoc *document, xmlNode *parent, int depth)
{
    bool adopted = true;
    for (xmlNode *child = parent->children; adopted && child; child = child->next) {
        if (is_section(child)) {
            adopted =
                xmlAddChild(xmlDocGetRootElement(document), xmlDocCopyNode(child, document, 1));
        } else if (depth == 0) {
            adopted = adopt_sections(document, child, 1);
        }
    }
    return adopted;
}

bool packed_xml_unpack(xmlDoc *document, const char *path, struct error *error)
{
    double all = 0;
    EACH_CHILD(element, xmlDocGetRootElement(document), "CompressedData")
    {
        double size = fmax(0, number_or(attribute_of(element, "size"), 0));
        all += size;
        if (all > LARGEST_IMPORT) {
            return FAIL(error, "%s: unpacked, it is over the limit of %d MB; split the sequence",
                        path, LARGEST_IMPORT >> 20);
        }
        error_set(error, "%s:%d: its compressed part is damaged; copy or save it again", path,
                  element->line);
        xmlDoc *inner = unpack(element, (size_t)size, path, error);
        bool adopted = inner && adopt_sections(document, xmlDocGetRootElement(inner), 0);
        xmlFreeDoc(inner);
        if (!adopted) {
            return false;
        }
    }
    return true;
}
