#include "tests/support/mixing.h"

#include "tests/support/shows.h"
#include "tests/support/test.h"

static void add_levels(struct layer_set *set, struct timeline *timeline, const uint8_t *levels)
{
    const struct rig *rig = &timeline->show->rig;
    struct layer layer = {.kind = LAYER_PIXELS,
                          .timeline = timeline,
                          .end_us = NEVER,
                          .opacity.to = 1,
                          .speed = 1,
                          .pixels = pixel_buffer_new(rig)};
    require(set && layer.pixels);
    pixel_buffer_write(layer.pixels, NULL,
                       (struct pixel_data){PIXEL_CHANNELS, levels, rig->fixture_channel_count, 0});
    layer_set_add(set, rig, &layer);
    pixel_buffer_release(layer.pixels);
}

struct layer_set *layers_of_levels(struct timeline *timeline, const uint8_t *levels)
{
    struct layer_set *set = layer_set_new(&timeline->show->rig, 1);
    add_levels(set, timeline, levels);
    return set;
}

void mixing_open(struct mixing *mixing, const char *base, const char *upper, const uint8_t *levels,
                 double brightness)
{
    *mixing = (struct mixing){.shows = {load_text(base), upper ? load_text(upper) : NULL}};
    const struct rig *rig = &mixing->shows[0]->rig;
    mixing->timeline = timeline_new(mixing->shows[0]);
    mixing->layers = upper || levels ? layer_set_new(rig, 2) : NULL;
    require(mixing->timeline);
    if (upper) {
        struct layer layer = {.timeline = timeline_new(mixing->shows[1]),
                              .end_us = mixing->shows[1]->duration_us,
                              .opacity.to = 1,
                              .speed = 1};
        require(mixing->layers && layer.timeline);
        layer_set_add(mixing->layers, rig, &layer);
        layer_release(&layer);
    }
    if (levels) {
        add_levels(mixing->layers, mixing->timeline, levels);
    }
    mixing->source = mixer_new(&(struct mix_settings){
        .timeline = mixing->timeline, .brightness = brightness, .layers = mixing->layers});
    require(mixing->source);
}

void mixing_close(struct mixing *mixing)
{
    channel_source_free(mixing->source);
    layer_set_release(mixing->layers);
    timeline_release(mixing->timeline);
    for (size_t i = 0; i < COUNT_OF(mixing->shows); i++) {

        show_free(mixing->shows[i]);
    }
}

void mixing_expect(const struct mixing *mixing, int64_t frame, size_t device, size_t channel,
                   const double *expected, size_t count)
{
    float duties[CHIP_MAX_CHANNELS];
    struct channel_request request = {
        .device = &mixing->shows[0]->rig.devices.items[device], .first_frame = frame, .count = 1};
    channel_source_read(mixing->source, &request, duties, CHIP_MAX_CHANNELS);
    for (size_t i = 0; i < count; i++) {
        require_that(fabs(duties[channel + i] - expected[i]) <= 3e-6 * expected[i],
                     "channel %zu of \"%s\" is %.7f, not %.7f, in frame %d", channel + i,
                     request.device->name, duties[channel + i], expected[i], (int)frame);
    }
}
