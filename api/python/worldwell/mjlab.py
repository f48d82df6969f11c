"""Worldwell's ground in the terrain grid of mjlab."""

import uuid
from dataclasses import dataclass, field
from typing import Any

import mujoco
import numpy as np
from mjlab.terrains.terrain_generator import SubTerrainCfg, TerrainGeometry, TerrainOutput
from mjlab.terrains.utils import find_flat_patches_from_heightfield

from .tiles import make_tile

BASE = 1.0  # m of solid under the lowest ground
COLOUR = 0.59, 0.5, 0.38, 1.0


@dataclass(kw_only=True)
class WorldwellTerrainCfg(SubTerrainCfg):
    """An entry for the `sub_terrains` of a `TerrainGeneratorCfg`."""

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

    def function(self, difficulty: float, spec: mujoco.MjSpec, rng: np.random.Generator) -> TerrainOutput:
        points, origin = make_tile(self, difficulty, int(rng.integers(1 << 53)))
        heights = points[..., 2]

        # MuJoCo rescales the heights to run from 0 to 1.
        hfield = spec.add_hfield(
            name=f"worldwell_{uuid.uuid4().hex}",
            size=[*origin[:2], max(np.ptp(heights), 1e-6), BASE],
            nrow=heights.shape[0],
            ncol=heights.shape[1],
            userdata=heights.ravel(),
        )
        geom = spec.body("terrain").add_geom(
            type=mujoco.mjtGeom.mjGEOM_HFIELD, hfieldname=hfield.name, pos=[*origin[:2], heights.min()], rgba=COLOUR
        )
        patches = {
            name: find_flat_patches_from_heightfield(heights, self.horizontal_scale, 0, sampling, rng)
            for name, sampling in (self.flat_patch_sampling or {}).items()
        }
        return TerrainOutput(origin, [TerrainGeometry(geom, hfield, COLOUR)], patches or None)
