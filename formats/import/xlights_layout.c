#include "formats/import/xlights_layout.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "base/path.h"
#include "formats/import/xlights_shapes.h"

enum { MAX_CHAIN_DEPTH = 4096 };

struct layout {
    struct import_model *model;
    const xmlNode *networks; /* or NULL */
    struct names models;     /* name to `struct model_entry` */
};

struct model_entry {
    const xmlNode *element;
    struct prop *prop;
    bool is_resolved;
};

static const char *tint_of(const char *string_type)
{
    static const char *const tints[][2] = {
        {"Red", "red"}, {"Green", "lime"}, {"Blue", "blue"}, {"White", "white"}};
    for (size_t i = 0; i < COUNT_OF(tints); i++) {
        if (strstr(string_type, tints[i][0])) {
            return tints[i][1];
        }
    }
    return NULL;
}

/* "GRB Nodes" has a pixel for each node; "3 Channel RGB" and "Single Color Red" one for each
 * string. */
static struct prop *read_model(struct import_model *model, const xmlNode *element)
{
    const char *type = attribute_of(element, "StringType");
    const char *letters =
        isdigit((unsigned char)type[0]) && strrchr(type, ' ') ? strrchr(type, ' ') + 1 : type;
    struct short_string colors =
        format_text("%.*s", (int)strspn(letters, "RGBW"), type[0] ? letters : "");
    size_t width = strlen(colors.text);
    bool is_color = (width == 3 || (width == 4 && strchr(colors.text, 'W'))) &&
                    strchr(colors.text, 'R') && strchr(colors.text, 'G') &&
                    strchr(colors.text, 'B');
    for (char *letter = colors.text; *letter; letter++) {
        *letter = (char)tolower(*letter);
    }
    size_t count = xlights_pixel_count(element, !type[0] || strstr(type, "Node"));
    struct prop *prop = import_add_prop(model, attribute_of(element, "name"),
                                        is_color  ? colors.text
                                        : type[0] ? "mono"
                                                  : "rgb",
                                        count, NO_CHANNEL);
    if (prop && attribute_of(element, "WorldPosX")[0] &&
        (prop->points = import_alloc(model, count, sizeof(struct point)))) {
        xlights_place_pixels(element, prop->points, count);
    }
    if (prop && !is_color) {
        prop->tint = tint_of(type);
    }
    return prop;
}

/*
 * Returns the first channel of a controller or a universe, or NO_CHANNEL. Outputs are numbered in
 * file order.
 */
static size_t output_start(const xmlNode *networks, const char *name, bool is_universe)
{
    double channel = 0;
    for (const xmlNode *top = networks ? networks->children : NULL; top; top = top->next) {
        bool is_top_level = element_is(top, "network");
        if (!is_universe && element_is(top, "Controller") &&
            strcmp(attribute_of(top, "Name"), name) == 0) {
            return (size_t)channel;
        }
        for (const xmlNode *output = is_top_level ? top : child_of(top, "network"); output;
             output = is_top_level ? NULL : first_named(output->next, "network")) {
            struct short_string with_address = format_text("%s:%s", attribute_of(output, "ComPort"),
                                                           attribute_of(output, "BaudRate"));
            if (is_universe && (strcmp(attribute_of(output, "BaudRate"), name) == 0 ||
                                strcmp(with_address.text, name) == 0)) {
                return (size_t)channel;
            }
            channel += fmax(0, fmin(number_or(attribute_of(output, "MaxChannels"), 0), 1e7));
        }
    }
    return NO_CHANNEL;
}

