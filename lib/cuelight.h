/*
 * libcuelight plays light shows from within a game or a cabinet's program. Build with `pkg-config
 * --cflags --libs cuelight`.
 *
 * Shows play on the library's own threads. While a handle exists, any thread may call
 * cuelight_trigger, cuelight_set_pixels, cuelight_get_status and cuelight_is_playing, which do not
 * wait for the lights. Call the other functions from one thread at a time. A function that fails
 * passes the reason to the reporter, and returns false or NULL.
 *
 * The lights turn off on cuelight_stop, on cuelight_free and when the program exits. The library
 * catches no signals: catch SIGINT and SIGTERM and exit normally. After a crash, run `cuelight
 * off`.
 */
#ifndef CUELIGHT_H
#define CUELIGHT_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

struct cuelight;

/*
 * Receives each error, warning and status message (such as a chip that has stopped answering) as
 * one line without a newline. `message` is valid only during the call. The reporter may be called
 * from the library's thread, but never concurrently for one handle. It must return, and must not
 * call the library.
 */
typedef void cuelight_reporter(void *context, const char *message);

/*
 * Reads and validates a show, a stream or a playlist. Returns a handle to release with
 * cuelight_free, or NULL. `report` may be NULL. Relative paths are resolved now, so the program may
 * change its directory later.
 */
struct cuelight *cuelight_load(const char *path, cuelight_reporter *report, void *context);

/*
 * Compiles the shows, which can be slow. Optional: cuelight_play calls it if necessary. Shows in a
 * playlist that fail to compile are skipped.
 */
bool cuelight_compile(struct cuelight *light);

enum {
    CUELIGHT_SIMULATE = 1, /* play on models of the chips, without hardware */
    CUELIGHT_MUTE = 2      /* play without audio */
};

/* Opens the devices and starts the show or playlist. `flags` is 0 or an OR of the above. */
bool cuelight_play(struct cuelight *light, unsigned flags);

/*
 * Queues a trigger and returns without waiting. Valid between cuelight_play and cuelight_stop. The
 * triggers are "play NAME", "play", "next", "idle", "stop", "pause", "resume", "seek TIME",
 * "brightness LEVEL", "volume LEVEL" and "interrupt NAME"; and for layers, "start NAME", "set
 * TARGET COLOR", "speed KEY X" and "release KEY", with the options in the manual. A show is named
 * after its file.
 */
bool cuelight_trigger(struct cuelight *light, const char *trigger);

/*
 * Sets `count` pixels of a fixture or a group, from pixel `first` on, counting from 0. `rgb` has a
 * byte of red, green and blue for each, and is copied. The pixels are a layer, whose key is the
 * target's name; they hold until they are set again, or until "release TARGET". Another priority
 * starts a new layer. Valid between cuelight_play and cuelight_stop.
 */
bool cuelight_set_pixels(struct cuelight *light, const char *target, size_t first, size_t count,
                         const unsigned char *rgb, int priority);

/*
 * Returns true if a show is playing or paused, or there is a layer. If not, the lights stay off
 * until a trigger.
 */
bool cuelight_is_playing(struct cuelight *light);

/* Later versions may add members at the end. */
struct cuelight_status {
    const char *show; /* its name, which is valid until cuelight_free; NULL if none is playing */
    double time_s, duration_s;
    double brightness;
    size_t layer_count;
    size_t missing_chips; /* that do not answer */
    bool is_paused;
    double volume;
};

/*
 * Fills `status`, whose size in bytes is `size`. A trigger shows in it once it has taken effect.
 * While stopped, it is zeroed and the result is false, without a report.
 */
bool cuelight_get_status(struct cuelight *light, struct cuelight_status *status, size_t size);

/*
 * Turns the lights off and closes the devices. Returns false if playback had failed, or if some
 * lights may still be on.
 */
bool cuelight_stop(struct cuelight *light);

/* Stops playback and frees the handle. `light` may be NULL. */
void cuelight_free(struct cuelight *light);

#ifdef __cplusplus
}
#endif

#endif
