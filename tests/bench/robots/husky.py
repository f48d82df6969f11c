"""Majhor and Bos's experiment in MuJoCo: a skid-steered vehicle drives each mission's straight line.

The wheels' radius, the wheelbase, the track and the mass of 50 kg are those of Clearpath's Husky A200, and like it, it
has no suspension. The wheels are balls, which MuJoCo collides with a height field faster than cylinders.
"""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import mujoco
import numpy as np

from scene import Array

WHEEL_RADIUS, WHEELBASE, TRACK = 0.165, 0.512, 0.571  # m
SPEED = 1.0  # m/s
TIMESTEP, STEPS_A_COMMAND = 0.0125, 4  # s; commands and records come at 20 Hz
PERIOD = TIMESTEP * STEPS_A_COMMAND
LOOK_AHEAD, ARRIVED = 1.5, 0.5  # m
TIPPED = math.radians(75)  # the paper's limit on pitch and roll
PATIENCE, LEAST_PROGRESS = 4.0, 0.2  # it is stuck if it comes no more than so many metres nearer in so many seconds
GRID = 0.1  # m between heights: MuJoCo tests each triangle under a wheel, so the world's own 5 cm is far slower

WHEELS = [(x * WHEELBASE / 2, y * TRACK / 2) for y in (1, -1) for x in (1, -1)]  # the left pair first
MODEL = """
<mujoco>
  <option timestep="{timestep}" integrator="implicitfast" ccd_tolerance="0.001"/>
  <default><geom contype="1" conaffinity="0" friction="0.8"/></default>
  <asset><hfield name="ground" nrow="{samples}" ncol="{samples}" size="{half} {half} {relief} 1"/></asset>
  <worldbody>
    <geom type="hfield" hfield="ground" pos="0 0 {lowest}" contype="0" conaffinity="1"/>
    <body>
      <freejoint/>
      <geom type="box" size="0.4 0.21 0.11" pos="0 0 0.075" mass="39.6"/>
      {wheels}
    </body>
  </worldbody>
  <actuator>{motors}</actuator>
</mujoco>"""
WHEEL = """<body pos="{x} {y} 0"><joint name="wheel{number}" axis="0 1 0" armature="0.3"/>
  <geom type="sphere" size="{radius}" mass="2.6"/></body>"""
MOTOR = '<velocity joint="wheel{number}" kv="20" forcerange="-30 30"/>'


@dataclass(frozen=True)
class Ride:
    """One mission that reached its goal."""

    acceleration: float  # m/s², vertical, root mean square
    pitch_rate: float  # degrees/s, likewise
    roll_rate: float
    time: float  # s


def root_mean_square(values: Array) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


class Husky:
    def __init__(self, heights: Array, spacing: float) -> None:
        stride = max(1, round(GRID / spacing))
        self.heights, self.spacing = heights[::stride, ::stride], spacing * stride
        lowest, relief = float(self.heights.min()), max(float(np.ptp(self.heights)), 1e-3)
        self.half = (len(self.heights) - 1) * self.spacing / 2
        self.model = mujoco.MjModel.from_xml_string(
            MODEL.format(
                timestep=TIMESTEP,
                samples=len(self.heights),
                half=self.half,
                relief=relief,
                lowest=lowest,
                wheels="".join(
                    WHEEL.format(x=x, y=y, number=i, radius=WHEEL_RADIUS) for i, (x, y) in enumerate(WHEELS)
                ),
                motors="".join(MOTOR.format(number=i) for i in range(len(WHEELS))),
            )
        )
        self.model.hfield_data[:] = ((self.heights - lowest) / relief).ravel()
        self.data = mujoco.MjData(self.model)

    def _set_down(self, x: float, y: float, yaw: float) -> None:
        """Drops it from just above the highest ground beneath it, and lets it settle."""
        column, row, reach = (round(value / self.spacing) for value in (x + self.half, y + self.half, 0.45))
        top = self.heights[max(row - reach, 0) : row + reach + 1, max(column - reach, 0) : column + reach + 1].max()
        mujoco.mj_resetData(self.model, self.data)
        self.data.qpos[:7] = [x, y, top + WHEEL_RADIUS, math.cos(yaw / 2), 0, 0, math.sin(yaw / 2)]
        mujoco.mj_step(self.model, self.data, round(0.7 / TIMESTEP))

    def drive(self, start: list[float], goal: list[float]) -> Ride | None:
        """By pure pursuit. None if it tips over or sticks."""
        length, heading = math.dist(start[:2], goal[:2]), math.atan2(goal[1] - start[1], goal[0] - start[0])
        east, north = math.cos(heading), math.sin(heading)
        log: list[tuple[float, float, float]] = []
        nearest, improved = math.inf, 0

        self._set_down(start[0], start[1], heading)
        while True:
            x, y, z, w, i, j, k = self.data.qpos[:7].tolist()
            roll = math.atan2(2 * (w * i + j * k), 1 - 2 * (i * i + j * j))
            pitch = math.asin(max(-1, min(1, 2 * (w * j - k * i))))
            yaw = math.atan2(2 * (w * k + i * j), 1 - 2 * (j * j + k * k))
            log.append((z, pitch, roll))

            left = math.hypot(goal[0] - x, goal[1] - y)
            if left < ARRIVED:
                return summarise(np.array(log))
            if left < nearest - LEAST_PROGRESS:
                nearest, improved = left, len(log)
            if max(abs(pitch), abs(roll)) > TIPPED or (len(log) - improved) * PERIOD > PATIENCE:
                return None

            along = min((x - start[0]) * east + (y - start[1]) * north + LOOK_AHEAD, length)
            bearing = math.atan2(start[1] + along * north - y, start[0] + along * east - x) - yaw
            # Skidding wheels turn it about half as fast as rolling ones would.
            turn = 2 * TRACK * SPEED * math.sin(bearing) / LOOK_AHEAD
            self.data.ctrl[:2], self.data.ctrl[2:] = (SPEED - turn) / WHEEL_RADIUS, (SPEED + turn) / WHEEL_RADIUS
            mujoco.mj_step(self.model, self.data, STEPS_A_COMMAND)


def summarise(log: Array) -> Ride:
    """As in the paper, by differences of the recorded height and angles."""
    pitch_rate, roll_rate = (root_mean_square(np.degrees(np.diff(angle)) / PERIOD) for angle in log.T[1:])
    return Ride(root_mean_square(np.diff(log[:, 0], 2) / PERIOD**2), pitch_rate, roll_rate, (len(log) - 1) * PERIOD)


def drive_missions(folder: Path, world: dict[str, Any]) -> list[Ride | None]:
    husky = Husky(np.load(folder / "heightmap.npy"), world["heightmap"]["spacing"])
    return [husky.drive(mission["start"], mission["goal"]) for mission in world["missions"]]
