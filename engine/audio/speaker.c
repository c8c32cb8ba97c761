#include "engine/audio/speaker.h"

#include <SDL.h>
#include <dlfcn.h>
#include <string.h>

typedef void alsa_error_handler(const char *file, int line, const char *function, int code,
                                const char *format, ...);

static void ignore_error(const char *file, int line, const char *function, int code,
                         const char *format, ...)
{
    (void)file, (void)line, (void)function, (void)code, (void)format;
}

/* Without a sound card, ALSA prints many lines of errors. SDL's one-line error is enough. */
static void silence_alsa_errors(void)
{
    int (*set_handler)(alsa_error_handler *);
    void *address = dlsym(RTLD_DEFAULT, "snd_lib_error_set_handler");
    if (address) {
        memcpy(&set_handler, &address, sizeof set_handler);
        set_handler(ignore_error);
    }
}

bool speaker_prepare(struct error *error)
{
    (void)error;
    silence_alsa_errors();
    /* Use the lowest priority, so that a program that embeds the library can override these. */
    SDL_SetHintWithPriority(SDL_HINT_NO_SIGNAL_HANDLERS, "1", SDL_HINT_DEFAULT);
    SDL_SetHintWithPriority(SDL_HINT_AUDIO_DEVICE_APP_NAME, "Cuelight", SDL_HINT_DEFAULT);
    return true;
}

/* Each start lists the devices afresh, so a card that has just appeared is found. */
static bool start_system(struct error *error)
{
    return SDL_InitSubSystem(SDL_INIT_AUDIO) == 0 ||
           FAIL(error, "there is no sound output (%s)", SDL_GetError());
}

bool speaker_list(const struct log_sink *log_sink, struct error *error)
{
    if (!speaker_prepare(error) || !start_system(error)) {
        return false;
    }
    int count = SDL_GetNumAudioDevices(0);
    for (int i = 0; i < count; i++) {
        const char *name = SDL_GetAudioDeviceName(i, 0);
        log_message(log_sink, "%s", name ? name : "");
    }
    SDL_QuitSubSystem(SDL_INIT_AUDIO);
    return count > 0 || FAIL(error, "there is no sound output");
}

/* Returns the output with exactly this name, or else the first whose name contains it, or NULL. */
static const char *find_output(const char *part)
{
    const char *found = NULL;
    for (int i = SDL_GetNumAudioDevices(0); i-- > 0;) {
        const char *name = SDL_GetAudioDeviceName(i, 0);
        if (name && strcmp(name, part) == 0) {
            return name;
        }
        found = name && strcasestr(name, part) ? name : found;
    }
    return found;
}

bool speaker_is_working(const struct speaker *speaker)
{
    return SDL_GetAudioDeviceStatus(speaker->device) != SDL_AUDIO_STOPPED;
}

/* After an unplug, SDL goes on calling this from a timer, which must not set the lights' time. */
static void pull(void *context, Uint8 *samples, int size)
{
    const struct speaker *speaker = context;
    bool is_chunk = size == CHUNK_SAMPLES * sizeof(struct stereo); /* SDL guarantees this */
    memset(samples, 0, (size_t)size);
    if (is_chunk && speaker_is_working(speaker)) {
        speaker->pull(speaker->context, (struct stereo *)samples);
    }
}

bool speaker_open(struct speaker *speaker, const char *name, struct error *error)
{
    speaker->has_system = start_system(error);
    if (!speaker->has_system) {
        return false;
    }
    const char *output = name ? find_output(name) : NULL;
    if (name && !output) {
        return FAIL(error, "there is no sound output named \"%s\" (`cuelight outputs` lists them)",
                    name);
    }
    SDL_AudioSpec wanted = {.freq = speaker->rate,
                            .format = AUDIO_F32SYS,
                            .channels = 2,
                            .samples = CHUNK_SAMPLES,
                            .callback = pull,
                            .userdata = speaker};
    speaker->device = SDL_OpenAudioDevice(output, 0, &wanted, NULL, 0);
    if (speaker->device == 0) {
        return FAIL(error, "cannot open the sound output (%s)", SDL_GetError());
    }
    SDL_PauseAudioDevice(speaker->device, 0);
    return true;
}

void speaker_close(struct speaker *speaker)
{
    if (speaker->device) {
        SDL_CloseAudioDevice(speaker->device);
    }
    if (speaker->has_system) {
        SDL_QuitSubSystem(SDL_INIT_AUDIO);
    }
    SDL_TLSCleanup(); /* SDL frees its error message only for threads that it started */
    speaker->device = 0;
    speaker->has_system = false;
}
