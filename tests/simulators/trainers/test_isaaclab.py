"""Isaac Lab's own terrain generator. Its simulator needs a GPU, and is not run."""

import numpy as np
from isaaclab.terrains import FlatPatchSamplingCfg, TerrainGenerator, TerrainGeneratorCfg

from worldwell.isaaclab import WorldwellTerrainCfg


def make_grid(global_seed, **settings):
    np.random.seed(global_seed)
    patches = {"spawn": FlatPatchSamplingCfg(num_patches=4, patch_radius=0.3, max_height_diff=0.05)}
    ground = WorldwellTerrainCfg(flat_patch_sampling=patches)
    return TerrainGenerator(TerrainGeneratorCfg(size=(8, 6), sub_terrains={"worldwell": ground}, **settings))


def test_the_usual_grid_is_one_surface_with_level_spawn_points():
    grid = make_grid(0, num_rows=10, num_cols=20, curriculum=True, border_width=1)
    mesh = grid.terrain_mesh
    assert (mesh.face_normals[:, 2] > 0).all() and (mesh.bounds[:, :2] == [[-41, -61], [41, 61]]).all()
    assert np.isclose((mesh.area_faces * mesh.face_normals[:, 2]).sum(), 82 * 122)
    assert grid.flat_patches["spawn"].shape == (10, 20, 4, 3)
    tiles = mesh.vertices[: 200 * 81 * 61].reshape(20, 10, 61, 81, 3)
    assert not tiles[:, :, [0, -1], :, 2].any() and not tiles[:, :, :, [0, -1], 2].any()
    for tile, origin in zip(
        tiles.reshape(200, -1, 3), grid.terrain_origins.swapaxes(0, 1).reshape(200, 3), strict=True
    ):
        np.testing.assert_allclose(tile[np.linalg.norm((tile - origin)[:, :2], axis=1) < 1.1, 2], origin[2])


def test_tiles_differ_even_with_one_seed_and_one_difficulty_and_a_run_repeats():
    first, again = (make_grid(1, num_rows=2, num_cols=3, seed=7, difficulty_range=(0.5, 0.5)) for _ in range(2))
    assert len(set(first.terrain_origins[..., 2].ravel())) == 6
    assert (first.terrain_origins == again.terrain_origins).all()
