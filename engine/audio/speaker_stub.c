/* Replaces speaker.c in a build without SDL. Shows then play as if there were no sound card. */
#include "engine/audio/speaker.h"

#define NO_SOUND "this Cuelight was built without sound"

bool speaker_list(const struct log_sink *log_sink, struct error *error)
{
    (void)log_sink;
    return FAIL(error, NO_SOUND);
}

bool speaker_prepare(struct error *error)
{
    return FAIL(error, NO_SOUND);
}

bool speaker_open(struct speaker *speaker, const char *name, struct error *error)
{
    (void)speaker, (void)name;
    return FAIL(error, NO_SOUND);
}

bool speaker_is_working(const struct speaker *speaker)
{
    (void)speaker;
    return false;
}

void speaker_close(struct speaker *speaker)
{
    (void)speaker;
}
