#include "tests/support/mixing.h"

#include "tests/support/shows.h"
#include "tests/support/test.h"

void mixing_open(struct mixing *mixing, const char *base, const char *upper, const uint8_t *levels,
                 double brightness)
{
    *mixing = (struct mixing){.shows = {load_text(base), upper ? load_text(upper) : NULL}};
    struct mix_layer layers[3];
    size_t count = 0;
    for (; count < COUNT_OF(mixing->shows) && mixing->shows[count]; count++) {
        require(timeline_init(&mixing->timelines[count], mixing->shows[count]));
        layers[count] = (struct mix_layer){.timeline = &mixing->timelines[count]};
    }
    if (levels) {
        layers[count++] = (struct mix_layer){.levels = levels};
    }
    mixing->source = mixer_new(
        &(struct mix_settings){.layers = layers, .layer_count = count, .brightness = brightness});
    require(mixing->source);
}

void mixing_close(struct mixing *mixing)
{
    channel_source_free(mixing->source);
    for (size_t i = 0; i < COUNT_OF(mixing->shows); i++) {
        timeline_free(&mixing->timelines[i]);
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
