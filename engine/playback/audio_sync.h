/*
 * Synchronises a playhead with the music that is being heard. The playhead adjusts its rate for
 * small errors, and waits while the music has not started or has underrun. It never moves
 * backwards. Without a card it runs by the clock, and the music joins it once there is one.
 */
#ifndef CUELIGHT_ENGINE_PLAYBACK_AUDIO_SYNC_H
#define CUELIGHT_ENGINE_PLAYBACK_AUDIO_SYNC_H

#include "engine/audio/sound_mixer.h"
#include "engine/output/playhead.h"

/* SDL does not report a card's latency, so assume that it keeps this many chunks queued. */
enum { QUEUED_CHUNKS = 2 };

/* The maximum time between calls to `audio_sync_tick`. */
enum { AUDIO_SYNC_INTERVAL_US = 20000 };

/* Set the first two members, and zero the rest. */
struct audio_sync {
    struct sound_mixer *mixer;
    int64_t delay_us; /* the speaker's latency, in addition to the queue's */
    bool is_waiting;
};

/*
 * Corrects a playhead that has been advanced to `now_us`, and is at `stream_us` in the mixer's
 * music. Pass NULL while there is no music.
 */
void audio_sync_tick(struct audio_sync *sync, struct playhead *playhead, int64_t stream_us,
                     int64_t now_us);

#endif
