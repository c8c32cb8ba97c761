/* Shows an editor's playhead on the real rig. Whatever goes wrong is told, and switches it off. */
#ifndef CUELIGHT_EDITOR_STUDIO_MIRROR_H
#define CUELIGHT_EDITOR_STUDIO_MIRROR_H

#include "engine/output/player.h"

/* Start with only `connect` set, which is off. */
struct mirror {
    connector *connect;
    struct player *player; /* NULL while off */
    const struct stream *stream;
};

/* The stream must last until another takes its place, or the mirror stops. */
bool mirror_start(struct mirror *mirror, const struct stream *stream, struct error *error);

/* Leaves the lights dark. */
void mirror_stop(struct mirror *mirror, const struct log_sink *log_sink);

/* These do nothing while it is off. A change of wiring switches it off, since that may be half
 * typed. */
void mirror_switch(struct mirror *mirror, const struct stream *stream,
                   const struct playhead *playhead, const struct log_sink *log_sink);
void mirror_follow(struct mirror *mirror, const struct playhead *playhead,
                   const struct log_sink *log_sink);

#endif
