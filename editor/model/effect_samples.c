#include "editor/model/effect_samples.h"

#include <math.h>
#include <string.h>

#include "editor/model/cue_edits.h"
#include "editor/model/cue_preview_colors.h"
#include "formats/document/json.h"

enum { LOOP_US = 4000000, LOUDNESS_ROWS = 401 };

static const char show_json[] =
    "{\"cuelight\": 1, \"tempo\": {\"bpm\": 120}, \"rig\": {"
    "\"buses\": [{\"name\": \"bus\", \"type\": \"e131\"}],"
    "\"devices\": [{\"name\": \"dmx\", \"chip\": \"dmx\", \"bus\": \"bus\", \"universe\": 1}],"
    "\"fixtures\": [{\"name\": \"grid\", \"device\": \"dmx\", \"colors\": \"rgb\", \"count\": 144, "
    "\"place\":"
    "{\"shape\": \"grid\", \"x\": 0, \"y\": 0, \"x2\": 15, \"y2\": 8, \"columns\": 16}}]},"
    "\"tracks\": [{\"target\": \"grid\"}]}";

/* An effect that is not listed is shown with its defaults. One with no look of its own shows words.
 */
static const struct {
    const char *effect, *field, *value;
} settings[] = {
    {"breathe", "period", "2"},     {"chase", "spacing", "4"},    {"wipe", "period", "2"},
    {"shockwave", "period", "2"},   {"curtain", "period", "2"},   {"image", "file", "picture"},
    {"image", "scroll", "left"},    {"meter", "direction", "up"}, {"spectrum", "bars", "true"},
    {"frames", "type", "text"},     {"frames", "text", "FSEQ"},   {"pattern", "type", "text"},
    {"pattern", "text", "1 2 1 2"},
};

static void add_sample(const struct edit_context *context, const char *effect)
{
    edit_add_cue(context, 0, effect, (struct span){0, LOOP_US}, false);
    struct node *cue = context->selection->primary;
    if (strcmp(field_text(cue, "direction"), "forward") == 0) {
        edit_field(context->document, cue, "direction", "right");
    }
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        if (strcmp(settings[i].effect, effect) == 0) {
            edit_variant(context->document, cue, settings[i].field, settings[i].value);
        }
    }
}

/* Each band decays after a hit of its own, twice a second. */
static bool make_loudness(struct loudness *loudness)
{
    memset(loudness->loudest.levels, 200, sizeof loudness->loudest.levels);
    for (int row = 0; row < LOUDNESS_ROWS; row++) {
        struct loudness_row levels;
        for (int band = 0; band <= ALL_BANDS; band++) {
            levels.levels[band] = (uint8_t)(200 - (row + band * band * 7) % 50 * 0.8);
        }
        if (!ARRAY_PUSH(&loudness->rows, levels)) {
            return false;
        }
    }
    return true;
}

/* A sun over a hill. */
static bool make_picture(struct bitmap *picture)
{
    static const uint8_t sun[] = {255, 210, 40, 255}, hill[] = {30, 170, 60, 255},
                         sky[] = {40, 110, 230, 255};
    struct error error;
    if (!bitmap_init(picture, SAMPLE_COLUMNS, SAMPLE_ROWS, 1, &error)) {
        return false;
    }
    for (int i = 0; i < SAMPLE_PIXELS; i++) {
        const int x = i % SAMPLE_COLUMNS;
        const int y = i / SAMPLE_COLUMNS;
        memcpy(bitmap_pixel(picture, 0, x, y),
               hypot(x - 12, y - 2) < 1.8 ? sun
               : y > 3 + abs(x - 5) / 2   ? hill
                                          : sky,
               BITMAP_PARTS);
    }
    return true;
}

static bool build(struct effect_samples *samples)
{
    struct arena arena = {0};
    struct error error;
    struct node *root = json_parse(show_json, strlen(show_json), "", &arena, &error);
    if (!root) {
        arena_free(&arena);
        return false;
    }
    document_init(&samples->document, &arena, root);
    if (!outline_update(&samples->outline, &samples->document)) {
        return false;
    }
    struct selection selection = {0};
    for (size_t i = 0; effect_schema_at(i); i++) {
        add_sample(&(struct edit_context){&samples->document, samples->outline.show, &selection,
                                          &samples->outline},
                   effect_schema_at(i)->name);
    }
    selection_free(&selection);
    return document_commit(&samples->document, "Add") &&
           outline_update(&samples->outline, &samples->document) && samples->outline.is_valid &&
           make_loudness(&samples->loudness) && make_picture(&samples->picture);
}

bool effect_samples_build(struct effect_samples *samples)
{
    if (!samples->outline.show && !build(samples)) {
        effect_samples_free(samples);
        return false;
    }
    samples->outline.show->audio.loudness = &samples->loudness;
    return true;
}

void effect_samples_free(struct effect_samples *samples)
{
    outline_free(&samples->outline);
    document_free(&samples->document);
    loudness_free(&samples->loudness);
    bitmap_free(&samples->picture);
}

void effect_samples_paint(const struct effect_samples *samples, size_t effect, int64_t time_us,
                          uint32_t colors[SAMPLE_PIXELS])
{
    const struct show *show = samples->outline.show;
    struct cue cue = show->tracks.items[0].written.items[effect];
    cue.bitmap = cue.bitmap ? cue.bitmap : &samples->picture;
    for (size_t pixel = 0; pixel < SAMPLE_PIXELS; pixel++) {
        cue_preview_colors(show, show->tracks.items, &cue, pixel,
                           &(double){(double)(time_us % LOOP_US)}, 1, false, &colors[pixel]);
    }
}
