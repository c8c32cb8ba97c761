#include "engine/document/timing.h"

#include <math.h>
#include <string.h>

#include "engine/document/number.h"

#define US_PER_1000_S (1000 * US_PER_SECOND)

/* Parses seconds, m:s or h:m:s. Returns the rest of the text, or NULL. */
static const char *scan_clock(const char *text, double *seconds)
{
    const char *rest = number_scan(text, seconds);
    for (int colons = 0; rest && *rest == ':' && colons < 2; colons++) {
        double part;
        rest = number_scan(rest + 1, &part);
        if (!rest || part < 0 || part >= 60 || *seconds != floor(*seconds)) {
            return NULL;
        }
        *seconds = 60 * *seconds + part;
    }
    return rest;
}

bool length_parse(const char *text, const struct tempo *tempo, struct length *length,
                  struct error *error)
{
    double amount = 0;
    const char *unit = scan_clock(text, &amount);
    bool is_clock = strchr(text, ':');
    unit = unit ? unit + strspn(unit, " ") : "?";
    bool in_beats = !is_clock && strcasecmp(unit, "b") == 0;
    double seconds = amount;
    if (in_beats) {
        if (tempo->bpm <= 0) {
            return FAIL(error,
                        "\"%s\" is in beats, but there is no tempo; "
                        "add \"tempo\": {\"bpm\": 120}, or use seconds",
                        text);
        }
        seconds = amount * 60 / tempo->bpm;
    } else if (!is_clock && strcasecmp(unit, "ms") == 0) {
        seconds = amount / 1000;
    } else if (*unit && strcasecmp(unit, "s") != 0) {
        return FAIL(error, "\"%s\" is not a time; write 1.5, \"250ms\", \"1:02.5\" or \"8b\"",
                    text);
    }
    if (seconds < 0 || text[0] == '-' || seconds * 1e6 > (double)MAX_TIME_US) {
        return FAIL(error, "%s is out of range; use a time from 0 to 24 hours", text);
    }
    *length = (struct length){llrint(seconds * 1e6), in_beats, in_beats ? amount : 0};
    return true;
}

bool position_parse(const char *text, const struct tempo *tempo, int64_t *time_us,
                    struct error *error)
{
    struct length length;
    if (!length_parse(text, tempo, &length, error)) {
        return false;
    }
    *time_us = length.in_beats ? tempo_time_us(tempo, length.beats) : length.us;
    return true;
}

int64_t frame_time_us(struct frame_rate rate, int64_t frame)
{
    return frame * US_PER_1000_S / rate.frames_per_1000_s;
}

int64_t frame_at_or_after(struct frame_rate rate, int64_t time_us)
{
    return (time_us * rate.frames_per_1000_s + US_PER_1000_S - 1) / US_PER_1000_S;
}

int64_t frame_showing(struct frame_rate rate, int64_t time_us)
{
    return frame_at_or_after(rate, time_us + 1) - 1;
}
