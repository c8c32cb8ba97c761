#include "editor/session/live_output.h"

#include "engine/rig/rig_match.h"

bool live_output_start(struct live_output *live_output, const struct stream *stream,
                       struct error *error)
{
    live_output->stream = stream;
    live_output->player = player_open(stream, live_output->connect, error);
    return live_output->player != NULL;
}

void live_output_stop(struct live_output *live_output, const struct log_sink *log_sink)
{
    struct error error;
    if (live_output->player && !player_stop(live_output->player, &error)) {
        log_message(log_sink, "%s", error.message);
    }
    player_free(live_output->player);
    live_output->player = NULL;
}

static struct playhead within_show(const struct playhead *playhead, const struct show *show)
{
    struct playhead limited = *playhead;
    limited.rate = show->rate;
    limited.duration_us = show->duration_us;
    return limited;
}

void live_output_switch(struct live_output *live_output, const struct stream *stream,
                        const struct playhead *playhead, const struct log_sink *log_sink)
{
    if (!live_output->player) {
        return;
    }
    struct playhead limited = within_show(playhead, stream->show);
    struct error error = {"The rig's wiring has changed, so sending to hardware is off"};
    if (!rigs_have_same_wiring(&live_output->stream->show->rig, &stream->show->rig) ||
        !player_switch(live_output->player, stream, &limited, &error)) {
        log_message(log_sink, "%s", error.message);
        live_output_stop(live_output, log_sink);
    }
    live_output->stream = stream;
}

void live_output_follow(struct live_output *live_output, const struct playhead *playhead,
                        const struct log_sink *log_sink)
{
    if (!live_output->player) {
        return;
    }
    struct playhead limited = within_show(playhead, live_output->stream->show);
    player_follow(live_output->player, &limited);
    player_flush_log(live_output->player, log_sink);
    if (player_status(live_output->player).failed) {
        live_output_stop(live_output, log_sink);
    }
}
