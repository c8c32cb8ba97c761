/* Plays what a sequencer has chosen: changes shows, rigs and audio as it moves on. */
#ifndef CUELIGHT_ENGINE_PLAYBACK_SEQUENCER_OUTPUT_H
#define CUELIGHT_ENGINE_PLAYBACK_SEQUENCER_OUTPUT_H

#include "engine/playback/output_session.h"
#include "engine/playback/sequencer.h"

/* Start with the session's first fields set. */
struct sequencer_output {
    struct output_session session;
    struct loaded_show *lit;           /* the show that the player has */
    const struct loaded_show *audible; /* the show whose audio is open; or NULL */
};

/* Opens a show's buses, and waits in the dark. Close the session afterwards, either way. */
bool sequencer_output_open(struct sequencer_output *output, struct loaded_show *entry,
                           struct error *error);

/*
 * The audio corrects the sequencer's playhead. A show whose devices cannot be opened is marked as
 * broken, and skipped. After a failure, the lights are off.
 */
bool sequencer_output_tick(struct sequencer_output *output, struct sequencer *sequencer,
                           int64_t now_us, struct error *error);

#endif
