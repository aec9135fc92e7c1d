"""`sunder separate`, with arrays in and out."""

import json
import os
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sunder import _wav
from sunder._errors import InputError, SunderError
from sunder._server import SERVER

File = str | os.PathLike[str]


class Turn(NamedTuple):
    """When a track's source sounds, in seconds from the start of the recording."""

    name: str
    start: float
    end: float


@dataclass(frozen=True, eq=False)
class Separation:
    """What `separate` came to."""

    tracks: dict[str, NDArray[np.float32]]
    """By name: (channels, samples), or (samples, channels) if the mixture was such an array; (samples,) if mono."""
    sample_rate: int
    turns: list[Turn]
    warnings: list[str]
    record: dict[str, Any]
    """The run's record, as `--json` prints it."""


def separate(
    mixture: File | Sequence[File] | ArrayLike,
    sample_rate: int | None = None,
    *,
    output: File | None = None,
    **options: object,
) -> Separation:
    """Separates a recording into a track for each source.

    Args:
        mixture: A file, a file for each microphone, or an array whose longer axis is time.
        sample_rate: That of an array.
        output: A folder in which to keep the command's files.
        options: The flags of `sunder separate`, with _ for -, such as `sources=2`, `mono=True`,
            `filters=["a.wav", "b.wav"]`, `channels=[1, 2]` or `name={"source-1": "Ann"}`.

    Raises:
        InputError: If the call or its input is wrong.
        SunderError: For any other failure.
    """
    with tempfile.TemporaryDirectory(prefix="sunder-") as scratch:
        files, time_first = _files(mixture), False
        if files and sample_rate is not None:
            raise InputError("A file has a sample rate of its own; give sample_rate only with an array.")
        array = Path(scratch, "mixture.wav")
        if not files:
            time_first = _store(np.asarray(mixture), sample_rate, array)
        folder = Path(scratch, "tracks") if output is None else Path(output)
        flags = _flags(options | {"output": folder, "turns": True, "json": True})
        try:
            record = json.loads(SERVER.call(["separate", *flags, "--", *(files or [str(array)])]))
        except SunderError as error:
            raise type(error)(str(error).replace(str(array), "the array")) from None
        inputs, tracks = record["inputs"], {}
        for track in record["tracks"]:
            samples = _wav.read(Path(track["file"]), inputs["frames"])
            tracks[track["name"]] = samples[:, 0] if samples.shape[1] == 1 else samples if time_first else samples.T
        warnings = [warning.replace(str(array), "the array") for warning in record["warnings"]]
        return Separation(tracks, inputs["sample_rate"], _turns(folder / "turns.txt"), warnings, record)


def _files(mixture: object) -> list[str]:
    """Returns none for an array."""
    items = mixture if isinstance(mixture, list | tuple) else [mixture]
    return [_text(item) for item in items] if all(isinstance(item, str | os.PathLike) for item in items) else []


def _store(samples: NDArray[Any], rate: int | None, file: Path) -> bool:
    """Returns whether time is the first axis."""
    if samples.ndim not in (1, 2) or samples.dtype.kind not in "fi" or not samples.size:
        raise InputError(
            f"The array has the shape {samples.shape} and the type {samples.dtype}; give channels by samples, as"
            " floats or signed integers."
        )
    if rate is None or not 0 < rate < 2**31 or rate != int(rate):
        raise InputError(f"The array's sample_rate is {rate}; give it in Hz, as in separate(array, 16000).")
    samples = np.atleast_2d(samples)
    time_first = bool(samples.shape[0] > samples.shape[1])
    if min(samples.shape) * max(rate, 2**16) >= 2**30:
        raise InputError(f"The array has {min(samples.shape)} channels at {rate} Hz, more than a recording can hold.")
    if samples.dtype.kind == "i":
        samples = samples / -float(np.iinfo(samples.dtype).min)
    _wav.write(file, samples if time_first else samples.T, int(rate))
    return time_first


def _flags(options: Mapping[str, object]) -> Iterator[str]:
    """Goes by each value's type alone. Which flags exist is for the command to say."""
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if isinstance(value, np.ndarray | np.generic):
            value = value.tolist()
        if value is None or isinstance(value, bool):
            yield from [flag] * bool(value)
        elif isinstance(value, Mapping):
            for key, item in value.items():
                yield from (flag, _text(key), _text(item))
        elif isinstance(value, str) or not isinstance(value, Sequence):
            yield f"{flag}={_text(value)}"
        elif value and all(isinstance(item, Integral | float) for item in value):
            yield f"{flag}={','.join(map(str, value))}"
        elif any(isinstance(item, list | tuple | np.ndarray) for item in value):
            raise InputError(f"{name} holds arrays; only the mixture may be one, so save them and give the files.")
        else:
            yield from (f"{flag}={_text(item)}" for item in value)


def _text(value: object) -> str:
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)


def _turns(file: Path) -> list[Turn]:
    rows = (line.split("\t") for line in file.read_text("utf-8").splitlines())
    return [Turn(name, float(start), float(end)) for start, end, name in rows]
