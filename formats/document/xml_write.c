#include <libxml/xmlwriter.h>
#include <string.h>

#include "formats/document/xml.h"

struct writer {
    xmlTextWriter *xml;
    bool failed;
};

static void check(struct writer *writer, int status)
{
    writer->failed |= status < 0;
}

static void write_attribute(struct writer *writer, const char *name, const char *value)
{
    check(writer,
          xmlTextWriterWriteAttribute(writer->xml, (const xmlChar *)name, (const xmlChar *)value));
}

/* `schema` describes the node, or its items if it is a list. It is NULL for an unknown field. */
static void write_element(struct writer *writer, const char *name, const struct node *node,
                          const struct schema *schema)
{
    check(writer, xmlTextWriterStartElement(writer->xml, (const xmlChar *)name));
    if (node->text) {
        write_attribute(writer, schema ? schema->fields->name : "value", node->text);
    }
    for (const struct node *child = node->first_child; child; child = child->next) {
        if (child->key && child->text && strcmp(child->key, SCHEMA_KEY) != 0) {
            write_attribute(writer, child->key, child->text);
        }
    }
    const struct schema *variant =
        schema && node->kind == NODE_OBJECT ? schema_variant(schema, node) : NULL;
    for (const struct node *child = node->first_child; child; child = child->next) {
        if (!child->key) {
            write_element(writer, schema ? schema->name : "item", child, schema);
        } else if (!child->text) {
            const struct field *field = schema ? schema_field(schema, variant, child->key) : NULL;
            write_element(writer, child->key, child, field ? field->schema : NULL);
        }
    }
    check(writer, xmlTextWriterEndElement(writer->xml));
}

void xml_write(const struct node *root, const struct schema *schema, struct bytes *text)
{
    xmlBuffer *buffer = xmlBufferCreate();
    struct writer writer = {.xml = buffer ? xmlNewTextWriterMemory(buffer, 0) : NULL};
    if (writer.xml) {
        xmlBufferSetAllocationScheme(buffer, XML_BUFFER_ALLOC_DOUBLEIT);
        check(&writer, xmlTextWriterSetIndent(writer.xml, 1));
        check(&writer, xmlTextWriterSetIndentString(writer.xml, (const xmlChar *)"  "));
        check(&writer, xmlTextWriterStartDocument(writer.xml, NULL, "UTF-8", NULL));
        write_element(&writer, schema->name, root, schema);
        check(&writer, xmlTextWriterEndDocument(writer.xml));
        xmlFreeTextWriter(writer.xml);
        bytes_append(text, xmlBufferContent(buffer), (size_t)xmlBufferLength(buffer));
    }
    text->failed |= !writer.xml || writer.failed;
    xmlBufferFree(buffer);
}
