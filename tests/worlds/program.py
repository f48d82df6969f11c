"""Running the real program."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[2]
BINARY = Path(os.environ.get("WORLDWELL_BINARY", ROOT / "build" / "worldwell")).resolve()

Spec = dict[str, Any]


class Refused(Exception):
    """The program made no world."""


def generate(
    spec: Spec, folder: Path, files: str = "world.json,mesh.glb", threads: int = 1, isa: str = "", **options: object
) -> Path:
    command = [str(BINARY), "generate", "-", "--out", str(folder), "--files", files, "--threads", str(threads)]
    command += [f"file.{name}={str(value).lower()}" for name, value in options.items()]
    environment = os.environ | ({"WORLDWELL_ISA": isa} if isa else {})
    result = subprocess.run(
        command, input=json.dumps(spec), text=True, capture_output=True, env=environment, check=False
    )
    if result.returncode:
        raise Refused(f"exit status {result.returncode}: {result.stderr.strip()}")
    return folder
