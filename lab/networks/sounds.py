"""Voices and noises in random rooms, as band powers. Batches mix them as powers, which costs far less than as sound."""

import zlib
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soundfile
from bands import BANDS, RATE, Floats, powers, unit
from numpy.random import Generator
from scipy.signal import fftconvolve, lfilter, resample_poly

SUFFIXES = {".flac", ".opus", ".ogg", ".wav"}
# A voice that is played faster or slower counts as another person's.
SPEEDS = ((1, 1), (10, 9), (10, 11))
ROOM_SECONDS = 3


def is_held_out(path: Path) -> bool:
    """One file in eight is kept for the random scenes, by the rule of the lab's `HeldOut`."""
    return zlib.crc32(path.stem.encode()) % 8 == 0


def files(folders: list[Path], held_out: bool = False) -> list[Path]:
    found = sorted(path for folder in folders for path in folder.iterdir() if path.suffix in SUFFIXES)
    return [path for path in found if is_held_out(path) == held_out]


def read(path: Path) -> Floats:
    sound, rate = soundfile.read(path, dtype="float32", always_2d=True)
    return np.asarray(resample_poly(sound[:, 0], RATE, rate), np.float32)


def response(rng: Generator, direct_db: float) -> Floats:
    """The direct sound, a few early reflections, and a tail that dies faster at high frequencies."""
    rt60 = rng.uniform(0.15, 0.8)
    time = np.arange(int(0.7 * rt60 * RATE)) / RATE
    noise = rng.standard_normal(len(time))
    low = lfilter([0.4], [1, -0.6], noise)
    tail = low * 10 ** (-3 * time / rt60) + (noise - low) * 10 ** (-3 * time / rt60 * rng.uniform(1, 1.8))
    tail *= np.minimum(1, time / 0.015)
    tail[rng.integers(10, 400, 6)] += rng.uniform(2, 8, 6)
    tail *= 10 ** (-direct_db / 20) / np.linalg.norm(tail)
    tail[0] = 1
    return np.asarray(tail, np.float32)


def in_rooms(sound: Floats, rng: Generator) -> Floats:
    """Every few seconds have a room of their own, so that no room belongs to a voice."""
    heard, step = np.zeros(len(sound) + RATE, np.float32), ROOM_SECONDS * RATE
    for start in range(0, len(sound), step):
        taps = response(rng, rng.uniform(-7, 15))
        piece = fftconvolve(sound[start : start + step], taps / np.linalg.norm(taps))
        heard[start : start + len(piece)] += piece
    return unit(powers(heard[: len(sound) + RATE // 4]))


def without_long_pauses(power: Floats) -> Floats:
    level = power.sum(1)
    near_speech = np.convolve(level > 0.01 * np.quantile(level, 0.9), np.ones(17))[5 : 5 + len(level)]
    return np.asarray(power[near_speech > 0])


def voices(paths: list[Path], rooms: int, rng: Generator, speeds: int = len(SPEEDS)) -> list[Floats]:
    """Returns for each person and speed the file so many times over, in other rooms."""
    people = []
    for path in paths:
        sound = read(path)
        for up, down in SPEEDS[:speeds]:
            played = np.asarray(resample_poly(sound, up, down), np.float32)
            people.append(np.concatenate([without_long_pauses(in_rooms(played, rng)) for _ in range(rooms)]))
    return people


def recorded_noises(paths: list[Path], rng: Generator) -> list[Floats]:
    noises = []
    for sound in map(read, paths):
        for up in (6, 8, 9, 10, 11, 13, 16):
            noises.append(in_rooms(np.asarray(resample_poly(sound, up, 10), np.float32), rng))
    return noises


def _impacts(rng: Generator) -> Floats:
    """Something that rings is struck a few times, as dishes, glasses and keys are."""
    time, sound = np.arange(RATE) / RATE, np.zeros(3 * RATE)
    modes = np.exp(rng.uniform(np.log(rng.uniform(80, 2500)), np.log(7500), (rng.integers(2, 14), 1)))
    rings = np.sin(2 * np.pi * modes * time) * np.exp(
        -time / (rng.uniform(0.004, 0.2) * rng.random(modes.shape) + 1e-3)
    )
    for start in rng.integers(0, rng.integers(RATE // 4, 2 * RATE), rng.integers(1, 14)):
        click = rng.standard_normal(RATE) * np.exp(-time / rng.uniform(0.001, 0.03)) * rng.uniform(0, 2)
        sound[start : start + RATE] += rng.lognormal(0, 0.8) * (rng.lognormal(0, 1, len(modes)) @ rings + click)
    return sound.astype(np.float32)


def _swell(rng: Generator, length: int, knots: int, decibels: float) -> Floats:
    course = np.interp(np.linspace(0, knots - 1, length), np.arange(knots), rng.normal(0, decibels, knots))
    return np.asarray(10 ** (course / 20), np.float32)


def _rumble(rng: Generator) -> Floats:
    """Wind, handling, fans or traffic, half the time with the harmonics of an engine or the mains."""
    length = 5 * RATE
    sound = lfilter([1], [1, -1 + 10 ** rng.uniform(-2.3, 0)], rng.standard_normal(length))
    sound *= _swell(rng, length, int(rng.integers(2, 30)), rng.uniform(0, 8)) / sound.std()
    if rng.random() < 0.5:
        phase = 2 * np.pi * np.cumsum(rng.uniform(25, 130) * _swell(rng, length, 3, rng.uniform(0, 0.6))) / RATE
        slope, level = rng.uniform(0.3, 1.5), rng.lognormal(0, 1)
        for k in range(1, rng.integers(3, 25)):
            sound += level * rng.random() * np.sin(k * phase) / k**slope
    return np.asarray(sound, np.float32)


def made_noises(count: int, rng: Generator) -> Iterator[list[Floats]]:
    """Yields the impacts, and then the rumbles."""
    for make in (_impacts, _rumble):
        yield [in_rooms(make(rng), rng) for _ in range(count)]


def crop(power: Floats, frames: int, rng: Generator) -> Floats:
    """Returns a random stretch, going round if need be."""
    return np.take(power, rng.integers(len(power)) + np.arange(frames), 0, mode="wrap")


def any_of(sounds: list[Floats], rng: Generator) -> Floats:
    return sounds[rng.integers(len(sounds))]


_SHAPES = np.cos(np.pi * np.arange(1, 13)[:, None] * np.linspace(0, 1, BANDS)) / np.arange(1, 13)[:, None] ** 0.8


def colour(rng: Generator, decibels: float) -> Floats:
    """Returns the smooth power gain of some microphone."""
    return np.asarray(10 ** (rng.normal(0, decibels, len(_SHAPES)) @ _SHAPES / 10), np.float32)


def bandwidth(rng: Generator) -> Floats:
    """Returns a gain that now and then ends the band early, as a low sample rate or a codec does."""
    return np.asarray(np.arange(BANDS) < (rng.integers(46, BANDS) if rng.random() < 0.15 else BANDS), np.float32)


def gain(rng: Generator, least_db: float, most_db: float) -> float:
    return float(10 ** (rng.uniform(least_db, most_db) / 10))
