"""Rays, LiDAR, depth images and signed distances, from the engine's scene."""

import ctypes
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .library import NativeScene, Sensor, label_names, load

BRIEF = 10_000  # rays or points; a query with no more than this ends too soon to need interrupting


@dataclass(frozen=True, eq=False)
class Hits:
    distance: NDArray[np.float32]  # inf for no hit
    normal: NDArray[np.float32]  # [..., 3] of the face, toward the air, in the world's frame; zeros for no hit
    label: NDArray[np.uint8]  # an index into `world.labels`; 0 for no hit


@dataclass(frozen=True, eq=False)
class Scan(Hits):
    directions: NDArray[np.float32]  # [rows, columns, 3] in the sensor's frame: x ahead, y left and z up

    @property
    def points(self) -> NDArray[np.float32]:
        """The hits in the sensor's frame; NaN for no hit."""
        return np.where(np.isinf(self.distance), np.nan, self.distance)[..., None] * self.directions


def _numbers(name: str, values: ArrayLike, *shape: int) -> NDArray[np.float64]:
    array = np.asarray(values, np.float64)
    if array.shape[array.ndim - len(shape) :] != shape:
        raise ValueError(f"{name} must have the shape [..., {', '.join(map(str, shape))}], not {list(array.shape)}")
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite")
    return array


def require_positive(**values: float) -> None:
    for name, value in values.items():
        if not value > 0:
            raise ValueError(f"{name} must be more than 0, not {value}")


def rotation(yaw: ArrayLike = 0, pitch: ArrayLike = 0, roll: ArrayLike = 0) -> NDArray[np.float64]:
    """[..., 3, 3] for a sensor that turns left by `yaw`, nose down by `pitch` and left side up by `roll`, in degrees
    and in that order."""
    result = np.eye(3)
    for angle, first, second in (yaw, 0, 1), (pitch, 2, 0), (roll, 1, 2):
        radians = np.radians(np.asarray(angle, np.float64))
        turn = np.tile(np.eye(3), (*radians.shape, 1, 1))
        turn[..., first, first] = turn[..., second, second] = np.cos(radians)
        turn[..., first, second], turn[..., second, first] = -np.sin(radians), np.sin(radians)
        result = result @ turn
    return result


def lidar_sensor(
    beams: int, rings: int, field_of_view: float, elevation: tuple[float, float], max_range: float
) -> Sensor:
    """The same pattern as in scans.npz."""
    require_positive(beams=beams, rings=rings, max_range=max_range)
    if not 0 < field_of_view <= 360:
        raise ValueError(f"field_of_view must be more than 0 and at most 360 degrees, not {field_of_view}")
    lowest, highest = _numbers("elevation", elevation, 2)
    across = np.linspace(-0.5, 0.5, beams, endpoint=field_of_view < 360) * field_of_view * (beams > 1)
    up = np.linspace(lowest, highest, rings) if rings > 1 else np.array([(lowest + highest) / 2])
    across, up = np.meshgrid(np.radians(across), np.radians(up))
    return Sensor(np.stack([np.cos(up) * np.cos(across), np.cos(up) * np.sin(across), np.sin(up)], -1), max_range)


def camera_sensor(width: int, height: int, field_of_view: float, max_range: float) -> Sensor:
    """Each direction has x = 1, so that its distance is a depth along the camera's axis."""
    require_positive(width=width, height=height, max_range=max_range)
    if not 0 < field_of_view < 180:
        raise ValueError(f"field_of_view must be more than 0 and less than 180 degrees, not {field_of_view}")
    pixel = 2 * math.tan(math.radians(field_of_view) / 2) / width
    left, up = np.meshgrid(*(pixel * ((size - 1) / 2 - np.arange(size)) for size in (width, height)))
    return Sensor(np.stack([np.ones_like(left), left, up], -1), max_range)


