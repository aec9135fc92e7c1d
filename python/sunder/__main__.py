"""The sunder command, as pip installs it."""

import os
import subprocess
import sys

from sunder import _launcher
from sunder._errors import SunderError


def main() -> None:
    try:
        call, environment = [*_launcher.command(), *sys.argv[1:]], _launcher.environment()
    except SunderError as error:
        sys.exit(f"sunder: {error}")
    if os.name == "nt":
        sys.exit(subprocess.call(call, env=environment))
    os.execve(call[0], call, environment)


if __name__ == "__main__":
    main()
