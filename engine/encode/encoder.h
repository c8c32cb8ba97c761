/*
 * Turns channel duties into the traffic of one bus, frame by frame. It can start at any frame and
 * from any register state. Compiling, live output and the preview differ only in its settings.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_ENCODER_H
#define CUELIGHT_ENGINE_ENCODE_ENCODER_H

#include "engine/encode/encoder_settings.h"

struct encoded_frame {
    int64_t number;
    struct traffic traffic;
    const struct chip_state *states; /* of each chip, after the traffic */
    double load;                     /* 1 fills the frame's time */
    bool is_fitted;                  /* some changes were postponed */
    double fit_error;                /* the largest error in duty that this left */
};

struct encoder;

/* Returns NULL when memory runs out. The settings are copied; what they point to is not. */
struct encoder *encoder_new(const struct encoder_settings *settings);

/* Accepts NULL. */
void encoder_free(struct encoder *encoder);

/*
 * Discards what was planned. The next frame is `frame`, and the chips hold `states` before it. That
 * frame is never fitted, so that a jump shows the right light at once.
 *
 * With NULL for `states`, the frame must be FRAME_OF_SETUP. It then has no traffic, and its states
 * are the dark ones that the set-up should program.
 */
void encoder_start(struct encoder *encoder, struct channel_source *source, int64_t frame,
                   const struct chip_state *states);

/* Encodes the next frame, up to the blackout. The result is valid until the next call. */
bool encoder_next(struct encoder *encoder, struct encoded_frame *frame, struct error *error);

#endif
