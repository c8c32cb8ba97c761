#include "engine/output/shared_wire.h"

#include <stdatomic.h>

#include "base/array.h"
#include "base/thread.h"

#define DEMAND_WEIGHT 0.25 /* of the newest frame, in the running mean */

/* The buses' means are up to a frame apart, so their sum may briefly exceed 1 on a wire that fits.
 */
#define OVERLOADED_DEMAND 1.02
enum { MIN_OVERLOADED_FRAMES = 4 };

struct shared_wire {
    struct monitor monitor;
    size_t count, references;

    /* Each bus writes only its own, without the lock, which a stalled transfer may hold. */
    struct {
        atomic_int duration_us;
        _Atomic float demand;
    } users[];
};

bool shared_wire_create(struct wire_user *const *users, size_t count)
{
    struct shared_wire *wire = calloc(1, sizeof *wire + count * sizeof *wire->users);
    if (!wire || count == 0 || !monitor_init(&wire->monitor)) {
        free(wire);
        return false;
    }
    wire->count = wire->references = count;
    for (size_t i = 0; i < count; i++) {
        *users[i] = (struct wire_user){.wire = wire, .position = i};
    }
    return true;
}

void wire_user_free(struct wire_user *user)
{
    if (user->wire && --user->wire->references == 0) {
        monitor_destroy(&user->wire->monitor);
        free(user->wire);
    }
    *user = (struct wire_user){0};
}

void wire_lock(const struct wire_user *user)
{
    if (user->wire) {
        monitor_lock(&user->wire->monitor);
    }
}

void wire_unlock(const struct wire_user *user)
{
    if (user->wire) {
        monitor_unlock(&user->wire->monitor);
    }
}

struct wire_queue wire_announce(const struct wire_user *user, int64_t duration_us)
{
    struct wire_queue queue = {0};
    for (size_t i = 0; user->wire && i < user->wire->count; i++) {
        if (i == user->position) {
            user->wire->users[i].duration_us = (int)MIN(duration_us, INT32_MAX);
        } else {
            *(i < user->position ? &queue.before_us : &queue.after_us) +=
                user->wire->users[i].duration_us;
        }
    }
    return queue;
}

/* Returns an equal part of what remains after the other buses that need less than `fraction`. */
static double split_remainder(const struct wire_user *user, double fraction)
{
    double remainder = 1;
    double parts = 0;
    for (size_t i = 0; i < user->wire->count; i++) {
        double demand = user->wire->users[i].demand;
        bool is_satisfied = i != user->position && demand < fraction;
        remainder -= is_satisfied ? demand : 0;
        parts += !is_satisfied;
    }
    return remainder / parts;
}

double wire_request_time(struct wire_user *user, double demand)
{
    struct shared_wire *wire = user->wire;
    if (!wire) {
        return 1;
    }
    double mean = wire->users[user->position].demand;
    wire->users[user->position].demand = (float)(mean + DEMAND_WEIGHT * (demand - mean));
    double total = 0;
    for (size_t i = 0; i < wire->count; i++) {
        total += wire->users[i].demand;
    }
    user->overloaded_frames = total > OVERLOADED_DEMAND ? user->overloaded_frames + 1 : 0;
    if (user->overloaded_frames < MIN_OVERLOADED_FRAMES) {
        return 1;
    }
    double fraction = 0;
    for (double next; (next = split_remainder(user, fraction)) > fraction;) {
        fraction = next;
    }
    return fraction;
}
