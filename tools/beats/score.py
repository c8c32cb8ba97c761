"""Music as notes on a grid of beats, and how it is read from a MIDI file."""
import io
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import mido
import numpy as np

from corpus import Floats

DRUMS = 9  # General MIDI's channel
MELODY = 15


class Note(NamedTuple):
    start: float  # in beats
    length: float
    channel: int
    pitch: int
    velocity: int


@dataclass
class Score:
    notes: list[Note] = field(default_factory=list)
    programs: dict[int, int] = field(default_factory=dict)  # by channel
    volumes: dict[int, int] = field(default_factory=dict)
    places: list[int] = field(default_factory=list)  # by beat, as in Beats
    periods: list[float] = field(default_factory=list)  # by beat, in seconds

    def beat_times(self) -> Floats:
        """Returns the time of each beat, and of the end."""
        return np.concatenate([[0], np.cumsum(self.periods)])

    def is_quantised(self) -> bool:
        """A file that was played in without a click has no usable beats."""
        starts = np.array([note.start for note in self.notes])
        return len(starts) > 100 and bool(np.mean(np.abs(starts - starts.round()) < 0.06) > 0.25)


def beat_grid(signatures: list[tuple[float, int, int]], end: float) -> tuple[Floats, list[int]]:
    """Returns each beat's position in quarter notes, and its place in the bar."""
    positions: list[float] = []
    places: list[int] = []
    ends = [signature[0] for signature in signatures[1:]] + [end + 8]
    for (start, count, unit), stop in zip(signatures, ends):
        is_compound = unit == 8 and count % 3 == 0
        step = 1.5 if is_compound else 1
        bar = count * 4 / unit / step
        for index in range(int(np.ceil((stop - start) / step))):
            positions.append(start + index * step)
            places.append(index % int(bar) + 1 if bar in (3, 4) else 0)
    return np.array(positions), places


def read_midi(path: Path) -> Score:
    # Some files have a key signature that mido rejects, so each becomes C major.
    data = re.sub(b"(?s)(\xff\x59\x02)..", b"\\1\0\0", path.read_bytes())
    file = mido.MidiFile(file=io.BytesIO(data), clip=True)
    score = Score()
    signatures = [(0.0, 4, 4)]
    sounding: dict[tuple[int, int], tuple[float, int]] = {}
    quarters, seconds, quarter_s = [0.0], [0.0], 0.5
    ticks = 0
    for message in mido.merge_tracks(file.tracks):
        ticks += message.time
        now = ticks / file.ticks_per_beat
        if message.type == "set_tempo":
            seconds.append(seconds[-1] + (now - quarters[-1]) * quarter_s)
            quarters.append(now)
            quarter_s = message.tempo / 1e6
        elif message.type == "time_signature":
            signatures.append((now, message.numerator, message.denominator))
        elif message.type == "program_change":
            score.programs[message.channel] = message.program
        elif message.type == "control_change" and message.control == 7:
            volume = score.volumes.get(message.channel, 0)
            score.volumes[message.channel] = max(volume, message.value)
        elif message.type in ("note_on", "note_off"):
            key = (message.channel, message.note)
            if key in sounding:
                start, velocity = sounding.pop(key)
                score.notes.append(Note(start, now - start, *key, velocity))
            if message.type == "note_on" and message.velocity > 0:
                sounding[key] = (now, message.velocity)
    grid, places = beat_grid(signatures, max((note.start for note in score.notes), default=0))
    times = np.interp(grid, quarters + [quarters[-1] + 1e5],
                      seconds + [seconds[-1] + 1e5 * quarter_s])
    score.places, score.periods = places[:-1], np.diff(times).tolist()
    spans = np.interp([(note.start, note.start + note.length) for note in score.notes],
                      grid, np.arange(len(grid))).reshape(-1, 2)
    score.notes = [note._replace(start=start, length=end - start)
                   for note, (start, end) in zip(score.notes, spans.tolist())]
    return score
