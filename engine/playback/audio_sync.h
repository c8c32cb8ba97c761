/*
 * Synchronises a playhead with the audio that is being heard. The audio follows the playhead's
 * seeks and pauses. The playhead then follows the audio: it adjusts its rate for small errors, and
 * waits while the audio has not started or has underrun. It never moves backwards.
 */
#ifndef CUELIGHT_ENGINE_PLAYBACK_AUDIO_SYNC_H
#define CUELIGHT_ENGINE_PLAYBACK_AUDIO_SYNC_H

#include "engine/audio/card_clock.h"
#include "engine/audio/music.h"
#include "engine/output/playhead.h"

/* SDL does not report a card's latency, so assume that it keeps this many chunks queued. */
enum { QUEUED_CHUNKS = 2 };

/* The maximum time between calls to `audio_sync_tick`. */
enum { AUDIO_SYNC_INTERVAL_US = 20000 };

struct audio_sync {
    struct music *music;
    int64_t delay_us; /* the speaker's latency, in addition to the queue's */
    struct card_clock card;
    int64_t last_callback_us;
    bool is_stalled; /* the callbacks have stopped, so the system clock is used */

    bool has_segment;
    unsigned jumps;
    int64_t lap_us;
    struct stamp latest; /* the current segment's last stamp with music, if any */
    bool is_waiting;
};

/* Returns the initial state. `music` must outlive it. */
struct audio_sync audio_sync_of(struct music *music, int64_t delay_us);

/* Passes the playhead's seeks and pauses to the audio, then corrects the playhead. */
void audio_sync_tick(struct audio_sync *sync, struct playhead *playhead, int64_t now_us);

#endif
