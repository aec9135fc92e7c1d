"""Fails if a recording's container changes its tracks, or filters at 48 kHz cost a 16 kHz mixture much."""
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


def separate(mixture, filters="16k", *flags):
    call = [Path("sunder").resolve(), "separate", "--filters", filters, "-o", "out", "--force", *flags, "--", *mixture]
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


def compare(folder, reference, recording, most, *flags):
    tracks = separate([recording], folder, *flags)
    loss, gain = sdr(reference) - sdr(tracks), 20 * np.log10(tracks.std() / reference.std())
    print(f"Filters {folder}: {loss:.3f} dB below {sdr(reference):.2f} dB SDR, level {gain:+.3f} dB")
    failures.extend([] if loss < most and abs(gain) < 0.3 else [folder])


compare("48k-scipy", expected, "plain.wav", 0.3)

# Responses with sound up to 24 kHz, and as their twins at 16 kHz the same spectra cut off at 8 kHz.
wide = np.array([soundfile.read(CORPUS / "rooms" / "sim-44100-250ms-1m" / f"{n}.wav")[0].T[:, :12000] for n in (1, 2, 3)])
wide = np.pad(wide / np.abs(wide).max(), ((0, 0), (0, 0), (1500, 1500)))
narrow = np.fft.irfft(np.fft.rfft(wide, 15000), 5000)
for name, wide_taps, narrow_taps in zip(NAMES, wide, narrow):
    write(f"48k-wide/{name}.wav", wide_taps, 48000)
    write(f"16k-twin/{name}.wav", narrow_taps)
write("twin.wav", fftconvolve(narrow, sources[:, None], axes=-1).sum(0)[:, :sources.shape[1]])
# The garrote's longer run is not held: it gives one low syllable to either of two sources, on the slightest change.
for most, *flags in (0.3, "--prior", "garrote", "--iterations", "22"), (1,):
    compare("48k-wide", separate(["twin.wav"], "16k-twin", *flags), "twin.wav", most, *flags)

# sox removes the top 5% of the band. That sound is lost, but the separation must not amplify it.
compare("48k-sox", expected, "plain.wav", 3)
sys.exit("Failed: " + ", ".join(failures) if failures else None)
