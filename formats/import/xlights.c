/* xLights' .xsq: elements, their layers, and the tables of settings and palettes that effects refer
 * to. */
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "base/path.h"
#include "engine/show/show_nodes.h"
#include "formats/import/import.h"
#include "formats/import/readers.h"
#include "formats/import/timing_files.h"
#include "formats/import/xlights_compressed.h"
#include "formats/import/xlights_effect.h"
#include "formats/import/xlights_layout.h"

struct string_table {
    ARRAY_OF(const char *) list;
};

struct reader {
    struct import_model *model;
    struct string_table settings, palettes;
    double unit_us;
    int64_t step_us, end_us;
    bool reads_effects;
};

static void read_string_table(struct reader *reader, const xmlNode *table, const char *name,
                              struct string_table *strings)
{
    EACH_CHILD(entry, table, name)
    {
        reader->model->builder.failed |= !ARRAY_PUSH(&strings->list, text_of(entry));
    }
}

static const char *look_up(const struct string_table *strings, const char *number,
                           const char *fallback)
{
    double index = number_or(number, -1);
    return index >= 0 && index < (double)strings->list.count ? strings->list.items[(size_t)index]
                                                             : fallback;
}

static const char *common_tint(const struct import_model *model, const struct prop *prop, int depth)
{
    const char *tint = prop->tint;
    for (const struct node *member = prop->members && depth < 4 ? prop->members->first_child : NULL;
         member; member = member->next) {
        const char *member_tint =
            common_tint(model, names_find(&model->prop_names, member->text), depth + 1);
        if (!member_tint || (tint && strcmp(tint, member_tint) != 0)) {
            return NULL;
        }
        tint = member_tint;
    }
    return tint;
}

static void read_layer(struct reader *reader, const xmlNode *layer, const struct prop *prop)
{
    struct node *cues = import_add_track(reader->model, prop, NULL);
    const char *tint = common_tint(reader->model, prop, 0);
    int64_t step_us = reader->step_us;
    EACH_CHILD(element, layer, "Effect")
    {
        int64_t first =
            (parse_time_us(attribute_of(element, "startTime"), reader->unit_us) + step_us / 2) /
            step_us;
        int64_t end =
            MIN((parse_time_us(attribute_of(element, "endTime"), reader->unit_us) + step_us / 2) /
                    step_us,
                reader->end_us / step_us);
        struct xlights_effect effect = {
            attribute_of(element, "name"),
            look_up(&reader->settings, attribute_of(element, "ref"), text_of(element)),
            look_up(&reader->palettes, attribute_of(element, "palette"), ""),
            first,
            end - first,
            step_us,
            tint};
        if (end > first) {
            xlights_add_effect(reader->model, cues, &effect);
        } else {
            import_count(reader->model, OUTCOME_LEFT_OUT, "effects of no length, or after the end",
                         1);
        }
    }
}

/* Effects on part of a model are imported only if the model has a single pixel. */
static void read_part(struct reader *reader, const xmlNode *part, const struct prop *prop)
{
    size_t count = 0;
    EACH_CHILD(effect, part, "Effect")
    {
        count++;
    }
    if (prop->count == 1) {
        read_layer(reader, part, prop);
    } else {
        import_count(reader->model, OUTCOME_LEFT_OUT,
                     "effects on submodels, strands or single nodes", count);
    }
    EACH_CHILD(node, part, "Node")
    {
        read_part(reader, node, prop);
    }
}

/* The first layer is on top, so layers are read in reverse. */
static void read_element(struct reader *reader, const xmlNode *element)
{
    struct import_model *model = reader->model;
    const char *name = attribute_of(element, "name");
    if (strcmp(attribute_of(element, "type"), "timing") == 0) {
        read_timing_track(model, element, reader->unit_us);
        return;
    }
    const struct prop *prop = names_find(&model->prop_names, name);
    for (const xmlNode *layer = element->last; reader->reads_effects && layer;
         layer = layer->prev) {
        if (!prop && child_of(layer, "Effect")) {
            prop = import_add_prop(model, name, "rgb", 1, NO_CHANNEL);
            import_count(model, OUTCOME_APPROXIMATED,
                         "models missing from the layout, as one pixel", 1);
        }
        if (prop && element_is(layer, "EffectLayer")) {
            read_layer(reader, layer, prop);
        }
    }
    for (const xmlNode *part = element->children; reader->reads_effects && prop && part;
         part = part->next) {
        if (element_is(part, "SubModelEffectLayer") || element_is(part, "Strand")) {
            read_part(reader, part, prop);
        }
    }
}

