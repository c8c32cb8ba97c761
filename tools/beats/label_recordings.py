"""
Makes a training set of real recordings, which have no labels: label_recordings.py CUELIGHT.

The tracker labels them itself. It is far more reliable on a whole song than the network is on a few
seconds, and a song counts only if it gets the same beats when played slower and faster. The network
then learns those beats from a distorted copy.
"""
import sys
import tempfile
from pathlib import Path

import numpy as np
import soundfile
from scipy.signal import resample_poly

from accuracy import f_measure, track
from corpus import RATE, Beats, clip_path, package_files, read_audio, save_audio, save_beats
from performance import Band, at_level, master

PACKAGES = ("hedgewars-data", "supertux-data", "drascula-music", "hyperrogue-music",
            "singularity-music", "warmux-data", "colobot-common-sounds", "freedroidrpg-data",
            "starfighter-data", "marsshooter-data", "extremetuxracer-data", "wizznic-data",
            "xmoto-data", "neverball-common", "torus-trooper-data", "gunroar-data", "mu-cade-data",
            "davegnukem-data", "plee-the-bear-data", "widelands-data", "wesnoth-1.16-music",
            "supertuxkart-data", "amoebax-data", "trackballs-data", "nexuiz-music",
            "ufoai-music", "naev-data", "flare-game", "enigma-data", "lordsawar-data",
            "warzone2100-music", "fillets-ng-data", "planetblupi-music-ogg")
MIN_BYTES = 500_000  # smaller files are sound effects
MAX_SECONDS = 120
MIN_AGREEMENT = 0.88


def decode_all() -> list[Path]:
    paths = []
    for package in PACKAGES:
        for source in package_files(package, ".ogg", ".mp3", ".opus"):
            if source.stat().st_size > MIN_BYTES and "_fast" not in source.stem:
                paths.append(clip_path("decoded", f"{package}-{source.stem}"))
                if not paths[-1].exists():
                    save_audio(paths[-1], read_audio(source, MAX_SECONDS))
    return paths


def track_at_speed(program: str, path: Path, speed: float) -> Beats:
    rate = round(RATE * speed)
    with tempfile.NamedTemporaryFile(suffix=".wav") as file:
        soundfile.write(file.name, soundfile.read(path, dtype="int16")[0], rate)
        beats = track(program, Path(file.name))
    return Beats(beats.times * rate / RATE, beats.places)


def label(program: str, path: Path) -> Beats | None:
    slow, fast = (track_at_speed(program, path, speed) for speed in (0.92, 1.08))
    if len(slow.times) < 32 or f_measure(slow.times, fast.times) < MIN_AGREEMENT:
        return None
    if f_measure(slow.times[slow.places == 1], fast.times[fast.places == 1]) < MIN_AGREEMENT:
        slow.places.fill(0)
    return slow


def save_distorted(band: Band, source: Path, beats: Beats, quarters: int) -> None:
    """Saves a copy that takes `quarters` / 4 as long."""
    path = clip_path("recordings", f"{source.stem}-{quarters}")
    random = np.random.default_rng(list(path.name.encode()))
    samples = at_level(resample_poly(soundfile.read(source)[0], quarters, 4), 0)
    if random.random() < 0.4:
        samples += at_level(band.voice(random, [], len(samples)), random.uniform(-12, -2))
    save_audio(path, master(random, samples))
    save_beats(path, Beats(beats.times * quarters / 4, beats.places))


def main(program: str) -> None:
    band = Band()
    for source in decode_all():
        if beats := label(program, source):
            save_distorted(band, source, beats, 4)
            save_distorted(band, source, beats, 5)  # game music is faster than most


if __name__ == "__main__":
    main(*sys.argv[1:])
