#include "formats/import/xml_helpers.h"

#include <libxml/parser.h>
#include <math.h>
#include <string.h>

#include "engine/document/number.h"
#include "engine/document/timing.h"
#include "formats/document/document_limits.h"
#include "formats/document/text_file.h"

enum {
    OPTIONS = XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING | XML_PARSE_COMPACT |
              XML_PARSE_NOBLANKS | XML_PARSE_NOCDATA
};

xmlDoc *xml_read_memory(const void *text, size_t size)
{
    return xmlReadMemory(text, (int)size, NULL, "UTF-8", OPTIONS | XML_PARSE_IGNORE_ENC);
}

xmlDoc *xml_read_file(const char *path, const char *root, const char *kind, struct error *error)
{
    struct text_file text = {0};
    bool was_read = text_file_read(path, MAX_IMPORT_SIZE, &text, error) &&
                    limits_check_xml((const char *)text.bytes.data, path, error);
    xmlDoc *document = was_read ? xml_read_memory(text.bytes.data, text.bytes.size) : NULL;
    const xmlError *cause = xmlGetLastError();
    bytes_free(&text.bytes);
    const xmlNode *top = xmlDocGetRootElement(document);
    if (top && strncmp((const char *)top->name, root, strlen(root)) == 0) {
        return document;
    }
    if (top) {
        error_set(error,
                  "%s: this is not %s, because its root element is <%s>; choose another file", path,
                  kind, top->name);
    } else if (was_read) {
        error_set(error,
                  "%s:%d: this should be %s, but it is cut short or damaged; copy or save it again",
                  path, cause ? cause->line : 1, kind);
    }
    xmlFreeDoc(document);
    return NULL;
}

bool element_is(const xmlNode *element, const char *name)
{
    return element->type == XML_ELEMENT_NODE && strcmp((const char *)element->name, name) == 0;
}

const xmlNode *first_named(const xmlNode *node, const char *name)
{
    while (node && !element_is(node, name)) {
        node = node->next;
    }
    return node;
}

static const char *content_of(const xmlNode *text)
{
    return text && text->type == XML_TEXT_NODE && text->content ? (const char *)text->content : "";
}

const char *attribute_of(const xmlNode *element, const char *name)
{
    for (const xmlAttr *attribute = element ? element->properties : NULL; attribute;
         attribute = attribute->next) {
        if (strcmp((const char *)attribute->name, name) == 0) {
            return content_of(attribute->children);
        }
    }
    return "";
}

const char *text_of(const xmlNode *element)
{
    return content_of(element ? element->children : NULL);
}

double number_or(const char *text, double fallback)
{
    double value;
    return number_scan(text + strspn(text, " \t\n"), &value) ? value : fallback;
}

int64_t parse_time_us(const char *text, double unit_us)
{
    return llround(fmax(0, fmin(number_or(text, 0) * unit_us, (double)MAX_TIME_US)));
}
