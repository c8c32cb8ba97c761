/*
 * Compares the outputs of a bus's chip models with a channel source, within the format's margins.
 */
#ifndef CUELIGHT_ENGINE_COMPILE_LIGHT_CHECK_H
#define CUELIGHT_ENGINE_COMPILE_LIGHT_CHECK_H

#include "devices/model_bus.h"
#include "engine/mix/channel_source.h"

struct light_check;

/*
 * Returns a checker to release with `light_check_free`, or NULL if memory runs out. The source must
 * outlive it.
 */
struct light_check *light_check_new(const struct bus *bus, struct channel_source *source);

/* Accepts NULL. */
void light_check_free(struct light_check *check);

/*
 * Checks every channel in one frame; at FRAME_OF_SETUP, all must be dark. `allowed_error` is the
 * duty error allowed in fitted frames. Returns false, and describes the first wrong channel in
 * `error`, on a mismatch.
 */
bool light_check_frame(struct light_check *check, const struct model_bus *models, int64_t frame,
                       double allowed_error, struct error *error);

#endif
