/* Light-O-Rama's .lms and .las. Times are centiseconds, and a colour has red in its low byte. */
#include <math.h>
#include <string.h>

#include "engine/show/show_nodes.h"
#include "formats/import/readers.h"
#include "formats/import/xml_helpers.h"

enum { CENTISECOND_US = 10000, NO_COMPONENT = -1 };

/* A channel, an RGB channel or a group. They share one set of indices. */
struct entry {
    const xmlNode *element;
    struct prop *prop;
    int part; /* the colour within an RGB channel, or NO_COMPONENT */
};

struct reader {
    struct import_model *model;
    struct names entries;
    size_t next_channel;
    int64_t end_us;
    bool needs_100_fps;
};

static struct entry *entry_named_by(const struct reader *reader, const xmlNode *element)
{
    return names_find(&reader->entries, attribute_of(element, "savedIndex"));
}

static void add_level(struct import_model *model, struct node *parent, const char *key, int part,
                      double level)
{
    struct color color = {{0}};
    if (part == NO_COMPONENT) {
        build_decimal(&model->builder, parent, key, round(level * 1e4) / 1e4);
    } else {
        color.level[part] = level;
        import_add_color(model, parent, key, color);
    }
}

/* The file gives no rate for shimmer or twinkle. These periods approximate xLights' import. */
static void add_sparkle(struct import_model *model, struct node *cue, bool shimmers, int part,
                        const double levels[2])
{
    struct node_builder *builder = &model->builder;
    bool fades = levels[0] == 0 || levels[1] == 0;
    const struct node *length = node_find(cue, "for");
    if (fades && length) {
        build_number(builder, cue, levels[0] == 0 ? "fade_in" : "fade_out", length->text);
    }
    add_level(model, shimmers ? cue : build_list(builder, cue, "palette"),
              shimmers ? "color" : NULL, part,
              fades ? levels[0] + levels[1] : (levels[0] + levels[1]) / 2);
    build_number(builder, cue, "period", shimmers ? "0.08" : "0.4");
    if (shimmers) {
        build_text(builder, cue, "sync", "locked");
    } else {
        build_number(builder, cue, "density", "0.8");
        build_decimal(builder, cue, "seed", cue ? (double)(model->props.count % 1000) : 0);
    }
    import_count(model, OUTCOME_APPROXIMATED, shimmers ? "shimmers" : "twinkles", 1);
}

static void read_effect(struct reader *reader, const xmlNode *effect, struct node *cues, int part)
{
    struct import_model *model = reader->model;
    const char *type = attribute_of(effect, "type");
    double full = strcasecmp(type, "DMX intensity") == 0 ? 255 : 100;
    double level = number_or(attribute_of(effect, "intensity"), full);
    double levels[2] = {
        fmax(0, fmin(number_or(attribute_of(effect, "startIntensity"), level) / full, 1)),
        fmax(0, fmin(number_or(attribute_of(effect, "endIntensity"), level) / full, 1))};
    int64_t start_us = parse_time_us(attribute_of(effect, "startCentisecond"), CENTISECOND_US);
    int64_t end_us = parse_time_us(attribute_of(effect, "endCentisecond"), CENTISECOND_US);
    bool shimmers = strcmp(type, "shimmer") == 0;
    bool sparkles = shimmers || strcmp(type, "twinkle") == 0;
    if (end_us <= start_us || !(sparkles || strcasestr(type, "intensity"))) {
        import_count(model, OUTCOME_LEFT_OUT, "effects of no length or an unknown type", 1);
        return;
    }
    reader->end_us = MAX(reader->end_us, end_us);
    reader->needs_100_fps |= start_us / CENTISECOND_US % 2 || end_us / CENTISECOND_US % 2;
    if (levels[0] + levels[1] > 0 && sparkles) {
        add_sparkle(model,
                    import_add_cue(model, cues, shimmers ? "blink" : "twinkle", start_us, end_us),
                    shimmers, part, levels);
        return;
    }
    if (levels[0] != levels[1]) {
        struct node *cue = import_add_cue(model, cues, "fade", start_us, end_us);
        add_level(model, cue, "from", part, levels[0]);
        add_level(model, cue, "to", part, levels[1]);
    } else if (levels[0] > 0) { /* level 0 needs no cue */
        add_level(model, import_add_cue(model, cues, "set", start_us, end_us), "color", part,
                  levels[0]);
    }
    import_count(model, OUTCOME_EXACT, "levels and ramps", 1);
}

static void read_channel(struct reader *reader, const struct entry *entry, const struct prop *prop)
{
    struct node *cues =
        import_add_track(reader->model, prop, entry->part == NO_COMPONENT ? NULL : "add");
    reader->end_us = MAX(reader->end_us, parse_time_us(attribute_of(entry->element, "centiseconds"),
                                                       CENTISECOND_US));
    EACH_CHILD(effect, entry->element, "effect")
    {
        read_effect(reader, effect, cues, entry->part);
    }
}

