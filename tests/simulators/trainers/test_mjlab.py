"""mjlab itself, on the CPU."""

import mujoco
import numpy as np
import torch
from mjlab.envs import ManagerBasedRlEnv
from mjlab.tasks.velocity.config.go1.env_cfgs import unitree_go1_rough_env_cfg
from mjlab.terrains.terrain_generator import FlatPatchSamplingCfg, TerrainGenerator, TerrainGeneratorCfg

from worldwell.mjlab import WorldwellTerrainCfg


def test_spawn_points_and_flat_patches_lie_on_the_compiled_ground():
    ground = WorldwellTerrainCfg(flat_patch_sampling={"spawn": FlatPatchSamplingCfg(patch_radius=0.2)})
    grid = TerrainGenerator(
        TerrainGeneratorCfg(seed=1, size=(8, 6), num_rows=10, num_cols=20, sub_terrains={"worldwell": ground})
    )
    spec = mujoco.MjSpec()
    grid.compile(spec)
    model = spec.compile()
    data = mujoco.MjData(model)
    mujoco.mj_forward(model, data)
    assert len({model.hfield(i).data.tobytes() for i in range(model.nhfield)}) == 200

    round_origins = grid.terrain_origins.reshape(-1, 1, 3) + np.array([[0.01, 0, 0], [0.7, 0.7, 0], [-0.99, 0.01, 0]])
    for points, tolerance in (round_origins, 1e-5), (grid.flat_patches["spawn"], 1e-3):
        above = points.reshape(-1, 3) + np.array([1e-4, 2e-4, 5])
        drops = [mujoco.mj_ray(model, data, point, [0, 0, -1.0], None, 1, -1, None) for point in above]
        np.testing.assert_allclose(drops, 5, atol=tolerance)


def test_the_go1_stands_on_each_level_of_the_curriculum_and_scans_it():
    cfg = unitree_go1_rough_env_cfg()
    cfg.seed, cfg.scene.num_envs = 0, 8
    terrain = cfg.scene.terrain
    terrain.terrain_generator.sub_terrains = {"worldwell": WorldwellTerrainCfg()}
    terrain.max_init_terrain_level = 9
    cfg.events.pop("push_robot")
    env = ManagerBasedRlEnv(cfg, device="cpu")
    env.reset()
    for _ in range(50):
        observations, rewards, fell, _, _ = env.step(torch.zeros(env.action_space.shape))
        assert not fell.any() and rewards.isfinite().all() and observations["actor"].isfinite().all()
    heights = (env.scene["robot"].data.root_link_pos_w - env.scene.env_origins)[:, 2]
    assert ((heights > 0.18) & (heights < 0.35)).all(), heights
    assert (env.scene["terrain_scan"].data.distances > 0).all()
    env.close()
