#include "editor/studio/mirror.h"

#include "engine/rig/rig_match.h"

bool mirror_start(struct mirror *mirror, const struct stream *stream, struct error *error)
{
    mirror->stream = stream;
    mirror->player = player_open(stream, mirror->connect, error);
    return mirror->player != NULL;
}

void mirror_stop(struct mirror *mirror, const struct log_sink *log_sink)
{
    struct error error;
    if (mirror->player && !player_stop(mirror->player, &error)) {
        log_message(log_sink, "%s", error.message);
    }
    player_free(mirror->player);
    mirror->player = NULL;
}

static struct playhead within_show(const struct playhead *playhead, const struct show *show)
{
    struct playhead own = *playhead;
    own.rate = show->rate;
    own.duration_us = show->duration_us;
    return own;
}

void mirror_switch(struct mirror *mirror, const struct stream *stream,
                   const struct playhead *playhead, const struct log_sink *log_sink)
{
    if (!mirror->player) {
        return;
    }
    struct playhead own = within_show(playhead, stream->show);
    struct error error = {"The rig's wiring has changed, so sending to hardware is off"};
    if (!rigs_have_same_wiring(&mirror->stream->show->rig, &stream->show->rig) ||
        !player_switch(mirror->player, stream, &own, &error)) {
        log_message(log_sink, "%s", error.message);
        mirror_stop(mirror, log_sink);
    }
    mirror->stream = stream;
}

void mirror_follow(struct mirror *mirror, const struct playhead *playhead,
                   const struct log_sink *log_sink)
{
    if (!mirror->player) {
        return;
    }
    struct playhead own = within_show(playhead, mirror->stream->show);
    player_follow(mirror->player, &own);
    player_flush_log(mirror->player, log_sink);
    if (player_status(mirror->player).failed) {
        mirror_stop(mirror, log_sink);
    }
}
