/*
 * Sends the show at the editor's playhead to the real rig. Any error is logged, and stops the
 * output.
 */
#ifndef CUELIGHT_EDITOR_SESSION_LIVE_OUTPUT_H
#define CUELIGHT_EDITOR_SESSION_LIVE_OUTPUT_H

#include "engine/output/player.h"

/* Initialise only `connect`. The output starts off. */
struct live_output {
    connector *connect;
    struct player *player; /* NULL while off */
    const struct stream *stream;
};

/* Opens the hardware. The stream must stay valid until it is replaced or the output stops. */
bool live_output_start(struct live_output *live_output, const struct stream *stream,
                       struct error *error);

/* Turns the lights off, and closes the hardware. */
void live_output_stop(struct live_output *live_output, const struct log_sink *log_sink);

/*
 * These do nothing while the output is off. A stream with different wiring stops the output,
 * because the edit may be incomplete.
 */
void live_output_switch(struct live_output *live_output, const struct stream *stream,
                        const struct playhead *playhead, const struct log_sink *log_sink);
void live_output_follow(struct live_output *live_output, const struct playhead *playhead,
                        const struct log_sink *log_sink);

#endif
