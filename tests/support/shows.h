/* Loading and compiling shows in tests. In their text, ' stands for ". */
#ifndef CUELIGHT_TESTS_SUPPORT_SHOWS_H
#define CUELIGHT_TESTS_SUPPORT_SHOWS_H

#include "formats/playable_file.h"
#include "formats/report/dump.h"

/* A rig of one device named "chip" on a bus named "main". */
#define RIG_OF(bus, device, fixtures)                                                              \
    "'rig': {'buses': [{'name': 'main', " bus                                                      \
    "}], 'devices': [{'name': 'chip', 'bus': 'main', " device "}], 'fixtures': [" fixtures "]}"
#define PCA9955_RIG(fixtures)                                                                      \
    RIG_OF("'type': 'i2c', 'clock': 1000000", "'chip': 'pca9955', 'address': '0x60'", fixtures)
#define PCA9551_RIG(fixtures)                                                                      \
    RIG_OF("'type': 'i2c', 'clock': 400000", "'chip': 'pca9551', 'address': '0x60'", fixtures)

/* These fail the test if the show has an error. */
struct show *load_text(const char *text);
struct playable open_verified(const char *path, unsigned tactics);
struct playable compile_text(const char *text, unsigned tactics);

/* Opens a show with every tactic, and compiles nothing, as `run` does. */
struct playable open_live(const char *path);

/* Replaces some bytes in the first block of a stream. */
void replace_stream_bytes(struct bus_stream *stream, const char *from, const char *to, size_t size);

/* The rest return text that is valid until the next call to any of them. */

/* All messages about a show, a line each, without the scratch folder in their paths. */
const char *problems_of_file(const char *path);
const char *problems_of_text(const char *text);

const char *dump_with(const struct stream *stream, struct dump_options options);

/* The lines of `dump` from frame 0 on. */
const char *frames_of(const struct stream *stream);

#endif
