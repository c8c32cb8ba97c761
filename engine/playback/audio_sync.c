#include "engine/playback/audio_sync.h"

#include <math.h>

#define SETTLING_US 500000.0 /* the time over which a small error is corrected */

enum { MAX_SLEW_US = 80000, HOLD_US = 500000 };

/* A card's clock is known well enough to join it after this many callbacks, if the last is new. */
enum { JOINING_CALLBACKS = 16, MAX_CALLBACK_AGE_US = 200000 };

/* Returns how far the sound that is heard at `now_us` is past the start of a callback's chunk. */
static double heard_since_us(const struct audio_sync *sync, const struct card_clock *card,
                             int64_t number, int64_t now_us)
{
    double chunk_start_us = card_clock_time_us(card, number + QUEUED_CHUNKS);
    return ((double)(now_us - sync->delay_us) - chunk_start_us) *
           (1 + card_clock_rate_offset(card));
}

static void correct_playhead(struct audio_sync *sync, const struct mixer_status *status,
                             struct playhead *playhead, int64_t stream_us, int64_t now_us)
{
    const struct card_clock *card = &status->card;
    playhead->rate_offset = 0;
    playhead->clock_us = now_us + HOLD_US;
    if (!status->has_position) {
        sync->is_waiting = true;
        return;
    }
    double into_chunk_us = heard_since_us(sync, card, status->callback_number, now_us);
    double error_us = (double)(status->stream_us - stream_us) + into_chunk_us;
    bool has_underrun =
        status->is_interrupted && into_chunk_us + (double)MIN(0, sync->delay_us) > card->nominal_us;
    playhead->rate_offset = card_clock_rate_offset(card);
    playhead->clock_us = now_us;
    if (has_underrun) {
        playhead->clock_us += HOLD_US;
    } else if (!sync->is_waiting && fabs(error_us) <= MAX_SLEW_US) {
        playhead->rate_offset += error_us / SETTLING_US;
    } else if (error_us < 0) {
        playhead->clock_us += llround(-error_us / (1 + playhead->rate_offset));
    } else {
        playhead->time_us += llround(error_us);
    }
    sync->is_waiting = playhead->clock_us > now_us;
}

/* Until it can join, the music keeps up with the lights, since a seek can take seconds. */
static void try_to_join(const struct audio_sync *sync, const struct mixer_status *status,
                        bool is_playing, int64_t stream_us, int64_t now_us)
{
    const struct card_clock *card = &status->card;
    if (card->count < JOINING_CALLBACKS ||
        now_us - status->last_callback_us > MAX_CALLBACK_AGE_US) {
        sound_mixer_skip(sync->mixer, stream_us + MIN(0, sync->delay_us));
        return;
    }
    int64_t chunk_us = stream_us - llround(heard_since_us(sync, card, card->number, now_us));
    sound_mixer_join(sync->mixer, card->number, is_playing ? chunk_us : NEVER);
}

void audio_sync_tick(struct audio_sync *sync, struct playhead *playhead, int64_t stream_us,
                     int64_t now_us)
{
    bool is_playing = playhead && playhead->playing;
    sound_mixer_set_playing(sync->mixer, is_playing);
    struct mixer_status status = sound_mixer_status(sync->mixer);
    bool has_card = status.is_joined && now_us - status.last_callback_us <= STALL_TIMEOUT_US;
    if (has_card && is_playing) {
        correct_playhead(sync, &status, playhead, stream_us, now_us);
        return;
    }
    if (!has_card) {
        try_to_join(sync, &status, is_playing, stream_us, now_us);
    }
    if (playhead) {
        playhead->rate_offset = 0;
        playhead->clock_us = sync->is_waiting ? now_us : playhead->clock_us;
    }
    sync->is_waiting = !is_playing;
}
