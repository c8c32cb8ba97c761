/* Writes the example shows' music into the current directory. */
#include <sndfile.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"
#include "shows/music/pieces.h"

static bool save(struct tape tape, const char *path)
{
    struct error error = {"out of memory"};
    struct short_string temporary = format_text("%s.new", path);
    if (tape.samples) {
        tape_normalise(&tape, 0.85);
    }
    bool saved = tape.samples &&
                 tape_save(&tape, temporary.text, SF_FORMAT_OGG | SF_FORMAT_VORBIS, &error) &&
                 (rename(temporary.text, path) == 0 || FAIL_ERRNO(&error, path, "replace"));
    if (!saved) {
        fprintf(stderr, "%s\n", error.message);
    }
    free(tape.samples);
    return saved;
}

int main(void)
{
    bool saved = save(compose_arcade(), "arcade.ogg") && save(compose_holiday(), "holiday.ogg") &&
                 save(compose_coin(), "cabinet/coin.ogg") &&
                 save(compose_jackpot(), "cabinet/jackpot.ogg");
    return saved ? 0 : 1;
}
