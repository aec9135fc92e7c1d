"""The networks' input: power in mel bands. `MelBands` in the library computes the same."""

import numpy as np
from numpy.typing import NDArray
from scipy import fft

Floats = NDArray[np.float32]

RATE = 16000
WINDOW = 512
HOP = 256
BANDS = 64
LOWEST_HZ = 40.0
HIGHEST_HZ = 7800.0
# Added to powers whose mean is 1, before the logarithm.
FLOOR = 1e-5


def _triangles() -> Floats:
    mels = np.log1p(np.array([LOWEST_HZ, HIGHEST_HZ]) / 700)
    place = (np.log1p(fft.rfftfreq(WINDOW, 1 / RATE) / 700) - mels[0]) / (mels[1] - mels[0]) * (BANDS - 1)
    return np.asarray(np.maximum(0, 1 - abs(place[:, None] - np.arange(BANDS))), np.float32)


TRIANGLES = _triangles()
_SINE = np.sin(np.pi * (np.arange(WINDOW) + 0.5) / WINDOW).astype(np.float32)


def powers(sound: Floats) -> Floats:
    """Returns (frame, band)."""
    frames = np.lib.stride_tricks.sliding_window_view(np.pad(sound, (HOP, WINDOW)), WINDOW)[::HOP]
    spectra = fft.rfft(frames * _SINE**2)
    return np.asarray((spectra.real**2 + spectra.imag**2) @ TRIANGLES, np.float32)


def unit(power: Floats) -> Floats:
    return np.asarray(power / (power.mean((-2, -1), keepdims=True) + 1e-20), np.float32)


def features(power: Floats) -> Floats:
    return np.asarray(0.25 * np.log(power + FLOOR) + 1, np.float32)
