/* What a line of input, a button or an OSC message asks for. */
#ifndef CUELIGHT_ENGINE_PLAYBACK_TRIGGER_H
#define CUELIGHT_ENGINE_PLAYBACK_TRIGGER_H

#include "engine/playback/show_library.h"

enum trigger_kind {
    TRIGGER_PLAY,
    TRIGGER_NEXT,
    TRIGGER_IDLE,
    TRIGGER_STOP,
    TRIGGER_PAUSE,
    TRIGGER_RESUME,
    TRIGGER_SEEK,
    TRIGGER_BRIGHTNESS
};

struct trigger {
    enum trigger_kind kind;
    struct loaded_show *entry; /* to play; NULL for the list */
    struct short_string time;  /* to seek, as the show would spell it */
    double brightness;
};

/* "play jackpot", "seek 1:30", "brightness 0.5" and so on. */
bool trigger_parse(const char *text, const struct show_library *library, struct trigger *trigger,
                   struct error *error);

#endif
