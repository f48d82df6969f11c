import os
import subprocess

import pytest

from program import BINARY, ROOT, generate

SPEC = '{"kind": "tunnel", "difficulty": 0, "seed": 3}'


def run(*command, **environment):
    clean = {name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS"))}
    return subprocess.run(command, check=True, capture_output=True, cwd=ROOT, env=clean | environment).stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    stage = tmp_path_factory.mktemp("stage")
    run("make", "install", f"BUILD={os.path.relpath(BINARY.parent, ROOT)}", f"DESTDIR={stage}", "PREFIX=/opt/worldwell")
    return stage / "opt" / "worldwell"


def test_a_program_links_against_the_installed_library(prefix, tmp_path):
    flags = run(
        "pkg-config", "--define-prefix", "--cflags", "--libs", "worldwell", PKG_CONFIG_PATH=f"{prefix}/lib/pkgconfig"
    )
    run("cc", "tests/tools/export.c", *flags.decode().split(), "-o", tmp_path / "export")
    expected = generate({"kind": "tunnel", "difficulty": 0, "seed": 3}, tmp_path / "world") / "mesh.glb"
    assert run(tmp_path / "export", SPEC, "mesh.glb", LD_LIBRARY_PATH=f"{prefix}/lib") == expected.read_bytes()
    assert "prefix=/opt/worldwell\n" in (prefix / "lib" / "pkgconfig" / "worldwell.pc").read_text()
    assert run(prefix / "bin" / "worldwell", "--version").startswith(b"worldwell ")


@pytest.mark.parametrize("library", ["libworldwell.a", "libworldwell.so"])
def test_the_libraries_offer_only_their_public_names(prefix, library):
    names = run("nm", "--extern-only", "--defined-only", "--format=just-symbols", prefix / "lib" / library).split()
    assert b"ww_generate" in names
    assert [name for name in names if not name.startswith(b"ww_")] == []
