/*
 * A wire that several buses use, each from its own thread. A bus holds the wire's lock while it
 * uses it, so that nothing comes between a transfer and its latch. In each frame the buses send in
 * the order of their positions, and the last one ends at the frame's time.
 */
#ifndef CUELIGHT_ENGINE_OUTPUT_SHARED_WIRE_H
#define CUELIGHT_ENGINE_OUTPUT_SHARED_WIRE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct shared_wire;

/* One bus's place on a wire. A zeroed one has a wire to itself, and needs no freeing. */
struct wire_user {
    struct shared_wire *wire;
    size_t position;
    uint64_t overloaded_frames; /* in a row */
};

/* Gives each of the users a position on a new wire. Returns false if memory runs out. */
bool shared_wire_create(struct wire_user *const *users, size_t count);

/* The wire is freed with its last user. No thread may still be using it. */
void wire_user_free(struct wire_user *user);

void wire_lock(const struct wire_user *user);
void wire_unlock(const struct wire_user *user);

/* The times that the next transfers of the other buses will take. */
struct wire_queue {
    int64_t before_us, after_us;
};

/* Publishes how long this bus's next transfer will take, and returns the others' times. */
struct wire_queue wire_announce(const struct wire_user *user, int64_t duration_us);

/*
 * Call it once a frame with the fraction of the frame's time that this bus needs. Returns the
 * fraction that it may use, which is 1 while the wire keeps up. Otherwise the buses that need
 * little get what they need, and the others split the rest equally.
 */
double wire_request_time(struct wire_user *user, double demand);

#endif
