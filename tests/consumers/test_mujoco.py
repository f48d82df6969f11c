"""What collides in mujoco.zip, and what cameras and rays see."""

import zipfile

import mujoco
import numpy as np
import pytest
import trimesh

import guarantees
from mujoco_collider import collider_scene, errors, throw_balls
from program import Refused, generate
from samples import SPECS, UP, Sample
from scene import unit


def cast(model, data, origins, rays, group):
    groups = (np.arange(6) == group).astype(np.uint8)
    return np.array(
        [
            mujoco.mj_ray(model, data, *ray, groups, 1, -1, np.zeros(1, np.int32))
            for ray in zip(origins, rays, strict=True)
        ]
    )


# Each has rock that lies between two spans of air in a vertical column. The limits are for floors, and for the rest.
HOLLOWS = {
    "overpass": (
        {"nodes": [[0, 0, 0], [60, 0, 0], [80, 40, 6], [30, 30, 12], [30, -30, 12]], "tunnels": [[0, 1, 2, 3, 4]]},
        0.03,
        0.15,
    ),
    "rocks": (SPECS["tunnel"] | {"rocks": {"count": 20}}, 0.05, 0.15),
    "shaft": (
        {"kind": "cave", "nodes": [[0, 0, 0], [15, 0, 0], [17, 1, -30], [35, 5, -31]], "passages": [[0, 1, 2, 3]]},
        0.2,
        0.2,
    ),
    "ledges": (SPECS["cave"] | {"noise": {"strata": {"amplitude": 0.4}}, "missions": {"count": 4}}, 0.2, 0.2),
}


@pytest.mark.parametrize("name", HOLLOWS)
def test_height_fields_fit_the_rock_and_keep_balls_out_of_it(name, tmp_path):
    spec, floor_error, wall_error = HOLLOWS[name]
    sample = Sample(spec, tmp_path)
    world = mujoco.MjSpec.from_file(str(sample.package("mujoco", visual=False) / "world.xml"))
    collider = collider_scene(sample.scene, world.compile())
    on_floors, on_walls = errors(sample.scene, collider)

    assert np.percentile(on_floors, 95) < floor_error
    assert np.percentile(on_walls, 95) < wall_error
    assert guarantees.route_faults(collider) == []
    assert throw_balls(sample.scene, world, 500).max() < 0.25


def test_the_measures_notice_a_collider_that_is_out_of_place(sample_of):
    sample = sample_of("tunnel")
    world = mujoco.MjSpec.from_file(str(sample.package("mujoco", visual=False) / "world.xml"))
    for geom in world.geoms:
        geom.pos -= 0.5 * UP
    collider = collider_scene(sample.scene, world.compile())
    assert np.median(errors(sample.scene, collider)[0]) == pytest.approx(0.5, abs=0.05)
    assert guarantees.route_faults(collider) != []
    assert throw_balls(sample.scene, world, 25).max() > 0.25


@pytest.mark.parametrize("visual", [True, False])
def test_rays_that_look_only_at_group_0_see_the_world(sample, visual):
    model, data = sample.mujoco(visual=visual)
    origins = sample.route_points + 0.3 * UP
    misses = np.abs(cast(model, data, origins, 0 * origins - UP, group=0) - sample.scene.cast(origins, -UP)[0])
    exact = visual and sample.kind != "terrain"
    assert np.percentile(misses, 90) < (0.003 if exact else 0.15 if sample.kind == "cave" else 0.03)


def test_without_visuals_the_model_is_one_file(sample):
    folder = sample.package("mujoco", visual=False)
    assert zipfile.ZipFile(folder / "mujoco.zip").namelist() == ["world.json", "world.xml", "README.md"]
    model = mujoco.MjModel.from_xml_string((folder / "world.xml").read_text())
    assert model.ntex == 0
    assert model.geom_contype.all()


def test_the_convex_form_keeps_its_files_and_groups(sample):
    model, _ = sample.mujoco(collider="convex")
    names = zipfile.ZipFile(sample.package("mujoco", collider="convex") / "mujoco.zip").namelist()
    if sample.kind == "terrain":
        assert "ground.bin" in names
        assert model.hfield_data == pytest.approx(sample.mujoco()[0].hfield_data, abs=1e-3)
    else:
        assert model.nhfield == 0
        assert sum(name.endswith(".obj") for name in names) == (model.geom_contype == 0).sum()
        assert (model.geom_group == np.where(model.geom_contype, 3, 1)).all()


def test_an_unknown_collider_is_refused_with_the_choices(tmp_path):
    with pytest.raises(Refused, match=r"/file/collider.*convex"):
        generate(SPECS["cave"], tmp_path, "mujoco.zip", collider="convx")


@pytest.mark.parametrize(
    ("kind", "collider"), [("tunnel", "auto"), ("tunnel", "convex"), ("cave", "convex"), ("indoor", "auto")]
)
def test_what_collides_is_where_the_walls_are(sample_of, kind, collider):
    sample = sample_of(kind)
    model, data = sample.mujoco(collider=collider)
    random = np.random.default_rng(0)
    origins = random.choice(sample.route_points, 1500) + 0.3 * UP * (kind != "cave")
    rays = unit(random.normal(size=origins.shape))
    found = cast(model, data, origins, rays, group=3)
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
def test_a_wheeled_robot_follows_the_route_to_its_goal(sample_of, kind):
    sample = sample_of(kind)
    route, (x, y, z) = np.array(sample.mission["route"]), sample.mission["start"]
    model, data = sample.mujoco(ROBOT.format(x=x, y=y, z=z + 0.16, yaw=sample.mission["yaw"]))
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


@pytest.mark.parametrize("collider", ["auto", "convex"])
def test_a_camera_at_the_start_sees_a_lit_surface_with_grain(sample, collider):
    model, data = sample.mujoco(collider=collider)
    with mujoco.Renderer(model, 240, 320) as renderer:
        renderer.update_scene(data, "start")
        near = renderer.render()[180:].astype(float).mean(2)
    assert 40 < near.mean() < 235
    assert (np.median(np.abs(near[:, 3:] - near[:, :-3])) > 1) == (sample.kind != "indoor")
