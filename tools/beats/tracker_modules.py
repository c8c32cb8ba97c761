"""Plays tracker modules through libopenmpt. Their rows are an exact click."""
import ctypes
from pathlib import Path

import numpy as np

from corpus import RATE, Beats, Floats

SUFFIXES = (".mod", ".xm", ".it", ".s3m")
BLOCK = 128


def play_rows(path: Path, max_seconds: float) -> tuple[Floats, Floats, list[int]]:
    """Returns the samples, and each row's time and number in its pattern."""
    library = ctypes.CDLL("libopenmpt.so.0")
    library.openmpt_module_create_from_memory.restype = ctypes.c_void_p
    data = path.read_bytes()
    module = ctypes.c_void_p(library.openmpt_module_create_from_memory(
        data, ctypes.c_size_t(len(data)), library.openmpt_log_func_silent, None, None))
    if not module:
        return np.zeros(0), np.zeros(0), []
    samples = np.zeros(int(max_seconds * RATE) + BLOCK, np.float32)
    address = samples.ctypes.data
    times: list[float] = []
    rows: list[int] = []
    done = 0
    while done < len(samples) - BLOCK and library.openmpt_module_read_float_mono(
            module, RATE, ctypes.c_size_t(BLOCK), ctypes.c_void_p(address + 4 * done)):
        row = library.openmpt_module_get_current_row(module)
        if not rows or row != rows[-1]:
            times.append((done + BLOCK / 2) / RATE)
            rows.append(row)
        done += BLOCK
    library.openmpt_module_destroy(module)
    return samples[:done].astype(np.float64), np.array(times), rows


def play_module(path: Path, max_seconds: float) -> tuple[Floats, Beats] | None:
    """
    A module does not state its rows per beat. This takes the power of two that gives 80 to 160 bpm,
    and returns None unless the song is steady and made of whole patterns of 32, 64 or 128 rows.
    """
    samples, times, rows = play_rows(path, max_seconds)
    lengths = [row + 1 for row, following in zip(rows, rows[1:]) if following != row + 1]
    if len(samples) < 30 * RATE or not lengths or not set(lengths) <= {32, 64, 128}:
        return None
    rows_per_beat = 2 ** int(np.ceil(np.log2(60 / 160 / np.mean(np.diff(times)))))
    if rows_per_beat not in (2, 4, 8):
        return None
    beats = Beats(times[::rows_per_beat], np.array(rows[::rows_per_beat]) // rows_per_beat % 4 + 1)
    intervals = np.diff(beats.times)
    return (samples, beats) if np.ptp(intervals) < 0.1 * np.mean(intervals) else None
