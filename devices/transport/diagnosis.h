/* Asking a chip how it is. Each family answers as far as its hardware can. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_DIAGNOSIS_H
#define CUELIGHT_DEVICES_TRANSPORT_DIAGNOSIS_H

#include "devices/transport/transport.h"

enum memory {
    MEMORY_INTACT,
    MEMORY_STALE, /* it has its set-up, but has missed a frame */
    MEMORY_LOST,  /* it has been reset */
};

/* Channel sets are bit masks. */
struct findings {
    bool unheard; /* nothing came back from a chain, so the rest is unknown */
    uint64_t open, shorted;
    uint64_t open_or_shorted;
    bool overheated;
};

/* Either function is NULL for a chip that cannot do it. */
struct diagnosis {
    /* Compares chip `index` with the state that it should have. The light is not disturbed. */
    enum transfer (*read_back)(struct transport *transport, size_t index,
                               const struct chip_state *state, enum memory *memory);

    /* Tests chip `first`, or a whole chain. The chips are set up and dark; they flash meanwhile. */
    enum transfer (*test_leds)(struct transport *transport, size_t first,
                               struct findings *findings);

    const char *caveat; /* what it cannot tell, as a sentence that follows "a PCA9955" */
};

/* Reads `count` registers, and clears `same` if they are not those of `state`. */
enum transfer diagnosis_compare(struct transport *transport, size_t index,
                                const struct chip_state *state, unsigned first, unsigned count,
                                bool *same);

#endif
