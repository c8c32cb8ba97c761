/* A playback command from a line of input, a button or an OSC message. */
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
    struct loaded_show *entry; /* the show to play, or NULL for the playlist */
    struct short_string time;  /* the position to seek to, in the show's time notation */
    double brightness;
};

/* Parses text such as "play jackpot", "seek 1:30" or "brightness 0.5". */
bool trigger_parse(const char *text, const struct show_library *library, struct trigger *trigger,
                   struct error *error);

#endif
