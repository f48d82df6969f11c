"""worldwell.Engine: the same worlds and errors as a server's, in a process that forks, exits and is interrupted."""

import gc
import io
import json
import pickle
import signal
import subprocess
import sys
import threading
import weakref
import zipfile
from contextlib import closing
from itertools import islice

import mujoco
import numpy as np
import pytest

import worldwell
from harness import IMPASSABLE, MEADOW, PATIENCE, Server, eventually, gallery

ENGINE = worldwell.Engine()
SPECS = {
    "tunnel": gallery(3),
    "cave": {"kind": "cave", "seed": 3, "difficulty": 1},
    "indoor": {"kind": "indoor", "seed": 3, "size": [6, 6]},
    "terrain": MEADOW | {"seed": 3},
}
HUGE = gallery(1, nodes=[[0, 0, 0], [9000, 0, 0]], radius=4, resolution=0.15)


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with closing(Server(tmp_path_factory.mktemp("server") / "worldwell.db")) as server:
        yield worldwell.Client(server.url)


def run_python(code, **options):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=PATIENCE, **options)


@pytest.fixture(autouse=True)
def importable(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", worldwell.__path__[0] + "/..")


@pytest.mark.parametrize("kind", SPECS)
def test_a_world_equals_the_servers(client, kind):
    ours, theirs = worldwell.Engine(threads=2).generate(SPECS[kind]), client.generate(SPECS[kind])
    for name in "id", "kind", "seed", "spec", "data", "metrics", "files":
        assert getattr(ours, name) == getattr(theirs, name), name
    for name in ["vertices", "normals", "faces", "nodes"] + ["heightmap"] * (kind == "terrain"):
        np.testing.assert_array_equal(getattr(ours, name), getattr(theirs, name), strict=True)
    assert ours.file("scans.npz", count=3, rings=2) == theirs.file("scans.npz", count=3, rings=2)
    start = ours.missions[0].start + np.array([0, 0, 0.3])
    np.testing.assert_array_equal(ours.lidar(start).distance, theirs.lidar(start).distance)


def test_arrays_share_the_engines_memory_and_keep_it_alive():
    world = ENGINE.generate(gallery(1))
    vertices, native = world.vertices, weakref.ref(world._native)
    copy = vertices.copy()
    assert not vertices.flags.owndata and not vertices.flags.writeable
    del world
    ENGINE.generate(gallery(2))
    assert native() and (vertices == copy).all()
    del vertices
    assert not native()


def test_a_used_world_is_freed_without_the_garbage_collector():
    gc.disable()
    try:
        world = ENGINE.generate(gallery(1))
        world.depth(world.vertices[0]), world.files, world.mujoco(visual=False)
        native = weakref.ref(world._native)
        del world
        eventually(lambda: not native())
    finally:
        gc.enable()


def test_a_spec_with_no_seed_gets_a_new_one():
    assert len({ENGINE.generate(gallery(None)).seed for _ in range(3)}) == 3


def test_named_files_take_the_place_of_the_geometry(tmp_path):
    world = ENGINE.generate(gallery(1), files={"scans.npz": {"count": 2, "noise": None}})
    assert world.scans["ranges"].shape == (2, 1, 360)
    assert {path.name for path in world.save(tmp_path).iterdir()} == {"world.json", "scans.npz"}


@pytest.mark.parametrize(
    "action",
    [
        lambda source: source.generate(kind="cave", dificulty=3, robot={"radius": "é"}),
        lambda source: source.generate(MEADOW, seed=1, thresholds=IMPASSABLE),
        lambda source: source.generate(kind="cave", axiom="F" * (1 << 20)),
        lambda source: source.generate(kind="cave", difficulty=float("nan")),
        lambda source: source.generate(gallery(1)).file("scans.npz", rings=0),
        lambda source: source.generate(gallery(1)).heightmap,
        lambda source: source.generate(gallery(1)).file("mesh.gbl"),
    ],
)
def test_an_error_is_the_same_as_the_servers(client, action):
    with pytest.raises(worldwell.WorldwellError) as ours:
        action(ENGINE)
    with pytest.raises(worldwell.WorldwellError) as theirs:
        action(client)
    assert (ours.type, ours.value.status) == (theirs.type, theirs.value.status)
    assert ours.value.status == 413 or str(ours.value) == str(theirs.value)


def test_the_memory_limit_holds():
    with pytest.raises(worldwell.WorldwellError, match=r"memory limit of 1\.0 MB"):
        worldwell.Engine(memory_limit=1_000_000).generate(kind="cave")


def test_a_stream_equals_the_servers_even_where_seeds_cannot_be_built(client):
    spec = MEADOW | {"seed": 5, "thresholds": [0.1, 0.12], "difficulty": worldwell.ramp(4, 6, 9)}
    with ENGINE.stream(spec) as ours, client.stream(spec) as theirs:
        worlds = list(islice(ours, 12))
        assert [world.id for world in worlds] == [world.id for world in islice(theirs, 12)]
    assert any(world.seed != ours._seeds(world.index)[0] for world in worlds)


def test_a_pickled_world_brings_its_geometry_and_generates_only_if_it_must():
    world = ENGINE.generate(gallery(1))
    distance = world.distance([5, 0, 0])
    copy = pickle.loads(pickle.dumps(world))
    assert (copy.faces == world.faces).all() and copy.metrics == world.metrics and "_native" not in vars(copy)
    assert copy.distance([5, 0, 0]) == distance and copy.file("mesh.obj") == world.file("mesh.obj")


@pytest.mark.parametrize("options", [{}, {"visual": False}, {"collider": "convex"}])
@pytest.mark.parametrize("kind", ["tunnel", "indoor", "terrain"])
def test_the_mujoco_model_is_the_packages(kind, options, tmp_path):
    world = ENGINE.generate(SPECS[kind])
    packed = mujoco.MjSpec.from_file(str(world.unpack("mujoco.zip", tmp_path, **options) / "world.xml"))
    models = []
    for spec in world.mujoco(**options), packed:
        ball = mujoco.MjSpec.from_string(
            '<mujoco><worldbody><body><freejoint/><geom size=".1"/></body></worldbody></mujoco>'
        )
        spec.attach(ball, site="start", prefix="ball/")
        models.append(spec.compile())
    for name in "geom_pos", "geom_size", "hfield_data", "mesh_vert", "tex_data", "qpos0":
        np.testing.assert_array_equal(*(getattr(model, name) for model in models))
    np.testing.assert_allclose(models[0].qpos0[:3], world.missions[0].start, atol=1e-4)


def test_an_unpacked_archive_has_the_same_files():
    world = ENGINE.generate(gallery(1))
    archive = zipfile.ZipFile(io.BytesIO(world.file("gazebo.zip")))
    assert world._native.export("gazebo.zip", {}, unpack=True) == {
        name: archive.read(name) for name in archive.namelist()
    }


def test_closing_a_stream_cancels_its_work():
    before, outcomes = threading.active_count(), []
    stream = ENGINE.stream(gallery(None), nodes=lambda index: (HUGE if index else gallery(1))["nodes"], resolution=0.15)
    next(stream)
    future = stream._prefetcher.ahead[0]
    eventually(future.running)
    future.add_done_callback(lambda done: outcomes.append(str(done.exception())))
    stream.close()
    eventually(lambda: threading.active_count() <= before)
    assert outcomes == ["the work was cancelled"]


def test_ctrl_c_cancels_the_work_while_other_threads_run():
    """The thread that sends the signal gets to run only if the call has released the GIL."""
    result = run_python(
        f"""
import os, signal, threading, time, worldwell
from worldwell import library
signal.signal(signal.SIGINT, signal.default_int_handler)
real = library.load().ww_generate
def generate(*arguments):
    threading.Timer(0.01, os.kill, [os.getpid(), signal.SIGINT]).start()
    world = real(*arguments)
    print("finished" if world else "cancelled")
    return world
library.load().ww_generate = generate
worldwell.Engine().generate({json.dumps(HUGE)})
"""
    )
    assert (result.returncode, result.stdout) == (-signal.SIGINT, "cancelled\n"), result.stderr


@pytest.mark.parametrize("work", ["sense(world)", "world.file('scans.npz', count=1, rings=1)"])
def test_forks_and_the_exit_are_safe_while_threads_make_scenes(work):
    result = run_python(
        f"""
import os, threading, worldwell
engine = worldwell.Engine(threads=2)
def sense(world): return float(world.distance([5, 0, 0]))
def churn():
    while world := engine.generate({gallery(1)}): {work}
old, stream = engine.generate({gallery(1)}), engine.stream({gallery(None)})
expected, first = sense(old), next(stream)
for _ in range(3): threading.Thread(target=churn, daemon=True).start()
for _ in range(60):
    if not (child := os.fork()):
        os._exit(not (sense(old) == sense(engine.generate({gallery(1)})) == expected and next(stream).index == 1))
    assert os.waitpid(child, 0)[1] == 0
print("done")
"""
    )
    assert (result.returncode, result.stdout) == (0, "done\n"), result.stderr


def test_worlds_with_their_scenes_and_files_leave_nothing_on_the_heap():
    result = run_python(
        f"""
import ctypes, gc, worldwell
class Counts(ctypes.Structure): _fields_ = [("values", ctypes.c_size_t * 10)]
libc = ctypes.CDLL(None)
libc.mallinfo2.restype = Counts
def in_use_after(count):
    for seed in range(count):
        world = worldwell.Engine().generate({gallery(1)}, resolution=1)
        world.lidar([5, 0, 0], beams=8), world.file("mesh.ply")
    gc.collect()
    return libc.mallinfo2().values[7]
print((-in_use_after(200) + in_use_after(500)) / 500)
"""
    )
    assert float(result.stdout) < 100, "bytes a world"


def test_without_the_engine_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setenv("WORLDWELL_LIBRARY", "libc.so.6")
    result = run_python("import worldwell; worldwell.Client(); print('imported'); worldwell.Engine()")
    assert result.stdout == "imported\n" and "ImportError" in result.stderr and "worldwell-engine" in result.stderr
