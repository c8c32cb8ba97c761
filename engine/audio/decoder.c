#include "engine/audio/decoder.h"

#include <string.h>

#include "base/array.h"
#include "base/text.h"
#include "engine/audio/downmix.h"

enum { BLOCK_VALUES = 16384, CATCH_UP_BLOCKS = 16 };

/*
 * Samples decoded and discarded after a seek, because an MP3 frame can use bits stored in earlier
 * frames (the bit reservoir).
 */
enum { PREROLL_SAMPLES = 32768 };

struct decoder {
    struct sound_file file;
    struct downmix downmix;
    int64_t position; /* libsndfile's position */
    int64_t wanted;   /* start of the next read; never before `position` */
    bool ended, damaged;
    float block[BLOCK_VALUES];
};

struct decoder *decoder_open(const char *path, struct error *error)
{
    struct decoder *decoder = calloc(1, sizeof *decoder);
    if (decoder ? sound_file_open(&decoder->file, path, error) : FAIL_NO_MEMORY(error)) {
        decoder->downmix = downmix_of(&decoder->file);
        return decoder;
    }
    decoder_close(decoder);
    return NULL;
}

void decoder_close(struct decoder *decoder)
{
    if (decoder) {
        sound_file_close(&decoder->file);
        free(decoder);
    }
}

int decoder_rate(const struct decoder *decoder)
{
    return decoder->file.info.samplerate;
}

void decoder_seek(struct decoder *decoder, int64_t sample)
{
    struct sound_file *file = &decoder->file;
    decoder->wanted = sample;
    if (sample == decoder->position) {
        return;
    }
    int64_t earlier = MAX(0, sample - PREROLL_SAMPLES);
    if (file->seeks_exactly && sample >= file->info.frames) {
        decoder->position = sample;
        decoder->ended = true;
    } else if (file->seeks_exactly && sf_seek(file->handle, earlier, SEEK_SET) == earlier) {
        decoder->position = earlier;
        decoder->ended = false;
    } else if (file->seeks_exactly || sample < decoder->position) {
        decoder->position = 0;
        decoder->ended = !sound_file_rewind(file);
        decoder->damaged |= decoder->ended;
    }
}

/* Reads at most `count` samples into `block`, and returns how many. */
static size_t read_block(struct decoder *decoder, int64_t count)
{
    const struct sound_file *file = &decoder->file;
    int64_t wanted = MIN(count, BLOCK_VALUES / file->info.channels);
    int64_t got = decoder->ended ? 0 : sf_readf_float(file->handle, decoder->block, wanted);
    got = MAX(0, got);
    decoder->position += got;
    if (got < wanted && !decoder->ended) {
        decoder->ended = true;
        decoder->damaged |= file->knows_length && decoder->position < file->info.frames;
    }
    return (size_t)got;
}

bool decoder_catch_up(struct decoder *decoder)
{
    for (int i = 0; i < CATCH_UP_BLOCKS && !decoder->ended && decoder->position < decoder->wanted;
         i++) {
        read_block(decoder, decoder->wanted - decoder->position);
    }
    return decoder->ended || decoder->position == decoder->wanted;
}

size_t decoder_read(struct decoder *decoder, struct stereo *samples, size_t count)
{
    while (!decoder_catch_up(decoder)) {
    }
    size_t done = 0;
    while (done < count && !decoder->ended) {
        size_t got = read_block(decoder, (int64_t)(count - done));
        downmix_apply(&decoder->downmix, decoder->block, got, samples + done);
        done += got;
    }
    decoder->wanted = decoder->position;
    memset(samples + done, 0, (count - done) * sizeof *samples);
    return done;
}

static int64_t position_us(const struct decoder *decoder)
{
    int rate = decoder_rate(decoder);
    return (decoder->position * 1000000 + rate / 2) / rate;
}

bool decoder_is_ok(const struct decoder *decoder, struct error *error)
{
    return !(decoder->damaged || (decoder->ended && decoder->file.is_truncated)) ||
           FAIL(error, "%s: this audio is truncated or damaged at %s; copy or export it again",
                decoder->file.path, format_time(position_us(decoder)).text);
}

/* Trusts the header's length only if the last sample can be read. */
bool audio_file_length(const char *path, int64_t *length_us, struct error *error)
{
    struct decoder *decoder = decoder_open(path, error);
    *length_us = 0;
    if (!decoder) {
        return false;
    }
    struct sound_file *file = &decoder->file;
    int64_t last = file->info.frames - 1;
    if (file->knows_length && last >= 0 && sf_seek(file->handle, last, SEEK_SET) == last &&
        (sf_readf_float(file->handle, decoder->block, 1) == 1)) {
        decoder->position = file->info.frames;
        decoder->ended = true;
    } else {
        decoder->ended = decoder->damaged = !sound_file_rewind(file);
        while (read_block(decoder, INT64_MAX) > 0) {
        }
    }
    *length_us = position_us(decoder);
    bool is_ok = decoder_is_ok(decoder, error);
    decoder_close(decoder);
    return is_ok;
}
