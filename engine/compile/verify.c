#include "engine/compile/verify.h"

#include "engine/compile/light_check.h"
#include "engine/mix/limiter.h"
#include "engine/mix/mixer.h"

struct verifier {
    const struct bus_stream *stream;
    struct light_check *check;
    struct model_bus models;
    int64_t frame;

    /* The first inaccurate frame, if there is one. */
    int64_t mismatch_frame;
    struct error mismatch;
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
                                                         FRAME_OF_SETUP, error)) &&
                     send(verifier, traffic_in(&restore->stages[i].packed), error);
    }
    replay_free(&replay);
    return is_correct;
}

/* Returns false on a fault. */
static bool measure_frame(struct verifier *verifier, struct error *error)
{
    struct light_accuracy before = light_check_accuracy(verifier->check);
    enum light_verdict verdict =
        light_check_measure(verifier->check, &verifier->models, verifier->frame, error);
    if (verdict == LIGHT_INACCURATE && light_accuracy_is_correct(&before)) {
        verifier->mismatch_frame = verifier->frame;
        verifier->mismatch = *error;
    }
    return verdict != LIGHT_FAULTY;
}

/* Returns false on a fault. */
static bool measure_frames(struct verifier *verifier, int64_t from_frame, int64_t blackout,
                           struct error *error)
{
    struct block_reader reader = {.stream = verifier->stream};
    bool is_valid = restore_models(verifier, from_frame, error);
    for (int64_t frame = from_frame; is_valid && frame <= blackout; frame++) {
        struct traffic traffic = {0};
        verifier->frame = frame;
        is_valid = (frame == from_frame || block_reader_frame(&reader, frame, &traffic, error)) &&
                   send(verifier, traffic, error) && measure_frame(verifier, error);
    }
    block_reader_free(&reader);
    return is_valid;
}

static bool check_frames(struct verifier *verifier, const struct channel_source *source,
                         const struct verify_options *options, struct error *error)
{
    const struct bus *bus = verifier->stream->bus;
    if (!measure_frames(verifier, options->from_frame, source->frame_count, error)) {
        int64_t time_us = frame_time_us(source->rate, verifier->frame);
        return FAIL(error, "bus \"%s\" at %s: %s", bus->name,
                    verifier->frame < 0 ? "set-up" : format_time(time_us).text, error->message);
    }
    struct light_accuracy accuracy = light_check_accuracy(verifier->check);
    if (options->accuracies) {
        options->accuracies[bus->index] = accuracy;
    }
    return options->is_fitted || light_accuracy_is_correct(&accuracy) ||
           FAIL(error, "bus \"%s\" at %s: %s; %s", bus->name,
                format_time(frame_time_us(source->rate, verifier->mismatch_frame)).text,
                verifier->mismatch.message, light_accuracy_describe(&accuracy, source->rate).text);
}

static bool verify_bus(const struct bus_stream *stream, struct channel_source *source,
                       const struct verify_options *options, struct error *error)
{
    const struct bus_setup *setup = &stream->setup;
    struct verifier verifier = {
        .stream = stream, .check = light_check_new(stream->bus, source), .frame = FRAME_OF_SETUP};
    bool is_ready =
        model_bus_init(&verifier.models, setup->rules.type, setup->chips, setup->chip_count) &&
        verifier.check;
    bool is_correct =
        is_ready ? check_frames(&verifier, source, options, error) : FAIL_NO_MEMORY(error);
    model_bus_free(&verifier.models);
    light_check_free(verifier.check);
    return is_correct;
}

bool verify(const struct stream *stream, const struct verify_options *options, struct error *error)
{
    struct timeline timeline;
    struct supply_gains gains = {0};
    struct channel_source *source =
        timeline_init(&timeline, stream->show) ? mixer_of_show(&timeline, &gains, 1) : NULL;
    bool is_correct =
        source ? limiter_plan(stream->show, NULL, &gains, error) : FAIL_NO_MEMORY(error);
    for (size_t i = 0; is_correct && i < stream->buses.count; i++) {
        is_correct = verify_bus(&stream->buses.items[i], source, options, error);
    }
    channel_source_free(source);
    supply_gains_free(&gains);
    timeline_free(&timeline);
    return is_correct;
}