static void resolve_channel(struct layout *layout, struct model_entry *entry, int depth)
{
    if (entry->is_resolved || depth == MAX_CHAIN_DEPTH) {
        return;
    }
    entry->is_resolved = true; /* set first, so that a cycle ends with no channel */
    const char *text = attribute_of(entry->element, "StartChannel");
    const char *colon = strrchr(text, ':');
    struct short_string name = format_text(
        "%.*s", colon && colon > text ? (int)(colon - text - 1) : 0, text[0] ? text + 1 : "");
    size_t base = colon ? NO_CHANNEL : 0;
    struct model_entry *other =
        colon && strchr("<>@", text[0]) ? names_find(&layout->models, name.text) : NULL;
    if (other) {
        resolve_channel(layout, other, depth + 1);
        base = other->prop->first_channel;
        base += base != NO_CHANNEL && text[0] != '@' ? prop_channels(other->prop) : 0;
    } else if (colon && strchr("!#", text[0])) {
        base = output_start(layout->networks, name.text, text[0] == '#');
    }
    double number = number_or(colon ? colon + 1 : text, 0);
    entry->prop->first_channel =
        base != NO_CHANNEL && number >= 1 && number < 1e8 ? base + (size_t)number - 1 : NO_CHANNEL;
}

static void read_models(struct layout *layout, const xmlNode *models)
{
    struct import_model *model = layout->model;
    size_t pixels = 0;
    EACH_CHILD(element, models, "model")
    {
        struct model_entry *entry =
            pixels <= MAX_IMPORTED_CHANNELS ? import_alloc(model, 1, sizeof *entry) : NULL;
        struct prop *prop = entry ? read_model(model, element) : NULL;
        if (prop) {
            *entry = (struct model_entry){element, prop, false};
            model->builder.failed |= !names_add(&layout->models, prop->name, entry);
            pixels += prop->count;
        }
        import_count(model, OUTCOME_LEFT_OUT, "models past the limit of channels", !prop);
    }
    for (size_t i = 0; !model->builder.failed && i < model->props.count; i++) {
        resolve_channel(layout, names_find(&layout->models, model->props.items[i]->name), 0);
    }
}

static void read_groups(struct import_model *model, const xmlNode *groups)
{
    size_t index = model->props.count;
    EACH_CHILD(group, groups, "modelGroup")
    {
        import_add_group(model, attribute_of(group, "name"));
    }
    EACH_CHILD(group, groups, "modelGroup")
    {
        struct prop *prop = model->builder.failed ? NULL : model->props.items[index++];
        for (const char *names = attribute_of(group, "models"); *names; names += *names == ',') {
            struct short_string name = format_text("%.*s", (int)strcspn(names, ","), names);
            const struct prop *member = names_find(&model->prop_names, name.text);
            import_add_member(model, prop, member);
            import_count(model, OUTCOME_LEFT_OUT,
                         "group members that are parts of models, or unknown",
                         !member && name.text[0]);
            names += strcspn(names, ",");
        }
    }
}

/* A missing file is not an error: `*document` is then NULL. */
static bool read_layout_file(const struct import_model *model, const char *name, const char *root,
                             xmlDoc **document, struct error *error)
{
    bool exists = false;
    for (int up = 0; !exists && up < 2; up++) {
        char *path = path_beside(model->path, format_text("%s%s", up ? "../" : "", name).text);
        if (!path) {
            return FAIL_NO_MEMORY(error);
        }
        exists = access(path, F_OK) == 0;
        *document = exists ? xml_read_file(path, root, "an xLights layout file", error) : NULL;
        free(path);
    }
    return *document || !exists;
}

bool read_xlights_layout(struct import_model *model, struct error *error)
{
    xmlDoc *effects = NULL;
    xmlDoc *networks = NULL;
    bool read = read_layout_file(model, "xlights_rgbeffects.xml", "xrgb", &effects, error) &&
                read_layout_file(model, "xlights_networks.xml", "Networks", &networks, error);
    struct layout layout = {.model = model, .networks = xmlDocGetRootElement(networks)};
    if (read && !effects) {
        log_message(
            model->log_sink,
            "%s: warning: xlights_rgbeffects.xml is not beside it, so each model becomes one pixel",
            model->path);
    } else if (read) {
        read_models(&layout, child_of(xmlDocGetRootElement(effects), "models"));
        read_groups(model, child_of(xmlDocGetRootElement(effects), "modelGroups"));
    }
    names_free(&layout.models);
    xmlFreeDoc(effects);
    xmlFreeDoc(networks);
    return read;
}
