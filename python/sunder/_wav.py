"""Carries samples to the command and back. Arrays here are (samples, channels)."""

import struct
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

_FLOAT = 3


def write(file: Path, samples: NDArray[Any], rate: int) -> None:
    """Writes RF64, whose sizes have no limit."""
    data = np.ascontiguousarray(samples, "<f4")
    frames, channels = data.shape
    with file.open("wb") as out:
        out.write(struct.pack("<4si4s", b"RF64", -1, b"WAVE"))
        out.write(struct.pack("<4sIQQQI", b"ds64", 28, 72 + data.nbytes, data.nbytes, frames, 0))
        out.write(struct.pack("<4sIHHIIHH", b"fmt ", 16, _FLOAT, channels, rate, 4 * channels * rate, 4 * channels, 32))
        out.write(struct.pack("<4si", b"data", -1))
        data.tofile(out)


def read(file: Path, frames: int) -> NDArray[np.float32]:
    """Reads a track as the command writes it: 32-bit floats, or integers of fewer bits."""
    with file.open("rb") as source:
        source.seek(12)
        while (chunk := struct.unpack("<4sI", source.read(8)))[0] != b"data":
            content = source.read(chunk[1] + chunk[1] % 2)
            if chunk[0] == b"fmt ":
                channels, bits = struct.unpack_from("<2xH10xH", content)
        stored = np.fromfile(source, np.uint8, frames * channels * bits // 8)
    if bits == 32:
        return stored.view("<f4").reshape(frames, channels)
    widened = np.zeros((frames * channels, 4), np.uint8)
    widened[:, 4 - bits // 8 :] = stored.reshape(-1, bits // 8)
    return (widened.view("<i4") / 2**31).astype(np.float32).reshape(frames, channels)
