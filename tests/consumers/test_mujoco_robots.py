"""Other people's robots work in mujoco.zip, by the examples in its README."""

import os
import re
import shutil
import textwrap
from importlib.metadata import distribution
from pathlib import Path

import mujoco
import numpy as np
import pytest

from go1 import GO1, trot, with_go1
from mujoco_collider import level_places
from samples import UP, Sample
from vehicle import follow_route

ANT = Path(distribution("gymnasium").locate_file("gymnasium/envs/mujoco/assets/ant.xml"))
KINDS = ["tunnel", "indoor", "terrain"]  # a cave's missions start in the air


def run_example(folder, marker, robot_file):
    """Runs the README's example that holds `marker`, and gives its model and data."""
    blocks = re.findall(r"(?m)(?:^    .*\n)+", (folder / "README.md").read_text())
    [code], names = [block for block in blocks if marker in block], {"ROBOT_FILE": str(robot_file)}
    exec(textwrap.dedent(code), names)
    return names["model"], names["data"]


def expect_to_settle_at_the_start(sample, model, data):
    mujoco.mj_step(model, data, round(3 / model.opt.timestep))
    touched = set()
    for _ in range(20):
        mujoco.mj_step(model, data)
        touched.update(model.geom_type[data.contact.geom[model.geom_bodyid[data.contact.geom] == 0]].tolist())
    assert len(touched) > 0
    assert int(mujoco.mjtGeom.mjGEOM_PLANE) not in touched
    assert np.linalg.norm(data.qpos[:2] - sample.mission["start"][:2]) < 0.6
    assert 0.03 < sample.scene.cast(data.qpos[:3], -UP)[0] < 0.9
    assert not any(warning.number for warning in data.warning)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("robot", [ANT, GO1], ids=["ant", "go1"])
def test_a_robot_can_be_attached(sample_of, kind, robot, monkeypatch):
    folder = sample_of(kind).package("mujoco")
    monkeypatch.chdir(folder)
    model, data = run_example(folder, "attach(", robot)
    assert model.opt.timestep == mujoco.MjSpec.from_file(str(robot)).option.timestep
    expect_to_settle_at_the_start(sample_of(kind), model, data)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("robot", [ANT, GO1], ids=["ant", "go1"])
@pytest.mark.parametrize("place", ["first, from afar", "last, in the same folder"])
def test_a_robot_can_include_the_world(sample_of, kind, robot, place, tmp_path, monkeypatch):
    folder, first = sample_of(kind).package("mujoco"), place.startswith("first")
    include = f'<include file="{folder / "world.xml" if first else "world.xml"}"/>'
    text = re.sub(r'<geom [^>]*name="floor"[^>]*>', "", robot.read_text())
    text = re.sub("(<mujoco.*?>)", rf"\1{include}", text) if first else text.replace("</mujoco>", f"{include}</mujoco>")

    (tmp_path / "robot.xml").write_text(text)
    os.symlink(GO1.parent / "assets", tmp_path / "assets")
    if not first:
        shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    expect_to_settle_at_the_start(sample_of(kind), *run_example(folder, "from_xml_path", "robot.xml"))


DEFAULTS = """<mujoco><compiler angle="radian" meshdir="nowhere"/><default>
  <geom type="capsule" size="9 9 9" pos="1 2 3" euler="1 2 3" contype="4" conaffinity="0" condim="6"
        priority="2" group="5" friction="2 2 2" solmix="3" solref="0.1 2" solimp="0.1 0.2 0.3 0.4 3"
        margin="0.2" gap="0.1" rgba="1 0 0 0"/>
  <mesh scale="0.001 0.001 0.001" maxhullvert="4" inertia="exact"/>
  <material rgba="1 0 0 0" emission="1" specular="1" shininess="1" reflectance="1" texrepeat="7 7" texuniform="true"/>
  <site type="box" size="1 1 1" pos="1 2 3" euler="1 2 3" group="1" rgba="1 0 0 1"/>
  <camera mode="trackcom" pos="1 2 3" euler="1 2 3" fovy="10"/>
  <light mode="trackcom" active="false" directional="true" castshadow="true" pos="1 2 3" dir="1 0 0" ambient="1 1 1"
         diffuse="1 0 0" specular="1 1 1" attenuation="9 9 9" cutoff="1" exponent="1"/>
</default><include file="world.xml"/></mujoco>"""


@pytest.mark.parametrize("visual", [True, False])
def test_no_default_of_a_robot_leaks_into_the_world(sample, visual):
    path = sample.package("mujoco", visual=visual) / "defaults.xml"
    path.write_text(DEFAULTS)
    alone, included = sample.mujoco(visual=visual)[0], mujoco.MjModel.from_xml_path(str(path))
    names = [name for name in dir(alone) if re.match("(geom|mesh|hfield|mat|site|cam|light)_", name)]
    assert [name for name in names if not np.array_equal(getattr(alone, name), getattr(included, name))] == []


def test_a_rangefinder_sees_the_floor(sample):
    x, y, z = sample.mission["start"] + 0.3 * UP
    _, data = sample.mujoco(
        f'<worldbody><body pos="{x} {y} {z}"><site name="eye" zaxis="0 0 -1"/></body></worldbody>'
        '<sensor><rangefinder site="eye"/></sensor>'
    )
    error = 0.15 if sample.kind == "cave" else 0.03
    assert data.sensordata[0] == pytest.approx(sample.scene.cast(np.array([x, y, z]), -UP)[0], abs=error)


def test_a_go1_trots_through_a_tunnel(sample_of):
    sample = sample_of("tunnel")
    model = with_go1(mujoco.MjSpec.from_file(str(sample.package("mujoco", visual=False) / "world.xml")))
    for place in level_places(sample.scene, 3):
        data, _ = trot(model, place, 3)
        assert 0.2 < sample.scene.cast(data.qpos[:3], -UP)[0] < 0.35
        assert np.linalg.norm(data.qpos[:2] - place[:2]) > 0.1


@pytest.mark.parametrize("style", ["hard_rock", "coal", "metro"])
def test_a_husky_drives_its_mission_in_a_cluttered_mine(style, tmp_path):
    sample = Sample({"kind": "tunnel", "style": style, "difficulty": 9, "length": 250, "robot": "husky"}, tmp_path)
    package, route = sample.package("mujoco", visual=False), np.array(sample.mission["route"])
    assert follow_route(package, route) == 1
    assert follow_route(package, np.linspace(route[0], route[0] + [0, 30, 0], 60)) < 1  # into a wall


def test_a_ball_rests_on_an_artifact(sample_of):
    for sample in sample_of("mine"), sample_of("search"):
        [vent] = [item for item in sample.world["objects"] if item["class"] == "vent"]
        x, y, z = vent["position"] + vent["size"][2] * UP
        ball = f'<worldbody><body pos="{x} {y} {z + 0.1}"><freejoint/><geom size="0.05"/></body></worldbody>'
        model, data = sample.mujoco(ball, visual=False)
        mujoco.mj_step(model, data, round(0.4 / model.opt.timestep))
        assert data.qpos[2] == pytest.approx(z + 0.05, abs=0.02)


def test_the_worlds_own_lamps_give_the_light(sample_of):
    model, _ = sample_of("mine").mujoco()
    lamps = np.array([item["position"] for item in sample_of("mine").world["objects"] if item["class"] == "lamp"])
    assert model.nlight > 2
    assert np.linalg.norm(model.light_pos[:, None] - lamps, axis=2).min(1).max() < 0.4
