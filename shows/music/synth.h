/* A small additive synthesiser, for the example shows and the tests. */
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
    double partials[PARTIALS]; /* amplitude of each harmonic */
    double noise;
    double attack_s, decay_s, release_s;
    double pitch_drop_octaves; /* initial pitch offset in octaves, which decays like a drum's */
};

extern const struct voice kick, snare, hat, bass, lead, pad, bell, piano;

struct note {
    double start_s, length_s;
    double pitch; /* MIDI note number: 69 is 440 Hz */
    double gain;
    double pan; /* -1 is left, 1 is right */
};

/* Returns a silent buffer. `samples` is NULL if memory runs out. */
struct tape tape_new(int rate, double seconds);

void tape_play(struct tape *tape, const struct voice *voice, struct note note);

/* Adds a ping-pong echo. */
void tape_echo(struct tape *tape, double delay_s, double feedback);

void tape_normalise(struct tape *tape, double peak);

/* Writes an audio file. `format` is a libsndfile SF_FORMAT value. */
bool tape_save(const struct tape *tape, const char *path, int format, struct error *error);

#endif
