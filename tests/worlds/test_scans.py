import json

import numpy as np
import pytest
import trimesh
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from program import ROOT, Refused, generate
from scene import Scene

STRAIGHT = {"nodes": [[0, 0, 0], [200, 0, 0]], "tunnels": [[0, 1]], "radius": 3, "roughness": 0, "resolution": 0.25}
TEE = {"nodes": [[0, 0, 0], [40.2, 0, 0], [80, 0, 0], [40.2, 40, 0]], "tunnels": [[0, 1, 2], [3, 1]], "radius": 3}


def scan(spec, folder, files="", **options):
    return np.load(generate({"seed": 1} | spec, folder, "scans.npz" + files, **options) / "scans.npz")


def rays_of(scans):
    return np.einsum("nij,rbj->nrbi", scans["rotations"], scans["directions"])


@pytest.mark.parametrize("floor", [False, {"depth": 1.5, "roughness": 0}])
def test_a_smooth_straight_tunnel_gives_the_analytic_ranges(tmp_path, floor):
    asked = {"count": 200, "rings": 9, "beams": 181, "max_range": 20, "pitch": [-20, 20], "roll": [-20, 20]}
    scans = scan(STRAIGHT | {"floor": floor, "scans": asked}, tmp_path)
    inside = np.abs(scans["positions"][:, 0] - 100) < 80
    origins, rays, ranges = scans["positions"][inside, None, None], rays_of(scans)[inside], scans["ranges"][inside]

    a, b = (rays[..., 1:] ** 2).sum(-1), (origins * rays)[..., 1:].sum(-1)
    exact = (np.sqrt(b**2 - a * ((origins[..., 1:] ** 2).sum(-1) - 9)) - b) / a
    hits = origins + rays * exact[..., None]
    facing = (hits * rays)[..., 1:].sum(-1) / 3
    if floor:
        down = hits[..., 2] < -1.5
        exact[down], facing[down] = ((-1.5 - origins[..., 2]) / rays[..., 2])[down], -rays[down][:, 2]
        hits = origins + rays * exact[..., None]
        facing[np.hypot(np.abs(hits[..., 1]) - np.sqrt(9 - 1.5**2), hits[..., 2] + 1.5) < 0.6] = 0  # a rounded crease

    assert ranges.shape[1:] == (9, 181)
    assert (np.abs(ranges - np.minimum(exact, 20)) * facing).max() < 0.01
    assert np.median(np.abs(ranges - exact)) < 0.005
    assert (ranges[exact > 25] == 20).all()
    assert (exact > 25).any()


def test_rays_along_the_meshs_own_edges_do_not_slip_out(tmp_path):
    asked = {"count": 3000, "beams": 720, "yaw": 0, "offset": 0, "max_range": 1000}
    scans = scan(STRAIGHT | {"floor": False, "scans": asked}, tmp_path)
    assert (np.abs(scans["ranges"] * scans["directions"][..., 1]) < 3.01).all()
    assert scans["ranges"].max() < 204


def test_the_labels_are_the_pose_against_the_axis(tmp_path):
    scans = scan(TEE | {"scans": {"beams": 4, "yaw": [10, 30], "pitch": 5, "roll": -7, "height": 0.4}}, tmp_path)
    main, (x, y, z) = scans["tunnel"] == 0, scans["positions"].T
    angles = Rotation.from_matrix(scans["rotations"]).as_euler("ZYX", degrees=True)
    assert angles[:, 0] == pytest.approx(scans["yaw"] - 90 * ~main, abs=1e-3)
    assert np.abs(angles[:, 1:] - [5, -7]).max() < 1e-3
    assert [scans["yaw"].min(), scans["yaw"].max()] == pytest.approx([10, 30], abs=0.2)
    assert scans["offset"] == pytest.approx(np.where(main, y, x - 40.2), abs=1e-4)
    assert scans["distance"] == pytest.approx(np.where(main, x, 40 - y), abs=1e-4)
    ahead = np.where(main, np.where(x <= 40.2, 40.2 - x, -1), y)
    assert scans["junction_distance"] == pytest.approx(ahead, abs=1e-3)
    assert np.abs(z + 1.1).max() < 0.1
    assert scans["directions"][0] == pytest.approx(np.array([[-1, 0, 0], [0, -1, 0], [1, 0, 0], [0, 1, 0]]))


