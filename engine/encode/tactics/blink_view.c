#include "engine/encode/tactics/blink_view.h"

#include "base/bits.h"

static uint32_t shining(const struct duties *duties, bool dims)
{
    uint32_t channels = 0;
    for (int channel = 0; channel < LANE_COUNT; channel++) {
        float duty = duties->of[channel];
        channels |= (uint32_t)(dims ? duty > 0 : duty >= 0.5F) << channel;
    }
    return channels;
}

uint32_t whole_pixels(const struct device *device, uint32_t wanted, uint32_t unfit)
{
    uint32_t channels = 0;
    for (size_t i = 0; i < device->fixtures.count; i++) {
        const struct fixture *fixture = device->fixtures.items[i];
        uint32_t pixel = bits_range((unsigned)fixture->channel, fixture->width);
        for (int left = fixture->count; left > 0; left--, pixel <<= fixture->width) {
            channels |= pixel & wanted && !(pixel & unfit) ? pixel : 0;
        }
    }
    return channels;
}

void blink_view_sample(struct blink_view *view, struct sampler *sampler,
                       const struct device *device, const struct cue *cue, int64_t first_frame,
                       size_t count)
{
    struct duties dark[SAMPLE_BLOCK_FRAMES];
    struct sample_request request = {device, first_frame, count, cue, HOLD_DARK};
    sampler_run(sampler, &request, dark[0].of, LANE_COUNT);
    request.hold = HOLD_LIT;
    sampler_run(sampler, &request, view->lit[0].of, LANE_COUNT);

    bool dims = device->chip->registers->first_level != 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t when_lit = shining(&view->lit[i], dims);
        uint32_t pixels = whole_pixels(device, when_lit, shining(&dark[i], dims));
        view->channels[i] = (uint16_t)(dims ? pixels : pixels & when_lit);
    }
}
