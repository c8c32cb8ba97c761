#include "engine/pipeline/bus_pipeline.h"

#include <string.h>

#include "engine/encode/bus_packer.h"
#include "engine/mix/mixer.h"
#include "engine/pipeline/stream_source.h"
#include "engine/stream/replay.h"

struct bus_pipeline {
    const struct stream *all_buses;
    const struct timeline *timeline;
    bool renders_cues; /* if not, the duties come from the stream */
    struct look_ahead look_ahead;
    const struct supply_gains *gains;
    const struct bus_stream *stream;
    struct encoder_settings settings;
    bool uses_stream;

    /* The encoder and its sources are made when they are first needed. */
    struct encoder *encoder;
    struct channel_source *mixer, *stream_source;
    struct live_controls controls;

    /* For reading the stream. */
    struct replay replay;
    struct bus_packer packer;
    int64_t next_frame;
    bool is_jump;
    struct chip_state *jump_from;
};

struct bus_pipeline *bus_pipeline_new(const struct playable *playable, size_t bus,
                                      struct look_ahead look_ahead, bool fit)
{
    const struct bus_stream *stream = &playable->stream->buses.items[bus];
    struct bus_pipeline *pipeline = calloc(1, sizeof *pipeline);
    struct chip_state *states = array_new(stream->setup.chip_count, sizeof *states);
    if (!pipeline || !states) {
        free(pipeline);
        free(states);
        return NULL;
    }
    pipeline->all_buses = playable->stream;
    pipeline->timeline = playable->timeline;
    pipeline->renders_cues = playable_renders_cues(playable);
    pipeline->look_ahead = look_ahead;
    pipeline->gains = playable->gains;
    pipeline->stream = stream;
    pipeline->jump_from = states;
    pipeline->settings = (struct encoder_settings){.bus = stream->bus,
                                                   .setup = &stream->setup,
                                                   .tactics = playable->tactics,
                                                   .look_ahead = look_ahead,
                                                   .fit = fit};
    bus_packer_init(&pipeline->packer, &pipeline->settings);
    return pipeline;
}

void bus_pipeline_free(struct bus_pipeline *pipeline)
{
    if (pipeline) {
        encoder_free(pipeline->encoder);
        channel_source_free(pipeline->mixer);
        channel_source_free(pipeline->stream_source);
        layer_set_release(pipeline->controls.layers);
        replay_free(&pipeline->replay);
        bus_packer_free(&pipeline->packer);
        free(pipeline->jump_from);
        free(pipeline);
    }
}

const struct encoder_settings *bus_pipeline_settings(const struct bus_pipeline *pipeline)
{
    return &pipeline->settings;
}

static struct channel_source *open_stream_source(struct bus_pipeline *pipeline, double brightness,
                                                 struct error *error)
{
    if (!pipeline->stream_source) {
        pipeline->stream_source =
            stream_source_new(pipeline->all_buses, pipeline->stream->bus->index, error);
    }
    if (pipeline->stream_source) {
        stream_source_set_brightness(pipeline->stream_source, brightness);
    }
    return pipeline->stream_source;
}

static struct channel_source *open_source(struct bus_pipeline *pipeline,
                                          const struct live_controls *controls, struct error *error)
{
    struct mix_settings mix = {pipeline->timeline, pipeline->gains, controls->brightness,
                               controls->layers,   controls->lap,   NULL};
    channel_source_free(pipeline->mixer);
    pipeline->mixer = NULL;
    live_controls_store(&pipeline->controls, *controls);
    if (!pipeline->renders_cues) {
        mix.stream = open_stream_source(pipeline, mix.layers ? 1 : mix.brightness, error);
        if (!mix.stream || !mix.layers) {
            return mix.stream;
        }
    }
    pipeline->mixer = mixer_new(&mix);
    if (!pipeline->mixer) {
        error_set(error, "out of memory");
    }
    return pipeline->mixer;
}

static bool start_encoder(struct bus_pipeline *pipeline, int64_t frame,
                          const struct chip_state *states, const struct live_controls *controls,
                          struct error *error)
{
    if (!pipeline->encoder && !(pipeline->encoder = encoder_new(&pipeline->settings))) {
        return FAIL_NO_MEMORY(error);
    }
    struct channel_source *source = open_source(pipeline, controls, error);
    if (source) {
        encoder_set_look_ahead(pipeline->encoder,
                               controls->layers ? LOOK_AHEAD_LAYERS : pipeline->look_ahead);
        encoder_start(pipeline->encoder, source, frame, states);
    }
    return source != NULL;
}

bool bus_pipeline_start(struct bus_pipeline *pipeline, int64_t frame,
                        const struct chip_state *states, const struct live_controls *controls,
                        struct error *error)
{
    pipeline->uses_stream =
        bus_is_compiled(pipeline->stream) && controls->brightness == 1 && !controls->layers;
    if (!pipeline->uses_stream) {
        return start_encoder(pipeline, frame, states, controls, error);
    }
    pipeline->next_frame = frame;
    pipeline->is_jump = states;
    if (states) {
        memcpy(pipeline->jump_from, states, pipeline->stream->setup.chip_count * sizeof *states);
    }
    return true;
}

bool bus_pipeline_start_limited(struct bus_pipeline *pipeline, int64_t frame,
                                const struct chip_state *states,
                                const struct live_controls *controls, double time_budget,
                                struct error *error)
{
    pipeline->uses_stream = false;
    if (!start_encoder(pipeline, frame, states, controls, error)) {
        return false;
    }
    encoder_limit_time(pipeline->encoder, time_budget);
    return true;
}

/* A stream's traffic assumes the stream's own states, so a jump first goes to exactly those. */
static bool read_stream(struct bus_pipeline *pipeline, struct encoded_frame *frame,
                        struct error *error)
{
    struct replay *replay = &pipeline->replay;
    bool is_jump = pipeline->is_jump;
    *frame = (struct encoded_frame){.number = pipeline->next_frame++};
    pipeline->is_jump = false;
    if (!replay->states && !replay_init(replay, pipeline->stream, error)) {
        return false;
    }
    if (!(is_jump || frame->number == FRAME_OF_SETUP
              ? replay_seek(replay, frame->number, error)
              : replay_step(replay, &frame->traffic, error))) {
        return false;
    }
    frame->states = replay_states(replay);
    return !is_jump ||
           bus_packer_change(&pipeline->packer, pipeline->jump_from, frame->states,
                             &frame->traffic) ||
           FAIL_NO_MEMORY(error);
}

bool bus_pipeline_next(struct bus_pipeline *pipeline, struct encoded_frame *frame,
                       struct error *error)
{
    return pipeline->uses_stream ? read_stream(pipeline, frame, error)
                                 : encoder_next(pipeline->encoder, frame, error);
}
