/* Sixteen bars at 120 bpm: four to attract, two for the coins, six of play and four of jackpot. */
#include "shows/music/pieces.h"

#define BEAT_S 0.5

enum { COIN = 16, PLAY = 24, JACKPOT = 48, END = 64 };

/* One chord per bar: the root as a MIDI note, and the third in semitones above it. */
static const struct chord {
    int root, third;
} chords[] = {{45, 3}, {41, 4}, {48, 4}, {43, 4}, {41, 4}, {40, 4}, {45, 3}, {41, 4},
              {48, 4}, {43, 4}, {41, 4}, {43, 4}, {48, 4}, {41, 4}, {43, 4}, {48, 4}};

/* One MIDI note per eighth note, from PLAY; 0 holds the previous note. */
static const int tune[] = {81, 0, 76, 81, 84, 0,  83, 81, 77, 0,  81, 84, 89, 0,  88, 84,
                           88, 0, 84, 79, 76, 79, 84, 88, 86, 0,  0,  83, 79, 0,  83, 86,
                           84, 0, 81, 77, 81, 84, 89, 0,  86, 83, 79, 83, 86, 89, 91, 0,
                           96, 0, 91, 88, 91, 0,  96, 0,  93, 0,  89, 84, 89, 0,  93, 0,
                           91, 0, 86, 83, 86, 91, 93, 95, 96, 0,  0,  0,  0,  0,  0,  0};

static void play(struct tape *tape, const struct voice *voice, double beat, double beats, int pitch,
                 double gain, double pan)
{
    tape_play(tape, voice, (struct note){beat * BEAT_S, beats * BEAT_S, pitch, gain, pan});
}

static void play_upper_parts(struct tape *tape)
{
    for (int step = 0; step < 4 * (END - 4); step++) {
        struct chord chord = chords[step / 16];
        int notes[] = {0, chord.third, 7, 12};
        play(tape, &lead, step / 4.0, 0.15, chord.root + 24 + notes[step % 4],
             step < 4 * PLAY ? 0.09 : 0.05, step % 2 ? 0.6 : -0.6);
    }
    for (int beat = COIN; beat < PLAY; beat += 2) {
        play(tape, &bell, beat, 0.1, 83, 0.25, 0);
        play(tape, &bell, beat + 0.25, 0.5, 88, 0.25, 0);
    }
    int count = (int)(sizeof tune / sizeof *tune);
    for (int first = 0, end = 1; first < count; first = end++) {
        while (end < count && tune[end] == 0) {
            end++;
        }
        play(tape, &lead, PLAY + first / 2.0, (end - first) * 0.45, tune[first] - 12, 0.22, 0);
    }
}

static void play_rhythm(struct tape *tape, int beat)
{
    int root = chords[beat / 4].root - 12;
    bool is_full = beat >= PLAY;
    play(tape, &kick, beat, 0.6, 31, is_full || beat % 2 == 0 ? 0.9 : 0.5, 0);
    play(tape, &bass, beat, 0.4, root, 0.3, 0);
    if (is_full) {
        play(tape, &bass, beat + 0.5, 0.3, root + 12, 0.22, 0);
    }
    if (is_full && beat % 2 == 1) {
        play(tape, &snare, beat, 0.4, 54, 0.45, 0);
    }
    if (beat >= 8) {
        play(tape, &hat, beat + 0.5, 0.1, 0, 0.09, 0.3);
    }
    for (int step = 0; (beat / 2 == PLAY / 2 - 1 || beat / 2 == JACKPOT / 2 - 1) && step < 4;
         step++) {
        play(tape, &snare, beat + step / 4.0, 0.2, 54, 0.12 + 0.03 * (beat % 2 * 4 + step), 0);
    }
}

struct tape compose_arcade(void)
{
    struct tape tape = tape_new(44100, END * BEAT_S);
    if (!tape.samples) {
        return tape;
    }
    play_upper_parts(&tape);
    tape_echo(&tape, 0.75 * BEAT_S, 0.25);
    for (int beat = 0; beat <= END - 4; beat++) {
        play_rhythm(&tape, beat);
    }
    for (int bar = 0; bar < END / 4; bar++) {
        play(&tape, &pad, 4 * bar, 3.4, chords[bar].root + 12 + chords[bar].third, 0.06, -0.4);
        play(&tape, &pad, 4 * bar, 3.4, chords[bar].root + 19, 0.06, 0.4);
    }
    return tape;
}
