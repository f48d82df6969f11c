"""Worldwell's ground in the terrain grid of Isaac Lab."""

from collections.abc import Callable
from dataclasses import field
from typing import Any

import numpy as np
import trimesh
from isaaclab.terrains import SubTerrainBaseCfg
from isaaclab.utils.configclass import configclass
from numpy.typing import NDArray

from .tiles import make_tile

Tile = tuple[list[trimesh.Trimesh], NDArray[np.float64]]


def worldwell_terrain(difficulty: float, cfg: "WorldwellTerrainCfg") -> Tile:
    # All tiles get the same `cfg.seed`. Like Isaac Lab's own terrains, we also draw from numpy's global generator.
    seed = int(getattr(cfg, "seed", None) or 0)
    points, origin = make_tile(cfg, difficulty, abs(seed), int(np.random.randint(1 << 31)))
    grid = np.arange(points[..., 0].size).reshape(points.shape[:2])
    cells = np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], -1)
    faces = cells[..., [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    return [trimesh.Trimesh(points.reshape(-1, 3), faces, process=False)], origin


@configclass
class WorldwellTerrainCfg(SubTerrainBaseCfg):
    """An entry for the `sub_terrains` of a `TerrainGeneratorCfg`."""

    function: Callable[[float, Any], Tile] = worldwell_terrain
    horizontal_scale: float = 0.1
    """Metres between heights."""
    platform_radius: float = 1.0
    """The radius, in metres, of the level ground round the spawn point."""
    blend_width: float = 0.5
    """Metres over which the ground joins that platform and the tile's edges."""
    slope_range: tuple[float, float] = (2.0, 20.0)
    """The ground's root-mean-square slope, in degrees, at the difficulties 0 and 1."""
    world: dict[str, Any] = field(default_factory=dict)
    """Further fields of the terrain's spec."""
