"""The Gymnasium environment `Worldwell/Navigate-v0`. Importing this module registers it."""

from typing import Any

import gymnasium
import numpy as np
from gymnasium.spaces import Box, Space
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import NDArray

from .navigation import Fleet, Task
from .rendering import render_robot
from .world import World

Floats = NDArray[np.float32]
Flags = NDArray[np.bool_]
Info = dict[str, Any]
METADATA: Info = {"render_modes": ["rgb_array"], "render_fps": 5}


def _set_up(env: Any, count: int, render_mode: str | None, settings: Info) -> tuple[Fleet, Space[Any], Space[Any]]:
    """Returns the robots, and the observation and action spaces of one."""
    if render_mode not in (None, "rgb_array"):
        raise ValueError(f'render_mode must be "rgb_array" or None, not {render_mode!r}')
    fleet = Fleet(Task(**settings), count)
    env.render_mode, env.metadata = render_mode, env.metadata | {"render_fps": 1 / fleet.task.time_step}
    least = np.array([0] * fleet.sensor.ray_count + [-1, -1, 0, -1], np.float32)
    return fleet, Box(least, 1), Box(-1, 1, (3,))


class NavigateEnv(gymnasium.Env[Floats, Floats]):
    """A robot drives or flies to a goal. The keyword arguments are the fields of `worldwell.navigation.Task`."""

    metadata = METADATA

    def __init__(self, render_mode: str | None = None, **settings: Any) -> None:
        self._fleet, self.observation_space, self.action_space = _set_up(self, 1, render_mode, settings)

    @property
    def world(self) -> World:
        return self._fleet.worlds[0]

    @property
    def route(self) -> NDArray[np.float64]:
        """[n, 3] from this episode's start to its goal."""
        return self._fleet.routes[0]

    @property
    def position(self) -> NDArray[np.float64]:
        return np.array(self._fleet.robots["position"][0])

    @property
    def yaw(self) -> float:
        return float(self._fleet.robots["yaw"][0])

    def _outcome(self) -> tuple[Floats, float, bool, bool, Info]:
        robot: Any = self._fleet.robots.item()
        *_, blocked, arrived, late, reward, _ = robot
        info = {"world": self.world.id, "is_success": arrived, "blocked": blocked}
        return self._fleet.observe()[0], reward, arrived, late, info

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Floats, Info]:
        super().reset(seed=seed)
        self._fleet.start(self.np_random, seed is not None, options)
        self._fleet.begin_episode(0, self.np_random)
        observation, *_, info = self._outcome()
        return observation, info

    def step(self, action: Floats) -> tuple[Floats, float, bool, bool, Info]:
        if np.shape(action) != (3,):
            raise ValueError(f"an action is [turn, forward, up], not an array of shape {np.shape(action)}")
        self._fleet.move(action)
        return self._outcome()

    def render(self) -> Any:
        return render_robot(self._fleet, 0) if self.render_mode else None

    def close(self) -> None:
        self._fleet.close()


class NavigateVectorEnv(VectorEnv[Floats, Floats, NDArray[Any]]):
    """Many such robots in one process, each in its own world. One that has finished is reset by the next step."""

    metadata = METADATA | {"autoreset_mode": AutoresetMode.NEXT_STEP}

    def __init__(self, num_envs: int = 1, render_mode: str | None = None, **settings: Any) -> None:
        self._fleet, self.single_observation_space, self.single_action_space = _set_up(
            self, num_envs, render_mode, settings
        )
        self.num_envs = num_envs
        self.observation_space = batch_space(self.single_observation_space, num_envs)
        self.action_space = batch_space(self.single_action_space, num_envs)
        self._ids = np.empty(num_envs, object)

    def _begin_episodes(self, chosen: Flags) -> None:
        for number in np.flatnonzero(chosen).tolist():
            self._fleet.begin_episode(number, self.np_random)
            self._ids[number] = self._fleet.worlds[number].id

    def _outcome(self) -> tuple[Floats, NDArray[np.float64], Flags, Flags, Info]:
        robots = self._fleet.robots
        info = {"world": self._ids.copy(), "is_success": robots["arrived"].copy(), "blocked": robots["blocked"].copy()}
        info |= {f"_{name}": np.ones(self.num_envs, bool) for name in info}
        return self._fleet.observe(), robots["reward"].copy(), robots["arrived"].copy(), robots["late"].copy(), info

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Floats, Info]:
        super().reset(seed=seed)
        self._fleet.start(self.np_random, seed is not None, options)
        self._begin_episodes((self._fleet.robots["scene"] == 0) | (options or {}).get("reset_mask", True))
        observations, *_, info = self._outcome()
        return observations, info

    def step(self, actions: Floats) -> tuple[Floats, NDArray[np.float64], Flags, Flags, Info]:
        if np.shape(actions) != (self.num_envs, 3):
            raise ValueError(f"the actions must have the shape {(self.num_envs, 3)}, not {np.shape(actions)}")
        finished = self._fleet.robots["arrived"] | self._fleet.robots["late"]
        self._fleet.move(actions)
        self._begin_episodes(finished)
        return self._outcome()

    def render(self) -> Any:
        return tuple(render_robot(self._fleet, number) for number in range(self.num_envs)) if self.render_mode else None

    def close_extras(self, **_: Any) -> None:
        self._fleet.close()


gymnasium.register(
    "Worldwell/Navigate-v0",
    entry_point=f"{__name__}:NavigateEnv",
    vector_entry_point=f"{__name__}:NavigateVectorEnv",
)
