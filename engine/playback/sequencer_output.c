#include "engine/playback/sequencer_output.h"

#include "engine/rig/rig_match.h"

#include <string.h>

bool sequencer_output_open(struct sequencer_output *output, struct loaded_show *entry,
                           struct error *error)
{
    output->loaded = entry;
    return playable_choose_sub_calls(&entry->playable, error) &&
           output_session_open_lights(&output->session, &entry->playable, error);
}

/* If neither rig can be opened, the session has no lights until the next show. */
static void change_rig(struct sequencer_output *output, struct sequencer *sequencer, int64_t now_us)
{
    const struct log_sink *log_sink = output->session.log_sink;
    struct loaded_show *previous = output->loaded;
    struct loaded_show *entry = sequencer->entry;
    struct error error;
    if (!output_session_close_lights(&output->session, &error)) {
        log_message(log_sink, "%s", error.message);
    }
    bool was_unreachable = entry->is_unreachable;
    entry->is_unreachable = !sequencer_output_open(output, entry, &error);
    if (!entry->is_unreachable) {
        return;
    }
    if (!was_unreachable) {
        log_message(log_sink, "\"%s\" is skipped until its devices can be opened: %s", entry->name,
                    error.message);
    }
    if (previous != entry && !sequencer_output_open(output, previous, &error)) {
        log_message(log_sink, "%s", error.message);
    }
    sequencer->last_entry = previous;
    sequencer_skip(sequencer, now_us);
}

static bool change_show(struct sequencer_output *output, struct sequencer *sequencer,
                        int64_t now_us, struct error *error)
{
    struct output_session *session = &output->session;
    struct playable *next = &sequencer->entry->playable;
    if (!session->player ||
        !rigs_have_same_wiring(&session->playable.show->rig, &next->show->rig)) {
        change_rig(output, sequencer, now_us);
        return true;
    }
    output->loaded = sequencer->entry;
    return playable_choose_sub_calls(next, error) &&
           output_session_switch(session, next, &sequencer->playhead, now_us, error);
}

/* Music for another output cannot follow without a gap. */
static struct next_music next_music_of(const struct sequencer *sequencer,
                                       const struct output_session *session)
{
    struct playhead playhead;
    const struct show *show = sequencer_peek(sequencer, &playhead);
    if (!show || !playhead.playing) {
        return (struct next_music){0};
    }
    struct sound_settings now = sound_settings_of(session->playable.show, &session->sound);
    struct sound_settings then = sound_settings_of(show, &session->sound);
    bool is_same_output = strcmp(text_or_empty(now.output), text_or_empty(then.output)) == 0;
    return (struct next_music){is_same_output ? then.path : NULL, playhead.time_us,
                               (struct play_range){0, show->duration_us, playhead.looping}};
}

bool sequencer_output_tick(struct sequencer_output *output, struct sequencer *sequencer,
                           int64_t now_us, struct error *error)
{
    struct output_session *session = &output->session;
    session->brightness = sequencer->brightness;
    session->sound.has_volume = true;
    session->sound.volume = sequencer->volume;
    while (sequencer->entry &&
           (sequencer->entry->playable.show != session->playable.show || !session->player)) {
        if (!change_show(output, sequencer, now_us, error)) {
            return false;
        }
    }
    const struct show *show = session->playable.show;
    struct playhead blackout = sequencer_playhead(sequencer, show);
    struct playhead *playhead = sequencer->entry ? &sequencer->playhead : &blackout;
    const struct show *audible = sequencer->entry ? show : NULL;
    if (audible != output->audible) {
        output_session_set_audio(session, audible);
        output->audible = audible;
    }
    session->next = next_music_of(sequencer, session);
    show_library_free_retired(sequencer->library, show);
    return output_session_tick(session, playhead, now_us) ||
           output_session_close_lights(session, error);
}
