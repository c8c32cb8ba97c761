#include "engine/compile/verify.h"

#include "engine/compile/light_check.h"
#include "engine/mix/mixer.h"

struct verifier {
    const struct bus_stream *stream;
    struct light_check *check;
    struct model_bus models;
    int64_t frame;
};

static bool send(struct verifier *verifier, struct traffic traffic, struct error *error)
{
    return (model_bus_send(&verifier->models, traffic) && !verifier->models.unanswered) ||
           FAIL(error, "no chip acknowledged a message");
}

/* Restores newly reset models to `frame`, and checks that they stay dark until the last stage. */
static bool restore_models(struct verifier *verifier, int64_t frame, struct error *error)
{
    struct replay replay;
    const struct restore *restore = NULL;
    if (replay_init(&replay, verifier->stream, error) && replay_seek(&replay, frame, error)) {
        restore = replay_restore(&replay, error);
    }
    bool is_correct = restore != NULL;
    for (size_t i = 0; is_correct && i < RESTORE_STAGE_COUNT; i++) {
        bool must_be_dark =
            i > 1 + SETUP_BLACKOUT || bus_setup_is_dark_after_reset(&verifier->stream->setup);
        is_correct = (!must_be_dark || light_check_frame(verifier->check, &verifier->models,
                                                         FRAME_OF_SETUP, 0, error)) &&
                     send(verifier, traffic_in(&restore->stages[i].packed), error);
    }
    replay_free(&replay);
    return is_correct;
}

static bool check_frames(struct verifier *verifier, int64_t from_frame, int64_t blackout,
                         double allowed_error, struct error *error)
{
    struct block_reader reader = {.stream = verifier->stream};
    bool is_correct = restore_models(verifier, from_frame, error);
    for (int64_t frame = from_frame; is_correct && frame <= blackout; frame++) {
        struct traffic traffic = {0};
        verifier->frame = frame;
        is_correct = (frame == from_frame || block_reader_frame(&reader, frame, &traffic, error)) &&
                     send(verifier, traffic, error) &&
                     light_check_frame(verifier->check, &verifier->models, frame,
                                       frame < blackout ? allowed_error : 0, error);
    }
    block_reader_free(&reader);
    return is_correct;
}

static bool verify_bus(const struct bus_stream *stream, struct channel_source *source,
                       const struct verify_options *options, struct error *error)
{
    const struct bus_setup *setup = &stream->setup;
    double allowed_error =
        options->allowed_errors ? options->allowed_errors[stream->bus->index] : 0;
    struct verifier verifier = {
        .stream = stream, .check = light_check_new(stream->bus, source), .frame = FRAME_OF_SETUP};
    bool is_ready =
        model_bus_init(&verifier.models, setup->rules.type, setup->chips, setup->chip_count) &&
        verifier.check;
    bool is_correct = is_ready ? check_frames(&verifier, options->from_frame, source->frame_count,
                                              allowed_error, error)
                               : FAIL_NO_MEMORY(error);
    if (is_ready && !is_correct) {
        int64_t time_us = frame_time_us(source->rate, verifier.frame);
        error_set(error, "bus \"%s\" at %s: %s", stream->bus->name,
                  verifier.frame < 0 ? "set-up" : format_time(time_us).text, error->message);
    }
    model_bus_free(&verifier.models);
    light_check_free(verifier.check);
    return is_correct;
}

bool verify(const struct stream *stream, const struct verify_options *options, struct error *error)
{
    struct timeline timeline;
    struct channel_source *source =
        timeline_init(&timeline, stream->show) ? mixer_of_show(&timeline, 1) : NULL;
    bool is_correct = source || FAIL_NO_MEMORY(error);
    for (size_t i = 0; is_correct && i < stream->buses.count; i++) {
        is_correct = verify_bus(&stream->buses.items[i], source, options, error);
    }
    channel_source_free(source);
    timeline_free(&timeline);
    return is_correct;
}
