"""A wheeled robot drives in Gazebo Classic, started as the package's README says.

Its camera's pictures stay in build/gazebo/runs.
"""

import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
import trimesh
from PIL import Image
from scipy.spatial.transform import Rotation

from guarantees import AROUND
from samples import BUILD, SPECS, UP, Sample
from scene import unit

ROOT = BUILD / "gazebo"
STRETCH = 12  # points of the route, which are up to 0.5 m apart
AZIMUTHS, ELEVATIONS, EYE = np.linspace(-3, 3, 90), np.linspace(-0.6, 0.2, 5), 0.3 * UP

INERTIAL = "<inertial><mass>{0}</mass><inertia><ixx>{1}</ixx><iyy>{1}</iyy><izz>{1}</izz></inertia></inertial>"
WHEEL = """
<link name="{name}_wheel"><pose>{x} {y} 0 0 0 0</pose>{inertial}
  <collision name="tyre"><geometry><sphere><radius>0.14</radius></sphere></geometry></collision></link>
<joint name="{name}" type="revolute"><parent>body</parent><child>{name}_wheel</child>
  <axis><xyz>0 1 0</xyz></axis></joint>"""
ROBOT = """<sdf version="1.7"><model name="robot"><link name="body">{inertial}
  <collision name="hull"><geometry><box><size>0.3 0.2 0.08</size></box></geometry></collision>
  <sensor name="lidar" type="ray"><pose>0 0 0.3 0 0 0</pose><always_on>1</always_on><update_rate>2</update_rate><ray>
    <scan><horizontal><samples>90</samples><min_angle>-3</min_angle><max_angle>3</max_angle></horizontal>
      <vertical><samples>5</samples><min_angle>-0.6</min_angle><max_angle>0.2</max_angle></vertical></scan>
    <range><min>0.1</min><max>15</max></range></ray></sensor>
  <sensor name="camera" type="camera"><pose>0 0 0.3 0 0 0</pose><always_on>1</always_on><update_rate>1</update_rate>
    <camera><horizontal_fov>1.4</horizontal_fov><image><width>320</width><height>240</height></image></camera></sensor>
</link>{wheels}
<plugin name="driver" filename="/libdriver.so"><route>{route}</route><picture>{picture}</picture></plugin>
</model></sdf>"""


def stretch_to_drive(sample):
    """The start of the first mission. A cave's missions fly, so there it is the most level floor under the route."""
    route = np.array(sample.mission["route"])
    if sample.kind != "cave":
        return route[:STRETCH]
    floor = sample.floor_under(route)
    relief = np.abs(sample.scene.cast(floor[:, None] + 0.5 * UP + 0.3 * AROUND, -UP)[0] - 0.5).max(1)
    first = np.argmin([relief[first : first + STRETCH].max() for first in range(len(floor) - STRETCH)])
    return floor[first : first + STRETCH]


def add_robot(sample, route, folder):
    """Adds it with the README's own line, which places it at the frame `start`."""
    inside = Path("/") / folder.relative_to(ROOT)
    wheels = [
        WHEEL.format(name=f"{side}_{end}", x=x, y=y, inertial=INERTIAL.format(1, 0.02))
        for side, y in [("left", 0.22), ("right", -0.22)]
        for end, x in [("front", 0.15), ("rear", -0.15)]
    ]
    points = " ".join(map(str, route.ravel()))
    (folder / "robot").mkdir()
    (folder / "robot/model.config").write_text('<model><name>robot</name><sdf version="1.7">model.sdf</sdf></model>')
    (folder / "robot/model.sdf").write_text(
        ROBOT.format(
            inertial=INERTIAL.format(6, 0.1), wheels="".join(wheels), route=points, picture=inside / "seen.png"
        )
    )
    include = re.search("<include>.*", (folder / "README.md").read_text())[0].replace("your_robot", f"{inside}/robot")
    if sample.kind == "cave":
        (x, y, z), (east, north, _) = route[0] + 0.3 * UP, route[2] - route[0]
        include = re.sub("<pose.*</pose>", f"<pose>{x} {y} {z} 0 0 {np.arctan2(north, east)}</pose>", include)
    world = folder / "world.sdf"
    world.write_text(world.read_text().replace("</world>", f"{include}</world>"))


def directions(azimuths, elevations):
    azimuths, elevations = np.meshgrid(azimuths, elevations)
    return np.stack([np.cos(azimuths), np.sin(azimuths), np.tan(elevations)], -1) * np.cos(elevations)[..., None]


@pytest.mark.parametrize("kind", SPECS)
def test_a_robot_drives_and_its_sensors_see_the_world(kind, tmp_path):
    sample, folder = Sample(SPECS[kind], tmp_path), ROOT / "runs" / kind
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(sample.package("gazebo"), folder)
    route = stretch_to_drive(sample)
    add_robot(sample, route, folder)

    command = f"cd /tmp; GAZEBO_MODEL_DATABASE_URI= xvfb-run timeout 900 sh /runs/{kind}/classic.sh gzserver --verbose"
    printed = subprocess.check_output([Path(__file__).parent / "in-root", ROOT, command], text=True)
    passed, first, last, ranges = (
        np.array(re.search(f"(?m)^{name} (.*)", printed)[1].split(), float)
        for name in ("passed", "first", "last", "ranges")
    )
    assert np.linalg.norm(first[:3] - route[0]) < 0.35
    assert passed == STRETCH
    assert np.linalg.norm(last[:3] - 0.14 * UP - route[-1]) < 0.45

    # The LiDAR hits where rays hit mesh.glb, and its points lie on that mesh, to within the error of collision.obj.
    turn = Rotation.from_euler("xyz", last[3:])
    eye, rays = last[:3] + turn.apply(EYE), turn.apply(directions(AZIMUTHS, ELEVATIONS).reshape(-1, 3))
    seen = np.isfinite(ranges)
    assert seen.mean() > 0.5
    assert (seen == (sample.scene.cast(eye, rays)[0] < 15)).mean() > 0.95
    beyond_wheels = seen & (ranges > 0.6)
    points = eye + ranges[beyond_wheels, None] * rays[beyond_wheels]
    assert sample.scene.cast(points[:, None], trimesh.creation.icosphere(3).vertices)[0].min(1).max() < 0.12

    # The picture has the plain colour of the background only where the camera's rays hit nothing.
    pixels = np.array(Image.open(folder / "seen.png").convert("RGB"), float)
    left, up = np.meshgrid(159.5 - np.arange(320), 119.5 - np.arange(240))
    views = np.stack([np.full_like(left, 160 / np.tan(0.7)), left, up], -1).reshape(-1, 3)
    hit = np.isfinite(sample.scene.cast(eye, turn.apply(unit(views)))[0])
    background = 255 * np.array(
        re.search("<background>(.*?)<", (folder / "world.sdf").read_text())[1].split()[:3], float
    )
    assert (hit == (np.abs(pixels - background).max(2).ravel() > 2)).mean() > 0.97
    assert 30 < pixels[160:].mean() < 235
    assert (np.median(np.abs(pixels[160:, 3:] - pixels[160:, :-3])) >= 1) == (kind != "indoor")
