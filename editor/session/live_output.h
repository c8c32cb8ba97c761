/* Shows an editor's playhead on the real rig. Whatever goes wrong is told, and switches it off. */
#ifndef CUELIGHT_EDITOR_SESSION_LIVE_OUTPUT_H
#define CUELIGHT_EDITOR_SESSION_LIVE_OUTPUT_H

#include "engine/output/player.h"

/* Start with only `connect` set, which is off. */
struct live_output {
    connector *connect;
    struct player *player; /* NULL while off */
    const struct stream *stream;
};

/* The stream must last until another takes its place, or the mirror stops. */
bool live_output_start(struct live_output *live_output, const struct stream *stream,
                       struct error *error);

/* Leaves the lights dark. */
void live_output_stop(struct live_output *live_output, const struct log_sink *log_sink);

/* These do nothing while it is off. A change of wiring switches it off, since that may be half
 * typed. */
void live_output_switch(struct live_output *live_output, const struct stream *stream,
                        const struct playhead *playhead, const struct log_sink *log_sink);
void live_output_follow(struct live_output *live_output, const struct playhead *playhead,
                        const struct log_sink *log_sink);

#endif
