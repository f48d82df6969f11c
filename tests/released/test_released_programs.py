"""Programs that were written against a release work with this build, unchanged. They come from git's history."""

import io
import os
import pickle
import subprocess
import sys
import tarfile
from contextlib import closing

import pytest

from harness import Server, gallery
from program import BINARY, ROOT, generate

RELEASES = {"0.1.0": "d12752f"}


@pytest.fixture(scope="module", params=RELEASES)
def release(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    archive = subprocess.check_output(["git", "archive", RELEASES[request.param]], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder)
    return folder


def test_the_released_client_passes_its_own_tests_against_this_server(release):
    (release / "tests/service/test_origin.py").write_text(
        f"import worldwell\ndef test_origin(): assert worldwell.__file__.startswith({str(release)!r})\n"
    )
    command = [sys.executable, "-m", "pytest", "tests/service/test_origin.py", "tests/service/test_client.py"]
    subprocess.run(command, cwd=release, env=os.environ | {"WORLDWELL_BINARY": str(BINARY)}, check=True)


def test_the_released_clients_tests_pass_with_this_client(release):
    folders = f"pythonpath={ROOT / 'api/python'} {release / 'tests/service'}"
    (release / "tests/service/test_present.py").write_text(
        f"import worldwell\ndef test_origin(): assert worldwell.__file__.startswith({str(ROOT / 'api')!r})\n"
    )
    command = [sys.executable, "-m", "pytest", "-o", folders, "test_present.py", "test_client.py"]
    subprocess.run(
        command, cwd=release / "tests/service", env=os.environ | {"WORLDWELL_BINARY": str(BINARY)}, check=True
    )


def test_what_the_released_client_pickled_works_with_this_one(release, tmp_path):
    with closing(Server(tmp_path / "worldwell.db")) as server:
        script = (
            f"import pickle, sys, worldwell; client = worldwell.Client({server.url!r}); spec = {gallery(1)}; "
            "sys.stdout.buffer.write(pickle.dumps([client, client.generate(spec), client.stream(spec)]))"
        )
        pickled = subprocess.check_output([sys.executable, "-c", script], cwd=release / "api/python")
        client, world, stream = pickle.loads(pickled)
        assert world.file("mesh.ply") == client.generate(gallery(1)).file("mesh.ply")
        assert world.distance([5, 0, 0]) > 0
        with stream:
            assert next(stream).index == 0


@pytest.mark.parametrize("header", ["released", "present"])
def test_the_released_c_example_runs_with_this_library(release, header, tmp_path):
    """With the released header, it stands for a program that was compiled before the library was upgraded."""
    headers = (release if header == "released" else ROOT) / "engine"
    (tmp_path / "libworldwell.so.0").symlink_to(BINARY.parent / "libworldwell.so")
    source, program = release / "docs/examples/first_mesh.c", tmp_path / "first_mesh"
    subprocess.run(["cc", "-Werror", source, "-I", headers, tmp_path / "libworldwell.so.0", "-o", program], check=True)
    expected = generate({"kind": "tunnel", "seed": 7}, tmp_path / "world") / "mesh.glb"
    assert subprocess.check_output(program, env={"LD_LIBRARY_PATH": str(tmp_path)}) == expected.read_bytes()
