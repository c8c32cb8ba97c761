#include "engine/playback/music_queue.h"

#include <math.h>
#include <string.h>

#include "base/file.h"
#include "base/random.h"

enum {
    PRELOAD_US = 10000000,
    MAX_JUMP_ERROR_US = 500000, /* a show that is read again starts a little late */
    ROUNDING_US = 1000
};

void music_queue_free(struct music_queue *queue)
{
    free(queue->path);
    queue->path = NULL;
}

static uint64_t fingerprint_of(const char *path)
{
    return path ? random_mix(file_fingerprint(path) + text_hash(path)) | 1 : 0;
}

bool music_queue_select(struct music_queue *queue, const char *path, struct error *error)
{
    free(queue->path);
    queue->path = path ? strdup(path) : NULL;
    queue->fingerprint = fingerprint_of(queue->path);
    if (!queue->path) {
        sound_mixer_start(queue->mixer, NULL, (struct play_range){0}, 0);
        *queue = (struct music_queue){.mixer = queue->mixer};
    }
    return queue->path || !path || FAIL_NO_MEMORY(error);
}

static void set_end(const struct queued_music *item, struct play_range range)
{
    if (item->music) {
        music_set_end(item->music, range.repeats ? NEVER : item->offset_us + range.end_us);
    }
}

static void restart(struct music_queue *queue, int64_t from_us, struct play_range range,
                    const struct log_sink *log_sink)
{
    struct queued_music *current = &queue->current;
    struct error error;
    if (current->fingerprint != queue->fingerprint) {
        *current = (struct queued_music){.fingerprint = queue->fingerprint};
        current->music = music_open(queue->path, sound_mixer_rate(queue->mixer), &error);
        if (!current->music) {
            log_message(log_sink, "Playing without sound, by the clock: %s", error.message);
        }
    }
    current->range = range;
    current->offset_us = 0;
    queue->next = (struct queued_music){0};
    sound_mixer_start(queue->mixer, current->music, range, MAX(0, from_us));
}

/* Returns the time that the last playhead would have reached, if nothing had ended or looped. */
static int64_t unbroken_time_us(const struct music_queue *queue, int64_t now_us)
{
    struct playhead playhead = queue->playhead;
    playhead.duration_us = INT64_MAX;
    playhead_advance(&playhead, now_us);
    return playhead.time_us;
}

/* Both return true if the playhead has gone where the music goes at the end of its range. */
static bool follow_loop(struct music_queue *queue, int64_t overrun_us, int64_t time_us)
{
    struct queued_music *current = &queue->current;
    int64_t length_us = current->range.end_us - current->range.start_us;
    if (!current->range.repeats || current->fingerprint != queue->fingerprint || length_us <= 0) {
        return false;
    }
    int64_t jump_us = current->range.end_us + overrun_us - time_us;
    int64_t loops = MAX(1, llround((double)jump_us / (double)length_us));
    current->offset_us += loops * length_us;
    return llabs(jump_us - loops * length_us) <= MAX_JUMP_ERROR_US;
}

static bool follow_next(struct music_queue *queue, int64_t overrun_us, int64_t time_us)
{
    if (!queue->next.music || queue->next.fingerprint != queue->fingerprint ||
        llabs(queue->next.from_us + overrun_us - time_us) > MAX_JUMP_ERROR_US) {
        return false;
    }
    sound_mixer_advance(queue->mixer);
    queue->current = queue->next;
    queue->next = (struct queued_music){0};
    return true;
}

/* Returns false if the music is not where the playhead is. */
static bool follow_playhead(struct music_queue *queue, const struct playhead *playhead,
                            int64_t now_us)
{
    const struct playhead *last = &queue->playhead;
    if (!queue->has_playhead) {
        return false;
    }
    if (playhead->jumps == last->jumps && playhead->laps == last->laps) {
        return queue->current.fingerprint == queue->fingerprint;
    }
    int64_t overrun_us = unbroken_time_us(queue, now_us) - queue->current.range.end_us;
    return last->playing && playhead->playing && overrun_us >= -ROUNDING_US &&
           (follow_next(queue, overrun_us, playhead->time_us) ||
            (queue->repeats && follow_loop(queue, overrun_us, playhead->time_us)));
}

/* The margin is for the resampler's input, the card's queue and the time since the last tick. */
static int64_t max_decoded_ahead_us(const struct music_queue *queue)
{
    const int64_t chunks = BUFFERED_CHUNKS + 16;
    return chunks * CHUNK_SAMPLES * 1000000 / sound_mixer_rate(queue->mixer) +
           MAX(0, queue->delay_us);
}

/*
 * Returns false if what has been decoded may not fit the new range. A loop that is only turned off
 * stays in the stream, since `set_end` stops it in time.
 */
static bool follow_range(struct music_queue *queue, struct play_range range, int64_t time_us)
{
    struct queued_music *current = &queue->current;
    const struct play_range *old = &current->range;
    if (!current->music ||
        (range.end_us == old->end_us &&
         (!range.repeats || (old->repeats && range.start_us == old->start_us)))) {
        return true;
    }
    int64_t decoded_us = time_us + max_decoded_ahead_us(queue);
    if ((old->repeats && decoded_us >= old->end_us) ||
        (range.repeats && decoded_us >= range.end_us)) {
        return false;
    }
    current->range = range;
    music_set_range(current->music, range);
    return true;
}

void music_queue_update(struct music_queue *queue, const struct playhead *playhead,
                        struct play_range range, int64_t now_us, const struct log_sink *log_sink)
{
    struct queued_music *current = &queue->current;
    struct error error;
    if (!follow_playhead(queue, playhead, now_us) ||
        !follow_range(queue, range, playhead->time_us)) {
        restart(queue, playhead->time_us, range, log_sink);
    }
    set_end(current, range);
    queue->repeats = range.repeats;
    queue->has_playhead = true;
    if (current->music && !current->is_damaged && !music_is_ok(current->music, &error)) {
        log_message(log_sink, "%s", error.message);
        current->is_damaged = true;
    }
}

/* A file that cannot be opened is logged when its turn comes. */
void music_queue_expect(struct music_queue *queue, struct next_music next)
{
    const struct queued_music *current = &queue->current;
    bool is_due = current->music && !queue->repeats &&
                  current->range.end_us - queue->playhead.time_us <= PRELOAD_US;
    int64_t stream_us = current->offset_us + current->range.end_us;
    struct queued_music item = {.fingerprint = is_due ? fingerprint_of(next.path) : 0,
                                .range = next.range,
                                .from_us = next.from_us,
                                .offset_us = stream_us - next.from_us};
    const struct queued_music *old = &queue->next;
    if (item.fingerprint == old->fingerprint &&
        (!item.fingerprint ||
         (item.from_us == old->from_us && item.offset_us == old->offset_us &&
          item.range.end_us == old->range.end_us && item.range.repeats == old->range.repeats))) {
        return;
    }
    if (item.fingerprint) {
        item.music = music_open(next.path, sound_mixer_rate(queue->mixer), &(struct error){""});
    }
    if (item.music) {
        music_start(item.music, next.range, next.from_us, stream_us);
        set_end(&item, next.range);
    }
    sound_mixer_set_next(queue->mixer, item.music);
    queue->next = item;
}
