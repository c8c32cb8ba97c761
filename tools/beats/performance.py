"""Makes a score sound more like a record: loose timing, other instruments, a voice, a room."""
from dataclasses import replace

import numpy as np
from numpy.random import Generator
from scipy import fft
from scipy.ndimage import gaussian_filter1d, uniform_filter1d

from corpus import RATE, Beats, Floats, package_files, read_audio
from score import DRUMS, MELODY, Note, Score
from synthesiser import Synthesiser

DRUM_KITS = (0, 0, 0, 8, 16, 24, 25, 25, 32)
BRUSH_KIT = 40


def at_level(samples: Floats, decibels: float) -> Floats:
    return samples * float(10 ** (decibels / 20) / (np.sqrt(np.mean(samples ** 2)) + 1e-5))


def smooth_noise(random: Generator, count: int, width: float) -> Floats:
    """Returns noise with a standard deviation of 1 that changes over about `width` values."""
    noise = gaussian_filter1d(random.normal(size=count), width, mode="wrap")
    return np.asarray(noise * np.sqrt(2 * width * np.sqrt(np.pi)))


def vary_tempo(random: Generator, score: Score, drift: float) -> Score:
    """Changes the tempo a little, and lets it wander by about the fraction `drift`."""
    count = len(score.periods)
    stretch = random.normal(0, 0.07) + drift * (smooth_noise(random, count, 8) +
                                                smooth_noise(random, count, 1.5) * 0.6 +
                                                random.normal(size=count) * 0.35)
    return replace(score, periods=(score.periods * np.exp(stretch)).tolist())


def vary_instruments(random: Generator, score: Score) -> Score:
    programs = {channel: program // 8 * 8 + int(random.integers(8)) if random.random() < 0.3
                else program for channel, program in score.programs.items()}
    if score.programs.get(DRUMS) != BRUSH_KIT:
        programs[DRUMS] = int(random.choice(DRUM_KITS))
    volumes = {channel: int(min(127, score.volumes.get(channel, 100) * random.uniform(0.65, 1.2)))
               for channel in range(16)}
    return replace(score, programs=programs, volumes=volumes)


def timed_notes(score: Score, start_s: float, seconds: float) -> list[Note]:
    """Returns the notes of an excerpt, in seconds from its start."""
    times = score.beat_times() - start_s
    spans = np.interp([(note.start, note.start + note.length) for note in score.notes],
                      np.arange(len(times)), times).tolist()
    return [note._replace(start=start, length=end - start)
            for note, (start, end) in zip(score.notes, spans) if end > 0 and start < seconds]


def loosen(random: Generator, notes: list[Note]) -> list[Note]:
    jitter = np.full(16, random.choice([0, 0.004, 0.008, 0.014]))
    jitter[DRUMS] /= 2
    jitter[MELODY] = random.uniform(0.005, 0.03)
    lag = random.normal(size=16) * jitter * 0.7
    transpose = int(random.integers(-4, 5))
    return [Note(note.start + lag[note.channel] + early * jitter[note.channel], note.length,
                 note.channel, note.pitch + transpose * (note.channel != DRUMS),
                 max(1, min(127, int(note.velocity + 7 * softer))))
            for note, (early, softer) in zip(notes, random.normal(size=(len(notes), 2)).tolist())]


