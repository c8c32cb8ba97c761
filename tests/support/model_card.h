/* A sound card that plays a mixer on an injected clock, and records what it plays. */
#ifndef CUELIGHT_TESTS_SUPPORT_MODEL_CARD_H
#define CUELIGHT_TESTS_SUPPORT_MODEL_CARD_H

#include "base/array.h"
#include "engine/audio/sound_mixer.h"

struct model_card {
    struct sound_mixer *mixer;
    double chunk_us;
    bool is_plugged;
    ARRAY_OF(struct stereo) played; /* from time 0, with silence while it is unplugged */
};

/* Returns a card that is plugged in. */
struct model_card model_card_new(int rate);
void model_card_free(struct model_card *card);

void model_card_plug(struct model_card *card, bool is_plugged, int64_t now_us);

/* Runs the callbacks that are due by `now_us`. The feeder keeps up with them. */
void model_card_run(struct model_card *card, int64_t now_us);

/* Returns the index of the first sample from `from` on that is not silent. There must be one. */
size_t model_card_find_sound(const struct model_card *card, size_t from);

#endif
