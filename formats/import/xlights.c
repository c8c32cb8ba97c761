/* xLights' .xsq: elements, their layers, and the tables of settings and palettes that effects refer
 * to. */
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "base/path.h"
#include "formats/import/import.h"
#include "formats/import/packed_xml.h"
#include "formats/import/readers.h"
#include "formats/import/timing_files.h"
#include "formats/import/xlights_effect.h"
#include "formats/import/xlights_layout.h"

struct texts {
    ARRAY_OF(const char *) list;
};

struct reader {
    struct draft_show *draft;
    struct texts settings, palettes;
    double unit_us;
    int64_t step_us, end_us;
    bool reads_effects;
};

static void list_texts(struct reader *reader, const xmlNode *table, const char *name,
                       struct texts *texts)
{
    EACH_CHILD(entry, table, name)
    {
        reader->draft->builder.failed |= !ARRAY_PUSH(&texts->list, text_of(entry));
    }
}

static const char *look_up(const struct texts *texts, const char *number, const char *otherwise)
{
    double index = number_or(number, -1);
    return index >= 0 && index < (double)texts->list.count ? texts->list.items[(size_t)index]
                                                           : otherwise;
}

static const char *common_tint(const struct draft_show *draft, const struct prop *prop, int depth)
{
    const char *tint = prop->tint;
    for (const struct node *member = prop->members && depth < 4 ? prop->members->first_child : NULL;
         member; member = member->next) {
        const char *own =
            common_tint(draft, names_find(&draft->prop_names, member->text), depth + 1);
        if (!own || (tint && strcmp(tint, own) != 0)) {
            return NULL;
        }
        tint = own;
    }
    return tint;
}

static void read_layer(struct reader *reader, const xmlNode *layer, const struct prop *prop)
{
    struct node *cues = draft_add_track(reader->draft, prop, NULL);
    const char *tint = common_tint(reader->draft, prop, 0);
    int64_t step_us = reader->step_us;
    EACH_CHILD(element, layer, "Effect")
    {
        int64_t first =
            (time_in(attribute_of(element, "startTime"), reader->unit_us) + step_us / 2) / step_us;
        int64_t end = MIN(
            (time_in(attribute_of(element, "endTime"), reader->unit_us) + step_us / 2) / step_us,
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
            xlights_add_effect(reader->draft, cues, &effect);
        } else {
            draft_count(reader->draft, FATE_LEFT_OUT, "effects of no length, or after the end", 1);
        }
    }
}

/* A part of a model that has one pixel is all of it. */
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
        draft_count(reader->draft, FATE_LEFT_OUT, "effects on submodels, strands or single nodes",
                    count);
    }
    EACH_CHILD(node, part, "Node")
    {
        read_part(reader, node, prop);
    }
}

/* The first layer lies on top, so they are read from the last. */
static void read_element(struct reader *reader, const xmlNode *element)
{
    struct draft_show *draft = reader->draft;
    const char *name = attribute_of(element, "name");
    if (strcmp(attribute_of(element, "type"), "timing") == 0) {
        read_timing_track(draft, element, reader->unit_us);
        return;
    }
    const struct prop *prop = names_find(&draft->prop_names, name);
    for (const xmlNode *layer = element->last; reader->reads_effects && layer;
         layer = layer->prev) {
        if (!prop && child_of(layer, "Effect")) {
            prop = draft_add_prop(draft, name, "rgb", 1, NO_CHANNEL);
            draft_count(draft, FATE_APPROXIMATED, "models that the layout lacks, as one pixel", 1);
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

/* In the order of the editor's rows, since a lower row lies over a higher one. */
static void read_elements(struct reader *reader, const xmlNode *root)
{
    struct names unread = {0};
    EACH_CHILD(element, child_of(root, "ElementEffects"), "Element")
    {
        const char *name = attribute_of(element, "name");
        reader->draft->builder.failed |=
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
    struct draft_show *draft = reader->draft;
    const xmlNode *head = child_of(root, "head");
    double step_ms =
        floor(fmax(1, fmin(number_or(text_of(child_of(head, "sequenceTiming")), 50), 1000)));
    int64_t duration_us = time_in(text_of(child_of(head, "sequenceDuration")), 1e6);
    reader->step_us = (int64_t)step_ms * 1000;
    reader->unit_us = attribute_of(root, "FixedPointTiming")[0] ? 1e3 : 1e6;
    reader->end_us = duration_us > 0 ? duration_us : MAX_TIME_US;
    draft_add_frame_rate(draft, (unsigned)step_ms);
    if (duration_us > 0) {
        build_decimal(&draft->builder, draft->root, "duration", (double)duration_us / 1e6);
    }
    draft_add_audio(draft, text_of(child_of(head, "mediaFile")));
    list_texts(reader, child_of(root, "EffectDB"), "Effect", &reader->settings);
    list_texts(reader, child_of(root, "ColorPalettes"), "ColorPalette", &reader->palettes);
}

static bool read_sequence(struct draft_show *draft, bool reads_effects, struct error *error)
{
    xmlDoc *document = foreign_read(draft->path, "xsequence", "an xLights sequence", error);
    struct reader reader = {.draft = draft, .reads_effects = reads_effects};
    bool read = document && packed_xml_unpack(document, draft->path, error) &&
                read_xlights_layout(draft, error);
    if (read) {
        read_head(&reader, xmlDocGetRootElement(document));
        read_elements(&reader, xmlDocGetRootElement(document));
    }
    free(reader.settings.list.items);
    free(reader.palettes.list.items);
    xmlFreeDoc(document);
    return read;
}

static char *rendering_of(const char *path)
{
    char *rendering;
    return asprintf(&rendering, "%.*s.fseq", (int)(path_extension(path) - path), path) < 0
               ? NULL
               : rendering;
}

bool import_has_rendering(const char *path)
{
    char *rendering = path_has_extension(path, ".xsq") ? rendering_of(path) : NULL;
    bool is_there = rendering && access(rendering, R_OK) == 0;
    free(rendering);
    return is_there;
}

bool read_xlights(struct draft_show *draft, struct error *error)
{
    return read_sequence(draft, true, error);
}

bool read_xlights_rendered(struct draft_show *draft, struct error *error)
{
    char *rendering = rendering_of(draft->path);
    bool read = (rendering || FAIL_NO_MEMORY(error)) && read_sequence(draft, false, error) &&
                draft_play_fseq(draft, rendering, false, error);
    free(rendering);
    return read;
}
