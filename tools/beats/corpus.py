"""The working folder: unpacked Debian packages, and sets of clips with their beats."""
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile
from numpy.typing import NDArray
from scipy.signal import resample_poly

Floats = NDArray[np.float64]

RATE = 22050
WORK = Path("build-beats").resolve()


class Beats(NamedTuple):
    times: Floats  # in seconds
    places: NDArray[np.int64]  # in the bar, from 1; 0 where the bars are not known

    def between(self, start: float, end: float) -> "Beats":
        """Returns the beats of an excerpt, timed from its start."""
        inside = (self.times >= start) & (self.times < end)
        return Beats(self.times[inside] - start, self.places[inside])


def package_files(package: str, *suffixes: str) -> list[Path]:
    """Lists files of a package, which is downloaded and unpacked but not installed."""
    folder = WORK / "packages" / package
    if not folder.exists():
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as temporary:
            subprocess.run(["apt-get", "download", "-qq", package], cwd=temporary, check=True)
            archive = next(Path(temporary).glob("*.deb"))
            subprocess.run(["dpkg", "-x", archive, "files"], cwd=temporary, check=True)
            Path(temporary, "files").rename(folder)
    return sorted(path for path in folder.rglob("*")
                  if path.suffix.lower() in suffixes and not path.is_symlink())


def read_audio(path: Path, max_seconds: float = 600) -> Floats:
    """Returns mono samples at RATE."""
    with soundfile.SoundFile(path) as file:
        samples = file.read(int(max_seconds * file.samplerate), "float32", always_2d=True)
        return np.asarray(resample_poly(samples.mean(axis=1), RATE, file.samplerate), np.float64)


def parse_beats(text: str) -> Beats:
    """Reads the output of `cuelight beats`, with or without `--bars`."""
    rows = [[*line.split(), "0"] for line in text.splitlines()]
    return Beats(np.array([float(row[0]) for row in rows]),
                 np.array([int(row[1]) for row in rows], np.int64))


def clip_path(clip_set: str, name: str) -> Path:
    (WORK / clip_set).mkdir(parents=True, exist_ok=True)
    return WORK / clip_set / (name.replace(".", "_") + ".wav")


def has_clip(path: Path) -> bool:
    return path.with_suffix(".beats").exists()


def save_audio(path: Path, samples: Floats) -> None:
    soundfile.write(path, samples * (0.9 / max(np.abs(samples).max(), 1e-6)), RATE)


def save_beats(path: Path, beats: Beats) -> None:
    """Completes the clip at `path`, so an interrupted run can continue."""
    temporary = path.with_suffix(".part")
    temporary.write_text("".join(f"{time:.4f} {place}\n" for time, place in zip(*beats)))
    temporary.rename(path.with_suffix(".beats"))


def load_clips(clip_set: str) -> list[tuple[Path, Beats]]:
    return [(path.with_suffix(".wav"), parse_beats(path.read_text()))
            for path in sorted((WORK / clip_set).glob("*.beats"))]
