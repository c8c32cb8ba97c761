#include "engine/compile/verify.h"

#include <math.h>

#include "engine/encode/tactics/breath_allocation.h"
#include "engine/render/sampler.h"

#define ROUNDING 1e-6

enum { WIDTH = 16 }; /* of the chips that blink or breathe */

/* One frame of one chip, with a blink or a breath held lit and held dark. */
struct held_blink {
    const struct cue *cue;
    const struct device *device;
    int64_t frame;
    float lit[WIDTH], dark[WIDTH];
};

struct verifier {
    const struct timeline *timeline;
    struct sampler *sampler;
    const struct cue **active;
    struct held_blink blink;

    /* Of the bus in hand. */
    const struct bus_stream *stream;
    double allowed_error;
    struct model_bus models;
    float *duties; /* a strip of frames for each chip in turn */
    size_t stride; /* the most channels that one has */
    int64_t frame;
};

/* The margins are those of the show format. */
static bool shows(const struct verifier *verifier, const struct chip *chip, double duty,
                  double wanted)
{
    double margin = chip->registers ? 1.0 / 512 + 0.006 * wanted : 1.0 / chip->levels->steps;
    if (!chip_dims(chip)) {
        wanted = wanted >= 0.5;
        margin = 0;
    }
    margin = fmax(wanted == 0 ? 0 : margin + ROUNDING, verifier->allowed_error * (1 + ROUNDING));
    return fabs(duty - wanted) <= margin;
}

static bool keeps_time(const struct light *light, const struct cue *cue)
{
    const struct effect *effect = effect_of(cue);
    if (light->breath.ramp_s > 0) {
        struct breath_timing timing =
            effect->breath ? effect->breath(cue) : (struct breath_timing){0};
        return timing.free && light->blink_period_s == 0 &&
               breath_is_near(&light->breath, &timing.breath);
    }
    struct blink_timing timing = effect->blink ? effect->blink(cue) : (struct blink_timing){0};
    return timing.free &&
           fabs(light->blink_period_s * 1e6 / (double)timing.period_us - 1) <= 0.06 &&
           fabs(light->blink_duty - timing.duty) <= 1.0 / 256;
}

static bool runs_blink(struct verifier *verifier, const struct device *device, unsigned channel,
                       const struct light *light, const struct cue *cue)
{
    if (!keeps_time(light, cue)) {
        return false;
    }
    struct held_blink *blink = &verifier->blink;
    if (blink->cue != cue || blink->device != device || blink->frame != verifier->frame) {
        *blink = (struct held_blink){.cue = cue, .device = device, .frame = verifier->frame};
        struct sample_request request = {device, verifier->frame, 1, cue, HOLD_LIT};
        sampler_run(verifier->sampler, &request, blink->lit, WIDTH);
        request.hold = HOLD_DARK;
        sampler_run(verifier->sampler, &request, blink->dark, WIDTH);
    }
    return shows(verifier, device->chip, light->duty, blink->lit[channel]) &&
           shows(verifier, device->chip, 0, blink->dark[channel]);
}

static bool blinks_as_asked(struct verifier *verifier, const struct device *device,
                            unsigned channel, const struct light *light)
{
    const struct show *show = verifier->timeline->show;
    const struct fixture *fixture = device_fixture(device, channel);
    if (!fixture || verifier->frame < 0 || verifier->frame == show->frame_count) {
        return false;
    }
    const struct fixture_layers *own = &verifier->timeline->fixtures[fixture->index];
    int64_t time_us = frame_time_us(show->rate, verifier->frame);
    for (size_t i = 0; i < own->layers.count; i++) {
        size_t found =
            cue_index_find(own->layers.items[i].cues, time_us, time_us, verifier->active);
        for (size_t j = 0; j < found; j++) {
            const struct cue *cue = verifier->active[j];
            if (runs_blink(verifier, device, channel, light, cue)) {
                return true;
            }
        }
    }
    return verifier->allowed_error > 0; /* a fitted stream may leave a blinker late */
}

static bool check_channel(struct verifier *verifier, size_t chip, unsigned channel, double wanted,
                          struct error *error)
{
    const struct device *device = verifier->stream->bus->devices.items[chip];
    const struct chip_setup *setup = &verifier->stream->setup.chips[chip];
    struct light light = model_light(verifier->models.models[chip], channel);
    if (light.current_ma > device->current_ma * (1 + ROUNDING) ||
        (light.duty > 0 && light.current_ma < 0.97 * device->current_ma &&
         light.current_ma < setup->chip->encoder->current_ma(setup) * (1 - ROUNDING))) {
        return FAIL(error, "\"%s\" channel %u sinks %.4g mA, and the rig says %g", device->name,
                    channel, light.current_ma, device->current_ma);
    }
    bool right = light.blink_period_s > 0 || light.breath.ramp_s > 0
                     ? blinks_as_asked(verifier, device, channel, &light)
                     : shows(verifier, device->chip, light.duty, wanted);
    return right || FAIL(error, "\"%s\" channel %u shows a%s duty of %.6f, and the show wants %.6f",
                         device->name, channel, light.blink_period_s > 0 ? " blinking" : "",
                         light.duty, wanted);
}

