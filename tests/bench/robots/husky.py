"""Majhor and Bos's experiment in MuJoCo: a skid-steered vehicle drives each mission's straight line."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import mujoco
import numpy as np

from scene import Array
from vehicle import ARRIVED, PERIOD, SPEED, TIPPED, TRACK, command, model_with, pose_of, set_down

LOOK_AHEAD = 1.5  # m
PATIENCE, LEAST_PROGRESS = 4.0, 0.2  # it is stuck if it comes no more than so many metres nearer in so many seconds
GRID = 0.1  # m between heights: MuJoCo tests each triangle under a wheel, so the world's own 5 cm is far slower

GROUND = """
<asset><hfield name="ground" nrow="{samples}" ncol="{samples}" size="{half} {half} {relief} 1"/></asset>
<worldbody><geom type="hfield" hfield="ground" pos="0 0 {lowest}" contype="0" conaffinity="1"/></worldbody>"""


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
            model_with(GROUND.format(samples=len(self.heights), half=self.half, relief=relief, lowest=lowest))
        )
        self.model.hfield_data[:] = ((self.heights - lowest) / relief).ravel()
        self.data = mujoco.MjData(self.model)

    def _set_down(self, x: float, y: float, yaw: float) -> None:
        """Drops it from just above the highest ground beneath it, and lets it settle."""
        column, row, reach = (round(value / self.spacing) for value in (x + self.half, y + self.half, 0.45))
        top = self.heights[max(row - reach, 0) : row + reach + 1, max(column - reach, 0) : column + reach + 1].max()
        set_down(self.model, self.data, (x, y, top), yaw)

    def drive(self, start: list[float], goal: list[float]) -> Ride | None:
        """By pure pursuit. None if it tips over or sticks."""
        length, heading = math.dist(start[:2], goal[:2]), math.atan2(goal[1] - start[1], goal[0] - start[0])
        east, north = math.cos(heading), math.sin(heading)
        log: list[tuple[float, float, float]] = []
        nearest, improved = math.inf, 0

        self._set_down(start[0], start[1], heading)
        while True:
            x, y, z, roll, pitch, yaw = pose_of(self.data)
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
            command(self.model, self.data, SPEED, 2 * TRACK * SPEED * math.sin(bearing) / LOOK_AHEAD)


def summarise(log: Array) -> Ride:
    """As in the paper, by differences of the recorded height and angles."""
    pitch_rate, roll_rate = (root_mean_square(np.degrees(np.diff(angle)) / PERIOD) for angle in log.T[1:])
    return Ride(root_mean_square(np.diff(log[:, 0], 2) / PERIOD**2), pitch_rate, roll_rate, (len(log) - 1) * PERIOD)


def drive_missions(folder: Path, world: dict[str, Any]) -> list[Ride | None]:
    husky = Husky(np.load(folder / "heightmap.npy"), world["heightmap"]["spacing"])
    return [husky.drive(mission["start"], mission["goal"]) for mission in world["missions"]]
