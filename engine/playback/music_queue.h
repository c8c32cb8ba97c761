/*
 * Gives a mixer the music for a playhead, and the music that is expected after it. A seek starts
 * the music again. A jump to where the music was going anyway, at a loop or at the next show, does
 * not, so it leaves no gap.
 */
#ifndef CUELIGHT_ENGINE_PLAYBACK_MUSIC_QUEUE_H
#define CUELIGHT_ENGINE_PLAYBACK_MUSIC_QUEUE_H

#include "base/log.h"
#include "engine/audio/sound_mixer.h"
#include "engine/output/playhead.h"

/* What is expected to play once the current range ends. */
struct next_music {
    const char *path; /* NULL for none */
    int64_t from_us;
    struct play_range range;
};

struct queued_music {
    struct music *music;  /* the mixer owns it; NULL if there is none, or it cannot be read */
    uint64_t fingerprint; /* of its file; 0 for none */
    struct play_range range;
    int64_t from_us;
    int64_t offset_us; /* its stream time less its time in the track, in the playhead's loop */
    bool is_damaged;   /* and that has been logged */
};

/* Set the first two members, and zero the rest. */
struct music_queue {
    struct sound_mixer *mixer;
    int64_t delay_us; /* the speaker's latency */

    struct queued_music current, next;
    char *path;           /* of the music that is wanted; or NULL */
    uint64_t fingerprint; /* of that file; or 0 */

    /* As of the last update. */
    bool has_playhead, repeats;
    struct playhead playhead;
};

void music_queue_free(struct music_queue *queue);

/* Chooses the file for the next update, or stops the music at once for NULL. */
bool music_queue_select(struct music_queue *queue, const char *path, struct error *error);

/*
 * Follows a playhead that has been advanced to `now_us`. Logs why a file cannot be played. After
 * correcting the playhead, store it in the queue.
 */
void music_queue_update(struct music_queue *queue, const struct playhead *playhead,
                        struct play_range range, int64_t now_us, const struct log_sink *log_sink);

/* Call it after each update. It opens the file shortly before it is needed. */
void music_queue_expect(struct music_queue *queue, struct next_music next);

#endif
