"""Renders the clips whose beats are known. Nothing here is in the test sets of accuracy.py."""
from collections.abc import Iterator
from random import Random

import numpy as np

import accompaniment
import composer
import plain_sounds
import tracker_modules
from corpus import clip_path, has_clip, package_files, parse_beats, save_audio, save_beats
from performance import Band, master
from score import Score, read_midi

CLIP_S = 24
COMPOSED_CLIPS, SIMPLE_CLIPS, PLAIN_CLIPS = 2200, 400, 1000
MIDI_PACKAGES = ("simutrans-data", "planetblupi-music-midi", "freedink-data")
MODULE_PACKAGES = ("ironseed-data", "pingus-data", "heroes-sound-tracks", "gl-117-data",
                   "freedroid-data", "biniax2-data", "flobopuyo", "rafkill-data", "pachi-data",
                   "madbomber-data", "circuslinux-data", "ri-li-data", "gemdropx", "njam-data")


def scores() -> Iterator[tuple[str, str, Score, int]]:
    """Yields a set, a name, a score, and how many clips to make of it."""
    for index in range(COMPOSED_CLIPS):
        yield "composed", f"{index:04}", composer.compose(Random(index), False), 1
    for index in range(SIMPLE_CLIPS):
        yield "simple", f"{index:04}", composer.compose(Random(index), True), 1
    for index, style in enumerate(accompaniment.style_files() * 2):
        name = f"{index}-{style.stem}"
        if not has_clip(clip_path("arranged", f"{name}-0")):
            if score := accompaniment.arrange(Random(index), style):
                yield "arranged", name, score, 4
    for package in MIDI_PACKAGES:
        for path in package_files(package, ".mid"):
            score = read_midi(path)
            if score.is_quantised() and 60 / 200 < np.median(score.periods) < 60 / 55:
                yield "midi", f"{package}-{path.stem}", score, 6


def render_scores(band: Band) -> None:
    for clip_set, name, score, count in scores():
        for take in range(count):
            path = clip_path(clip_set, f"{name}-{take}")
            if not has_clip(path):
                samples, beats = band.record(np.random.default_rng(list(path.name.encode())),
                                             score, CLIP_S)
                save_audio(path, samples)
                save_beats(path, beats)


def render_plain_sounds(band: Band) -> None:
    for index in range(PLAIN_CLIPS):
        path = clip_path("plain", f"{index:04}")
        if has_clip(path):
            continue
        random = np.random.default_rng(index)
        if index % 10 == 0:
            samples, beats = plain_sounds.without_beat(random, band, CLIP_S), parse_beats("")
        else:
            score = (plain_sounds.metronome(random) if index % 10 == 1 else
                     composer.compose(Random(-index), is_simple=index % 10 < 7))
            samples, beats = plain_sounds.record_plainly(random, score, CLIP_S)
        save_audio(path, samples)
        save_beats(path, beats)


def render_modules() -> None:
    random = np.random.default_rng(0)
    for package in MODULE_PACKAGES:
        for source in package_files(package, *tracker_modules.SUFFIXES):
            path = clip_path("modules", f"{package}-{source.stem}")
            if not has_clip(path) and (played := tracker_modules.play_module(source, 120)):
                save_audio(path, master(random, played[0]))
                save_beats(path, played[1])


def main() -> None:
    band = Band()
    render_scores(band)
    render_plain_sounds(band)
    render_modules()


if __name__ == "__main__":
    main()
