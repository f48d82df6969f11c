"""Bodies rest where world.json says that they can."""

import json
import subprocess
import sys
from pathlib import Path

import mujoco
import numpy as np
import pybullet
import pytest
import trimesh

from guarantees import EVERY_WAY
from samples import UP

RADIUS, SECONDS = 0.15, 1.0


def drop_places(sample):
    """Above each junction, and along the routes a metre apart, so in every bend; but not on a cave's cliffs."""
    points = sample.route_points
    if sample.kind == "tunnel":
        points = np.vstack([sample.floor_under(np.array(sample.world["graph"]["nodes"], float)), points])
    if sample.kind == "cave":
        under = [sample.floor_under(points + offset) for offset in 0.25 * EVERY_WAY[EVERY_WAY[:, 2] == 0][::4]]
        points = sample.floor_under(points)
        points = points[np.abs(np.array(under) - points)[..., 2].max(0) < 0.1]
    chosen = []
    for point in points:
        if all(np.linalg.norm(point - other) > 1 for other in chosen) and len(chosen) < 100:
            chosen.append(point)
    assert len(chosen) >= 15
    return np.array(chosen) + UP * (RADIUS + 0.15)


# Each ball has so much inertia that it cannot roll away down a slope.
def drop_in_mujoco(sample, places, **options):
    balls = "".join(
        f'<body pos="{x} {y} {z}"><freejoint/><geom size="{RADIUS}"/>'
        '<inertial pos="0 0 0" mass="1" diaginertia="1e4 1e4 1e4"/></body>'
        for x, y, z in places
    )
    model, data = sample.mujoco(f"<worldbody>{balls}</worldbody>", **options)
    mujoco.mj_step(model, data, round(SECONDS / model.opt.timestep))
    return data.qpos.reshape(-1, 7)[:, :3], data.qvel.reshape(-1, 6)[:, :3]


def drop_on_convex_pieces(sample, places):
    return drop_in_mujoco(sample, places, collider="convex")


def drop_in_pybullet(sample, places):
    pybullet.connect(pybullet.DIRECT)
    try:
        pybullet.setGravity(0, 0, -9.81)
        world = pybullet.loadURDF(str(sample.package("pybullet") / "world.urdf"), useFixedBase=True)
        start, turn = pybullet.getLinkState(world, 0)[:2]
        assert start == pytest.approx(sample.mission["start"], abs=1e-3)
        assert np.degrees(pybullet.getEulerFromQuaternion(turn)[2]) % 360 == pytest.approx(
            sample.mission["yaw"] % 360, abs=0.01
        )
        pybullet.changeDynamics(world, -1, lateralFriction=1)
        shape = pybullet.createCollisionShape(pybullet.GEOM_SPHERE, radius=RADIUS)
        balls = [pybullet.createMultiBody(1, shape, basePosition=place) for place in places]
        for ball in balls:
            pybullet.changeDynamics(ball, -1, lateralFriction=1, localInertiaDiagonal=[1e4] * 3)
        for _ in range(round(SECONDS * 240)):
            pybullet.stepSimulation()
        ends = [(pybullet.getBasePositionAndOrientation(ball)[0], pybullet.getBaseVelocity(ball)[0]) for ball in balls]
        return np.array(ends).swapaxes(0, 1)
    finally:
        pybullet.disconnect()


def drop_in_dart(sample, places):
    script, world = Path(__file__).parent / "drop_in_dart.py", sample.package("gazebo") / "world.sdf"
    printed = subprocess.run(
        ["/usr/bin/python3", script, world, str(RADIUS), str(SECONDS)],
        input=json.dumps(places.tolist()),
        stdout=subprocess.PIPE,
        stderr=sys.stderr,
        text=True,
        check=True,
    ).stdout
    return np.array(json.loads(printed.splitlines()[-1])).swapaxes(0, 1)


@pytest.mark.parametrize("drop", [drop_in_mujoco, drop_on_convex_pieces, drop_in_pybullet, drop_in_dart])
def test_balls_along_the_route_rest_on_the_floor(sample, drop):
    places = drop_places(sample)
    ends, velocities = drop(sample, places)
    error = {"tunnel": 0.03, "cave": 0.1, "indoor": 0, "terrain": 0.05}[sample.kind] + 0.02
    nearest = sample.scene.cast(ends[:, None], trimesh.creation.icosphere(2).vertices)[0].min(1)

    assert np.linalg.norm(ends - places, axis=1).max() < 0.4
    assert np.linalg.norm(velocities, axis=1).max() < 0.1
    assert np.abs(nearest - RADIUS).max() < error
