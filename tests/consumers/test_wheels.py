"""The engine, installed by pip: from the wheels, and from a git URL with its libraries under a prefix."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import worldwell
from harness import BINARY, ENVIRONMENT, ROOT

SCRIPT = """
import worldwell
world = worldwell.Engine().generate(kind="indoor", seed=1)
print(world.id, world.distance([1.5, 1.5, 1]))
print(open("/proc/self/maps").read())
"""


def install(site, *sources, **variables):
    command = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", site, *sources]
    subprocess.run(command, env=ENVIRONMENT | {"MAKEFLAGS": "", "MAKELEVEL": "0"} | variables, check=True)


def libraries_in_use(site):
    """Checks that the engine and the program work, and returns the paths of the libraries that were loaded."""
    variables = ENVIRONMENT | {"PYTHONPATH": str(site)}
    printed = subprocess.check_output([sys.executable, "-c", SCRIPT], env=variables, text=True, cwd=site)
    assert printed.startswith(f"{worldwell.Engine().generate(kind='indoor', seed=1).id} 1.0\n")
    command = [site / "bin/worldwell", "generate", "kind=indoor", "seed=1", "--out", site / "out"]
    subprocess.run(command, env=variables, check=True)
    assert printed.split()[0] in (site / "out/world.json").read_text()
    return {
        re.match(r"lib[a-z]*", Path(path).name)[0]: Path(path)
        for path in re.findall(r"/\S*/lib[^/\s]*\.so[^/\s]*", printed)
    }


def test_the_wheels_bring_their_own_libraries_and_licences(tmp_path):
    client, engine = sorted((BINARY.parent / "wheels").iterdir())
    assert client.name.endswith("-py3-none-any.whl") and "-py3-none-manylinux_" in engine.name
    install(tmp_path, client, engine)
    libraries = libraries_in_use(tmp_path)
    for name in "libworldwell", "libembree", "libjansson", "libmeshoptimizer", "libdeflate":
        assert libraries[name].is_relative_to(tmp_path)
    assert "Apache" in next(tmp_path.glob("worldwell_engine/licenses/libembree*")).read_text()


def test_the_engine_builds_from_git_with_libraries_under_a_prefix_and_no_apt(tmp_path):
    source, prefix = tmp_path / "source", tmp_path / "conda"
    for name in subprocess.check_output(["git", "ls-files"], cwd=ROOT, text=True).splitlines():
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, source / name)
    (source / "deploy/install-packages").write_text("#!/bin/sh\nexit 1\n")
    for command in ["init"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=", "commit", "-m", "Copy"]:
        subprocess.run(["git", "-C", source, *command], check=True, capture_output=True)

    # The system has these libraries too, so the header under the prefix leaves a mark in whatever includes it.
    (prefix / "include").mkdir(parents=True)
    (prefix / "include/meshoptimizer.h").write_text(
        '#include_next <meshoptimizer.h>\n__attribute__((weak, used)) const char from_prefix[] = "from the prefix";\n'
    )
    (prefix / "lib").mkdir()
    for pattern in "libembree*.so*", "libmeshoptimizer.so*":
        for path in Path("/usr/lib").glob(f"{os.uname().machine}*/{pattern}"):
            shutil.copy(path, prefix / "lib", follow_symlinks=False)

    urls = [f"git+{source.as_uri()}#subdirectory={folder}" for folder in ("api/python", "api/python/engine")]
    install(tmp_path / "site", *urls, CONDA_PREFIX=str(prefix), CFLAGS="-O0")
    libraries = libraries_in_use(tmp_path / "site")
    assert libraries["libembree"].parent == libraries["libmeshoptimizer"].parent == prefix / "lib"
    assert b"from the prefix" in libraries["libworldwell"].read_bytes()
