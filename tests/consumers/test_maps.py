"""The occupancy map agrees with ray casts on the mesh, and would not if it were mirrored."""

import numpy as np
import pytest
from scipy import ndimage

from guarantees import AROUND
from samples import UP
from scene import Map, unit


def map_of(sample):
    sample.file("map.pgm")
    return Map(sample.file("map.yaml").parent)


def centres_of(grid, chosen, count=20000):
    pixels = np.random.default_rng(0).choice(np.argwhere(chosen), count)
    return np.column_stack([(pixels[:, ::-1] + 0.5) * grid.pixel + grid.origin, np.zeros(count)])


def building_disagreement(sample, grid):
    """How often a pixel is free with something in the robot's way, or occupied with nothing within 10 cm."""

    # A ray from inside a solid leaves by its top. Where another stands on that, which of the two coincident faces
    # Embree reports depends on the processor, so tops are asked for apart.
    tops = sample.scene.with_faces(sample.scene.face_normals[:, 2] > 0)

    def is_blocked(points):
        rise, top = (scene.cast(points + 0.011 * UP, UP)[0] for scene in (sample.scene, tops))
        return (rise < 0.589) | (np.isfinite(top) & (top <= rise + 1e-5))

    around = np.stack(np.meshgrid(*[np.linspace(-0.1, 0.1, 15)] * 2, 0), -1).reshape(-1, 3)
    empty = ~is_blocked(centres_of(grid, grid.occupied, 3000)[:, None] + around).any(1)
    return max(is_blocked(centres_of(grid, grid.free)).mean(), empty.mean())


def tunnel_disagreement(sample, grid):
    """How often a pixel near the tunnels is free without a floor to drive and headroom, or the reverse."""
    below = centres_of(grid, ndimage.binary_dilation(grid.free, iterations=20)) + UP * (sample.bounds[0, 2] - 1)
    rise, face, _ = sample.scene.cast(below, UP)
    headroom = sample.scene.cast(below + UP * (np.minimum(rise, 1e3)[:, None] + 1e-3), UP)[0]
    level = unit(sample.scene.face_normals[face])[:, 2] >= np.cos(np.radians(30))
    return np.mean((np.isfinite(rise) & level & (headroom >= 0.6)) != grid.free[grid.index(below)])


def ground_disagreement(sample, grid):
    """How often a pixel is free though the mesh is plainly too steep there, or blocked though it is gentle."""
    inside = np.pad(np.ones(np.array(grid.free.shape) - 30, bool), 15)
    points = centres_of(grid, inside) + 100 * UP

    def rises(length):
        ends = [sample.scene.cast(points + length / 2 * way, -UP)[0] for way in AROUND[::6]]
        return np.abs([ends[0] - ends[2], ends[1] - ends[3]])

    spare = np.minimum(1.2 * np.tan(np.radians(30)) - np.hypot(*rises(1.2)), 0.15 - rises(0.15).max(0))
    return np.mean((np.abs(spare) > 0.05) & ((spare > 0) != grid.free[grid.index(points)]))


@pytest.mark.parametrize(
    ("kind", "disagreement"),
    [("indoor", building_disagreement), ("tunnel", tunnel_disagreement), ("terrain", ground_disagreement)],
)
def test_the_map_agrees_with_rays(sample_of, kind, disagreement):
    sample = sample_of(kind)
    grid = map_of(sample)
    assert disagreement(sample, grid) < 0.002
    assert grid.free[grid.index(sample.route_points)].all()

    grid.free, grid.occupied = grid.free[::-1], grid.occupied[::-1]
    assert disagreement(sample, grid) > 0.02


def test_rock_is_unknown_behind_a_closed_wall(sample_of):
    grid = map_of(sample_of("tunnel"))
    unknown = ~grid.free & ~grid.occupied
    assert unknown.mean() > 0.5
    assert not (ndimage.binary_dilation(grid.free, np.ones((3, 3))) & unknown).any()
