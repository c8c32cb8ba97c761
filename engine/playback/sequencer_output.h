/* Outputs what a sequencer has selected, switching shows, rigs and audio as it advances. */
#ifndef CUELIGHT_ENGINE_PLAYBACK_SEQUENCER_OUTPUT_H
#define CUELIGHT_ENGINE_PLAYBACK_SEQUENCER_OUTPUT_H

#include "engine/playback/output_session.h"
#include "engine/playback/sequencer.h"

/* The caller sets the session's settings and zeroes the rest. */
struct sequencer_output {
    struct output_session session;
    struct loaded_show *loaded; /* the show that is loaded in the player */
    const struct show *audible; /* the show whose audio is open; or NULL */
};

/* Opens a show's buses with the lights off. Close the session afterwards, even after a failure. */
bool sequencer_output_open(struct sequencer_output *output, struct loaded_show *entry,
                           struct error *error);

/*
 * Brings the lights and the audio up to date with the sequencer, whose playhead the audio then
 * corrects. A show whose devices cannot be opened is skipped. After a
 * failure, the lights are off.
 */
bool sequencer_output_tick(struct sequencer_output *output, struct sequencer *sequencer,
                           int64_t now_us, struct error *error);

#endif
