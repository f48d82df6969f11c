"""A skid-steered vehicle in MuJoCo.

The wheels' radius, the wheelbase, the track and the mass of 50 kg are those of Clearpath's Husky A200, and like it, it
has no suspension. The wheels are balls, which MuJoCo collides with a height field faster than cylinders.
"""

import math
from pathlib import Path
from typing import Any

import mujoco
import numpy as np

from scene import Array

WHEEL_RADIUS, WHEELBASE, TRACK = 0.165, 0.512, 0.571  # m
SPEED = 1.0  # m/s
TIMESTEP, STEPS_A_COMMAND = 0.0125, 4  # s; commands come at 20 Hz
PERIOD = TIMESTEP * STEPS_A_COMMAND
ARRIVED = 0.5  # m
TIPPED = math.radians(75)  # Majhor and Bos's limit on pitch and roll

PLACES = [(x * WHEELBASE / 2, y * TRACK / 2) for y in (1, -1) for x in (1, -1)]  # of the wheels, the left pair first
WHEELS = "".join(
    f"""<body pos="{x} {y} 0"><joint name="wheel{number}" axis="0 1 0" armature="0.3"/>
        <geom type="sphere" size="{WHEEL_RADIUS}" mass="2.6"/></body>"""
    for number, (x, y) in enumerate(PLACES)
)
MOTORS = "".join(f'<velocity joint="wheel{number}" kv="20" forcerange="-30 30"/>' for number in range(len(PLACES)))


def model_with(world: str) -> str:
    """The MJCF of the vehicle, after that of a world."""
    return f"""<mujoco>
      <option timestep="{TIMESTEP}" integrator="implicitfast" ccd_tolerance="0.001"/>
      <default><geom contype="1" conaffinity="0" friction="0.8"/></default>
      {world}
      <worldbody>
        <body><freejoint/><geom type="box" size="0.4 0.21 0.11" pos="0 0 0.075" mass="39.6"/>{WHEELS}</body>
      </worldbody>
      <actuator>{MOTORS}</actuator>
    </mujoco>"""


def set_down(model: Any, data: Any, floor: tuple[float, float, float], yaw: float) -> None:
    """Puts the vehicle's wheels at the height of a point, and lets it settle."""
    mujoco.mj_resetData(model, data)
    data.qpos[:7] = [*floor[:2], floor[2] + WHEEL_RADIUS, math.cos(yaw / 2), 0, 0, math.sin(yaw / 2)]
    mujoco.mj_step(model, data, round(0.7 / TIMESTEP))


def pose_of(data: Any) -> tuple[float, ...]:
    """Its x, y, z, roll, pitch and yaw."""
    x, y, z, w, i, j, k = data.qpos[:7].tolist()
    roll = math.atan2(2 * (w * i + j * k), 1 - 2 * (i * i + j * j))
    pitch = math.asin(max(-1, min(1, 2 * (w * j - k * i))))
    return x, y, z, roll, pitch, math.atan2(2 * (w * k + i * j), 1 - 2 * (j * j + k * k))


def command(model: Any, data: Any, speed: float, turn: float) -> None:
    """Drives for one period, with the right wheels `turn` m/s faster than `speed`, and the left ones as much slower."""
    data.ctrl[:2], data.ctrl[2:] = (speed - turn) / WHEEL_RADIUS, (speed + turn) / WHEEL_RADIUS
    mujoco.mj_step(model, data, STEPS_A_COMMAND)


def follow_route(package: Path, route: Array, look_ahead: float = 0.8, patience: float = 10) -> float:
    """Drives along a route in an unpacked mujoco.zip, and returns the share of the route that it drove.

    It aims `look_ahead` metres along the route, and slows down to turn. It gives up when it tips over, or passes no
    point of the route for `patience` seconds.
    """
    (package / "vehicle.xml").write_text(model_with('<include file="world.xml"/>'))
    model = mujoco.MjModel.from_xml_path(str(package / "vehicle.xml"))
    data, aim, moved = mujoco.MjData(model), 1, 0.0

    set_down(model, data, route[0] + [0, 0, 0.1], math.atan2(*(route[1] - route[0])[1::-1]))
    while True:
        x, y, z, roll, pitch, yaw = pose_of(data)
        while aim < len(route) - 1 and math.dist(route[aim], (x, y, z)) < look_ahead:
            aim, moved = aim + 1, data.time
        if aim == len(route) - 1 and math.dist(route[aim], (x, y, z)) < ARRIVED:
            return 1
        if max(abs(pitch), abs(roll)) > TIPPED or data.time - moved > patience:
            return aim / len(route)
        bearing = math.remainder(math.atan2(route[aim, 1] - y, route[aim, 0] - x) - yaw, math.tau)
        command(model, data, SPEED * max(0, 1 - abs(bearing)), float(np.clip(2 * bearing, -1, 1)))
