/* A small additive synthesiser, for the examples' music and the tests'. */
#ifndef CUELIGHT_SHOWS_MUSIC_SYNTH_H
#define CUELIGHT_SHOWS_MUSIC_SYNTH_H

#include "engine/audio/decoder.h"

struct tape {
    int rate;
    size_t count;
    struct stereo *samples; /* the owner frees these */
};

enum { PARTIALS = 8 };

struct voice {
    double partials[PARTIALS]; /* the strength of each harmonic */
    double noise;
    double attack_s, decay_s, release_s;
    double drop; /* octaves by which it starts too high, as a drum does */
};

extern const struct voice kick, snare, hat, bass, lead, pad, bell, piano;

struct note {
    double start_s, length_s;
    double pitch; /* as in MIDI: 69 is 440 Hz */
    double gain;
    double pan; /* -1 is left */
};

/* Silence. `samples` is NULL when memory runs out. */
struct tape tape_new(int rate, double seconds);

void tape_play(struct tape *tape, const struct voice *voice, struct note note);

/* Repeats that cross from side to side. */
void tape_echo(struct tape *tape, double delay_s, double feedback);

void tape_normalise(struct tape *tape, double peak);

/* `format` is libsndfile's. */
bool tape_save(const struct tape *tape, const char *path, int format, struct error *error);

#endif
