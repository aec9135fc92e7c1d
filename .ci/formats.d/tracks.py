"""Fails if a recording's container changes its tracks, or filters at 48 kHz cost a 16 kHz mixture 0.3 dB or more."""
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import soundfile
from mir_eval.separation import bss_eval_sources
from scipy.signal import fftconvolve, resample_poly

CORPUS = Path("../shared/corpus")
RATE = 16000
NAMES = ["a", "b", "c"]
scratch_folder = tempfile.TemporaryDirectory()
scratch = Path(scratch_folder.name)
failures = []


def write(name, channels, rate=RATE, subtype="FLOAT", **options):
    (scratch / name).parent.mkdir(exist_ok=True)
    soundfile.write(scratch / name, channels.T, rate, subtype, **options)
    return name


def separate(mixture, filters="16k"):
    call = [Path("sunder").resolve(), "separate", "--filters", filters, "-o", "out", "--force", "--", *mixture]
    done = subprocess.run(call, cwd=scratch, capture_output=True, input=(scratch / "plain.wav").read_bytes())
    if done.returncode:
        sys.exit(done.stderr.decode())
    return np.array([soundfile.read(scratch / "out" / f"{name}.wav")[0] for name in NAMES])


def sdr(tracks):
    return bss_eval_sources(sources, tracks, compute_permutation=False)[0].mean()


filters = np.array([soundfile.read(CORPUS / "rooms" / "office-binaural" / f"{n}.wav")[0].T for n in (1, 2, 3)])
sources = np.array([soundfile.read(CORPUS / "speech" / f"{name}.flac")[0][:4 * RATE] for name in ("f02", "m04", "f11")])
sources = np.pad(sources / sources.std(1, keepdims=True), ((0, 0), (0, filters.shape[-1])))
mixture = fftconvolve(filters, sources[:, None], axes=-1).sum(0)[:, :sources.shape[1]]
whole = (mixture / np.abs(mixture).max() * 2**22).astype(np.int32) << 8
for name, taps in zip(NAMES, filters * (0.5 / np.abs(mixture).max())):
    write(f"16k/{name}.wav", taps)
    write(f"48k-scipy/{name}.wav", resample_poly(taps, 3, 1, axis=1) / 3, 48000)
    (scratch / "48k-sox").mkdir(exist_ok=True)
    subprocess.run(["sox", "-V1", f"16k/{name}.wav", f"48k-sox/{name}.wav", "vol", str(1 / 3), "rate", "48k"], cwd=scratch, check=True)

expected = separate([write("plain.wav", whole, subtype="PCM_24")])
for what, files in {
    "FLAC": [write("take 1.flac", whole, subtype="PCM_24")],
    "AIFF": [write("録音.aiff", whole, subtype="PCM_24")],
    "RF64": [write("-wide.wav", whole, subtype="PCM_24", format="RF64")],
    "a pipe": ["/dev/stdin"],
    "one file per microphone": [write(f"mic{m}.wav", whole[m], subtype="PCM_24") for m in (0, 1)],
}.items():
    same = np.array_equal(separate(files), expected)
    print(f"{what} gives {'the same' if same else 'other'} tracks")
    failures += [] if same else [what]

baseline = sdr(expected)
for folder in "48k-scipy", "48k-sox":
    tracks = separate(["plain.wav"], folder)
    loss, gain = baseline - sdr(tracks), 20 * np.log10(tracks.std() / expected.std())
    print(f"Filters {folder}: {loss:.3f} dB below {baseline:.2f} dB SDR, level {gain:+.3f} dB")
    failures += [] if loss < 0.3 and abs(gain) < 0.3 else [folder]
sys.exit("Failed: " + ", ".join(failures) if failures else None)
