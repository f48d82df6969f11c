"""What Python adds to the engine, and the Gymnasium environment against MuJoCo's rangefinders."""

import os
import sys
import time
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import gymnasium
import mujoco
import numpy as np

import worldwell
from library import world_of
from measuring import chosen, report, seconds

ENVIRONMENT = "worldwell.gym:Worldwell/Navigate-v0"
BEAMS, STEPS = 64, 3000


def generate_in_c(spec: dict[str, Any]) -> None:
    with world_of(spec):
        pass


def engine_overhead() -> None:
    print("Engine.generate and its arrays, against ww_generate, over 15 seeds, the best of five tries each")
    engine = worldwell.Engine()

    def generate(spec: dict[str, Any]) -> object:
        world = engine.generate(spec)
        return world.heightmap if world.kind == "terrain" else (world.vertices, world.faces)

    for kind in "tunnel", "cave", "indoor", "terrain":
        specs = [{"kind": kind, "seed": seed} for seed in range(15)]
        times = [
            [[seconds(partial(make, spec)) for make in (generate, generate_in_c)] for _ in range(5)] for spec in specs
        ]
        python, plain = np.min(times, axis=1).T
        report(kind, list(python / plain), "at most 1.15", f"{1000 * np.median(plain):.1f} ms in C")


def resident_megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 1e6


def engine_memory() -> None:
    print("Resident memory in MB over 10,000 small worlds of all kinds, each with its arrays, a file and a scan")
    specs: list[dict[str, Any]] = [
        {"kind": "tunnel", "nodes": [[0, 0, 0], [20, 0, 0]], "tunnels": [[0, 1]]},
        {"kind": "cave", "axiom": "FF", "iterations": 0, "resolution": 0.5},
        {"kind": "indoor", "size": [5, 5]},
        {"kind": "terrain", "samples": 65, "spacing": 0.5, "missions": {"count": 1}},
    ]
    engine = worldwell.Engine()
    streams = [engine.stream(spec, prefetch=1) for spec in specs]
    for thousand in range(1, 11):
        samples = []
        for stream in streams:
            for world in islice(stream, 250):
                world.lidar(world.vertices[world.faces[0]], beams=16)
                world.file("mesh.ply")
                samples.append(resident_megabytes())
        report(f"up to world {thousand},000", samples)


def rangefinder_step(world: worldwell.World) -> float:
    """MuJoCo's cheapest case: no visual meshes, and a robot that slides and turns without contacts."""
    spec, robot = world.mujoco(visual=False), mujoco.MjSpec()
    body = robot.worldbody.add_body(pos=[0, 0, 0.21])
    body.add_geom(size=[0.1, 0, 0], contype=0, conaffinity=0)
    for joint, axis in zip(["SLIDE", "SLIDE", "HINGE"], np.eye(3), strict=True):
        body.add_joint(type=getattr(mujoco.mjtJoint, f"mjJNT_{joint}"), axis=axis)
    for beam, angle in enumerate(np.linspace(0, 2 * np.pi, BEAMS, endpoint=False)):
        body.add_site(name=f"beam{beam}", zaxis=[np.cos(angle), np.sin(angle), 0])
        robot.add_sensor(
            type=mujoco.mjtSensor.mjSENS_RANGEFINDER,
            objtype=mujoco.mjtObj.mjOBJ_SITE,
            objname=f"beam{beam}",
            intprm=[1, 0, 0],
        )
    spec.attach(robot, site="start", prefix="robot/")
    model = spec.compile()
    data = mujoco.MjData(model)
    data.qvel[2] = 1
    taken = seconds(partial(mujoco.mj_step, model, data, 300), time.process_time) / 300
    if len(data.sensordata) != BEAMS or data.sensordata.min() <= 0:
        raise RuntimeError("the rangefinders do not see the building")
    return taken


def environment_step(world: dict[str, Any], count: int | None = None, steps: int = STEPS) -> float:
    """CPU time of one robot's step, on all threads and with resets. The robots wander, and mostly go forward."""
    env: Any = (
        gymnasium.make_vec(ENVIRONMENT, count, world=world) if count else gymnasium.make(ENVIRONMENT, world=world)
    )
    actions = np.random.default_rng(0).uniform([-1, 0, 0], 1, (steps, *env.action_space.shape)).astype(np.float32)
    env.reset(seed=0)
    time.sleep(0.2)  # lets the first worlds be finished
    began = time.process_time()
    for action in actions:
        _, _, arrived, late, _ = env.step(action)
        if not count and (arrived or late):
            env.reset()
    taken = time.process_time() - began
    env.close()
    return taken / steps / (count or 1)


def engine_environment() -> None:
    print(
        f"Steps of the environment for each step of MuJoCo, with {BEAMS} beams, in ten default buildings, on one core"
    )
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    specs = [{"kind": "indoor", "seed": seed} for seed in range(1, 11)]
    worlds = [worldwell.Engine().generate(spec) for spec in specs]
    theirs, ours = np.array([[rangefinder_step(w), environment_step(w.spec)] for w in worlds]).T
    report("MuJoCo's step, microseconds", list(1e6 * theirs))
    for name, steps, target in [
        ("one robot", ours, "at least 10"),
        ("one robot, a fresh world each episode", np.array(environment_step({"kind": "indoor"}, steps=30000)), ""),
        ("32 robots", np.array([environment_step(spec, 32, 300) for spec in specs]), ""),
    ]:
        report(name, list(theirs / steps), target, f"{1e6 * np.median(steps):.1f} microseconds")
    os.sched_setaffinity(0, cores)


if __name__ == "__main__":
    for case in chosen([engine_overhead, engine_memory, engine_environment], "".join(sys.argv[1:])):
        case()