def room_and_equaliser(random: Generator, samples: Floats) -> Floats:
    time = np.arange(RATE) / RATE
    tail = random.normal(size=RATE) * np.exp(-time / random.uniform(0.04, 0.35)) * (time > 0.012)
    response = tail / np.linalg.norm(tail) * 10 ** random.uniform(-1.3, 0)
    response[0] = 1
    size = fft.next_fast_len(len(samples) + RATE, real=True)
    decibels = random.normal(0, 4, 8) + np.linspace(-1, 1, 8) * random.normal(1, 4)
    decibels[[0, -1]] -= (random.random(2) < 0.15) * 25  # an old recording
    bins = np.geomspace(40, 10000, 8) * size / RATE
    gains = np.interp(np.arange(size // 2 + 1), bins, 10 ** (decibels / 20)).astype(np.float32)
    spectrum = fft.rfft(samples.astype(np.float32), size) * gains
    spectrum *= fft.rfft(response.astype(np.float32), size)
    return np.asarray(fft.irfft(spectrum, size)[:len(samples)], np.float64)


def master(random: Generator, samples: Floats) -> Floats:
    """Compresses, limits, and adds noise."""
    samples = at_level(room_and_equaliser(random, samples), 0)
    power = uniform_filter1d(samples ** 2, int(RATE * random.uniform(0.03, 0.3)))
    samples *= (power + 0.03) ** -random.uniform(0, 0.35)
    samples = np.tanh(at_level(samples, random.uniform(-22, -4)))
    return samples + at_level(random.normal(size=len(samples)), random.uniform(-80, -46))


class Band:
    def __init__(self) -> None:
        fonts = [package_files(name, ".sf2")[0] for name in
                 ("fluid-soundfont-gm", "timgm6mb-soundfont", "opl3-soundfont")]
        fluid, small, synthetic = map(Synthesiser, fonts)
        self.synthesisers = [fluid] * 6 + [small] * 3 + [synthetic]
        acoustic = map(Synthesiser, package_files("avldrums.lv2-soundfont", ".sf2"))
        self.drum_kits = self.synthesisers + list(acoustic) * 2
        speech = np.concatenate([at_level(read_audio(path), 0) for path in
                                 package_files("fillets-ng-data-nl", ".ogg")[::6]])
        self.speech = speech
        loud = uniform_filter1d(speech ** 2, RATE // 25) > 0.5
        self.syllables = np.flatnonzero(loud[1:-2 * RATE] & ~loud[:-2 * RATE - 1])

    def voice(self, random: Generator, notes: list[Note], count: int) -> Floats:
        """Puts a syllable of speech on each note, or else speaks freely."""
        if not notes:
            return self.speech[random.integers(len(self.speech) - count):][:count]
        samples = np.zeros(count + 2 * RATE)
        for note in notes:
            first = max(0, int(note.start * RATE) - RATE // 40)
            time = np.arange(int(min(max(note.length, 0.1), 1.5) * RATE))
            speed = 2 ** ((note.pitch - 62) / 30)
            source = self.speech[max(0, random.choice(self.syllables) - RATE // 40):][:2 * RATE]
            fade = np.minimum(1, np.minimum(time, time[::-1]) / (RATE / 50))
            samples[first:first + len(time)] += fade * np.interp(time * speed,
                                                                 np.arange(2 * RATE), source)
        return samples[:count]

    def record(self, random: Generator, score: Score, seconds: float) -> tuple[Floats, Beats]:
        """Performs a random excerpt."""
        has_drums = any(note.channel == DRUMS for note in score.notes) and random.random() < 0.85
        drift = random.choice([0, 0.005, 0.015] if has_drums else [0, 0.01, 0.03, 0.06, 0.1])
        score = vary_instruments(random, vary_tempo(random, score, drift))
        times = score.beat_times()
        seconds = min(seconds, times[-9])
        start = max(-0.5, random.uniform(-2, times[-9] - seconds))
        notes = loosen(random, timed_notes(score, start, seconds))
        chances = [0.1, 0.25, 0.3, 0.2, 0.15] if has_drums else [0.1, 0.6, 0.2, 0.1, 0]
        vocal = random.choice(["none", "instrument", "both", "syllables", "speech"], p=chances)
        muted = (DRUMS, MELODY) if vocal in ("none", "syllables") else (DRUMS,)
        synthesiser = self.synthesisers[random.integers(len(self.synthesisers))]
        pitched = [note for note in notes if note.channel not in muted]
        mix = at_level(synthesiser.play(score, pitched, seconds), 0)
        if has_drums:
            kit = self.drum_kits[random.integers(len(self.drum_kits))]
            drums = kit.play(score, [note for note in notes if note.channel == DRUMS], seconds)
            mix += at_level(drums, random.triangular(-20, -4, 5))
        if vocal in ("both", "syllables", "speech"):
            sung = [note for note in notes if note.channel == MELODY and vocal != "speech"]
            mix += at_level(self.voice(random, sung, len(mix)), random.uniform(-10, 2))
        beats = Beats(times[:-1], np.array(score.places)).between(start, start + seconds)
        return master(random, mix), beats
