#include "engine/stream/replay.h"

static bool restore_block(struct replay *replay, int64_t frame, struct error *error)
{
    if (!block_reader_states(&replay->reader, frame, replay->states, error)) {
        return false;
    }
    if (!model_bus_restore(&replay->models, &replay->reader.stream->setup, replay->states)) {
        return FAIL_NO_MEMORY(error);
    }
    replay->frame = frame - frame % BLOCK_FRAMES - 1;
    return true;
}

bool replay_init(struct replay *replay, const struct bus_stream *stream, struct error *error)
{
    const struct bus_setup *setup = &stream->setup;
    *replay = (struct replay){.reader = {.stream = stream},
                              .states = array_new(setup->chip_count, sizeof *replay->states)};
    if (!model_bus_init(&replay->models, setup->rules.type, setup->chips, setup->chip_count) ||
        !replay->states) {
        return FAIL_NO_MEMORY(error);
    }
    return restore_block(replay, 0, error);
}

void replay_free(struct replay *replay)
{
    model_bus_free(&replay->models);
    block_reader_free(&replay->reader);
    restore_free(&replay->restore);
    free(replay->states);
    replay->states = NULL;
}

bool replay_step(struct replay *replay, struct traffic *traffic, struct error *error)
{
    if (!block_reader_frame(&replay->reader, replay->frame + 1, traffic, error)) {
        return false;
    }
    replay->frame++;
    for (size_t i = 0; i < replay->models.count; i++) {
        replay->models.models[i]->frame = replay->frame;
    }
    model_bus_send(&replay->models, *traffic);
    return true;
}

bool replay_seek(struct replay *replay, int64_t frame, struct error *error)
{
    if ((frame < replay->frame || frame > replay->frame + BLOCK_FRAMES) &&
        !restore_block(replay, MAX(0, frame), error)) {
        return false;
    }
    while (replay->frame < frame) {
        struct traffic traffic;
        if (!replay_step(replay, &traffic, error)) {
            return false;
        }
    }
    return true;
}

const struct chip_state *replay_states(struct replay *replay)
{
    model_bus_get_states(&replay->models, replay->states);
    return replay->states;
}

const struct restore *replay_restore(struct replay *replay, struct error *error)
{
    if (!restore_build(&replay->restore, &replay->reader.stream->setup, replay_states(replay))) {
        error_set(error, "out of memory");
        return NULL;
    }
    return &replay->restore;
}

double light_fraction_at(const struct light *light, struct frame_rate rate, int64_t frame)
{
    int64_t time_us = frame_time_us(rate, frame);
    if (light->breath.ramp_s > 0) {
        int64_t elapsed_us = time_us - frame_time_us(rate, light->breath_frame);
        return breath_fraction(&light->breath, (double)elapsed_us / 1e6);
    }
    return light_duty_at(light, &(struct oscillator){0}, time_us) > 0;
}
