#include "engine/playback/soundtrack.h"

#include <math.h>

#include "base/task.h"
#include "engine/audio/speaker_thread.h"

enum { CD_RATE = 44100, DEFAULT_RATE = 48000 };

/* A card that fails again before this many callbacks is not reported as back. */
enum { STEADY_CALLBACKS = 32 };

struct soundtrack {
    const struct log_sink *log_sink;
    struct sound_mixer *mixer;
    struct music_queue queue;
    struct audio_sync sync;
    bool is_silent; /* the card is missing, and that has been logged */

    /* Unused if the mixer is the caller's. */
    struct sound_mixer *own_mixer;
    struct speaker_thread *speaker;
    struct task feeder;
    atomic_bool is_closing;
};

struct sound_settings sound_settings_of(const struct show *show, const struct sound_choice *choice)
{
    return (struct sound_settings){
        choice->mute ? NULL : show->audio.path,
        choice->output ? choice->output : show->rig.audio_device,
        llround((choice->has_delay ? choice->delay_ms : show->rig.audio_delay_ms) * 1000)};
}

/* Later music is likely to have the rate of the first, and then needs no conversion. */
static int output_rate_for(const char *path)
{
    struct decoder *decoder = path ? decoder_open(path, &(struct error){""}) : NULL;
    int rate = decoder && decoder_rate(decoder) == CD_RATE ? CD_RATE : DEFAULT_RATE;
    decoder_close(decoder);
    return rate;
}

static void feed(void *context)
{
    struct soundtrack *soundtrack = context;
    while (!soundtrack->is_closing) {
        if (!sound_mixer_feed(soundtrack->mixer)) {
            sound_mixer_await_work(soundtrack->mixer);
        }
    }
}

static bool start(struct soundtrack *soundtrack, const struct sound_settings *settings,
                  const struct sound_choice *choice, struct error *error)
{
    soundtrack->own_mixer = choice->mixer ? NULL : sound_mixer_new(output_rate_for(settings->path));
    soundtrack->mixer = choice->mixer ? choice->mixer : soundtrack->own_mixer;
    if (!soundtrack->mixer) {
        return FAIL_NO_MEMORY(error);
    }
    soundtrack->queue.mixer = soundtrack->sync.mixer = soundtrack->mixer;
    sound_mixer_set_volume(soundtrack->mixer, choice->has_volume ? choice->volume : 1);
    if (choice->mixer) {
        return true;
    }
    soundtrack->speaker = speaker_thread_start(soundtrack->mixer, settings->output, error);
    return soundtrack->speaker && task_start(&soundtrack->feeder, feed, soundtrack, error);
}

struct soundtrack *soundtrack_open(const struct sound_settings *settings,
                                   const struct sound_choice *choice,
                                   const struct log_sink *log_sink)
{
    struct soundtrack *soundtrack = calloc(1, sizeof *soundtrack);
    struct error error = {"out of memory"};
    if (soundtrack && start(soundtrack, settings, choice, &error)) {
        soundtrack->log_sink = log_sink;
        return soundtrack;
    }
    log_message(log_sink, "Playing without sound, by the clock: %s", error.message);
    soundtrack_close(soundtrack);
    return NULL;
}

void soundtrack_close(struct soundtrack *soundtrack)
{
    if (!soundtrack) {
        return;
    }
    soundtrack->is_closing = true;
    if (soundtrack->mixer) { /* this also wakes the feeder */
        sound_mixer_start(soundtrack->mixer, NULL, (struct play_range){0}, 0);
    }
    speaker_thread_stop(soundtrack->speaker);
    task_join(&soundtrack->feeder, true);
    music_queue_free(&soundtrack->queue);
    sound_mixer_free(soundtrack->own_mixer);
    free(soundtrack);
}

void soundtrack_set_music(struct soundtrack *soundtrack, const struct sound_settings *settings)
{
    struct error error;
    if (!music_queue_select(&soundtrack->queue, settings->path, &error)) {
        log_message(soundtrack->log_sink, "Playing without sound, by the clock: %s", error.message);
    }
    if (settings->path) {
        soundtrack->sync.delay_us = soundtrack->queue.delay_us = settings->delay_us;
    }
    if (settings->path && soundtrack->speaker) {
        speaker_thread_select(soundtrack->speaker, settings->output);
    }
}

bool soundtrack_has_music(const struct soundtrack *soundtrack)
{
    return soundtrack && soundtrack->queue.path;
}

struct sound_mixer *soundtrack_mixer(const struct soundtrack *soundtrack)
{
    return soundtrack->mixer;
}

static void log_silence(const struct soundtrack *soundtrack, enum card_state state)
{
    struct error failure = {""};
    if (state == CARD_OPENING) {
        error_set(&failure, "the sound output is slow to open");
    } else if (soundtrack->speaker) {
        failure = speaker_thread_failure(soundtrack->speaker);
    }
    if (failure.message[0]) {
        log_message(soundtrack->log_sink, "Playing without sound, by the clock: %s",
                    failure.message);
    } else {
        log_message(soundtrack->log_sink,
                    "The sound output has stopped; playing by the clock until it is back");
    }
}

static void log_card_changes(struct soundtrack *soundtrack)
{
    struct mixer_status status = sound_mixer_status(soundtrack->mixer);
    if (!status.is_joined && !soundtrack->is_silent) {
        log_silence(soundtrack, status.card_state);
        soundtrack->is_silent = true;
    } else if (status.is_joined && soundtrack->is_silent && status.card.count >= STEADY_CALLBACKS) {
        log_message(soundtrack->log_sink, "The sound output is working now; playing with sound");
        soundtrack->is_silent = false;
    }
}

static void sync_music(struct soundtrack *soundtrack, struct playhead *playhead,
                       struct play_range range, struct next_music next, int64_t now_us)
{
    struct music_queue *queue = &soundtrack->queue;
    struct playhead current = *playhead;
    playhead_advance(&current, now_us);
    if (playhead->playing && !current.playing) {
        return; /* leave the playhead unchanged, so that the buses still reach their blackout */
    }
    music_queue_update(queue, &current, range, now_us, soundtrack->log_sink);
    audio_sync_tick(&soundtrack->sync, queue->current.music ? &current : NULL,
                    queue->current.offset_us + current.time_us, now_us);
    *playhead = queue->playhead = current;
    music_queue_expect(queue, next);
}

void soundtrack_tick(struct soundtrack *soundtrack, struct playhead *playhead,
                     struct play_range range, struct next_music next, int64_t now_us)
{
    if (soundtrack_has_music(soundtrack)) {
        sync_music(soundtrack, playhead, range, next, now_us);
    } else {
        audio_sync_tick(&soundtrack->sync, NULL, 0, now_us);
    }
    log_card_changes(soundtrack);
}
