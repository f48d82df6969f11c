"""Real readers find the right counts, bounds and up axis. Several accept a truncated file, so each is counted."""

import json
import os
import re
import subprocess
from pathlib import Path

import mujoco
import numpy as np
import pytest
import trimesh
from pxr import Usd, UsdGeom, UsdPhysics, UsdShade
from scipy.spatial import KDTree

from program import generate
from samples import BUILD, UP


def printed_by(*command, **environment):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True, env=os.environ | environment).stdout


def from_y_up(points):
    return np.asarray(points)[..., [0, 2, 1]] * [1, -1, 1]


def expect_bounds(sample, corners, slack=0.002):
    assert np.sort(corners, 0) == pytest.approx(sample.bounds, abs=slack)


def expect_same_triangles(sample, triangles, slack=2e-5):
    """In any order, and starting from any corner, but facing the same way."""
    own = sample.scene.vertices[sample.scene.faces]
    assert len(triangles) == len(own)
    turns = np.vstack([np.roll(own, turn, 1).reshape(-1, 9) for turn in range(3)])
    assert KDTree(turns).query(np.reshape(triangles, (-1, 9)), p=np.inf)[0].max() < slack


@pytest.mark.parametrize("name", ["mesh.obj", "mesh.ply", "mesh.stl", "mesh.dae"])
def test_trimesh_reads_the_same_triangles(sample, name):
    expect_same_triangles(sample, trimesh.load_mesh(sample.file(name), process=False).triangles)


@pytest.mark.parametrize("name", ["mesh.obj", "mesh.ply", "mesh.stl", "mesh.dae", "mesh.glb"])
def test_assimp_reads_counts_bounds_and_up_axis(sample, name):
    report = printed_by("assimp", "info", sample.file(name), "--raw", "--silent")
    corners = np.array([point.split() for point in re.findall(r"imum point +\((.*)\)", report)], float)
    assert int(re.search(r"Faces: +(\d+)", report)[1]) == sample.triangles
    # Assimp turns a file that names its up axis to Y up.
    expect_bounds(sample, from_y_up(corners) if name in ("mesh.dae", "mesh.glb") else corners)


def test_usd_reads_a_collider_in_metres_with_z_up(sample):
    stage = Usd.Stage.Open(str(sample.file("mesh.usda")))
    surface = stage.GetDefaultPrim().GetChild("Surface")
    mesh = UsdGeom.Mesh(surface)
    assert (UsdGeom.GetStageUpAxis(stage), UsdGeom.GetStageMetersPerUnit(stage)) == ("Z", 1)
    assert surface.HasAPI(UsdPhysics.CollisionAPI)
    assert surface.HasAPI(UsdPhysics.MeshCollisionAPI)
    assert UsdPhysics.MeshCollisionAPI(surface).GetApproximationAttr().Get() == "none"

    points = np.array(mesh.GetPointsAttr().Get())
    assert list(mesh.GetFaceVertexCountsAttr().Get()) == [3] * sample.triangles
    assert np.array(mesh.GetNormalsAttr().Get()) == pytest.approx(sample.scene.normals, abs=1e-4)
    expect_same_triangles(sample, points[np.array(mesh.GetFaceVertexIndicesAttr().Get())].reshape(-1, 3, 3))
    expect_bounds(sample, np.array(mesh.GetExtentAttr().Get()))

    assert UsdGeom.Subset.ValidateFamily(mesh, "face", "materialBind") == (True, "")
    for subset in surface.GetChildren():
        assert UsdShade.MaterialBindingAPI(subset).ComputeBoundMaterial()[0].ComputeSurfaceSource()[0]
    start = UsdGeom.Xformable(stage.GetPrimAtPath("/World/Start")).GetLocalTransformation()
    assert list(start.ExtractTranslation()) == pytest.approx(sample.mission["start"])


def read_glb(path, folder):
    script = Path(__file__).parent / "read_glb.js"
    return json.loads(printed_by("node", script, path, folder, NODE_PATH=str(BUILD / "node" / "node_modules")))


