"""Plays notes through libfluidsynth."""
import ctypes
from pathlib import Path

import numpy as np

from corpus import RATE, Floats
from score import DRUMS, Note, Score

LINEAR_INTERPOLATION = 1


class Synthesiser:
    def __init__(self, sound_font: Path) -> None:
        self.library = library = ctypes.CDLL("libfluidsynth.so.3")
        library.new_fluid_settings.restype = library.new_fluid_synth.restype = ctypes.c_void_p
        for level in (1, 2, 3):  # it warns of each missing instrument
            library.fluid_set_log_function(level, None, None)
        settings = ctypes.c_void_p(library.new_fluid_settings())
        library.fluid_settings_setnum(settings, b"synth.sample-rate", ctypes.c_double(RATE))
        for name, value in ((b"synth.reverb.active", 0), (b"synth.chorus.active", 0),
                            (b"synth.polyphony", 64), (b"synth.threadsafe-api", 0)):
            library.fluid_settings_setint(settings, name, value)
        self.synth = ctypes.c_void_p(library.new_fluid_synth(settings))
        if library.fluid_synth_sfload(self.synth, bytes(sound_font), 1) < 0:
            raise OSError(f"{sound_font}: cannot load this sound font")

    def set_up(self, score: Score) -> None:
        self.library.fluid_synth_system_reset(self.synth)
        self.library.fluid_synth_set_interp_method(self.synth, -1, LINEAR_INTERPOLATION)
        for channel in range(16):
            self.library.fluid_synth_program_change(self.synth, channel,
                                                    score.programs.get(channel, 0))
            self.library.fluid_synth_cc(self.synth, channel, 7, score.volumes.get(channel, 100))
        if not self.library.fluid_synth_get_channel_preset(self.synth, DRUMS):
            self.library.fluid_synth_program_select(self.synth, DRUMS, 1, 0, 0)

    def play(self, score: Score, notes: list[Note], seconds: float) -> Floats:
        """Plays notes that are timed in seconds, with the score's instruments."""
        self.set_up(score)
        count = int(seconds * RATE)
        events = [(max(0, int(time * RATE)), velocity, note.channel, note.pitch)
                  for note in notes if note.start < seconds and note.start + note.length > 0
                  for time, velocity in ((note.start, note.velocity),
                                         (note.start + max(note.length - 0.004, 0.03), 0))]
        output = np.zeros((2, count), np.float32)
        left, right = (ctypes.c_void_p(side.ctypes.data) for side in output)
        done = 0
        for sample, velocity, channel, pitch in sorted(events) + [(count, 0, 0, 0)]:
            if done < min(sample, count):
                self.library.fluid_synth_write_float(self.synth, min(sample, count) - done,
                                                     left, done, 1, right, done, 1)
                done = min(sample, count)
            self.library.fluid_synth_noteon(self.synth, channel, pitch, velocity)
        return np.asarray(output[0] + output[1], np.float64)