def test_noise_has_its_deviation_spares_misses_and_ignores_threads(tmp_path):
    plain = scan(STRAIGHT | {"scans": {"count": 300}}, tmp_path / "plain")["ranges"]
    spec = STRAIGHT | {"scans": {"count": 300, "noise": 0.05}}
    noisy = scan(spec, tmp_path / "noisy")["ranges"]
    assert (noisy - plain)[plain < 49].std() == pytest.approx(0.05, rel=0.02)
    assert (noisy[plain == 50] == 50).all()
    assert (scan(spec, tmp_path / "threads", threads=3)["ranges"] == noisy).all()


@pytest.mark.parametrize("kind", ["tunnel", "cave", "indoor", "terrain"])
def test_every_kind_is_scanned_from_the_air(tmp_path, kind):
    spec = {"kind": kind, "difficulty": 2, "scans": {"count": 150, "rings": 4, "beams": 50, "field_of_view": 270}}
    scans, scene = scan(spec, tmp_path, ",world.json,mesh.glb"), Scene(tmp_path)
    rays = rays_of(scans)
    distances, faces, _ = scene.cast(scans["positions"][:, None, None], rays)
    assert np.mean(np.abs(np.minimum(distances, 50) - scans["ranges"]) > 0.01) < 0.001
    assert np.mean((scene.face_normals[faces] * rays).sum(-1)[np.isfinite(distances)] > 0) < 0.001
    if kind != "tunnel":
        for position, offset, mission in zip(scans["positions"], scans["offset"], scans["mission"], strict=True):
            route = np.array(scene.world["missions"][mission]["route"])
            assert np.linalg.norm((route - position)[:, :2], axis=1).min() < abs(offset) + 0.26


@pytest.mark.parametrize(
    ("scans", "words"),
    [({"offset": 5}, "/scans/offset: the sensor finds no room"), ({"count": 10**6}, "/scans/count: .* 360 million")],
)
def test_scans_that_cannot_be_made_name_the_field(tmp_path, scans, words):
    with pytest.raises(Refused, match=words):
        scan(STRAIGHT | {"scans": scans}, tmp_path)


def test_the_cloud_is_rings_on_the_surface_with_none_inside_another_tunnel(tmp_path):
    scene = Scene(generate(TEE | {"seed": 1}, tmp_path, "world.json,mesh.glb,cloud.ply"))
    fields = trimesh.load(tmp_path / "cloud.ply").metadata["_ply_raw"]["vertex"]["data"]
    points, normals = (np.stack([fields[prefix + axis] for axis in "xyz"], -1) for prefix in ("", "n"))
    distances, faces, _ = scene.cast(points + 0.002 * normals, -normals)
    assert np.abs(distances - 0.002).max() < 1e-4
    assert ((scene.face_normals[faces] * normals).sum(1) > 0).all()
    assert KDTree(points).query(scene.vertices)[0].max() < 1.5

    gallery = points[(points[:, 0] > 6) & (points[:, 0] < 30), 0]  # clear of the fans at the end and the junction
    assert np.mean(np.abs(gallery * 2 - np.round(gallery * 2)) < 0.02) > 0.99


def test_the_cloud_reaches_the_top_of_a_shaft_over_a_junction(tmp_path):
    """The fan at its foot has many long, slanting rays, each of which once searched most of the mesh."""
    spec = json.loads((ROOT / "docs/examples/tunnel-mixed.json").read_text())
    points = trimesh.load(generate(spec, tmp_path, "cloud.ply") / "cloud.ply").vertices
    assert np.linalg.norm(points - spec["nodes"][5], axis=1).min() < 2
    assert points[:, 2].max() > spec["nodes"][5][2]
