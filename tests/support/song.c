#include "tests/support/song.h"

#include <string.h>

#include "tests/support/tracks.h"

enum { RATE = 16000 };

static void play(struct tape *tape, const struct voice *voice, double beat, double beats, int pitch,
                 double gain)
{
    const double beat_s = SONG_BAR_S / 4;
    tape_play(tape, voice,
              (struct note){SONG_START_S + beat * beat_s, beats * beat_s, pitch, gain, 0});
}

static void play_bar(struct tape *tape, char kind, int bar)
{
    static const struct voice chord_voice = {{1, 0.4}, 0, 0.01, 1.5, 0.05, 0};
    static const int roots[2][4] = {{60, 65, 67, 60}, {63, 68, 70, 61}};
    const int root = roots[kind == 'w'][bar % 4];
    const int triad[] = {root, root + 4, root + 7};
    for (int i = 0; i < 3; i++) {
        play(tape, &chord_voice, 4 * bar, 3.8, triad[i], kind == 'L' ? 0.08 : 0.03);
    }
    for (int beat = 4 * bar; kind != 'q' && beat < 4 * bar + 4; beat++) {
        if (beat % 2 == 0) {
            play(tape, &kick, beat, 0.5, 31, kind == 'L' ? 0.7 : 0.35);
        } else if (kind == 'L') {
            play(tape, &snare, beat, 0.3, 57, 0.35);
        }
        if (kind == 'L') {
            play(tape, &hat, beat + 0.5, 0.1, 0, 0.03);
            play(tape, &chord_voice, beat, 0.9, triad[beat % 3] + 12, 0.1);
        }
    }
}

struct short_string song_write(const char *name, const char *form)
{
    struct tape tape = tape_blank(RATE, 2 * SONG_START_S + SONG_BAR_S * (double)strlen(form));
    for (int bar = 0; form[bar]; bar++) {
        if (form[bar] != '-') {
            play_bar(&tape, form[bar], bar);
        }
    }
    return track_save(tape, name, WAV);
}
