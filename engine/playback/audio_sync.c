#include "engine/playback/audio_sync.h"

#include <math.h>

#define SETTLING_US 500000.0 /* over which a small error is worked off */

enum { LARGEST_GLIDE_US = 80000, HOLD_US = 500000, DEAF_AFTER_US = 2000000 };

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

static void read_stamps(struct audio_sync *lead)
{
    for (struct stamp stamp; music_next_stamp(lead->music, &stamp);) {
        card_clock_note(&lead->card, stamp.number, stamp.clock_us);
        lead->last_callback_us = stamp.clock_us;
        lead->latest = stamp.has_music ? stamp : lead->latest;
    }
}

static void pass_on_wishes(struct audio_sync *lead, const struct playhead *playhead)
{
    if (!lead->has_take || playhead->jumps != lead->jumps ||
        playhead->duration_us != lead->lap_us) {
        music_start_take(lead->music, position_us(playhead), playhead->duration_us);
        lead->has_take = true;
        lead->jumps = playhead->jumps;
        lead->lap_us = playhead->duration_us;
        lead->latest.has_music = false;
    }
    music_allow(lead->music, playhead->playing,
                playhead->looping ? NEVER : (playhead->laps + 1) * playhead->duration_us);
}

static void steer(struct audio_sync *lead, struct playhead *playhead, int64_t now_us)
{
    const struct card_clock *card = &lead->card;
    double rate_offset = lead->latest.has_music ? card_clock_rate_offset(card) : 0;
    double sounds_us = card_clock_time_us(card, lead->latest.number + QUEUED_CHUNKS);
    double into_chunk_us = ((double)(now_us - lead->delay_us) - sounds_us) * (1 + rate_offset);
    double error_us = (double)(lead->latest.time_us - position_us(playhead)) + into_chunk_us;
    bool has_run_dry = into_chunk_us + (double)MIN(0, lead->delay_us) > card->nominal_us;
    playhead->rate_offset = rate_offset;
    playhead->clock_us = now_us;
    if (!lead->latest.has_music || has_run_dry) {
        playhead->clock_us += HOLD_US;
    } else if (!lead->is_waiting && fabs(error_us) <= LARGEST_GLIDE_US) {
        playhead->rate_offset += error_us / SETTLING_US;
    } else if (error_us < 0) {
        playhead->clock_us += llround(-error_us / (1 + rate_offset));
    } else {
        playhead->time_us += llround(error_us);
    }
    lead->is_waiting = playhead->clock_us > now_us;
}

void audio_sync_tick(struct audio_sync *lead, struct playhead *playhead, int64_t now_us)
{
    struct playhead present = *playhead;
    playhead_advance(&present, now_us);
    if (playhead->playing && !present.playing) {
        return; /* the buses still have their blackout ahead, on the line as it stands */
    }
    *playhead = present;
    lead->last_callback_us = lead->has_take ? lead->last_callback_us : now_us;
    read_stamps(lead);
    bool was_deaf = lead->is_deaf;
    lead->is_deaf = now_us - lead->last_callback_us > DEAF_AFTER_US;
    lead->has_take &= lead->is_deaf || !was_deaf;
    pass_on_wishes(lead, playhead);
    if (playhead->playing && !lead->is_deaf) {
        steer(lead, playhead, now_us);
    } else {
        playhead->rate_offset = 0;
        playhead->clock_us = now_us;
        lead->is_waiting = true;
    }
}
