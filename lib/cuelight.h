/*
 * libcuelight plays light shows from within a game or a cabinet's program.
 * Build with `pkg-config --cflags --libs cuelight`.
 *
 * Shows play on the library's own threads. Call its functions for one handle from one thread at a
 * time. A function that returns false or NULL has told the reporter why.
 *
 * The lights go dark on cuelight_stop, on cuelight_free and when the program exits. The library
 * catches no signals: catch SIGINT and SIGTERM and end normally, and after a crash, run
 * `cuelight off`.
 */
#ifndef CUELIGHT_H
#define CUELIGHT_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

struct cuelight;

/*
 * Takes each error, warning and piece of news, such as a chip that has stopped answering, as one
 * line without its end. It may be called from the library's thread, but never twice at once for
 * one handle. It must return, and must not call the library.
 */
typedef void cuelight_reporter(void *context, const char *message);

/* Reads and checks a show, a stream or a playlist. `report` may be NULL. */
struct cuelight *cuelight_load(const char *path, cuelight_reporter *report, void *context);

/* The slow part, which cuelight_play otherwise does. A playlist's broken shows are skipped. */
bool cuelight_compile(struct cuelight *light);

enum {
    CUELIGHT_SIMULATE = 1, /* play on models of the chips, and need no hardware */
    CUELIGHT_MUTE = 2      /* leave the shows' music out */
};

/* Takes the hardware, and starts the show or the playlist. `flags` is 0, or some of the above. */
bool cuelight_play(struct cuelight *light, unsigned flags);

/*
 * Between play and stop: "play NAME", "play", "next", "idle", "stop", "pause", "resume",
 * "seek TIME" or "brightness LEVEL". A show's name is its file's. This returns at once.
 */
bool cuelight_trigger(struct cuelight *light, const char *trigger);

/* Whether a show is on, even paused. Once none is, the lights are dark until the next trigger. */
bool cuelight_is_playing(struct cuelight *light);

/* Goes dark, and gives the hardware up. False where playing had failed, or some may still be
 * lit. */
bool cuelight_stop(struct cuelight *light);

/* Stops it first. Takes NULL. */
void cuelight_free(struct cuelight *light);

#ifdef __cplusplus
}
#endif

#endif
