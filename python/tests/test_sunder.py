"""Tests the installed package. Run it in a folder that `sunder demo -o demo` has filled, as .ci/python does."""

import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import chdir
from pathlib import Path

import numpy as np
from scipy.io import wavfile

import sunder

MIXTURE = "demo/mixture.wav"
QUICK = {"filters": "demo/filters", "duration": 1, "iterations": 2, "effort": "fast"}
ENDLESS = f"sunder.separate('{MIXTURE}', filters='demo/filters', block=1, iterations=10**5, output='stopped')"


def children(process: int) -> list[str]:
    return [child for file in Path(f"/proc/{process}/task").glob("*/children") for child in file.read_text().split()]


def is_running(process: str) -> bool:
    try:
        return ") Z " not in Path(f"/proc/{process}/stat").read_text()
    except OSError:
        return False


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def length(seconds: float) -> int:
    return len(next(iter(sunder.separate(MIXTURE, **QUICK | {"duration": seconds}).tracks.values())))


class SunderTest(unittest.TestCase):
    def test_gives_the_samples_and_turns_of_the_command(self) -> None:
        flags = [f"--{name}={value}" for name, value in QUICK.items()]
        call = [sys.executable, "-m", "sunder", "separate", MIXTURE, *flags, "--images", "--turns", "-o", "command"]
        subprocess.run(call, check=True, capture_output=True)
        rate, samples = wavfile.read(MIXTURE)
        of_file = sunder.separate(Path(MIXTURE), images=True, **QUICK)
        of_rows = sunder.separate(samples.T.astype(float), rate, images=True, **QUICK)
        of_columns = sunder.separate(samples, rate, images=True, **QUICK)
        self.assertEqual((len(of_file.tracks), of_file.sample_rate), (4, rate))
        for name, track in of_file.tracks.items():
            expected = wavfile.read(f"command/{name}.wav")[1]
            for found in track.T, of_rows.tracks[name].T, of_columns.tracks[name]:
                np.testing.assert_array_equal(found, expected)
        lines = [f"{turn.start:.6f}\t{turn.end:.6f}\t{turn.name}" for turn in of_file.turns]
        self.assertTrue(lines)
        self.assertEqual(lines, Path("command/turns.txt").read_text().splitlines())

    def test_integers_have_full_scale_one_both_ways(self) -> None:
        rate, samples = wavfile.read(MIXTURE)
        integers = (samples / abs(samples).max() * 8000).astype(np.int16)
        expected = sunder.separate(integers / 32768, rate, **QUICK).tracks["clock"]
        for bits in 16, 24:
            found = sunder.separate(integers, rate, bits=bits, **QUICK)
            np.testing.assert_allclose(found.tracks["clock"], expected * found.record["gain"], atol=2.0 ** (1 - bits))

    def test_options_of_each_type_become_flags_and_text_stays_text(self) -> None:
        name = "Zoë; $(touch ran) -o"
        filters = [Path("demo/filters/clock.wav"), "demo/filters/ferry.wav"]
        options = QUICK | {"filters": filters, "channels": np.array([2, 1]), "keep_timing": True, "mono": False}
        found = sunder.separate([MIXTURE], name={"clock": name}, start=None, **options)
        self.assertEqual(list(found.tracks), [name, "ferry"])
        self.assertIn("Using channels 2,1 from 0.000 s to 1.000 s.", found.record["notes"])
        self.assertFalse(Path("ran").exists())

    def test_no_option_outlasts_its_call(self) -> None:
        def plain() -> dict[str, object]:
            found = sunder.separate(MIXTURE, filters="demo/filters", duration=0.5)
            files = {"seconds": 0, "tracks": [(name, track.tobytes()) for name, track in found.tracks.items()]}
            return found.record | files

        before = plain()
        more = {"name": {"clock": "x"}, "reference": "demo/sources", "bits": 16, "keep_timing": True, "threads": 1}
        sunder.separate(MIXTURE, residual=True, start=1, channels=[2, 1], **QUICK | more)
        self.assertRaises(sunder.InputError, sunder.separate, MIXTURE, solo=["a=0-1"], sources=2, dry=True, sorces=2)
        self.assertEqual(plain(), before)

    def test_warnings_are_returned(self) -> None:
        rate, samples = wavfile.read(MIXTURE)
        self.assertRegex(sunder.separate(1e-5 * samples, rate, bits=16, **QUICK).warnings[0], "peaks at")

    def test_refusals_are_the_commands_own_and_leave_java_running(self) -> None:
        length(1)
        java = children(os.getpid())
        for words, call in {
            "^-gone.wav does not exist": lambda: sunder.separate("-gone.wav"),
            "^Unknown option.*--sorces": lambda: sunder.separate(MIXTURE, sorces=2),
            "^the array holds a sample that is not finite": lambda: sunder.separate(np.full((2, 99), np.nan), 8000),
            "sample_rate is None": lambda: sunder.separate(np.zeros((2, 99))),
            "only with an array": lambda: sunder.separate(MIXTURE, 8000),
            "complex128": lambda: sunder.separate(np.zeros((2, 99), complex), 8000),
            "filters holds arrays": lambda: sunder.separate(MIXTURE, filters=np.zeros((2, 2, 9))),
        }.items():
            self.assertRaisesRegex(sunder.InputError, words, call)
        self.assertEqual((len(java), children(os.getpid())), (1, java))

    def test_threads_and_forked_workers_get_their_own_answers(self) -> None:
        rate = length(1)
        with ThreadPoolExecutor(2) as threads:
            self.assertEqual(list(threads.map(length, [0.5, 1])), [rate / 2, rate])
        with multiprocessing.get_context("fork").Pool(1) as workers:
            theirs = workers.apply_async(length, [0.5])
            self.assertEqual((length(1), theirs.get(60)), (rate, rate / 2))

    def test_paths_count_from_the_current_folder_and_a_lost_java_is_replaced(self) -> None:
        length(1)
        with chdir("demo"):
            self.assertRaisesRegex(sunder.InputError, "does not exist", length, 1)
            (java,) = children(os.getpid())
            os.kill(int(java), signal.SIGKILL)
            wait_until(lambda: not is_running(java) and len(list(Path(f"/proc/{java}/task").iterdir())) == 1)
            self.assertRaisesRegex(sunder.InputError, "does not exist", length, 1)

    def test_java_stops_and_cleans_up_when_python_is_interrupted_or_killed(self) -> None:
        program = (
            "import signal, sunder\nsignal.signal(signal.SIGINT, signal.default_int_handler)\n"
            f"try: {ENDLESS}\nexcept KeyboardInterrupt: print(len(sunder.separate('{MIXTURE}', **{QUICK}).tracks))"
        )
        for cause, printed in (signal.SIGINT, "4\n"), (signal.SIGKILL, ""):
            with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE, text=True) as python:
                try:
                    wait_until(lambda: python.poll() is not None or list(Path("stopped").glob("sunder-unfinished-*")))
                    (java,) = children(python.pid)
                    python.send_signal(cause)
                    self.assertEqual(python.communicate(timeout=60)[0], printed)
                finally:
                    python.kill()
            wait_until(lambda java=java: not is_running(java))
            self.assertFalse(Path("stopped").exists())

    def test_a_missing_or_old_java_gets_advice(self) -> None:
        with tempfile.TemporaryDirectory() as home:
            old = Path(home, "old/bin/java")
            old.parent.mkdir(parents=True)
            old.write_text("#!/bin/sh\necho java.lang.UnsupportedClassVersionError >&2\nexit 1\n")
            old.chmod(0o755)
            for variables in {"PATH": home, "JAVA_HOME": ""}, {"JAVA_HOME": f"{home}/old", "SUNDER_CACHE": "none"}:
                call = [sys.executable, "-c", f"import sunder; sunder.separate('{MIXTURE}')"]
                done = subprocess.run(call, env=os.environ | variables, capture_output=True, text=True, check=False)
                self.assertRegex(done.stderr, "SunderError: .*needs Java 17 or later; install it")


if __name__ == "__main__":
    unittest.main()
