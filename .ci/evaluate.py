"""Fails if a score is over 0.01 dB from mir_eval's, or a simulated RT60 over 10% from the one asked for."""
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import soundfile
from mir_eval import separation
from scipy.signal import lfilter

SPEECH = Path("../shared/corpus/speech")
RATE = 16000
rng = np.random.default_rng(1)
failures = []


def sunder(*arguments):
    return subprocess.run(["./sunder", *map(str, arguments)], check=True, stdout=subprocess.PIPE, text=True).stdout


def hold(what, error, limit):
    print(f"{what}: off by {error:.4f}, limit {limit}")
    if not error <= limit:
        failures.append(what)


def evaluate(folder, references, estimates, *flags):
    arguments = []
    for flag, tracks in ("--reference", references), ("--estimate", estimates):
        arguments.append(flag)
        for n, track in enumerate(tracks):
            arguments.append(folder / f"{flag[2:]}{n}.wav")
            soundfile.write(arguments[-1], track, RATE, "FLOAT")
    return json.loads(sunder("evaluate", "--json", *flags, *arguments))


def figures(sheet, *fields):
    return np.array([[source[field] for source in sheet["sources"]] for field in fields])


def stored(tracks):
    return np.array(tracks, np.float32).astype(float)


def spoilt(references, level):
    """Filtered, with a neighbour leaking in, and with noise."""
    leak = lfilter([0, 0, 1, -0.5], 1, np.roll(references, 1, axis=0), axis=1)
    noise = references.std() * rng.standard_normal(references.shape)
    return stored(lfilter([0.9, 0.1], 1, references, axis=1) + level * (leak + 0.5 * noise))


def check_scores(folder):
    voices = stored([soundfile.read(SPEECH / f"{name}.flac")[0][: 3 * RATE] for name in ("f01", "m02", "f03")])
    for level in 1, 0.1, 0.001:
        estimates = spoilt(voices, level)
        theirs = separation.bss_eval_sources(voices, estimates, False)[:3]
        ours = figures(evaluate(folder, voices, estimates), "sdr", "sir", "sar")
        hold(f"sources with errors at {level}", abs(ours - theirs).max(), 0.01)

    estimates = spoilt(voices, 0.3)[[2, 0, 1]]
    theirs = separation.bss_eval_sources(voices, estimates, True)[:3]
    ours = figures(evaluate(folder, voices, estimates, "--permute"), "sdr", "sir", "sar")
    hold("permuted sources", abs(ours - theirs).max(), 0.01)

    estimates = spoilt(voices[:2], 0.2)
    theirs = np.array(separation.bss_eval_sources_framewise(voices[:2], estimates, RATE, RATE)[:3])
    windows = evaluate(folder, voices[:2], estimates, "--window", 1)["windows"]
    ours = np.stack([figures(window, "sdr", "sir", "sar") for window in windows], axis=-1)
    hold("windows", abs(ours - theirs).max(), 0.01)

    sunder("simulate", SPEECH / "f04.flac", SPEECH / "m05.flac", "-o", folder / "scene")
    images = stored([soundfile.read(file)[0][: 3 * RATE] for file in sorted((folder / "scene/images").iterdir())])
    estimates = spoilt(images, 0.2)
    theirs = separation.bss_eval_images(images, estimates, False)[:4]
    ours = figures(evaluate(folder, images, estimates, "--images"), "sdr", "isr", "sir", "sar")
    hold("images", abs(ours - theirs).max(), 0.01)


def t30(taps):
    remaining = np.cumsum(taps[::-1] ** 2)[::-1] / (taps**2).sum()
    span = np.flatnonzero((remaining <= 10**-0.5) & (remaining > 10**-3.5))
    return -60 / np.polyfit(span / RATE, 10 * np.log10(remaining[span]), 1)[0]


def check_rooms(folder):
    voices = [SPEECH / f"{name}.flac" for name in ("f04", "m05", "m06")]
    for room, rt60 in ("5x4x3", 0.05), ("3x2.5x2.4", 0.1), ("15x3x2.6", 0.4), ("5x4x3", 1):
        sunder("simulate", *voices, "--room", room, "--rt60", rt60, "-o", folder / "rooms", "--force")
        measured = [t30(taps) for file in (folder / "rooms/filters").iterdir() for taps in soundfile.read(file)[0].T]
        hold(f"RT60 of {rt60} s in {room}, as a share", abs(np.mean(measured) / rt60 - 1), 0.1)


with tempfile.TemporaryDirectory() as scratch:
    check_scores(Path(scratch))
    check_rooms(Path(scratch))
sys.exit("Failed: " + "; ".join(failures) if failures else 0)
