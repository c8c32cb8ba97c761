/* One run over a bus's frames, from the first to the blackout, with one choice of settings. */
#ifndef CUELIGHT_ENGINE_ENCODE_PASS_H
#define CUELIGHT_ENGINE_ENCODE_PASS_H

#include "engine/encode/plan/report.h"
#include "engine/encode/tactics/blink_allocation.h"
#include "engine/encode/tactics/call_groups.h"
#include "engine/stream/stream.h"

struct pass_settings {
    const struct timeline *timeline;
    const struct bus *bus;
    const struct blink_allocations *allocations;
    unsigned tactics;
    struct call_groups groups;
    bool ease_peaks;       /* a lower peak is worth more bytes */
    bool fit;              /* put changes off where a frame is too large */
    struct survey *survey; /* to fill, or NULL */

    void (*progress)(void *context, int64_t more_frames); /* or NULL */
    void *context;
};

struct pass {
    struct pass_settings settings;
    struct bus_stream stream;
    struct bus_report report;
    struct block_writer writer;
    struct chip_state *states; /* of each chip, as far as frames have been sent */
    int64_t overrun;           /* clocks by which a fitted frame ran into the next */
};

/* False when memory runs out; free it either way. */
bool pass_init(struct pass *pass, const struct pass_settings *settings);
void pass_free(struct pass *pass);

/* The clocks that the next frame may take. */
int64_t pass_clocks_left(const struct pass *pass);

/* Takes every frame in order. A block must be started ahead of the frames that start one. */
void pass_send(struct pass *pass, int64_t frame, struct traffic traffic);

/* Notes a frame in which changes were put off. */
void pass_note_fitted(struct pass *pass, int64_t frame, double error);

/* `outputs` are on at once at the most: with the offset in use, and with none. */
void pass_note_peak(struct pass *pass, size_t chip, unsigned outputs, unsigned without_offset);

bool pass_finish(struct pass *pass, struct error *error);

#endif
