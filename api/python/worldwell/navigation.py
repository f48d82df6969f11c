"""The task behind the Gymnasium environments: robots that each head for a goal, in a world of their own."""

import ctypes
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .library import Runner, Sensor, load, validate
from .sensors import lidar_sensor
from .stream import TRIES, Stream, fetch
from .world import World

EXTRA_TIME = 10.0  # seconds that each episode gets for turning, on top of its patience
KEPT_WORLDS = 16  # a set of seeds that is no larger than this is generated only once

ROBOT = np.dtype(  # a WwRobot
    [
        *[("scene", np.uintp), ("position", "f8", 3), ("yaw", "f8"), ("goal", "f8", 3), ("steps_left", "i8")],
        *[("flies", "?"), ("blocked", "?"), ("arrived", "?"), ("late", "?"), ("reward", "f8"), ("climb", "f8", 2)],
    ],
    align=True,
)


class _Navigation(ctypes.Structure):
    _fields_ = (("lidar", Sensor), *((name, ctypes.c_double) for name in ("mount", "turn", "stride", "goal_radius")))


@dataclass(frozen=True, kw_only=True)
class Task:
    """The environments' keyword arguments."""

    world: Mapping[str, Any] = field(default_factory=lambda: {"kind": "indoor"})  # as for Engine.stream
    seeds: Sequence[int] | None = None  # a fixed set of worlds, in place of fresh ones
    route_length: float | None = None  # m of a mission's route, from a random place on it; None for all of it
    beams: int = 64
    rings: int = 1
    field_of_view: float = 360
    elevation: tuple[float, float] = (-15, 15)
    max_range: float = 10
    mount: float = 0.35  # the LiDAR's height on a robot that drives, as a share of the robot's own
    speed: float = 1  # m/s at full action, forward and upward
    turn_rate: float = 90  # degrees a second at full action
    time_step: float = 0.2  # s
    goal_radius: float = 0.5  # m
    patience: float = 3  # the time limit, in multiples of the time that the route takes at full speed
    prefetch: int = 2  # worlds under way at once

    def __post_init__(self) -> None:
        names = "max_range", "mount", "speed", "turn_rate", "time_step", "goal_radius", "patience", "prefetch"
        for name in names:
            if not 0 < getattr(self, name) < math.inf:
                raise ValueError(f"{name} must be finite and more than 0, not {getattr(self, name)}")
        if self.route_length is not None and not self.route_length > self.goal_radius:
            raise ValueError("route_length must be more than goal_radius, or None for the whole mission")
        if self.seeds is not None and not (hasattr(self.seeds, "__len__") and len(self.seeds)):
            raise ValueError("seeds must be a list or a range with at least one seed, or None for fresh worlds")
        if callable(self.world.get("seed")):
            raise ValueError("a `seed` in `world` must be a number; give a set of worlds as `seeds`")
        if self.seeds is not None and self.world.get("seed") is not None:
            raise ValueError("give either `seeds` or a `seed` in `world`, not both")


def _prepare(make: Callable[[], World], kept: dict[str, World] | None, key: str) -> World:
    """Does all the slow work for an episode, so that it happens in the background."""
    world = (kept or {}).get(key) or make()
    _ = world._scene, world.missions
    if kept is not None and len(kept) < KEPT_WORLDS:
        kept[key] = world
    return world


class _Worlds(Stream):
    """Fresh worlds, or those of a set of seeds in a new random order for each pass."""

    def __init__(self, task: Task, seed: int, position: int = 0) -> None:
        spec = dict(task.world)
        only = spec.pop("seed", None)
        self._set = task.seeds if only is None else [only]
        self._kept: dict[str, World] | None = {} if self._set is not None and len(self._set) <= KEPT_WORLDS else None
        self._pass, self._order = -1, np.empty(0, np.int64)
        super().__init__(
            Runner(), spec, None, seed=seed, position=position, rank=None, worker=(0, 1), prefetch=task.prefetch
        )

    def _seeds(self, index: int) -> list[int]:
        if self._set is None:
            return super()._seeds(index)
        size = len(self._set)
        if self._pass != index // size:
            self._pass = index // size
            self._order = np.random.default_rng([self.seed, self.rank, self._pass]).permutation(size)
        return [self._set[self._order[(index + attempt) % size]] for attempt in range(min(TRIES, size))]

    def _task(self, index: int) -> Callable[[], World]:
        specs = self._specs(index)
        return partial(_prepare, partial(fetch, self._source, None, specs, index), self._kept, repr(specs[0]))