/* `index` is the frame's place in the strip of duties; all must be dark where it is negative. */
static bool check_chips(struct verifier *verifier, int index, struct error *error)
{
    for (size_t chip = 0; chip < verifier->models.count; chip++) {
        const struct model *model = verifier->models.models[chip];
        if (model->misuse) {
            return FAIL(error, "\"%s\": %s", verifier->stream->bus->devices.items[chip]->name,
                        model->misuse);
        }
        const float *wanted =
            &verifier
                 ->duties[(chip * SAMPLE_BLOCK_FRAMES + (size_t)MAX(0, index)) * verifier->stride];
        for (unsigned channel = 0; channel < model->chip->channels; channel++) {
            if (!check_channel(verifier, chip, channel, index < 0 ? 0 : wanted[channel], error)) {
                return false;
            }
        }
    }
    return true;
}

static bool send(struct verifier *verifier, struct traffic traffic, struct error *error)
{
    return (model_bus_send(&verifier->models, traffic) && !verifier->models.unanswered) ||
           FAIL(error, "a message was not taken");
}

/* Brings fresh models to a frame, and checks that they stay dark until the last stage. */
static bool restore_models(struct verifier *verifier, int64_t frame, struct error *error)
{
    struct replay replay;
    const struct restore *restore = NULL;
    if (replay_init(&replay, verifier->stream, error) && replay_seek(&replay, frame, error)) {
        restore = replay_restore(&replay, error);
    }
    bool right = restore != NULL;
    verifier->frame = FRAME_OF_SETUP;
    for (size_t i = 0; right && i < RESTORE_STAGE_COUNT; i++) {
        bool must_be_dark =
            i > 1 + SETUP_BLACKOUT || bus_setup_is_dark_after_reset(&verifier->stream->setup);
        right = (!must_be_dark || check_chips(verifier, -1, error)) &&
                send(verifier, traffic_in(&restore->stages[i].packed), error);
    }
    replay_free(&replay);
    return right;
}

static void sample_block(struct verifier *verifier)
{
    for (size_t chip = 0; chip < verifier->models.count; chip++) {
        struct sample_request request = {.device = verifier->stream->bus->devices.items[chip],
                                         .first_frame = verifier->frame,
                                         .count = SAMPLE_BLOCK_FRAMES};
        sampler_run(verifier->sampler, &request,
                    &verifier->duties[chip * SAMPLE_BLOCK_FRAMES * verifier->stride],
                    verifier->stride);
    }
}

static bool check_frames(struct verifier *verifier, int64_t from_frame, struct error *error)
{
    int64_t blackout = verifier->timeline->show->frame_count;
    struct block_reader reader = {.stream = verifier->stream};
    bool right = restore_models(verifier, from_frame, error);
    for (int64_t frame = from_frame; right && frame <= blackout; frame++) {
        int index = (int)((frame - from_frame) % SAMPLE_BLOCK_FRAMES);
        verifier->frame = frame;
        verifier->allowed_error = frame < blackout ? verifier->allowed_error : 0;
        if (index == 0) {
            sample_block(verifier);
        }
        struct traffic traffic = {0};
        right = (frame == from_frame || block_reader_frame(&reader, frame, &traffic, error)) &&
                send(verifier, traffic, error) && check_chips(verifier, index, error);
    }
    block_reader_free(&reader);
    return right;
}

static bool verify_bus(struct verifier *verifier, int64_t from_frame, struct error *error)
{
    const struct bus_setup *setup = &verifier->stream->setup;
    verifier->stride = 0;
    for (size_t i = 0; i < setup->chip_count; i++) {
        verifier->stride = MAX(verifier->stride, setup->chips[i].chip->channels);
    }
    verifier->duties =
        array_new(setup->chip_count * SAMPLE_BLOCK_FRAMES * verifier->stride, sizeof(float));
    bool ready =
        model_bus_init(&verifier->models, setup->rules.type, setup->chips, setup->chip_count) &&
        verifier->duties;
    bool right = ready ? check_frames(verifier, from_frame, error) : FAIL_NO_MEMORY(error);
    if (ready && !right) {
        int64_t time_us = frame_time_us(verifier->timeline->show->rate, verifier->frame);
        error_set(error, "bus \"%s\" at %s: %s", verifier->stream->bus->name,
                  verifier->frame < 0 ? "set-up" : format_time(time_us).text, error->message);
    }
    model_bus_free(&verifier->models);
    free(verifier->duties);
    return right;
}

bool verify(const struct stream *stream, const struct verify_options *options, struct error *error)
{
    struct timeline timeline;
    struct verifier verifier = {.timeline = &timeline};
    if (timeline_init(&timeline, stream->show)) {
        verifier.sampler = sampler_new(&timeline);
        verifier.active = array_new(timeline.max_cues, sizeof(void *));
    }
    bool right = (verifier.sampler && verifier.active) || FAIL_NO_MEMORY(error);
    for (size_t i = 0; right && i < stream->buses.count; i++) {
        verifier.stream = &stream->buses.items[i];
        verifier.allowed_error = options->allowed_errors ? options->allowed_errors[i] : 0;
        right = verify_bus(&verifier, options->from_frame, error);
    }
    free(verifier.active);
    sampler_free(verifier.sampler);
    timeline_free(&timeline);
    return right;
}
