"""Times calls from Python against one `sunder batch`, on clips of 5 s: speed.py RECORDING [CALLS]."""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from scipy.io import wavfile

ROUNDS = 3  # The quickest of each counts, as the one that other work disturbed least.
CALLS = "import sunder, sys\nfor clip in sys.argv[1:]: sunder.separate(clip)"


def seconds(*words: object) -> tuple[float, float]:
    """Returns the wall and CPU time of a new Python and its Java, from their start to their end."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    subprocess.run([sys.executable, *map(str, words)], check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.perf_counter() - start, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main(recording: str, count: str = "100") -> None:
    rate, samples = wavfile.read(recording)
    with tempfile.TemporaryDirectory() as folder:
        clips = [Path(folder, f"{n}.wav") for n in range(int(count))]
        for n, clip in enumerate(clips):
            wavfile.write(clip, rate, samples[n * (len(samples) - 5 * rate) // len(clips) :][: 5 * rate])
        manifest = Path(folder, "clips.csv")
        manifest.write_text("id,mixture\n" + "".join(f"{clip.stem},{clip.name}\n" for clip in clips))
        seconds("-m", "sunder", "--version")  # The first start makes a cache.
        command = ["-m", "sunder", "batch", manifest, "--turns", "-o"]
        rounds = [(seconds(*command, Path(folder, str(n))), seconds("-c", CALLS, *clips)) for n in range(ROUNDS)]
    batch, calls = (min(times) for times in zip(*rounds, strict=True))
    for clock, own, other in zip(("wall", "CPU"), calls, batch, strict=True):
        print(f"{clock}: {count} calls {own:.1f} s, batch {other:.1f} s, ratio {own / other:.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
