"""Fails if measured filters separate over 1 dB worse than the true ones. Takes room names; by default three."""
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import soundfile
from mir_eval.separation import bss_eval_sources
from scipy.signal import fftconvolve

CORPUS = Path("../shared/corpus")
RATE = 16000
VOICES = "f05", "m08", "f12"


def sunder(*arguments):
    subprocess.run(["./sunder", *map(str, arguments)], check=True, stdout=subprocess.DEVNULL)


def record(file, channels, rng):
    """With white noise 30 dB down."""
    noise = channels.std() * 10**-1.5 * rng.standard_normal(channels.shape)
    soundfile.write(file, channels + noise, RATE, "FLOAT")


def loss(room, folder):
    rng = np.random.default_rng(1)
    true = [CORPUS / "rooms" / room / f"{n + 1}.wav" for n in range(len(VOICES))]
    filters = [soundfile.read(file)[0] for file in true]
    sunder("sweep", "--rate", RATE, "-o", folder / "sweep.wav")
    sweep = soundfile.read(folder / "sweep.wav")[0]
    driven = sweep + 0.05 * sweep**2 - 0.1 * sweep**3
    for file, taps in zip(true, filters):
        late = np.pad(driven, (rng.integers(RATE), 0))
        record(folder / "take.wav", fftconvolve(late[:, None], taps, axes=0), rng)
        sunder("measure", folder / "take.wav", "--played", folder / "sweep.wav", "-o", folder / "measured" / file.name)

    voices = np.array([np.resize(soundfile.read(CORPUS / f"speech/{name}.flac")[0], 6 * RATE) for name in VOICES])
    voices *= 0.03 / voices.std(axis=1, keepdims=True)
    mixture = sum(fftconvolve(voice[:, None], taps, axes=0) for voice, taps in zip(voices, filters))
    record(folder / "mixture.wav", mixture, rng)
    truth = np.pad(voices, ((0, 0), (0, len(mixture) - 6 * RATE)))
    sdr = {}
    for kind, files in ("true", true), ("measured", [folder / "measured" / file.name for file in true]):
        sunder("separate", folder / "mixture.wav", "--filters", *files, "-o", folder / f"by-{kind}")
        tracks = np.array([soundfile.read(folder / f"by-{kind}" / file.name)[0] for file in true])
        sdr[kind] = bss_eval_sources(truth, tracks, False)[0].mean()
    print(f"{room}: SDR {sdr['true']:.2f} dB with the true filters, {sdr['measured']:.2f} with the measured")
    return sdr["true"] - sdr["measured"]


losses = []
for name in sys.argv[1:] or ("lab-360ms", "lab-610ms", "office-binaural"):
    with tempfile.TemporaryDirectory() as scratch:
        losses.append(loss(name, Path(scratch)))
sys.exit(0 if max(losses) <= 1 else "Measured filters lose more than 1 dB.")
