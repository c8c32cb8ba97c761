"""What sampled instruments lack: bare oscillators, metronomes, and sounds with no beat."""
import numpy as np
from numpy.random import Generator

from corpus import RATE, Beats, Floats
from performance import Band, at_level, loosen, master, smooth_noise, timed_notes, vary_tempo
from score import DRUMS, Note, Score

KICK, SNARES = 36, (37, 38, 39, 40)


def oscillator_note(timbre: Generator, note: Note) -> Floats:
    attack, decay, release = 10 ** timbre.uniform([-3, -1, -2], [-1, 0.6, -0.2])
    time = np.arange(int((min(note.length, 4) + release) * RATE), dtype=np.float32) / RATE
    hertz = 440 * 2 ** ((note.pitch - 69) / 12)
    partials = timbre.random(timbre.integers(1, 8)) ** 2
    wave = sum((level + (index == 1)) / index * np.sin(np.float32(2 * np.pi * hertz * index) * time)
               for index, level in enumerate(partials, 1) if hertz * index < RATE / 2)
    envelope = np.minimum(time / attack, 1) * np.exp(-time / decay)
    return np.asarray(wave * envelope * np.minimum(1, time[::-1] / release))


def oscillator_drum(timbre: Generator, note: Note) -> Floats:
    """A sine that falls in pitch, and noise."""
    hertz, noise, decay = ((50, 0.03, 0.1) if note.pitch == KICK else
                           (190, 0.8, 0.06) if note.pitch in SNARES else
                           (3000, 30, 0.02)) * np.exp(timbre.normal(0, (0.15, 0.6, 0.4)))
    time = np.arange(int(5 * decay * RATE)) / RATE
    sweep = 2 ** (timbre.uniform(0, 2) * np.exp(-time / 0.02) * (hertz < 1000))
    hiss = np.diff(timbre.normal(size=len(time) + 2), timbre.integers(3))[:len(time)]
    wave = np.sin(2 * np.pi * hertz * np.cumsum(sweep) / RATE) + noise * at_level(hiss, -3)
    gain = 3 / (1 + noise) if noise < 5 else 0.7 / noise
    return np.asarray(gain * wave * np.exp(-time / decay))


def play_oscillators(random: Generator, notes: list[Note], seconds: float) -> Floats:
    samples = np.zeros(int((seconds + 6) * RATE))
    seed = random.integers(1 << 30)
    for note in notes:
        if 0 <= note.start < seconds:
            is_drum = note.channel == DRUMS
            timbre = np.random.default_rng([seed, note.channel, note.pitch * is_drum])
            gain = np.exp(timbre.normal(0, 0.4)) * (note.velocity / 127) ** 2
            wave = (oscillator_drum if is_drum else oscillator_note)(timbre, note)
            samples[int(note.start * RATE):][:len(wave)] += gain * wave
    return samples[:int(seconds * RATE)]


def record_plainly(random: Generator, score: Score, seconds: float) -> tuple[Floats, Beats]:
    score = vary_tempo(random, score, random.choice([0, 0, 0, 0.01, 0.05]))
    start = random.uniform(-1.5, 4)
    notes = timed_notes(score, start, seconds)
    samples = play_oscillators(random, loosen(random, notes) if random.random() < 0.3 else notes,
                               seconds)
    beats = Beats(score.beat_times()[:-1], np.array(score.places)).between(start, start + seconds)
    return master(random, samples) if random.random() < 0.4 else samples, beats


def metronome(random: Generator) -> Score:
    """Half of them accent the downbeats. The others have no bars."""
    metre = int(random.choice([3, 4, 4]))
    channel, pitch = [(DRUMS, KICK), (DRUMS, 37), (DRUMS, 42), (0, 84), (0, 72)][random.integers(5)]
    has_accents = random.random() < 0.5
    places = [beat % metre + 1 if has_accents else 0 for beat in range(128)]
    notes = [Note(beat, 0.05, channel, pitch + 7 * (place == 1 and channel != DRUMS),
                  120 if place == 1 else 85) for beat, place in enumerate(places)]
    return Score(notes, places=places, periods=[60 / random.uniform(50, 200)] * len(places))


def without_beat(random: Generator, band: Band, seconds: float) -> Floats:
    """Returns speech, noise or a held chord, which may swell and fade."""
    count = int(seconds * RATE)
    time = np.arange(count) / RATE
    kind = random.integers(3)
    samples = (band.voice(random, [], count) if kind == 0 else
               random.normal(size=count) if kind == 1 else
               np.sin(np.outer(time, 2 ** random.uniform(9, 13, random.integers(1, 4)))).sum(1))
    swell = np.interp(time, np.linspace(0, seconds, 100), smooth_noise(random, 100, 6))
    samples = samples * np.exp(swell * random.choice([0, 0.5]))
    return np.asarray(master(random, samples) if random.random() < 0.6 else samples)
