/*
 * Keeps a playhead on what is being heard. The music obeys the playhead's jumps and pauses, and the
 * playhead then follows the music: by its speed for small errors, and by waiting while the sound
 * has not started or has run dry. It never goes backwards.
 */
#ifndef CUELIGHT_ENGINE_PLAYBACK_AUDIO_SYNC_H
#define CUELIGHT_ENGINE_PLAYBACK_AUDIO_SYNC_H

#include "engine/audio/card_clock.h"
#include "engine/audio/music.h"
#include "engine/output/playhead.h"

/* SDL does not report a card's latency. It keeps this many chunks queued. */
enum { QUEUED_CHUNKS = 2 };

/* A turn wants taking at least this often. */
enum { AUDIO_SYNC_INTERVAL_US = 20000 };

struct audio_sync {
    struct music *music;
    int64_t delay_us; /* of the speaker, beyond the queue */
    struct card_clock card;
    int64_t last_callback_us;
    bool is_deaf; /* the card has stopped calling, so the lights go by the clock */

    bool has_take;
    unsigned jumps;
    int64_t lap_us;
    struct stamp latest; /* with music, if the take has had one */
    bool is_waiting;
};

struct audio_sync audio_sync_of(struct music *music, int64_t delay_us);

void audio_sync_tick(struct audio_sync *lead, struct playhead *playhead, int64_t now_us);

#endif
