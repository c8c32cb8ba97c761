/* Two short sounds for the cabinet's layers. */
#include "base/array.h"
#include "shows/music/pieces.h"

static struct tape play_bells(const int *pitches, size_t count, double step_s, double length_s)
{
    struct tape tape = tape_new(44100, length_s);
    for (size_t i = 0; tape.samples && i < count; i++) {
        tape_play(&tape, &bell,
                  (struct note){(double)i * step_s, 0.3, pitches[i], 1, i % 2 ? 0.3 : -0.3});
    }
    return tape;
}

struct tape compose_coin(void)
{
    static const int pitches[] = {81, 85, 88};
    return play_bells(pitches, COUNT_OF(pitches), 0.06, 1.5);
}

struct tape compose_jackpot(void)
{
    static const int pitches[] = {72, 76, 79, 84, 74, 77, 81, 86, 76, 79, 83, 88, 84, 88, 91, 96};
    return play_bells(pitches, COUNT_OF(pitches), 0.125, 3.5);
}