def _choose_route(world: World, length: float | None, random: np.random.Generator) -> tuple[bool, float, NDArray[Any]]:
    """Whether the robot flies, its yaw at the start, and its route. Without a safe route, that is a straight line."""
    missions = [mission for mission in world.missions if mission.route is not None] or world.missions
    mission = missions[random.integers(len(missions))]
    route, yaw = np.array([mission.start, mission.goal]) if mission.route is None else mission.route, mission.yaw
    if length and mission.route is not None:
        along = np.r_[0, np.linalg.norm(np.diff(route, axis=0), axis=1).cumsum()]
        first = random.integers(max(np.searchsorted(along, along[-1] - length), 1))
        route = route[first : np.searchsorted(along, along[first] + length) + 1]
        yaw = random.uniform(-180, 180)
    return mission.travel == "fly", yaw, route


class Fleet:
    """Any number of robots, each in an episode of its own. One call to the engine moves them all."""

    def __init__(self, task: Task, count: int) -> None:
        self.task, self.robots = task, np.zeros(count, ROBOT)
        self.sensor = lidar_sensor(task.beams, task.rings, task.field_of_view, task.elevation, task.max_range)
        self.worlds: dict[int, World] = {}
        self.routes: dict[int, NDArray[np.float64]] = {}
        self.observations = np.zeros((count, self.sensor.ray_count + 4), np.float32)
        self._actions = np.zeros((count, 3))
        self._stream: _Worlds | None = None

        # The calls' arguments never change, and preparing them would take much of a step's time.
        turn, stride = task.turn_rate * task.time_step, task.speed * task.time_step
        common = (
            ctypes.byref(_Navigation(self.sensor, task.mount, turn, stride, task.goal_radius)),
            self.robots.ctypes.data,
        )
        self._move = partial(load().ww_navigation_move, *common, count, self._actions.ctypes.data)
        self._observe = partial(load().ww_navigation_observe, *common, count, self.observations.ctypes.data)

    def __reduce__(self) -> tuple[type["Fleet"], tuple[Task, int]]:
        """As with Gymnasium's MuJoCo environments, a copy has the same settings and needs a reset."""
        return Fleet, (self.task, len(self.robots))

    def start(self, random: np.random.Generator, seeded: bool, options: Mapping[str, Any] | None) -> None:
        """Call this at each reset. A seed starts the worlds anew, and new fields change only those to come."""
        if unknown := set(options or {}) - {"world", "reset_mask"}:
            raise ValueError(f'reset has no option {unknown.pop()!r}; write options={{"world": {{"difficulty": 7}}}}')
        changes = dict(options or {}).get("world")
        if changes:
            task = replace(self.task, world={**self.task.world, **changes})
            validate(_Worlds(task, 0)._specs(self._stream.position if self._stream and not seeded else 0)[0])
            self.task = task
        if seeded or not self._stream:
            self._stream = _Worlds(self.task, int(random.integers(1 << 53)))
        elif changes:
            self._stream = _Worlds(self.task, self._stream.seed, self._stream.position)

    def begin_episode(self, number: int, random: np.random.Generator) -> None:
        assert self._stream
        task, world = self.task, next(self._stream)
        flies, yaw, route = _choose_route(world, task.route_length, random)
        seconds = EXTRA_TIME + task.patience * np.linalg.norm(np.diff(route, axis=0), axis=1).sum() / task.speed
        robot = np.zeros(1, ROBOT)
        robot["scene"], robot["position"], robot["yaw"], robot["goal"] = world._scene.address, route[0], yaw, route[-1]
        robot["flies"], robot["steps_left"] = flies, math.ceil(min(seconds / task.time_step, 1 << 62))
        self.robots[number], self.worlds[number], self.routes[number] = robot[0], world, route

    def move(self, actions: ArrayLike) -> None:
        self._actions[:] = actions
        if len(self.worlds) < len(self.robots):
            raise RuntimeError("call reset before step")
        if not self._move():
            raise ValueError("an action must not be NaN")

    def observe(self) -> NDArray[np.float32]:
        self._observe()
        return self.observations.copy()

    def close(self) -> None:
        if self._stream:
            self._stream.close()
