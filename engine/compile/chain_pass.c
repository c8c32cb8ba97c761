#include "engine/compile/chain_pass.h"

#include <math.h>

#include "engine/timeline/sampler.h"

#define STEPS 65536.0F
#define MARGIN 0.75F /* the format allows a whole step; the rest covers our own rounding */

enum { WIDTH = CHIP_MAX_CHANNELS };

struct chain {
    struct pass *pass;
    size_t chips, channels; /* WIDTH for each chip */
    size_t bytes;           /* of one latch */
    float *duties;          /* a strip of frames for each chip in turn */
    uint16_t *nearest, *held;
    unsigned *most_lit;
    struct chip_state *states;
    struct bytes packed;
};

/* How a frame differs from the last. */
struct change {
    bool nearest_moved;
    bool out_of_margin;
    float error;
};

static struct change take_frame(struct chain *chain, size_t index)
{
    int moved = 0;
    int strayed = 0;
    float worst = 0;
    for (size_t chip = 0; chip < chain->chips; chip++) {
        const float *duties = &chain->duties[(chip * STRIP_FRAMES + index) * WIDTH];
        uint16_t *nearest = &chain->nearest[chip * WIDTH];
        const uint16_t *held = &chain->held[chip * WIDTH];
        for (int channel = 0; channel < WIDTH; channel++) {
            float steps = duties[channel] * STEPS;
            uint16_t level = (uint16_t)(int)MIN(steps + 0.5F, STEPS - 1);
            float error = fabsf(steps - (float)held[channel]);
            moved |= level != nearest[channel];
            strayed |= (level != held[channel]) & (error > (steps > 0 ? MARGIN : 0));
            worst = MAX(worst, error);
            nearest[channel] = level;
        }
    }
    return (struct change){moved != 0, strayed != 0, worst / STEPS};
}

static void latch(struct chain *chain)
{
    memcpy(chain->held, chain->nearest, chain->channels * sizeof *chain->held);
    for (size_t chip = 0; chip < chain->chips; chip++) {
        unsigned lit = 0;
        for (size_t channel = 0; channel < WIDTH; channel++) {
            uint16_t level = chain->held[chip * WIDTH + channel];
            chain->states[chip].bytes[2 * channel] = (uint8_t)(level >> 8);
            chain->states[chip].bytes[2 * channel + 1] = (uint8_t)level;
            lit += level > 0;
        }
        chain->most_lit[chip] = MAX(chain->most_lit[chip], lit);
    }
    bus_setup_step(&chain->pass->stream.setup, SETUP_STATE, chain->states, 0, chain->chips,
                   &chain->packed);
}

static bool send_frame(struct chain *chain, int64_t frame, struct error *error)
{
    struct pass *pass = chain->pass;
    if (frame_starts_block(frame) && !block_writer_start(&pass->writer, chain->states, error)) {
        return false;
    }
    struct change change = take_frame(chain, (size_t)(frame % STRIP_FRAMES));
    struct baselines *baselines = &pass->report.baselines;
    baselines->full_frames += chain->bytes;
    baselines->changes = baselines->best_delta += change.nearest_moved ? chain->bytes : 0;

    bool due =
        tactic_in(pass->settings.tactics, TACTIC_TOLERANCE)
            ? change.out_of_margin
            : memcmp(chain->held, chain->nearest, chain->channels * sizeof *chain->held) != 0;
    bool is_blackout = frame == pass->settings.timeline->show->frame_count;
    chain->packed.size = 0;
    if (due && pass->overrun > 0 && !is_blackout) {
        pass_note_fitted(pass, frame, change.error); /* the last latch is still on its way */
    } else if (due) {
        latch(chain);
    }
    pass_send(pass, frame, traffic_in(&chain->packed));
    return !chain->packed.failed || FAIL_NO_MEMORY(error);
}

static bool send_all(struct chain *chain, struct sampler *sampler, struct error *error)
{
    const struct pass_settings *settings = &chain->pass->settings;
    for (int64_t frame = 0; frame <= settings->timeline->show->frame_count; frame++) {
        for (size_t chip = 0; frame % STRIP_FRAMES == 0 && chip < chain->chips; chip++) {
            struct sample_request request = {.device = settings->bus->devices.items[chip],
                                             .first_frame = frame,
                                             .count = STRIP_FRAMES};
            sampler_run(sampler, &request, &chain->duties[chip * STRIP_FRAMES * WIDTH], WIDTH);
        }
        if (!send_frame(chain, frame, error)) {
            return false;
        }
    }
    for (size_t chip = 0; chip < chain->chips; chip++) {
        pass_note_peak(chain->pass, chip, chain->most_lit[chip], chain->most_lit[chip]);
    }
    return true;
}

bool chain_pass_run(struct pass *pass, struct error *error)
{
    const struct bus *bus = pass->settings.bus;
    size_t chips = bus->devices.count;
    size_t bits = 0;
    for (size_t i = 0; i < chips; i++) {
        bits += bus->devices.items[i]->chip->chain_bits;
    }
    struct arena arena = {0};
    struct chain chain = {
        .pass = pass,
        .chips = chips,
        .channels = chips * WIDTH,
        .bytes = (bits + 7) / 8,
        .duties = arena_new(&arena, chips * WIDTH * STRIP_FRAMES, sizeof(float)),
        .nearest = arena_new(&arena, chips * WIDTH, sizeof(uint16_t)),
        .held = arena_new(&arena, chips * WIDTH, sizeof(uint16_t)),
        .most_lit = arena_new(&arena, chips, sizeof(unsigned)),
        .states = arena_new(&arena, chips, sizeof(struct chip_state)),
    };
    struct sampler *sampler = sampler_new(pass->settings.timeline);
    bool ready =
        sampler && chain.duties && chain.nearest && chain.held && chain.most_lit && chain.states;
    bool sent = ready ? send_all(&chain, sampler, error) : FAIL_NO_MEMORY(error);
    sampler_free(sampler);
    bytes_free(&chain.packed);
    arena_free(&arena);
    return sent;
}
