#include "engine/playback/audio_sync.h"

#include <math.h>

#define SETTLING_US 500000.0 /* the time over which a small error is corrected */

enum { MAX_SLEW_US = 80000, HOLD_US = 500000, STALL_TIMEOUT_US = 2000000 };

struct audio_sync audio_sync_of(struct music *music, int64_t delay_us)
{
    return (struct audio_sync){.music = music,
                               .delay_us = delay_us,
                               .card.nominal_us = CHUNK_SAMPLES * 1e6 / music_rate(music)};
}

static int64_t position_us(const struct playhead *playhead)
{
    return playhead->laps * playhead->duration_us + playhead->time_us;
}

static void read_stamps(struct audio_sync *sync)
{
    for (struct stamp stamp; music_next_stamp(sync->music, &stamp);) {
        card_clock_record(&sync->card, stamp.number, stamp.clock_us);
        sync->last_callback_us = stamp.clock_us;
        sync->latest = stamp.has_music ? stamp : sync->latest;
    }
}

static void update_music(struct audio_sync *sync, const struct playhead *playhead)
{
    if (!sync->has_segment || playhead->jumps != sync->jumps ||
        playhead->duration_us != sync->lap_us) {
        music_start_segment(sync->music, position_us(playhead), playhead->duration_us);
        sync->has_segment = true;
        sync->jumps = playhead->jumps;
        sync->lap_us = playhead->duration_us;
        sync->latest.has_music = false;
    }
    music_set_playing(sync->music, playhead->playing,
                      playhead->looping ? NEVER : (playhead->laps + 1) * playhead->duration_us);
}

static void correct_playhead(struct audio_sync *sync, struct playhead *playhead, int64_t now_us)
{
    const struct card_clock *card = &sync->card;
    double rate_offset = sync->latest.has_music ? card_clock_rate_offset(card) : 0;
    double chunk_start_us = card_clock_time_us(card, sync->latest.number + QUEUED_CHUNKS);
    double into_chunk_us = ((double)(now_us - sync->delay_us) - chunk_start_us) * (1 + rate_offset);
    double error_us = (double)(sync->latest.time_us - position_us(playhead)) + into_chunk_us;
    bool has_underrun = into_chunk_us + (double)MIN(0, sync->delay_us) > card->nominal_us;
    playhead->rate_offset = rate_offset;
    playhead->clock_us = now_us;
    if (!sync->latest.has_music || has_underrun) {
        playhead->clock_us += HOLD_US;
    } else if (!sync->is_waiting && fabs(error_us) <= MAX_SLEW_US) {
        playhead->rate_offset += error_us / SETTLING_US;
    } else if (error_us < 0) {
        playhead->clock_us += llround(-error_us / (1 + rate_offset));
    } else {
        playhead->time_us += llround(error_us);
    }
    sync->is_waiting = playhead->clock_us > now_us;
}

void audio_sync_tick(struct audio_sync *sync, struct playhead *playhead, int64_t now_us)
{
    struct playhead current = *playhead;
    playhead_advance(&current, now_us);
    if (playhead->playing && !current.playing) {
        return; /* leave the playhead unchanged, so that the buses still reach their blackout */
    }
    *playhead = current;
    sync->last_callback_us = sync->has_segment ? sync->last_callback_us : now_us;
    read_stamps(sync);
    bool was_stalled = sync->is_stalled;
    sync->is_stalled = now_us - sync->last_callback_us > STALL_TIMEOUT_US;
    sync->has_segment &= sync->is_stalled || !was_stalled;
    update_music(sync, playhead);
    if (playhead->playing && !sync->is_stalled) {
        correct_playhead(sync, playhead, now_us);
    } else {
        playhead->rate_offset = 0;
        playhead->clock_us = now_us;
        sync->is_waiting = true;
    }
}
