"""What every archive promises, and the two whose simulators cannot be run here, read as their manuals describe."""

import json
import posixpath
import re
import zipfile
from xml.etree import ElementTree

import numpy as np
import pytest
import trimesh
import yaml
from PIL import Image
from scipy.ndimage import map_coordinates

from program import Refused, generate
from samples import PACKAGES, UP, Sample


def packages_of(sample):
    return [name for name in PACKAGES if (name, sample.kind) != ("nav2", "cave")]


def test_archives_are_the_same_every_time(sample, tmp_path):
    names = [f"{name}.zip" for name in packages_of(sample)]
    generate(sample.spec, tmp_path, ",".join(names), threads=3, isa="baseline")
    for name in names:
        assert (tmp_path / name).read_bytes() == sample.file(name).read_bytes()
        assert {entry.date_time for entry in zipfile.ZipFile(tmp_path / name).infolist()} == {(1980, 1, 1, 0, 0, 0)}


def test_archives_hold_every_file_that_they_name(sample):
    for package in packages_of(sample):
        archive, named = zipfile.ZipFile(sample.file(f"{package}.zip")), set()
        assert archive.testzip() is None
        for name in archive.namelist():
            if not name.endswith((".png", ".pgm", ".bin", ".json", ".md")):
                text = archive.read(name)[: 300 if name.endswith(".obj") else None].decode()
                paths = re.findall(r"[\w/:.-]+\.(?:obj|mtl|png|pgm|bin)\b", re.sub("#.*", "", text))
                named |= {posixpath.join(posixpath.dirname(name), path) for path in paths}
        assert named or (package, sample.kind) in [("unreal", "terrain"), ("mujoco", "indoor")]
        assert named | {"README.md", "world.json"} <= set(archive.namelist())


def test_a_rooms_name_breaks_no_format(tmp_path):
    name = "\"/><x a='&#0;\\n]]>--%s"
    room = {"name": name, "size": [2, 2]}
    sample = Sample({"kind": "indoor", "size": [6, 6], "rooms": [room]}, tmp_path)
    assert {room["name"] for room in sample.world["rooms"]} == {name}
    for package in PACKAGES:
        for path in sample.package(package).rglob("*.*"):
            assert (b"]]>" in path.read_bytes()) == (path.name == "world.json")
    for path in [sample.file("mesh.dae"), *tmp_path.glob("*/world.[sxu]*")]:
        assert ElementTree.parse(path).find(".//x") is None


@pytest.mark.parametrize("kind", ["tunnel", "cave", "terrain"])
def test_textures_tile_and_are_not_stretched(sample_of, kind):
    meshes = sample_of(kind).package("gazebo") / "meshes"
    for path in sorted(meshes.glob("*.png")):
        pixels = np.array(Image.open(path), float)
        for axis in 0, 1:
            steps = np.abs(pixels - np.roll(pixels, 1, axis)).mean((1 - axis, 2))
            assert 1 < steps[0] < steps[1:].max()
        mesh = trimesh.load_mesh(path.with_suffix(".obj"), process=False)
        (a, b), (c, d) = np.moveaxis(np.diff(mesh.visual.uv[mesh.faces], axis=1), 0, -1)
        assert 0.7 < np.abs(a * d - b * c).sum() / 2 * 4**2 / mesh.area <= 1


def expect_ground(sample, heights, corner, spacing, slack):
    """`heights` is indexed [y, x] from `corner`; the mesh is within 2 cm of the ground."""
    points = sample.route_points
    found = map_coordinates(heights, ((points[:, :2] - corner) / spacing).T[::-1], order=1)
    assert np.abs(found - points[:, 2]).max() < slack


def test_unreal_gets_centimetres_and_its_own_handedness(sample):
    folder = sample.package("unreal")
    placement = json.loads((folder / "placement.json").read_text())
    assert placement["start"] == pytest.approx(np.array(sample.mission["start"]) * [100, -100, 100])
    assert placement["yaw"] == -sample.mission["yaw"]
    if sample.kind != "terrain":
        mesh = trimesh.load_mesh(folder / "world.obj", process=False)
        assert len(mesh.faces) == sample.triangles
        assert mesh.bounds == pytest.approx(100 * sample.bounds, abs=0.2)
        lamps = np.array(placement["lamps"]) / [100, -100, 100]
        assert (sample.scene.face_normals[sample.scene.cast(lamps, UP)[1], 2] < 0).all()
        return
    levels, landscape = np.array(Image.open(folder / "heightmap.png")), placement["landscape"]
    (x, y, z), scale = landscape["actor_location"], landscape["scale"]
    assert levels.shape == (1009, 1009)
    heights = (z + (levels - 32768.0) / 128 * scale[2]) / 100
    expect_ground(sample, heights, np.array([x, -y]) / 100, np.array([scale[0], -scale[1]]) / 100, 0.02)


def test_webots_gets_a_world_in_its_own_terms(sample):
    text = (sample.package("webots") / "worlds" / "world.wbt").read_text()

    def numbers(pattern):
        return np.array(re.search(pattern + r" ([-\d.\s]+)", text.replace("[\n", " "))[1].split(), float)

    assert text.startswith("#VRML_SIM R2023b utf8\n")
    assert (text.count("{"), text.count("[")) == (text.count("}"), text.count("]"))
    assert numbers(r"START Pose \{\s+translation") == pytest.approx(sample.mission["start"])
    assert "boundingObject" in text
    assert "Light {" in text
    if sample.kind == "terrain":
        heights = numbers("height").reshape(int(numbers("yDimension")[0]), int(numbers("xDimension")[0]))
        expect_ground(sample, heights, numbers(r"Solid \{\s+translation")[:2], numbers("xSpacing"), 0.02)


@pytest.mark.parametrize("kind", ["tunnel", "indoor", "terrain"])
def test_nav2_gets_the_map_and_doubles(sample_of, kind):
    sample = sample_of(kind)
    folder = sample.package("nav2")
    parameters = yaml.safe_load((folder / "params.yaml").read_text())
    pose = parameters["amcl"]["ros__parameters"]["initial_pose"]
    assert {type(value) for value in pose.values()} == {float}
    assert [pose["x"], pose["y"]] == sample.mission["start"][:2]
    assert yaml.safe_load((folder / "map.yaml").read_text())["image"] == "map.pgm"
    assert (folder / "map.pgm").read_bytes() == sample.file("map.pgm").read_bytes()


def test_a_world_that_cannot_have_a_map_says_why(sample_of, tmp_path):
    overpass = {
        "nodes": [[0, 0, 0], [60, 0, 0], [80, 40, 6], [30, 30, 12], [30, -30, 12]],
        "tunnels": [[0, 1, 2, 3, 4]],
    }
    for spec in sample_of("cave").spec, overpass:
        with pytest.raises(Refused, match="a flat map cannot show"):
            generate(spec, tmp_path, "nav2.zip")
