"""The manual's shell and Python examples run as they are written, but for the server's port."""

import os
import re
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from harness import BINARY, ENVIRONMENT, ROOT, Server

BLOCKS = {
    f"{page.name}:{page.read_text()[: match.start()].count(chr(10)) + 1}": match.groups()
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    for match in re.finditer(r"(?ms)^```(sh|python)\n(.*?)^```", page.read_text())
}

# Commands that install, serve until they are stopped, or open a window, and what runs them instead.
ELSEWHERE = {
    r"(sudo )?(make|apt-get|apt) ": "tools/try-fresh",
    r"pip install ": "test_training.py and test_wheels.py",
    r"cc .*pkg-config": "worlds/test_install.py",
    r"worldwell serve ": "service/test_access.py and cluster/",
    r"python -m mujoco.viewer ": "test_physics.py, without the window",
}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with closing(Server(tmp_path_factory.mktemp("server") / "worldwell.db")) as server:
        yield server


def keep_runnable(script):
    return "".join(line for line in script.splitlines(True) if not any(re.match(start, line) for start in ELSEWHERE))


@pytest.mark.parametrize("place", [place for place, (_, code) in BLOCKS.items() if keep_runnable(code)])
def test_an_example_runs(place, server, tmp_path):
    language, code = BLOCKS[place]
    code = keep_runnable(code).replace("localhost:8080", f"localhost:{server.port}").replace("/tmp/", f"{tmp_path}/")
    for name, target in {"docs": ROOT / "docs", "tests": ROOT / "tests", "build": BINARY.parent}.items():
        (tmp_path / name).symlink_to(target)
    path = os.pathsep.join([str(BINARY.parent), str(Path(sys.executable).parent), os.environ["PATH"]])
    variables = ENVIRONMENT | {"PATH": path, "PYTHONPATH": str(ROOT / "api/python"), "WORLDWELL_URL": server.url}
    variables["WORLDWELL_LIBRARY"] = str(BINARY.parent / "libworldwell.so")
    command = ["bash", "-eo", "pipefail", "-c"] if language == "sh" else [sys.executable, "-c"]
    subprocess.run([*command, code], cwd=tmp_path, env=variables, check=True)
    assert not re.search(r'"status":[45]', server.log.read_text())  # curl is content with any reply
