"""Bodies rest and drive where world.json says that they can."""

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
from scene import unit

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
def drop_in_mujoco(sample, places):
    balls = "".join(
        f'<body pos="{x} {y} {z}"><freejoint/><geom size="{RADIUS}"/>'
        '<inertial pos="0 0 0" mass="1" diaginertia="1e4 1e4 1e4"/></body>'
        for x, y, z in places
    )
    model, data = load_mujoco(sample, f"<worldbody>{balls}</worldbody>")
    mujoco.mj_step(model, data, round(SECONDS / model.opt.timestep))
    return data.qpos.reshape(-1, 7)[:, :3], data.qvel.reshape(-1, 6)[:, :3]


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


def load_mujoco(sample, more=""):
    path = sample.package("mujoco") / "scene.xml"
    path.write_text(f'<mujoco><include file="world.xml"/>{more}</mujoco>')
    model = mujoco.MjModel.from_xml_path(str(path))
    data = mujoco.MjData(model)
    mujoco.mj_forward(model, data)
    return model, data


@pytest.mark.parametrize("drop", [drop_in_mujoco, drop_in_pybullet, drop_in_dart])
def test_balls_along_the_route_rest_on_the_floor(sample, drop):
    places = drop_places(sample)
    ends, velocities = drop(sample, places)
    error = {"tunnel": 0.03, "cave": 0.1, "indoor": 0, "terrain": 0.05}[sample.kind] + 0.02
    nearest = sample.scene.cast(ends[:, None], trimesh.creation.icosphere(2).vertices)[0].min(1)

    assert np.linalg.norm(ends - places, axis=1).max() < 0.4
    assert np.linalg.norm(velocities, axis=1).max() < 0.1
    assert np.abs(nearest - RADIUS).max() < error


@pytest.mark.parametrize("kind", ["tunnel", "cave", "indoor"])
def test_what_collides_in_mujoco_is_where_the_walls_are(sample_of, kind):
    sample = sample_of(kind)
    model, data = load_mujoco(sample)
    random = np.random.default_rng(0)
    origins = random.choice(sample.route_points, 1500) + 0.3 * UP * (kind != "cave")
    rays = unit(random.normal(size=origins.shape))
    solid = np.array([0, 0, 0, 1, 0, 0], np.uint8)
    found = np.array(
        [
            mujoco.mj_ray(model, data, *ray, solid, 1, -1, np.zeros(1, np.int32))
            for ray in zip(origins, rays, strict=True)
        ]
    )
    assert (found > 0).all(), "a ray escapes between the pieces"

    hits = origins + rays * found[:, None]
    mesh = trimesh.Trimesh(sample.scene.vertices, sample.scene.faces, process=False)
    assert trimesh.proximity.closest_point(mesh, hits)[1].max() < (0.001 if kind == "indoor" else 0.15)


ROBOT = """
<default><default class="wheel">
  <joint axis="0 1 0" armature="0.02"/><geom size="0.11" mass="0.5" friction="1.2"/><velocity kv="4"/>
</default></default>
<worldbody><body name="robot" pos="{x} {y} {z}" euler="0 0 {yaw}">
  <freejoint/><geom type="cylinder" size="0.2 0.04" pos="-0.06 0 0.05" mass="6"/>
  <geom size="0.07" pos="-0.24 0 -0.04" condim="1" priority="1" mass="0.5"/>
  <body pos="0 0.19 0" childclass="wheel"><joint name="left"/><geom/></body>
  <body pos="0 -0.19 0" childclass="wheel"><joint name="right"/><geom/></body>
</body></worldbody>
<actuator><velocity class="wheel" joint="left"/><velocity class="wheel" joint="right"/></actuator>
<option integrator="implicitfast" timestep="0.004"/>
"""


@pytest.mark.parametrize("kind", ["tunnel", "indoor"])
def test_a_wheeled_robot_follows_the_route_to_its_goal_in_mujoco(sample_of, kind):
    sample = sample_of(kind)
    route, (x, y, z) = np.array(sample.mission["route"]), sample.mission["start"]
    model, data = load_mujoco(sample, ROBOT.format(x=x, y=y, z=z + 0.16, yaw=sample.mission["yaw"]))
    robot, passed = data.body("robot"), 0
    assert data.site("start").xpos == pytest.approx(route[0])
    assert sample.mission["length"] > 20

    while passed < len(route) and data.time < 4 * len(route):
        ahead, left, _ = (route[passed] - robot.xpos) @ robot.xmat.reshape(3, 3)
        bearing = np.arctan2(left, ahead)
        speed, turn = 0.8 * max(0, 1 - 2 * abs(bearing)), np.clip(3 * bearing, -1.5, 1.5)
        data.ctrl += np.clip(np.array([speed - 0.19 * turn, speed + 0.19 * turn]) / 0.11 - data.ctrl, -0.4, 0.4)
        mujoco.mj_step(model, data, 5)
        passed += np.hypot(ahead, left) < 0.2
    assert np.linalg.norm(robot.xpos - 0.11 * UP - sample.mission["goal"]) < 0.25, f"stuck at route point {passed}"


def test_a_camera_at_the_start_sees_a_lit_surface_with_grain(sample):
    model, data = load_mujoco(sample)
    with mujoco.Renderer(model, 240, 320) as renderer:
        renderer.update_scene(data, "start")
        near = renderer.render()[180:].astype(float).mean(2)
    assert 40 < near.mean() < 235
    assert (np.median(np.abs(near[:, 3:] - near[:, :-3])) > 1) == (sample.kind != "indoor")
