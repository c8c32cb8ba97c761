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
    const struct chip_state *states; /* each chip's state after the traffic */
    struct traffic_cost cost;        /* set only by an encoder, as is what follows */
    double load;                     /* bus time, with any overhead, as a fraction of the period */
    bool is_overloaded;              /* the load is above the frame's time budget */
    bool is_fitted;                  /* some changes were postponed */
    double fit_error;                /* the largest duty error that postponing caused */
};

struct encoder;

/*
 * Returns an encoder to release with `encoder_free`, or NULL if memory runs out. The settings are
 * copied, but what they point to must outlive the encoder.
 */
struct encoder *encoder_new(const struct encoder_settings *settings);

/* Accepts NULL. */
void encoder_free(struct encoder *encoder);

/* Returns the plan, whose chips hold the registers after the last frame. */
const struct plan *encoder_plan(const struct encoder *encoder);

/* Takes effect at the next start. The windows must be no larger than those it was made with. */
void encoder_set_look_ahead(struct encoder *encoder, struct look_ahead look_ahead);

/*
 * Discards the current plan, and continues at `frame` with the chips in `states`. That frame is
 * never fitted, so that a seek shows the correct output immediately.
 *
 * If `states` is NULL, `frame` must be FRAME_OF_SETUP. That frame has no traffic, and its states
 * are the dark ones that the setup should program.
 */
void encoder_start(struct encoder *encoder, struct channel_source *source, int64_t frame,
                   const struct chip_state *states);

/*
 * Until the next start, lets the bus use only this fraction of each frame's time. That includes the
 * next frame, even if it is the first.
 */
void encoder_limit_time(struct encoder *encoder, double time_budget);

/*
 * Encodes the next frame; the last is the final blackout. The encoder owns the frame's data, which
 * is valid until the next call. Returns false and sets `error` if memory runs out or the source
 * fails.
 */
bool encoder_next(struct encoder *encoder, struct encoded_frame *frame, struct error *error);

#endif
