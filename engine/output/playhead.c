#include "engine/output/playhead.h"

#include <math.h>

struct playhead playhead_of(const struct show *show, int64_t time_us, int64_t clock_us)
{
    return (struct playhead){.rate = show->rate,
                             .duration_us = show->duration_us,
                             .time_us = time_us,
                             .clock_us = clock_us,
                             .playing = true};
}

/* Returns the show time at `clock_us`, ignoring the end of the show. */
static int64_t time_at(const struct playhead *playhead, int64_t clock_us)
{
    int64_t elapsed_us = playhead->playing ? MAX(0, clock_us - playhead->clock_us) : 0;
    return playhead->time_us + elapsed_us + llround((double)elapsed_us * playhead->rate_offset);
}

static int64_t clock_at(const struct playhead *playhead, int64_t time_us)
{
    return playhead->clock_us +
           (int64_t)ceil((double)(time_us - playhead->time_us) / (1 + playhead->rate_offset));
}

void playhead_advance(struct playhead *playhead, int64_t clock_us)
{
    playhead->time_us = time_at(playhead, clock_us);
    playhead->clock_us = playhead->playing ? MAX(playhead->clock_us, clock_us) : clock_us;
    if (!playhead->playing || playhead->time_us < playhead->duration_us) {
        return;
    }
    if (playhead->looping && playhead->duration_us > 0) {
        playhead->laps += playhead->time_us / playhead->duration_us;
        playhead->time_us %= playhead->duration_us;
    } else {
        playhead->playing = false;
        playhead_seek(playhead, playhead->duration_us);
    }
}

void playhead_set_rate_offset(struct playhead *playhead, double rate_offset, int64_t clock_us)
{
    playhead->time_us = time_at(playhead, clock_us);
    playhead->clock_us = MAX(playhead->clock_us, clock_us);
    playhead->rate_offset = rate_offset;
}

int64_t playhead_end_us(const struct playhead *playhead)
{
    return playhead->playing ? clock_at(playhead, playhead->duration_us) : NEVER;
}

void playhead_toggle(struct playhead *playhead)
{
    playhead->playing = !playhead->playing;
    if (playhead->playing && playhead->time_us >= playhead->duration_us) {
        playhead_seek(playhead, 0);
    }
}

void playhead_seek(struct playhead *playhead, int64_t time_us)
{
    playhead->time_us = MAX(0, MIN(time_us, playhead->duration_us));
    playhead->laps = 0;
    playhead->jumps++;
}

void playhead_step(struct playhead *playhead, int64_t frames)
{
    int64_t frame = frame_showing(playhead->rate, MAX(0, playhead_shown_us(playhead))) + frames;
    playhead->playing = false;
    playhead_seek(playhead, frame_time_us(playhead->rate, MAX(0, frame)));
}

int64_t playhead_shown_us(const struct playhead *playhead)
{
    return playhead->rounds_up && !playhead->playing && playhead->time_us > 0
               ? frame_time_us(playhead->rate, frame_at_or_after(playhead->rate, playhead->time_us))
               : playhead->time_us;
}

static struct frame_slot paused_slot(const struct playhead *playhead, int64_t last)
{
    int64_t time_us = playhead_shown_us(playhead);
    int64_t frame = time_us < 0                       ? FRAME_OF_SETUP
                    : time_us < playhead->duration_us ? frame_showing(playhead->rate, time_us)
                                                      : last;
    return (struct frame_slot){frame, playhead->clock_us, NEVER, playhead->laps};
}

struct frame_slot playhead_slot(const struct playhead *playhead, int64_t clock_us, int64_t delay_us)
{
    int64_t duration_us = playhead->duration_us;
    int64_t last = frame_at_or_after(playhead->rate, duration_us) - playhead->holds;
    if (!playhead->playing || duration_us == 0) {
        return paused_slot(playhead, last);
    }
    int64_t time_us = time_at(playhead, clock_us) - delay_us;
    int64_t first_lap_us = -playhead->laps * duration_us;
    if (time_us < first_lap_us) {
        return (struct frame_slot){FRAME_OF_SETUP, clock_us,
                                   clock_at(playhead, first_lap_us + delay_us), 0};
    }
    bool wraps = playhead->looping || time_us < 0;
    int64_t lap_us = wraps ? time_us - (time_us - first_lap_us) % duration_us : 0;
    int64_t frame = MIN(frame_showing(playhead->rate, time_us - lap_us), last);
    int64_t end_us = frame_time_us(playhead->rate, frame + 1);
    end_us = wraps ? MIN(end_us, duration_us) : end_us;
    return (struct frame_slot){
        frame, clock_at(playhead, lap_us + delay_us + frame_time_us(playhead->rate, frame)),
        frame == last && !wraps ? NEVER : clock_at(playhead, lap_us + delay_us + end_us),
        (lap_us - first_lap_us) / duration_us};
}
