#include <libxml/parser.h>
#include <string.h>

#include "engine/document/scalar.h"
#include "formats/document/document_limits.h"
#include "formats/document/xml.h"

struct reader {
    const char *file;
    struct arena *arena;
    struct problems *problems;
    struct error first_error; /* the error that stopped the parser */
    bool out_of_memory;
};

static struct node *add(struct reader *reader, struct node *parent, const xmlNode *element,
                        struct node fields)
{
    fields.file = reader->file;
    fields.line = (unsigned)xmlGetLineNo(element);
    struct node *node = node_add(reader->arena, parent, &fields);
    reader->out_of_memory |= !node;
    return node;
}

static struct short_string lower_case(const xmlChar *name)
{
    struct short_string lower = format_text("%s", name);
    text_to_lower_case(lower.text);
    return lower;
}

static const char *value_of(const xmlAttr *attribute)
{
    const xmlNode *text = attribute->children;
    return text && text->content ? (const char *)text->content : "";
}

/* Returns the first element among `child` and its later siblings. Reports text between them. */
static const xmlNode *element_from(struct reader *reader, const xmlNode *child,
                                   const struct node *parent)
{
    for (; child && child->type != XML_ELEMENT_NODE; child = child->next) {
        if ((child->type == XML_TEXT_NODE || child->type == XML_CDATA_SECTION_NODE) &&
            !xmlIsBlankNode(child)) {
            problems_error(reader->problems, parent,
                           "text is not allowed here; write it as an attribute");
        }
    }
    return child;
}

static void read_object(struct reader *reader, const xmlNode *element, const struct schema *schema,
                        struct node *object);

static void read_item(struct reader *reader, const xmlNode *element, const struct schema *schema,
                      struct node *list)
{
    struct node fields = {.kind = NODE_OBJECT};
    const xmlAttr *only = element->properties;
    if (schema->is_scalar && only && !only->next && !element->children &&
        strcasecmp((const char *)only->name, schema->fields->name) == 0) {
        fields = (struct node){.kind = scalar_kind(schema->fields, value_of(only)),
                               .text = value_of(only)};
    }
    struct node *item = add(reader, list, element, fields);
    if (item && strcasecmp((const char *)element->name, schema->name) != 0) {
        problems_error(reader->problems, item, "<%s> does not belong in this list; write <%s>",
                       element->name, schema->name);
    }
    if (item && !item->text) {
        read_object(reader, element, schema, item);
    }
}

static void read_list(struct reader *reader, const xmlNode *element, const struct schema *schema,
                      struct node *list)
{
    if (element->properties) {
        problems_error(reader->problems, list,
                       "a list has no attributes; put them on a <%s> inside it", schema->name);
    }
    for (const xmlNode *child = element->children; (child = element_from(reader, child, list));
         child = child->next) {
        read_item(reader, child, schema, list);
    }
}

static void read_object(struct reader *reader, const xmlNode *element, const struct schema *schema,
                        struct node *object)
{
    for (const xmlAttr *attribute = element->properties; attribute; attribute = attribute->next) {
        if (!attribute->ns) { /* skip attributes such as xsi:schemaLocation */
            add(reader, object, element,
                (struct node){.key = lower_case(attribute->name).text,
                              .text = value_of(attribute)});
        }
    }
    const struct schema *variant = schema_variant(schema, object);
    for (struct node *scalar = object->first_child; scalar; scalar = scalar->next) {
        scalar->kind = scalar_kind(schema_field(schema, variant, scalar->key), scalar->text);
    }
    for (const xmlNode *child = element->children; (child = element_from(reader, child, object));
         child = child->next) {
        struct short_string key = lower_case(child->name);
        const struct field *field = schema_field(schema, variant, key.text);
        bool is_list = field && field->kind == FIELD_LIST;
        struct node *node =
            add(reader, object, child,
                (struct node){.kind = is_list ? NODE_LIST : NODE_OBJECT, .key = key.text});
        if (node && field && field->schema) { /* validation reports unknown fields */
            (is_list ? read_list : read_object)(reader, child, field->schema, node);
        }
    }
}

static struct node *read_root(struct reader *reader, const xmlNode *element,
                              const struct schema *const *roots)
{
    struct node *root = add(reader, NULL, element, (struct node){.kind = NODE_OBJECT});
    if (!root || !roots[0]) {
        return NULL;
    }
    for (size_t i = 0; roots[i]; i++) {
        if (strcasecmp((const char *)element->name, roots[i]->name) == 0) {
            read_object(reader, element, roots[i], root);
            return root;
        }
    }
    problems_error(reader->problems, root, "this file holds a <%s>; Cuelight needs a <%s>",
                   element->name, roots[0]->name);
    return NULL;
}

static void record_error(xmlParserCtxt *parser, int line, const char *what, const char *hint)
{
    struct reader *reader = parser->_private;
    if (!reader->first_error.message[0]) {
        error_set(&reader->first_error, "%s:%d: %.*s; %s", reader->file, line,
                  (int)strcspn(what, "\n"), what, hint);
    }
}

/* Entities need a DTD, so refusing it prevents both external entities and entity expansion. */
static void on_doctype(void *context, const xmlChar *name, const xmlChar *external,
                       const xmlChar *system)
{
    (void)name, (void)external, (void)system;
    xmlParserCtxt *parser = context;
    record_error(parser, parser->input->line, "DOCTYPE is not allowed", "remove it");
    xmlStopParser(parser);
}

#if LIBXML_VERSION >= 21200
static void on_error(void *context, const xmlError *error)
#else
static void on_error(void *context, xmlError *error)
#endif
{
    if (error->level >= XML_ERR_ERROR) {
        record_error(context, error->line,
                     format_text("this is not valid XML: %s", error->message).text,
                     "check the tags and quotes");
    }
}

void xml_prepare_for_threads(void)
{
    xmlInitParser();
}

struct node *xml_parse(const char *text, size_t size, const char *file,
                       const struct schema *const *roots, struct arena *arena,
                       struct problems *problems)
{
    struct reader reader = {.file = file, .arena = arena, .problems = problems};
    if (!limits_check_xml(text, file, &reader.first_error)) {
        problems_add(problems, &reader.first_error);
        return NULL;
    }
    xmlParserCtxt *parser = xmlNewParserCtxt();
    if (!parser) {
        problems_no_memory(problems);
        return NULL;
    }
    parser->_private = &reader;
    parser->sax->internalSubset = on_doctype;
    parser->sax->serror = on_error;
    xmlDoc *document =
        xmlCtxtReadMemory(parser, text, (int)size, NULL, "UTF-8",
                          XML_PARSE_IGNORE_ENC | XML_PARSE_NONET | XML_PARSE_BIG_LINES);
    struct node *root = NULL;
    const xmlNode *element = xmlDocGetRootElement(document);
    if (!element) {
        record_error(parser, 1, "the file holds no XML", "start it with <show cuelight=\"1\">");
    }
    if (reader.first_error.message[0]) {
        problems_add(problems, &reader.first_error);
    } else if (element) {
        root = read_root(&reader, element, roots);
    }
    if (reader.out_of_memory) {
        problems_no_memory(problems);
    }
    xmlFreeDoc(document);
    xmlFreeParserCtxt(parser);
    return reader.out_of_memory ? NULL : root;
}
