"""Keeps one Java running, and makes the command's calls in it."""

import atexit
import contextlib
import json
import os
import subprocess
import tempfile
import threading
from pathlib import Path

from sunder import _launcher
from sunder._errors import InputError, SunderError

_WRONG_INPUT = 2
_SECONDS_TO_CLEAN_UP = 5


class _Java:
    """It ends when its standard input does, so it cannot outlive this process."""

    def __init__(self) -> None:
        call, environment = [*_launcher.command(), "--serve-python"], _launcher.environment()
        self.folder = Path.cwd()
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 (It lives as long as Java.)
        pipe = subprocess.PIPE
        # In a session of its own, so that Ctrl-C between two calls leaves it running.
        self.process = subprocess.Popen(
            call, stdin=pipe, stdout=pipe, stderr=self._log, env=environment, start_new_session=True
        )

    def ask(self, words: list[str]) -> tuple[int, str, str]:
        assert self.process.stdin and self.process.stdout
        with contextlib.suppress(OSError):  # If Java is gone, its log says why.
            self.process.stdin.write(json.dumps({"words": words}).encode() + b"\n")
            self.process.stdin.flush()
        for line in self.process.stdout:
            if line.startswith(b'{"exit"') and line.endswith(b"\n"):  # An agent or a user's flag may print here too.
                answer = json.loads(line)
                return answer["exit"], answer["out"], answer["err"]
        code = self.process.wait()
        self._log.seek(0)
        said = self._log.read().decode(errors="replace").strip()
        if said.startswith("sunder: "):
            raise SunderError(said.removeprefix("sunder: "))
        too_old = any(sign in said for sign in ("UnsupportedClassVersion", "main class @", "Unable to locate a Java"))
        advice = _launcher.GET_JAVA if too_old else "If the system killed it for its memory, set SUNDER_HEAP lower."
        raise SunderError(f"Java ended with code {code}. {advice}\n{said}".strip())

    def let_go(self) -> None:
        for file in self.process.stdin, self.process.stdout, self._log:
            with contextlib.suppress(OSError):
                if file:
                    file.close()

    def stop(self) -> None:
        self.let_go()
        try:
            self.process.wait(_SECONDS_TO_CLEAN_UP)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()


class _Server:
    """Takes one call at a time, since each uses all the cores."""

    def __init__(self) -> None:
        self._turn = threading.Lock()
        self._java: _Java | None = None

    def call(self, words: list[str]) -> str:
        """Returns what the command printed as its result."""
        with self._turn:
            # Java cannot change its folder, from which relative paths count.
            if self._java and (self._java.folder != Path.cwd() or self._java.process.poll() is not None):
                self.stop()
            self._java = self._java or _Java()
            try:
                code, out, err = self._java.ask(words)
            except BaseException:
                self.stop()
                raise
        if code:
            message = f"\n{err}".split("\nsunder: ", 1)[-1].strip()
            raise InputError(message) if code == _WRONG_INPUT else SunderError(message)
        return out

    def stop(self) -> None:
        java, self._java = self._java, None
        if java:
            java.stop()

    def leave_to_parent(self) -> None:
        """A forked worker starts a Java of its own."""
        self._turn = threading.Lock()
        java, self._java = self._java, None
        if java:
            # Closing the files would wait for good on a lock that one of the parent's threads held.
            with Path(os.devnull).open("r+b") as nowhere:
                for pipe in java.process.stdin, java.process.stdout:
                    if pipe and not pipe.closed:
                        os.dup2(nowhere.fileno(), pipe.fileno())
            _INHERITED.append(java)


_INHERITED: list[_Java] = []
SERVER = _Server()
atexit.register(SERVER.stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=SERVER.leave_to_parent)
