import os
import subprocess

import pytest

from program import BINARY, ROOT, generate

BUILD = f"BUILD={os.path.relpath(BINARY.parent, ROOT)}"


def run(*command, **environment):
    clean = {name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS"))}
    return subprocess.run(command, check=True, capture_output=True, cwd=ROOT, env=clean | environment).stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    stage = tmp_path_factory.mktemp("stage")
    run("make", "install", BUILD, f"DESTDIR={stage}", "PREFIX=/opt/worldwell")
    return stage / "opt" / "worldwell"


def test_a_program_links_against_the_installed_library(prefix, tmp_path):
    flags = run(
        "pkg-config", "--define-prefix", "--cflags", "--libs", "worldwell", PKG_CONFIG_PATH=f"{prefix}/lib/pkgconfig"
    )
    run("cc", "docs/examples/first_mesh.c", *flags.decode().split(), "-o", tmp_path / "first_mesh")
    expected = generate({"kind": "tunnel", "seed": 7}, tmp_path / "world") / "mesh.glb"
    assert run(tmp_path / "first_mesh", LD_LIBRARY_PATH=f"{prefix}/lib") == expected.read_bytes()
    assert "prefix=/opt/worldwell\n" in (prefix / "lib" / "pkgconfig" / "worldwell.pc").read_text()
    assert run(prefix / "bin" / "worldwell", "--version").startswith(b"worldwell ")


@pytest.mark.parametrize("library", ["libworldwell.a", "libworldwell.so"])
def test_the_libraries_offer_only_their_public_names(prefix, library):
    names = run("nm", "--extern-only", "--defined-only", "--format=just-symbols", prefix / "lib" / library).split()
    assert b"ww_generate" in names
    assert [name for name in names if not name.startswith(b"ww_")] == []


def test_the_debian_package_holds_the_program_and_names_what_it_needs(tmp_path):
    run("make", "deb", BUILD)
    (package,) = BINARY.parent.glob("worldwell_*.deb")
    run("dpkg-deb", "--extract", package, tmp_path)
    version = run("dpkg-deb", "--field", package, "Version").strip()
    assert run(tmp_path / "usr/bin/worldwell", "--version").split()[1] == version
    assert all(name in run("dpkg-deb", "--field", package, "Depends") for name in (b"libmicrohttpd", b"libpq"))
    assert (tmp_path / "usr/include/worldwell.h").exists()
