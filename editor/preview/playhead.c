#include "editor/preview/playhead.h"

#include <sys/param.h>

void playhead_advance(struct playhead *playhead, int64_t clock_us)
{
    if (playhead->playing) {
        playhead->time_us += clock_us - playhead->clock_us;
    }
    playhead->clock_us = clock_us;
    if (!playhead->playing || playhead->time_us < playhead->duration_us) {
        return;
    }
    if (playhead->looping && playhead->duration_us > 0) {
        playhead->time_us %= playhead->duration_us;
    } else {
        playhead->time_us = playhead->duration_us;
        playhead->playing = false;
    }
}

void playhead_toggle(struct playhead *playhead)
{
    playhead->playing = !playhead->playing;
    if (playhead->playing && playhead->time_us >= playhead->duration_us) {
        playhead->time_us = 0;
    }
}

void playhead_seek(struct playhead *playhead, int64_t time_us)
{
    playhead->time_us = MAX(0, MIN(time_us, playhead->duration_us));
}

void playhead_step(struct playhead *playhead, int64_t frames)
{
    int64_t frame = frame_showing(playhead->rate, playhead->time_us) + frames;
    playhead->playing = false;
    playhead_seek(playhead, frame_time_us(playhead->rate, MAX(0, frame)));
}