/* Reads elements in xLights' row order, because a lower row is drawn over a higher one. */
static void read_elements(struct reader *reader, const xmlNode *root)
{
    struct names unread = {0};
    EACH_CHILD(element, child_of(root, "ElementEffects"), "Element")
    {
        const char *name = attribute_of(element, "name");
        reader->model->builder.failed |=
            !names_find(&unread, name) && !names_add(&unread, name, (xmlNode *)element);
    }
    const char *const lists[] = {"DisplayElements", "ElementEffects"};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        EACH_CHILD(row, child_of(root, lists[i]), "Element")
        {
            xmlNode *element =
                i == 0 ? names_find(&unread, attribute_of(row, "name")) : (xmlNode *)row;
            if (element && !element->_private) {
                element->_private = element;
                read_element(reader, element);
            }
        }
    }
    names_free(&unread);
}

static void read_head(struct reader *reader, const xmlNode *root)
{
    struct import_model *model = reader->model;
    const xmlNode *head = child_of(root, "head");
    double step_ms =
        floor(fmax(1, fmin(number_or(text_of(child_of(head, "sequenceTiming")), 50), 1000)));
    int64_t duration_us = parse_time_us(text_of(child_of(head, "sequenceDuration")), 1e6);
    reader->step_us = (int64_t)step_ms * 1000;
    reader->unit_us = attribute_of(root, "FixedPointTiming")[0] ? 1e3 : 1e6;
    reader->end_us = duration_us > 0 ? duration_us : MAX_TIME_US;
    import_set_frame_rate(model, (unsigned)step_ms);
    if (duration_us > 0) {
        build_seconds(&model->builder, model->root, "duration", duration_us);
    }
    import_set_audio(model, text_of(child_of(head, "mediaFile")));
    read_string_table(reader, child_of(root, "EffectDB"), "Effect", &reader->settings);
    read_string_table(reader, child_of(root, "ColorPalettes"), "ColorPalette", &reader->palettes);
}

static bool read_sequence(struct import_model *model, bool reads_effects, struct error *error)
{
    xmlDoc *document = xml_read_file(model->path, "xsequence", "an xLights sequence", error);
    struct reader reader = {.model = model, .reads_effects = reads_effects};
    bool read = document && xlights_expand_compressed(document, model->path, error) &&
                read_xlights_layout(model, error);
    if (read) {
        read_head(&reader, xmlDocGetRootElement(document));
        read_elements(&reader, xmlDocGetRootElement(document));
    }
    free(reader.settings.list.items);
    free(reader.palettes.list.items);
    xmlFreeDoc(document);
    return read;
}

static char *rendered_fseq_path(const char *path)
{
    char *rendering;
    return asprintf(&rendering, "%.*s.fseq", (int)(path_extension(path) - path), path) < 0
               ? NULL
               : rendering;
}

bool import_has_rendering(const char *path)
{
    char *rendering = path_has_extension(path, ".xsq") ? rendered_fseq_path(path) : NULL;
    bool exists = rendering && access(rendering, R_OK) == 0;
    free(rendering);
    return exists;
}

bool read_xlights(struct import_model *model, struct error *error)
{
    return read_sequence(model, true, error);
}

bool read_xlights_rendered(struct import_model *model, struct error *error)
{
    char *rendering = rendered_fseq_path(model->path);
    bool read = (rendering || FAIL_NO_MEMORY(error)) && read_sequence(model, false, error) &&
                import_add_fseq_tracks(model, rendering, false, error);
    free(rendering);
    return read;
}