@pytest.mark.parametrize("name", ["mesh.glb", "mesh.meshopt.glb"])
def test_the_khronos_validator_finds_nothing_wrong(sample, name, tmp_path):
    issues = read_glb(sample.file(name), tmp_path)["issues"]
    assert (issues["numErrors"], issues["numWarnings"]) == (0, 0), issues


def test_the_compact_glb_unpacks_to_the_same_surface(sample, tmp_path):
    """The validator cannot see inside the compression."""
    document = read_glb(sample.file("mesh.meshopt.glb"), tmp_path)["document"]

    def read(index, dtype, width):
        accessor = document["accessors"][index]
        path = tmp_path / f"view{accessor['bufferView']}"
        return np.fromfile(path, dtype, accessor["count"] * width, offset=accessor["byteOffset"]).reshape(-1, width)

    triangles, normals = [], []
    for primitive in document["meshes"][0]["primitives"]:
        positions = read(primitive["attributes"]["POSITION"], "<f4", 3)
        accessor = document["accessors"][primitive["attributes"]["POSITION"]]
        assert [positions.min(0).tolist(), positions.max(0).tolist()] == [accessor["min"], accessor["max"]]
        faces = read(primitive["indices"], "<u4", 1).reshape(-1, 3)
        triangles.append(from_y_up(positions)[faces])
        normals.append(from_y_up(read(primitive["attributes"]["NORMAL"], "i1", 4) / 127)[faces].sum(1))
    expect_same_triangles(sample, np.vstack(triangles), slack=2**-12 + 2e-5)
    assert np.abs(np.vstack(normals) - sample.scene.normals[sample.scene.faces].sum(1)).max() < 0.06
    assert sample.file("mesh.meshopt.glb").stat().st_size < sample.file("mesh.glb").stat().st_size / 3


def read_with_gazebo(path):
    return [json.loads(line) for line in printed_by(BUILD / "read_gazebo", path).splitlines()]


def test_mujoco_refuses_a_large_stl_as_the_manual_says(tmp_path):
    stl = generate({"kind": "tunnel", "seed": 1}, tmp_path, "mesh.stl") / "mesh.stl"
    with pytest.raises(ValueError, match="between 1 and 200000"):
        mujoco.MjModel.from_xml_string(f'<mujoco><asset><mesh file="{stl}"/></asset></mujoco>')


def test_gazebo_reads_its_package(sample):
    world, collision, *visuals = read_with_gazebo(sample.package("gazebo") / "world.sdf")
    assert world["static"]
    assert world["lights"] > (sample.kind != "terrain")
    assert world["start"] == pytest.approx(sample.mission["start"])
    assert np.exp(1j * world["yaw"]) == pytest.approx(np.exp(1j * np.radians(sample.mission["yaw"])), abs=1e-4)

    assert collision["triangles"] == sample.file("collision.obj").read_text().count("\nf ")
    assert collision["normals"] == collision["vertices"]
    expect_bounds(sample, [collision["min"], collision["max"]], slack=0.1)

    assert sum(visual["triangles"] for visual in visuals) == sample.triangles
    corners = np.array([[visual["min"], visual["max"]] for visual in visuals])
    expect_bounds(sample, [corners.min((0, 1)), corners.max((0, 1))])
    textured = [visual for visual in visuals if visual["texture"]]  # objects have plain colours
    assert sum(visual["triangles"] for visual in textured) == sample.scene.shell_faces * (sample.kind != "indoor")
    for visual in textured:
        assert visual["uvs"] == visual["vertices"]
        assert Path(visual["texture"]).is_file()


@pytest.mark.parametrize("name", ["mesh.dae", "mesh.obj", "mesh.stl"])
def test_gazebo_reads_the_loose_meshes(sample, name):
    [mesh] = read_with_gazebo(sample.file(name))
    assert mesh["triangles"] == sample.triangles
    expect_bounds(sample, [mesh["min"], mesh["max"]])


def test_the_floor_under_the_start_faces_up(sample):
    face = sample.scene.cast(np.array(sample.mission["start"]) + 0.1 * UP, -UP)[1]
    assert sample.scene.face_normals[face][2] > 0
