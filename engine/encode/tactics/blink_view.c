#include "engine/encode/tactics/blink_view.h"

#include "base/bits.h"

static uint32_t lit_channels(const struct duties *duties, bool dims)
{
    uint32_t channels = 0;
    FOR_EACH_ELEMENT(channel) {
        float duty = duties->of[channel];
        channels |= (uint32_t)(dims ? duty > 0 : duty >= 0.5F) << channel;
    }
    return channels;
}

void blink_view_read(struct blink_view *view, struct channel_source *source,
                     const struct device *device, struct hint_id hint_id, int64_t first_frame,
                     size_t count)
{
    struct duties dark[READ_FRAMES];
    struct channel_request request = {device, first_frame, count, hint_id, HOLD_DARK};
    channel_source_read(source, &request, dark[0].of, VEC16_SIZE);
    request.hold = HOLD_LIT;
    channel_source_read(source, &request, view->lit[0].of, VEC16_SIZE);
    bool dims = device->chip->registers->first_level != 0;
    uint32_t never_pwm = dims ? (uint32_t)device->on_off_channels : 0;
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && duties_equal(&view->lit[i], &view->lit[i - 1]) &&
            duties_equal(&dark[i], &dark[i - 1])) {
            view->channels[i] = view->channels[i - 1];
            continue;
        }
        uint32_t when_lit = lit_channels(&view->lit[i], dims);
        uint32_t channels =
            channels_in_step(device, when_lit, lit_channels(&dark[i], dims) | never_pwm);
        view->channels[i] = (uint16_t)(dims ? channels : channels & when_lit);
    }
}
