#include "engine/playback/soundtrack.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>

#include "base/clock.h"
#include "base/file.h"
#include "base/log_queue.h"
#include "base/random.h"
#include "base/thread.h"
#include "engine/audio/speaker.h"

enum { FEED_INTERVAL_US = 20000 };

struct soundtrack {
    char *path;
    struct music *music;
    struct audio_sync sync;
    struct speaker speaker;
    struct log_queue log_queue;
    struct log_sink queue_sink;
    pthread_t feeder;
    bool has_feeder;
    atomic_bool closing;
};

struct sound_settings sound_settings_of(const struct show *show, const struct sound_choice *choice)
{
    return (struct sound_settings){
        choice->mute ? NULL : show->audio.path,
        choice->output ? choice->output : show->rig.audio_device,
        llround((choice->has_delay ? choice->delay_ms : show->rig.audio_delay_ms) * 1000), NULL};
}

uint64_t sound_settings_fingerprint(const struct sound_settings *settings)
{
    return random_mix(file_fingerprint(settings->path) + (uint64_t)settings->delay_us +
                      text_hash(settings->output)) |
           1;
}

static void *feed(void *context)
{
    struct soundtrack *soundtrack = context;
    struct error error;
    for (bool has_logged = false; !soundtrack->closing;) {
        if (!music_feed(soundtrack->music)) {
            clock_sleep_us(&monotonic_clock, FEED_INTERVAL_US);
        }
        if (!has_logged && !music_is_ok(soundtrack->music, &error)) {
            log_message(&soundtrack->queue_sink, "%s", error.message);
            has_logged = true;
        }
    }
    return NULL;
}

static bool start(struct soundtrack *soundtrack, const struct sound_settings *settings,
                  struct error *error)
{
    soundtrack->queue_sink = log_queue_open(&soundtrack->log_queue);
    soundtrack->speaker.effects = settings->effects;
    if (!settings->path) {
        return speaker_open(&soundtrack->speaker, settings->output, error);
    }
    soundtrack->path = strdup(settings->path);
    if (!soundtrack->path) {
        return FAIL_NO_MEMORY(error);
    }
    soundtrack->music = music_open(soundtrack->path, error);
    if (!soundtrack->music) {
        return false;
    }
    soundtrack->sync = audio_sync_of(soundtrack->music, settings->delay_us);
    soundtrack->speaker.music = soundtrack->music;
    soundtrack->has_feeder = speaker_open(&soundtrack->speaker, settings->output, error) &&
                             thread_start(&soundtrack->feeder, feed, soundtrack, error);
    return soundtrack->has_feeder;
}

struct soundtrack *soundtrack_open(const struct sound_settings *settings,
                                   const struct log_sink *log_sink)
{
    struct soundtrack *soundtrack = calloc(1, sizeof *soundtrack);
    struct error error = {"out of memory"};
    if (soundtrack && start(soundtrack, settings, &error)) {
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
    soundtrack->closing = true;
    speaker_close(&soundtrack->speaker);
    if (soundtrack->has_feeder) {
        pthread_join(soundtrack->feeder, NULL);
    }
    music_close(soundtrack->music);
    free(soundtrack->path);
    free(soundtrack);
}

bool soundtrack_has_music(const struct soundtrack *soundtrack)
{
    return soundtrack && soundtrack->music;
}

void soundtrack_sync(struct soundtrack *soundtrack, struct playhead *playhead,
                     const struct log_sink *log_sink)
{
    if (!soundtrack_has_music(soundtrack)) {
        return;
    }
    bool was_stalled = soundtrack->sync.is_stalled;
    audio_sync_tick(&soundtrack->sync, playhead, clock_now_us(&monotonic_clock));
    if (soundtrack->sync.is_stalled && !was_stalled) {
        log_message(log_sink,
                    "The sound output has stopped; playing by the clock until it is back");
    }
    log_queue_deliver(&soundtrack->log_queue, log_sink);
}
