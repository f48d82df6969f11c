"""Worldwell's C library and program. Use them through `worldwell.Engine` and the command `worldwell`."""

import os
import signal
import sys
from pathlib import Path

LIBRARY = Path(__file__).with_name("libworldwell.so")
PROGRAM = Path(__file__).with_name("worldwell")


def main() -> None:
    if not PROGRAM.exists():
        sys.exit("This engine was built without the program, which needs libmicrohttpd, SQLite and libpq.")
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and the program would inherit that
    os.execv(PROGRAM, ["worldwell", *sys.argv[1:]])