def _query(scene: NativeScene, function: Callable[..., bool], shape: tuple[int, ...], *arguments: Any) -> Hits:
    hits = Hits(np.empty(shape, np.float32), np.empty((*shape, 3), np.float32), np.empty(shape, np.uint8))

    def work() -> None:
        addresses = (ctypes.c_void_p * 3)(*(array.ctypes.data for array in vars(hits).values()))
        scene.runner.call(function, scene.address, *arguments, addresses)

    if hits.distance.size > BRIEF:
        scene.runner.interruptibly(work)
    else:
        work()
    return hits


def _pointer(array: NDArray[Any], dtype: type) -> ctypes.c_void_p:
    """The pointer keeps its array alive."""
    return np.ascontiguousarray(array, dtype).ctypes.data_as(ctypes.c_void_p)


class Sensors:
    """The part of `World` that senses it. Arguments broadcast against each other, as in numpy."""

    @property
    def _scene(self) -> NativeScene:
        raise NotImplementedError

    @property
    def labels(self) -> tuple[str, ...]:
        """The name of each label. They are the same in every world."""
        return label_names()

    def cast(self, origins: ArrayLike, directions: ArrayLike, max_range: float = math.inf) -> Hits:
        """The first hit of each ray, in metres. Both arguments are [..., 3]."""
        require_positive(max_range=max_range)
        ways = _numbers("directions", directions, 3)
        lengths = np.linalg.norm(ways, axis=-1, keepdims=True)
        if not lengths.all():
            raise ValueError("directions must not be zero")
        starts, ways = np.broadcast_arrays(_numbers("origins", origins, 3), ways / lengths)
        pointers = _pointer(starts, np.float32), _pointer(ways, np.float32)
        return _query(self._scene, load().ww_scene_cast, starts.shape[:-1], *pointers, starts.size // 3, max_range)

    def lidar(
        self,
        positions: ArrayLike,
        rotations: ArrayLike | None = None,
        *,
        beams: int = 360,
        rings: int = 1,
        field_of_view: float = 360,
        elevation: tuple[float, float] = (-15, 15),
        max_range: float = 50,
    ) -> Scan:
        """A scan [..., rings, beams] from each pose. `rotations` are [..., 3, 3]; see `worldwell.rotation`."""
        return self._scan(lidar_sensor(beams, rings, field_of_view, elevation, max_range), positions, rotations)

    def depth(
        self,
        positions: ArrayLike,
        rotations: ArrayLike | None = None,
        *,
        width: int = 320,
        height: int = 240,
        field_of_view: float = 90,
        max_range: float = math.inf,
    ) -> Scan:
        """An image [..., height, width] from each pose, of the depth along the camera's x axis. `field_of_view` is
        from side to side."""
        return self._scan(camera_sensor(width, height, field_of_view, max_range), positions, rotations)

    def _scan(self, sensor: Sensor, positions: ArrayLike, rotations: ArrayLike | None) -> Scan:
        places = _numbers("positions", positions, 3)
        turns = np.eye(3) if rotations is None else _numbers("rotations", rotations, 3, 3)
        if not np.allclose(turns @ turns.swapaxes(-1, -2), np.eye(3), atol=1e-3):
            raise ValueError("rotations must be rotation matrices; worldwell.rotation(yaw, pitch, roll) makes them")
        poses = np.empty((*np.broadcast_shapes(places.shape[:-1], turns.shape[:-2]), 4, 3))
        poses[..., 0, :], poses[..., 1:, :] = places, turns
        shape = poses.shape[:-2] + sensor.directions.shape[:-1]
        arguments = ctypes.byref(sensor), _pointer(poses, np.float64), poses.size // 12
        return Scan(**vars(_query(self._scene, load().ww_scene_scan, shape, *arguments)), directions=sensor.directions)

    def nearest(self, points: ArrayLike) -> Hits:
        """The face that is nearest to each point [..., 3], with the distance that `distance` gives."""
        places = _numbers("points", points, 3)
        pointer = _pointer(places, np.float32)
        return _query(self._scene, load().ww_scene_nearest, places.shape[:-1], pointer, places.size // 3)

    def distance(self, points: ArrayLike) -> NDArray[np.float32]:
        """From each point [..., 3] to the nearest surface; negative in rock, under the ground and inside objects."""
        return self.nearest(points).distance
