"""Worldwell's ground as tiles for a trainer's terrain grid. Such a grid is level at the tiles' edges, and puts each
robot near the middle of a tile."""

from collections.abc import Mapping
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from .client import Engine
from .sensors import require_positive
from .stream import find_rank

MIN_SAMPLES = 33  # the fewest that a terrain may have

# A tile has no use for missions, so they get a robot that fits anywhere.
ANY_MISSION = {"missions": {"count": 1}, "robot": {"radius": 0.05, "max_slope": 60, "max_step": 2}}


class TileCfg(Protocol):
    size: tuple[float, float]
    horizontal_scale: float
    platform_radius: float
    blend_width: float
    slope_range: tuple[float, float]
    world: dict[str, Any]


def _smooth_step(distance: NDArray[np.float64], width: float) -> NDArray[np.float64]:
    share = np.clip(distance / width, 0, 1)
    return share * share * (3 - 2 * share)


def make_tile(cfg: TileCfg, difficulty: float, *entropy: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Returns the tile's points [row, column, 3], from (0, 0) to `cfg.size` with x along the rows, and its spawn point.

    `difficulty` is from 0 to 1. The ground depends on the `entropy` and on this process's rank.
    """
    require_positive(horizontal_scale=cfg.horizontal_scale, blend_width=cfg.blend_width)
    size = np.array(cfg.size, np.float64)
    if not 0 <= cfg.platform_radius <= size.min() / 2 - cfg.blend_width - 2 * cfg.horizontal_scale:
        raise ValueError(f"platform_radius and blend_width must fit in a tile of {cfg.size}; make them smaller")
    if not 0 <= cfg.slope_range[0] <= cfg.slope_range[1] < 90:
        raise ValueError(f"slope_range must be two rising angles from 0 to under 90 degrees, not {cfg.slope_range}")
    if taken := {"kind", "difficulty", "samples", "spacing", "seed", "height_rms"} & set(cfg.world):
        raise ValueError(f"the grid chooses {' and '.join(sorted(taken))}, so leave that out of `world`")

    columns, rows = np.round(size / cfg.horizontal_scale).astype(int) + 1
    seed = np.random.default_rng([*entropy, find_rank()]).integers(1 << 53)
    spec: Mapping[str, Any] = {"kind": "terrain", "spacing": cfg.horizontal_scale} | ANY_MISSION | cfg.world
    world = Engine().generate(spec, difficulty=10 * difficulty, seed=seed, samples=max(rows, columns, MIN_SAMPLES))
    heights = world.heightmap[:rows, :columns].astype(np.float64)

    # Terrain keeps nearly the same height over most difficulties. A curriculum needs even steps, so we set the slope.
    grades = np.hypot(np.diff(heights, axis=0)[:, 1:], np.diff(heights, axis=1)[1:]) / cfg.horizontal_scale
    heights *= np.tan(np.radians(np.interp(difficulty, [0, 1], cfg.slope_range))) / np.sqrt(np.mean(grades**2))

    # The platform is wider by a cell's diagonal, so that the triangles are level right to its rim.
    x, y = np.meshgrid(np.linspace(0, size[0], columns), np.linspace(0, size[1], rows))
    past_platform = np.hypot(x - size[0] / 2, y - size[1] / 2) - cfg.platform_radius - 1.5 * cfg.horizontal_scale
    level = heights[past_platform <= cfg.blend_width].mean()
    heights = level + (heights - level) * _smooth_step(past_platform, cfg.blend_width)
    heights *= _smooth_step(np.minimum(np.minimum(x, size[0] - x), np.minimum(y, size[1] - y)), cfg.blend_width)
    return np.stack([x, y, heights], -1), np.array([*size / 2, level])
