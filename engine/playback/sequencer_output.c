#include "engine/playback/sequencer_output.h"

#include "engine/rig/rig_match.h"

bool sequencer_output_open(struct sequencer_output *output, struct loaded_show *entry,
                           struct error *error)
{
    output->loaded = entry;
    return playable_choose_sub_calls(&entry->playable, error) &&
           output_session_open_lights(&output->session, &entry->playable, error);
}

static bool change_rig(struct sequencer_output *output, struct sequencer *sequencer, int64_t now_us,
                       struct error *error)
{
    const struct log_sink *log_sink = output->session.log_sink;
    struct loaded_show *previous = output->loaded;
    if (!output_session_close_lights(&output->session, error)) {
        log_message(log_sink, "%s", error->message);
    }
    if (sequencer_output_open(output, sequencer->entry, error)) {
        return true;
    }
    log_message(log_sink, "\"%s\" is skipped from now on: %s", sequencer->entry->name,
                error->message);
    sequencer->entry->is_broken = true;
    return sequencer_output_open(output, previous, error) &&
           sequencer_apply(sequencer, &(struct trigger){.kind = TRIGGER_NEXT}, now_us, error);
}

static bool change_show(struct sequencer_output *output, struct sequencer *sequencer,
                        int64_t now_us, struct error *error)
{
    struct playable *next = &sequencer->entry->playable;
    if (!rigs_have_same_wiring(&output->loaded->playable.show->rig, &next->show->rig)) {
        return change_rig(output, sequencer, now_us, error);
    }
    output->loaded = sequencer->entry;
    return playable_choose_sub_calls(next, error) &&
           output_session_switch(&output->session, next, &sequencer->playhead, error);
}

/* With no show, the player is paused on the last show's blackout frame. */
static bool tick_session(struct sequencer_output *output, struct sequencer *sequencer)
{
    const struct show *show = output->loaded->playable.show;
    struct playhead blackout = playhead_of(show, show->duration_us, 0);
    blackout.playing = false;
    blackout.jumps = sequencer->playhead.jumps;
    return output_session_tick(&output->session,
                               sequencer->entry ? &sequencer->playhead : &blackout);
}

bool sequencer_output_tick(struct sequencer_output *output, struct sequencer *sequencer,
                           int64_t now_us, struct error *error)
{
    struct output_session *session = &output->session;
    session->brightness = sequencer->brightness;
    while (sequencer->entry && sequencer->entry != output->loaded) {
        if (!change_show(output, sequencer, now_us, error)) {
            return false;
        }
    }
    if (sequencer->entry != output->audible) {
        /*
         * An audio output is slow to open, so the lights start first and wait at their first frame.
         */
        output_session_set_audio(session, NULL);
        tick_session(output, sequencer);
        output_session_set_audio(session,
                                 sequencer->entry ? sequencer->entry->playable.show : NULL);
        output->audible = sequencer->entry;
    }
    return tick_session(output, sequencer) || output_session_close_lights(session, error);
}
