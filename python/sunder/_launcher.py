"""Finds Java, and the script that starts the jars which this package carries."""

import os
import shutil
import sys
from pathlib import Path

from sunder._errors import SunderError

GET_JAVA = (
    "Sunder needs Java 17 or later; install it, as with 'conda install -c conda-forge openjdk' or"
    " 'apt install default-jre-headless', or set JAVA_HOME."
)
_SCRIPTS = Path(__file__).parent / "installation" / "bin"


def command() -> list[str]:
    if not _SCRIPTS.is_dir():
        raise SunderError("This copy of the package has no jars; install it with pip, from the checkout's root.")
    return [str(_SCRIPTS / "sunder.cmd")] if os.name == "nt" else ["/bin/sh", str(_SCRIPTS / "sunder")]


def environment() -> dict[str, str]:
    variables = dict(os.environ)
    if not _has_java(variables.get("JAVA_HOME", "")):
        # A conda environment has its own, which is not on the PATH where a notebook runs it without activating it.
        own = [home for home in (f"{sys.prefix}/lib/jvm", f"{sys.prefix}/Library/lib/jvm") if _has_java(home)]
        if own:
            variables["JAVA_HOME"] = own[0]
        elif not shutil.which("java"):
            raise SunderError(f"Java was not found. {GET_JAVA}")
    # The script would keep its cache inside the package, where pip would leave it behind.
    cache = variables.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111 (Path's may raise.)
    variables.setdefault("SUNDER_CACHE", f"{cache}/sunder")
    return variables


def _has_java(home: str) -> bool:
    return bool(home) and shutil.which("java", path=Path(home, "bin")) is not None
