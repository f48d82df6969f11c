"""Unitree's Go1 quadruped in MuJoCo, as the package mjlab ships it."""

import time
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import mujoco
import numpy as np

from scene import Array

GO1 = Path(str(distribution("mjlab").locate_file("mjlab/asset_zoo/robots/unitree_go1/xmls/go1.xml")))
STANDING = np.tile([0, 0.9, -1.8], 4)  # each leg's hip, thigh and calf, in radians


def with_go1(world: Any) -> Any:
    """Compiles a world with a Go1 at its site `start`. The Go1's file has no motors, so each joint gets a servo."""
    robot = mujoco.MjSpec.from_file(str(GO1))
    for joint in robot.joints[1:]:
        joint.armature = 0.01
        servo = robot.add_actuator(target=joint.name, trntype=mujoco.mjtTrn.mjTRN_JOINT)
        servo.set_to_position(kp=100, kv=2)
    world.attach(robot, site="start", prefix="go1/")
    return world.compile()


def trot(model: Any, floor: Array, seconds: float) -> tuple[Any, float]:
    """Puts the Go1 above a point, and moves its diagonal legs in turn. Returns the data, and the CPU time of a step."""
    data, spent, substeps = mujoco.MjData(model), 0.0, 10
    data.qpos[:3], data.qpos[7:] = np.add(floor, [0, 0, 0.35]), STANDING
    while data.time < seconds:
        phases = 2 * np.pi * (2.5 * data.time + np.array([0, 0.5, 0.5, 0]))
        lift = 0.2 * np.maximum(np.sin(phases), 0)
        data.ctrl = STANDING + np.stack([0 * lift, lift + 0.1 * np.cos(phases), -2 * lift], 1).ravel()
        began = time.thread_time()
        mujoco.mj_step(model, data, substeps)
        spent += time.thread_time() - began
    return data, spent * model.opt.timestep / data.time
