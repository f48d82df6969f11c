"""Puts the C library and the program into the wheel. They come from the folder $WORLDWELL_BUILD, or are built now."""

import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).resolve().parents[3]


def make(folder: Path, target: str) -> bool:
    """An installer must not call apt or npm, so the program gets no dashboard."""
    command = ["make", "-C", str(ROOT), f"BUILD={folder}", "APT=0", "WEB=0", f"{folder}/{target}"]
    return subprocess.run(command, env={"CFLAGS": "-O2", **os.environ}, check=False).returncode == 0


class BuildEngine(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        folder = Path(os.environ.get("WORLDWELL_BUILD") or self._scratch.name).resolve()
        if not os.environ.get("WORLDWELL_BUILD"):
            if not make(folder, "libworldwell.so"):
                raise SystemExit(
                    "The engine needs gcc, make and pkg-config, and the headers of jansson, libuuid, zlib, libdeflate, "
                    "Embree and meshoptimizer. If those are under a prefix, set LIBRARY_PREFIX to it."
                )
            if not make(folder, "worldwell"):
                self.app.display_warning("The program needs libmicrohttpd, SQLite and libpq, and is left out.")

        files = {folder / name: name for name in ("libworldwell.so", "worldwell") if (folder / name).exists()}
        files |= {ROOT / "engine/worldwell.h": "worldwell.h", ROOT / "LICENSE": "licenses/worldwell"}
        build_data["force_include"] |= {str(path): f"worldwell_engine/{name}" for path, name in files.items()}
        build_data |= {"pure_python": False, "tag": f"py3-none-linux_{os.uname().machine}"}

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
