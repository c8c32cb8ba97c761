"""
Scores `cuelight beats --bars` on music that the network was not trained on: accuracy.py CUELIGHT.

Every other piece is for tuning the constants in engine/beats/. Do not tune on the held-out ones.
"""
import subprocess
import sys
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path

import numpy as np

import tracker_modules
from corpus import (RATE, Beats, Floats, clip_path, has_clip, load_clips, package_files,
                    parse_beats, read_audio, save_audio, save_beats)
from performance import timed_notes, vary_tempo
from score import DRUMS, read_midi
from synthesiser import Synthesiser

TOLERANCE_S = 0.07
EXCERPT_S = 30
MODULE_PACKAGES = ("tecnoballz-data", "pekka-kana-2-data", "bomberclone-data")
HALVES = ("tuning", "held-out")
SETS = {"rock": "recorded rock, excerpts",
        "midi": "MIDI pieces, excerpts",
        "rubato": "the same without drums, in a loose tempo",
        "rock-songs": "recorded rock, whole songs",
        "modules": "tracker modules, whole songs"}


def pieces(packages: tuple[str, ...], *suffixes: str) -> Iterator[tuple[str, Path]]:
    """Yields each file with the half that it belongs to."""
    paths = [path for package in packages for path in package_files(package, *suffixes)]
    return zip(cycle(HALVES), paths)


def save_clip(clip_set: str, name: str, samples: Floats, beats: Beats) -> None:
    save_audio(clip_path(clip_set, name), samples)
    save_beats(clip_path(clip_set, name), beats)


def render_rock(half: str, path: Path) -> None:
    """Frets on Fire has each song as two recordings, and its tempo in a MIDI file."""
    name = path.parent.name
    if has_clip(clip_path(f"{half}-rock-songs", name)):
        return
    band, guitar = (read_audio(path.with_name(f"{part}.ogg")) for part in ("song", "guitar"))
    samples = band[:len(guitar)] + guitar[:len(band)]
    heard = np.flatnonzero(np.abs(samples) > 0.05 * np.abs(samples).max()) / RATE
    times = np.arange(0, heard[-1], read_midi(path).periods[0])
    times = times[times > heard[0] - TOLERANCE_S]
    beats = Beats(times, np.zeros(len(times), np.int64))
    for start in range(10, int(heard[-1]) - EXCERPT_S, EXCERPT_S):
        save_clip(f"{half}-rock", f"{name}-{start}", samples[start * RATE:][:EXCERPT_S * RATE],
                  beats.between(start, start + EXCERPT_S))
    save_clip(f"{half}-rock-songs", name, samples, beats)


def render_midi(half: str, path: Path, synthesiser: Synthesiser) -> None:
    if has_clip(clip_path(f"{half}-rubato", f"{path.stem}-1")):
        return
    written = read_midi(path)
    loose = vary_tempo(np.random.default_rng(list(path.name.encode())), written, 0.05)
    for clip_set, score in ((f"{half}-midi", written), (f"{half}-rubato", loose)):
        times = score.beat_times()
        for take, start in enumerate(np.linspace(0, times[-9] - EXCERPT_S, 4)[1:3]):
            notes = [note for note in timed_notes(score, start, EXCERPT_S)
                     if score is written or note.channel != DRUMS]
            samples = synthesiser.play(score, notes, EXCERPT_S)
            beats = Beats(times[:-1], np.array(score.places)).between(start, start + EXCERPT_S)
            save_clip(clip_set, f"{path.stem}-{take}", samples, beats)


def render_module(half: str, path: Path) -> None:
    if not has_clip(clip_path(f"{half}-modules", path.stem)):
        if played := tracker_modules.play_module(path, 300):
            save_clip(f"{half}-modules", path.stem, *played)


def render_all() -> None:
    for half, path in pieces(("fretsonfire-songs-muldjord", "fretsonfire-songs-sectoid"), ".mid"):
        render_rock(half, path)
    synthesiser = Synthesiser(package_files("musescore-general-soundfont-small", ".sf3")[0])
    for half, path in pieces(("openttd-openmsx",), ".mid"):
        render_midi(half, path, synthesiser)
    for half, path in pieces(MODULE_PACKAGES, *tracker_modules.SUFFIXES):
        render_module(half, path)


def f_measure(found: Floats, expected: Floats) -> float:
    """Beats are further apart than twice the tolerance, so none can match two others."""
    hits = np.sum(np.abs(found[:, None] - expected) <= TOLERANCE_S)
    return float(2 * hits / max(1, len(found) + len(expected)))


def track(program: str, path: Path) -> Beats:
    return parse_beats(subprocess.run([program, "beats", path, "--bars"], check=True,
                                      capture_output=True, text=True).stdout)


def score_set(program: str, clip_set: str) -> str:
    beat_scores, downbeat_scores = [], []
    for path, expected in load_clips(clip_set):
        found = track(program, path)
        beat_scores.append(f_measure(found.times, expected.times))
        if expected.places.all():
            downbeat_scores.append(f_measure(found.times[found.places == 1],
                                             expected.times[expected.places == 1]))
    downbeats = f"{np.mean(downbeat_scores):.2f}" if downbeat_scores else "-"
    return f"{len(beat_scores):5} {np.mean(beat_scores):6.2f} {downbeats:>10}"


def main(program: str) -> None:
    render_all()
    for half in HALVES:
        print(f"{half + ': F-measure within 70 ms':44} files  beats  downbeats")
        for clip_set, title in SETS.items():
            print(f"  {title:42} {score_set(program, f'{half}-{clip_set}')}")


if __name__ == "__main__":
    main(*sys.argv[1:])