static void add_light(struct reader *reader, struct entry *entry)
{
    bool is_rgb = element_is(entry->element, "rgbChannel");
    entry->prop = import_add_prop(reader->model, attribute_of(entry->element, "name"),
                                  is_rgb ? "rgb" : "mono", 1, reader->next_channel);
    reader->next_channel += is_rgb ? 3 : 1;
    EACH_CHILD(reference, child_of(entry->element, "channels"), "channel")
    {
        struct entry *part = entry_named_by(reader, reference);
        if (part && part->part != NO_COMPONENT) {
            part->prop = entry->prop;
            read_channel(reader, part, entry->prop);
        }
    }
    unsigned color =
        (unsigned)fmax(0, fmin(number_or(attribute_of(entry->element, "color"), 0), 0xffffff));
    if (!is_rgb && entry->prop) {
        const struct node *tint = build_text(
            &reader->model->builder, NULL, NULL,
            format_text("#%02x%02x%02x", color & 0xff, color >> 8 & 0xff, color >> 16).text);
        entry->prop->tint = tint && color > 0 ? tint->text : NULL;
        read_channel(reader, entry, entry->prop);
    }
}

static struct entry *list_entries(struct reader *reader, const xmlNode *channels, size_t *count)
{
    struct import_model *model = reader->model;
    struct entry *entries = import_alloc(
        model, channels ? xmlChildElementCount((xmlNode *)channels) : 0, sizeof *entries);
    for (const xmlNode *element = channels && entries ? channels->children : NULL; element;
         element = element->next) {
        if (element->type == XML_ELEMENT_NODE) {
            entries[*count] = (struct entry){element, NULL, NO_COMPONENT};
            model->builder.failed |=
                !entry_named_by(reader, element) &&
                !names_add(&reader->entries, attribute_of(element, "savedIndex"), &entries[*count]);
            ++*count;
        }
    }
    EACH_CHILD(rgb, channels, "rgbChannel")
    {
        int part = 0;
        EACH_CHILD(reference, child_of(rgb, "channels"), "channel")
        {
            struct entry *entry = entry_named_by(reader, reference);
            if (entry && part < COLOR_LEVELS && element_is(entry->element, "channel")) {
                entry->part = part;
            }
            part++;
        }
    }
    return entries;
}

static void read_channels(struct reader *reader, const xmlNode *channels)
{
    size_t count = 0;
    struct entry *entries = list_entries(reader, channels, &count);
    for (size_t i = 0; i < count; i++) {
        const xmlNode *element = entries[i].element;
        if (element_is(element, "rgbChannel") ||
            (element_is(element, "channel") && entries[i].part == NO_COMPONENT)) {
            add_light(reader, &entries[i]);
        } else if (!element_is(element, "channel")) { /* groups, and Cosmic Color devices */
            entries[i].prop = import_add_group(reader->model, attribute_of(element, "name"));
        }
    }
    for (size_t i = 0; i < count; i++) {
        EACH_CHILD(reference, child_of(entries[i].element, "channelGroups"), "channelGroup")
        {
            const struct entry *member = entry_named_by(reader, reference);
            import_add_member(reader->model,
                              entries[i].prop && entries[i].prop->members ? entries[i].prop : NULL,
                              member ? member->prop : NULL);
        }
    }
}

/* Free grids become marks. The first fixed grid with a usable spacing becomes the tempo. */
static void read_grids(struct import_model *model, const xmlNode *grids)
{
    EACH_CHILD(grid, grids, "timingGrid")
    {
        const char *name = attribute_of(grid, "name")[0] ? attribute_of(grid, "name") : "timing";
        double bpm = 6000 / number_or(attribute_of(grid, "spacing"), INFINITY);
        size_t number = 0;
        EACH_CHILD(timing, grid, "timing")
        {
            import_add_mark(model, format_text("%.100s %zu", name, ++number).text, name,
                            parse_time_us(attribute_of(timing, "centisecond"), CENTISECOND_US));
        }
        bool is_tempo = bpm >= 1 && bpm <= 1000 && !node_find(model->root, "tempo");
        if (is_tempo) {
            build_decimal(&model->builder, build_object(&model->builder, model->root, "tempo"),
                          "bpm", bpm);
        }
        import_count(model, is_tempo ? OUTCOME_EXACT : OUTCOME_LEFT_OUT, "fixed timing grids",
                     bpm > 0);
    }
}

bool read_light_o_rama(struct import_model *model, struct error *error)
{
    xmlDoc *document = xml_read_file(model->path, "sequence", "a Light-O-Rama sequence", error);
    if (!document) {
        return false;
    }
    const xmlNode *root = xmlDocGetRootElement(document);
    struct reader reader = {.model = model};
    read_channels(&reader, child_of(root, "channels"));
    EACH_CHILD(track, child_of(root, "tracks"), "track")
    {
        const xmlNode *loops = child_of(track, "loopLevels");
        reader.end_us = MAX(
            reader.end_us, parse_time_us(attribute_of(track, "totalCentiseconds"), CENTISECOND_US));
        import_count(model, OUTCOME_LEFT_OUT, "levels of loops",
                     child_of(child_of(loops, "loopLevel"), "loop") != NULL);
    }
    build_number(&model->builder, model->root, "fps", reader.needs_100_fps ? "100" : "50");
    build_seconds(&model->builder, model->root, "duration", reader.end_us);
    import_set_audio(model, attribute_of(root, "musicFilename"));
    read_grids(model, child_of(root, "timingGrids"));
    names_free(&reader.entries);
    xmlFreeDoc(document);
    return true;
}
