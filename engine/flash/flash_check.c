#include "engine/flash/flash_check.h"

#include <math.h>

#include "engine/flash/flash_detector.h"
#include "engine/rig/drive.h"
#include "engine/stream/stream_replay.h"

/* No datasheet gives the oscillators' tolerance. Related parts run up to this much too fast. */
#define MAX_OSCILLATOR_SPEED 1.15

struct checker {
    const struct show *show;
    struct flash_detector *detectors; /* by channel, in the fixtures' order */
    int32_t *counted_until; /* likewise; a pixel's first has the frame after its last flashing */
    int32_t *count_changes; /* by frame: the change in the number of flashing pixels */
    bool *is_modulated;     /* by bus: some chip's light changes without traffic */
};

static void count_flashing(const struct checker *checker, const struct fixture *fixture,
                           size_t fixture_channel, int64_t first_frame, int64_t end_frame)
{
    int32_t *until = &checker->counted_until[fixture->first_channel + fixture_channel -
                                             fixture_channel % fixture->width];
    if (end_frame > *until) {
        checker->count_changes[MAX(first_frame, *until)]++;
        checker->count_changes[end_frame]--;
        *until = (int32_t)end_frame;
    }
}

static double period_of(const struct light *light)
{
    return light->breath.ramp_s > 0 ? breath_period_s(&light->breath) : light->blink_period_s;
}

static void add_light(const struct checker *checker, const struct patch_span *span,
                      unsigned channel, int64_t frame, double light)
{
    size_t fixture_channel = span_fixture_channel(span, channel);
    int64_t first_frame =
        flash_detector_add(&checker->detectors[span->fixture->first_channel + fixture_channel],
                           checker->show->rate, frame, (float)light);
    if (first_frame >= 0) {
        count_flashing(checker, span->fixture, fixture_channel, first_frame, frame + 1);
    }
}

/* Returns true if the light blinks or breathes on its chip. */
static bool check_channel(const struct checker *checker, const struct patch_span *span,
                          unsigned channel, const struct model *model, int64_t frame)
{
    struct light light = model_light(model, channel);
    double period_s = period_of(&light);
    double peak = drive_unbalanced_duty(device_drive(span->device, channel), &light);
    double fraction = period_s > 0 ? light_fraction_at(&light, checker->show->rate, frame) : 1;
    add_light(checker, span, channel, frame, peak * fraction);
    /* A chip can blink faster than the frames, so its period decides. */
    if (period_s > 0 && peak >= FLASH_MIN_CHANGE &&
        MAX_OSCILLATOR_SPEED / period_s > MAX_FLASHES_PER_S) {
        count_flashing(checker, span->fixture, span_fixture_channel(span, channel), frame,
                       frame + 1);
    }
    return period_s > 0;
}

/* Returns true if any light blinks or breathes on the chip. */
static bool check_register_chip(const struct checker *checker, const struct device *device,
                                const struct model *model, int64_t frame)
{
    bool is_modulated = false;
    for (size_t i = 0; i < device->spans.count; i++) {
        const struct patch_span *span = &device->spans.items[i];
        for (unsigned channel = span->device_channel; channel < span_end(span); channel++) {
            is_modulated |= check_channel(checker, span, channel, model, frame);
        }
    }
    return is_modulated;
}

/* Such chips hold most channels of a large rig, and reading their levels together is far faster. */
static void check_level_chip(const struct checker *checker, const struct device *device,
                             const struct model *model, int64_t frame)
{
    const struct level_map *map = device->chip->levels;
    struct chip_state state = {0};
    uint16_t levels[CHIP_MAX_CHANNELS];
    device->chip->model->get_state(model, &state);
    map->get(&state, levels);
    for (size_t i = 0; i < device->spans.count; i++) {
        const struct patch_span *span = &device->spans.items[i];
        for (unsigned channel = span->device_channel; channel < span_end(span); channel++) {
            double full_level = map->steps * device_drive(device, channel)->duty_gain;
            add_light(checker, span, channel, frame, levels[channel] / full_level);
        }
    }
}

static bool check_bus(const struct checker *checker, const struct bus *bus, struct replay *replay,
                      struct error *error)
{
    struct traffic traffic;
    bool *is_modulated = &checker->is_modulated[bus->index];
    if (!replay_step(replay, &traffic, error)) {
        return false;
    }
    if (traffic.size == 0 && !*is_modulated) {
        return true;
    }
    *is_modulated = false;
    for (size_t i = 0; i < bus->devices.count; i++) {
        const struct device *device = bus->devices.items[i];
        if (device->chip->levels) {
            check_level_chip(checker, device, replay->models.models[i], replay->frame);
        } else {
            *is_modulated |=
                check_register_chip(checker, device, replay->models.models[i], replay->frame);
        }
    }
    return true;
}

static bool count_all_frames(const struct checker *checker, const struct stream *stream,
                             const atomic_bool *cancel, struct error *error)
{
    struct stream_replay replays;
    bool counted = stream_replay_init(&replays, stream, error);
    for (int64_t frame = 0; counted && frame < stream->show->frame_count; frame++) {
        counted = !cancel || !*cancel || FAIL(error, "cancelled");
        for (size_t i = 0; counted && i < replays.buses.count; i++) {
            counted =
                check_bus(checker, stream->buses.items[i].bus, &replays.buses.items[i], error);
        }
    }
    stream_replay_free(&replays);
    return counted;
}

static bool list_passages(const struct checker *checker, struct flash_report *report)
{
    const struct show *show = checker->show;
    double pixel_count = 0;
    for (size_t i = 0; i < show->rig.fixtures.count; i++) {
        pixel_count += show->rig.fixtures.items[i].count;
    }
    int64_t flashing = 0;
    for (int64_t frame = 0; frame < show->frame_count; frame++) {
        flashing += checker->count_changes[frame];
        if (flashing == 0 || (double)flashing < FLASH_MIN_FRACTION * pixel_count) {
            continue;
        }
        size_t count = report->passages.count;
        bool continues =
            count > 0 && (double)(frame - report->passages.items[count - 1].end_frame) < show->fps;
        if (!continues &&
            !ARRAY_PUSH(&report->passages, (struct flash_passage){.first_frame = frame})) {
            return false;
        }
        struct flash_passage *passage = &report->passages.items[report->passages.count - 1];
        passage->end_frame = frame + 1;
        passage->max_fraction = fmax(passage->max_fraction, (double)flashing / pixel_count);
    }
    return true;
}

bool flash_check(const struct stream *stream, const atomic_bool *cancel,
                 struct flash_report *report, struct error *error)
{
    const struct show *show = stream->show;
    size_t channels = show->rig.fixture_channel_count;
    struct checker checker = {show, array_new(channels, sizeof *checker.detectors),
                              array_new(channels, sizeof *checker.counted_until),
                              array_new((size_t)show->frame_count + 1, sizeof(int32_t)),
                              array_new(stream->buses.count, sizeof(bool))};
    bool has_memory =
        checker.detectors && checker.counted_until && checker.count_changes && checker.is_modulated;
    bool checked = (has_memory || FAIL_NO_MEMORY(error)) &&
                   count_all_frames(&checker, stream, cancel, error) &&
                   (list_passages(&checker, report) || FAIL_NO_MEMORY(error));
    free(checker.detectors);
    free(checker.counted_until);
    free(checker.count_changes);
    free(checker.is_modulated);
    return checked;
}
