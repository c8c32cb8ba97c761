#include "engine/audio/music.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#include "base/array.h"

/* Ring sizes: powers of two, so the counters can wrap. 1.5 s and 6 s of audio at 44.1 kHz. */
enum { CHUNKS = 64, STAMPS = 256 };

struct segment {
    unsigned number; /* from 1 */
    int64_t from_us, loop_us;
};

struct chunk {
    unsigned segment;
    int64_t time_us;
    struct stereo samples[CHUNK_SAMPLES];
};

struct music {
    struct decoder *decoder;
    int rate;

    pthread_mutex_t lock; /* protects `requested`, between the owner and the feeder */
    struct segment requested;
    atomic_uint segment;
    atomic_bool playing;
    _Atomic int64_t silent_from_us;

    /* Used only by the feeder. */
    struct segment feeding;
    int64_t sample, loop;

    int64_t callback_count; /* used only by the callback */

    atomic_uint chunks_in, chunks_out, stamps_in, stamps_out;
    struct chunk chunks[CHUNKS];
    struct stamp stamps[STAMPS];
};

struct music *music_open(const char *path, struct error *error)
{
    struct music *music = calloc(1, sizeof *music);
    if (!music) {
        error_set(error, "out of memory");
        return NULL;
    }
    music->decoder = decoder_open(path, error);
    if (!music->decoder) {
        free(music);
        return NULL;
    }
    music->rate = decoder_rate(music->decoder);
    music->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    return music;
}

void music_close(struct music *music)
{
    if (music) {
        decoder_close(music->decoder);
        free(music);
    }
}

int music_rate(const struct music *music)
{
    return music->rate;
}

void music_start_segment(struct music *music, int64_t from_us, int64_t loop_us)
{
    pthread_mutex_lock(&music->lock);
    music->requested = (struct segment){music->requested.number + 1, from_us, MAX(loop_us, 1000)};
    music->segment = music->requested.number;
    pthread_mutex_unlock(&music->lock);
}

void music_set_playing(struct music *music, bool playing, int64_t silent_from_us)
{
    music->silent_from_us = silent_from_us;
    music->playing = playing;
}

bool music_next_stamp(struct music *music, struct stamp *stamp)
{
    if (music->stamps_out == music->stamps_in) {
        return false;
    }
    *stamp = music->stamps[music->stamps_out % STAMPS];
    stamp->has_music &= stamp->segment == music->segment;
    music->stamps_out++;
    return true;
}

static int64_t sample_at(const struct music *music, int64_t time_us)
{
    return llround((double)time_us * music->rate / 1e6);
}

/* Computed from the loop's index, since a loop is not a whole number of samples. */
static int64_t loop_start(const struct music *music, int64_t loop)
{
    return sample_at(music, loop * music->feeding.loop_us);
}

static void apply_request(struct music *music)
{
    pthread_mutex_lock(&music->lock);
    bool is_new = music->feeding.number != music->requested.number;
    music->feeding = music->requested;
    pthread_mutex_unlock(&music->lock);
    if (is_new) {
        music->loop = music->feeding.from_us / music->feeding.loop_us;
        music->sample = sample_at(music, music->feeding.from_us);
        decoder_seek(music->decoder, music->sample - loop_start(music, music->loop));
    }
}

static void fill(struct music *music, struct chunk *chunk)
{
    chunk->segment = music->feeding.number;
    chunk->time_us = llround((double)music->sample * 1e6 / music->rate);
    for (int64_t done = 0; done < CHUNK_SAMPLES;) {
        int64_t count =
            MIN(CHUNK_SAMPLES - done, loop_start(music, music->loop + 1) - music->sample);
        decoder_read(music->decoder, chunk->samples + done, (size_t)count);
        done += count;
        music->sample += count;
        if (music->sample == loop_start(music, music->loop + 1)) {
            music->loop++;
            decoder_seek(music->decoder, 0);
        }
    }
}

bool music_feed(struct music *music)
{
    apply_request(music);
    if (!decoder_catch_up(music->decoder)) {
        return true;
    }
    if (music->feeding.number == 0 || music->chunks_in - music->chunks_out == CHUNKS) {
        return false;
    }
    fill(music, &music->chunks[music->chunks_in % CHUNKS]);
    music->chunks_in++;
    return true;
}

bool music_is_ok(const struct music *music, struct error *error)
{
    return decoder_is_ok(music->decoder, error);
}

/* Returns the next chunk of the current segment, discarding older ones, or NULL. */
static const struct chunk *peek(struct music *music)
{
    for (; music->chunks_out != music->chunks_in; music->chunks_out++) {
        const struct chunk *chunk = &music->chunks[music->chunks_out % CHUNKS];
        if (chunk->segment == music->segment) {
            return chunk;
        }
    }
    return NULL;
}

void music_pull(struct music *music, struct stereo *samples, int64_t clock_us)
{
    struct stamp stamp = {.number = music->callback_count++, .clock_us = clock_us};
    const struct chunk *chunk = peek(music);
    memset(samples, 0, CHUNK_SAMPLES * sizeof *samples);
    if (chunk && music->playing) {
        double audible =
            ((double)music->silent_from_us - (double)chunk->time_us) * music->rate / 1e6;
        memcpy(samples, chunk->samples,
               (size_t)fmax(0, fmin(round(audible), CHUNK_SAMPLES)) * sizeof *samples);
        stamp = (struct stamp){stamp.number, clock_us, true, chunk->time_us, chunk->segment};
        music->chunks_out++;
    }
    if (music->stamps_in - music->stamps_out < STAMPS) {
        music->stamps[music->stamps_in % STAMPS] = stamp;
        music->stamps_in++;
    }
}
