/* A waltz for bells and piano, of sixteen bars. It slows down towards the end. */
#include <math.h>

#include "shows/music/pieces.h"

enum { BARS = 16, SLOWING = 36 };

static const struct chord {
    int root, third;
} chords[BARS] = {{43, 4}, {43, 4}, {48, 4}, {43, 4}, {40, 3}, {45, 3}, {38, 4}, {38, 4},
                  {43, 4}, {47, 3}, {48, 4}, {45, 3}, {43, 4}, {38, 4}, {43, 4}, {43, 4}};

/* One MIDI note per beat; 0 holds the previous note. */
static const int tune[3 * BARS] = {74, 0,  79, 83, 81, 79, 76, 0,  79, 74, 0,  71, 76, 79, 83, 84,
                                   83, 81, 78, 0,  81, 86, 0,  0,  86, 83, 79, 78, 83, 86, 88, 0,
                                   84, 81, 84, 88, 86, 83, 79, 81, 78, 81, 79, 83, 86, 91, 0,  0};

static double time_of(int beat)
{
    double late = fmax(0, beat - SLOWING);
    return 0.5 + beat * 0.48 + 0.008 * late * late;
}

struct tape compose_holiday(void)
{
    struct tape tape = tape_new(44100, time_of(3 * BARS) + 1);
    for (int beat = 0; tape.samples && beat <= 3 * (BARS - 1); beat++) {
        struct chord chord = chords[beat / 3];
        double start_s = time_of(beat);
        double length_s = time_of(beat + 1) - start_s;
        if (tune[beat]) {
            tape_play(&tape, &bell, (struct note){start_s, length_s, tune[beat], 0.3, 0.2});
        }
        if (beat % 3 == 0) {
            tape_play(&tape, &piano, (struct note){start_s, 2.5 * length_s, chord.root, 0.4, -0.2});
            tape_play(&tape, &pad,
                      (struct note){start_s, 2.8 * length_s, chord.root + 19, 0.05, 0});
        } else {
            tape_play(
                &tape, &piano,
                (struct note){start_s, 0.5 * length_s, chord.root + 12 + chord.third, 0.13, -0.4});
            tape_play(&tape, &piano,
                      (struct note){start_s, 0.5 * length_s, chord.root + 19, 0.13, -0.4});
            tape_play(&tape, &hat, (struct note){start_s, 0.08, 0, 0.03, 0.6});
        }
    }
    if (tape.samples) {
        tape_echo(&tape, 0.11, 0.2);
    }
    return tape;
}
