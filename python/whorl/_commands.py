"""The commands, whose programs a wheel keeps inside the package."""

import os
import signal
import sys
from pathlib import Path
from typing import NoReturn


def _become(name: str) -> NoReturn:
    own = Path(__file__).parent / "bin" / name
    # Python ignores this signal, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execvp(own if own.exists() else name, [name, *sys.argv[1:]])


def run_whorl() -> NoReturn:
    _become("whorl")


def run_stitch() -> NoReturn:
    _become("whorl-stitch")
