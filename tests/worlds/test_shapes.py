"""Properties of particular kinds that are measured on the mesh."""

import json
from collections import defaultdict

import numpy as np
import pytest
import trimesh
from PIL import Image
from scipy.ndimage import map_coordinates

from program import ROOT, generate
from scene import Scene, unit


def count_coplanar_overlaps(corners):
    """Triangles whose centre lies on another that faces the same way, within a millimetre."""
    normals = unit(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]))
    planes, count = defaultdict(list), 0
    for index, key in enumerate(np.c_[normals, (normals * corners[:, 0]).sum(1)].round(3) + 0.0):
        planes[tuple(key)].append(index)
    for members in planes.values():
        group, normal = corners[members], normals[members[0]]
        inward = unit(np.cross(normal, np.roll(group, -1, 1) - group))
        depth = np.einsum("tsk,ck->cts", inward, group.mean(1)) - (inward * group).sum(-1)
        inside = (depth > 1e-4).all(-1)
        count += inside.sum() - inside.trace()
    return count


@pytest.mark.parametrize("difficulty", [1, 5, 9])
def test_no_faces_of_a_building_can_flicker(tmp_path, difficulty):
    spec = {
        "kind": "indoor",
        "seed": 4,
        "difficulty": difficulty,
        "size": [9, 8],
        "ceiling": True,
        "hallways": "irregular",
    }
    scene = Scene(generate(spec, tmp_path / "world"))
    corners = scene.vertices[scene.faces]
    assert count_coplanar_overlaps(corners) == 0
    assert count_coplanar_overlaps(np.vstack([corners[:9], corners[:1]])) > 0


def test_a_cave_has_tubes_canyons_rooms_columns_and_arches(tmp_path):
    spec = json.loads((ROOT / "docs/examples/cave-paper-rule.json").read_text()) | {"speleothems": {"density": 0}}
    scene = Scene(generate(spec, tmp_path / "world"))
    nodes = np.array(scene.world["graph"]["nodes"])
    turns = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    around = np.stack([np.cos(turns), np.sin(turns), 0 * turns], -1)
    reach = scene.cast(nodes[:, None], around)[0]
    width = (reach[:, :8] + reach[:, 8:]).min(1)
    height = scene.cast(nodes[:, None], np.array([[0, 0, 1.0], [0, 0, -1.0]]))[0].sum(1)
    assert (np.abs(np.log(height / width)) < 0.25).sum() > 10
    assert (height > 2 * width).sum() > 10
    assert ((width > 9) & (height > 3)).sum() > 5
    assert width.min() < 2.2

    # A column is a small island of rock in a level slice of the cave, and an arch one in an upright slice.
    mesh = trimesh.Trimesh(scene.vertices, scene.faces, process=False)
    for axis in (2, 0):
        islands = 0
        for level in np.linspace(nodes[:, axis].min(), nodes[:, axis].max(), 25) + 0.01:
            lines, faces = trimesh.intersections.mesh_plane(
                mesh, np.eye(3)[axis], np.eye(3)[axis] * level, return_faces=True
            )
            ends = np.unique(lines.reshape(-1, 3).round(6), axis=0, return_inverse=True)[1].reshape(-1, 2)
            rings = trimesh.graph.connected_component_labels(ends)[ends[:, 0]] if len(ends) else np.zeros(0, int)
            outward = unit(scene.face_normals[faces] * (1 - np.eye(3)[axis]))
            areas = np.bincount(
                rings, (outward * lines.mean(1)).sum(1) * np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1) / 2
            )
            islands += ((areas > 0.5) & (areas < 40)).sum()
        assert islands > 0


@pytest.mark.parametrize("example", ["cave-guide", "indoor-drawn"])
def test_every_mesh_format_has_the_same_shape_and_colours(tmp_path, example):
    spec = json.loads((ROOT / f"docs/examples/{example}.json").read_text())
    folder = generate(spec, tmp_path / "world", "world.json,mesh.glb,mesh.ply,mesh.obj")
    scene, ply = Scene(folder), trimesh.load_mesh(folder / "mesh.ply", process=False)
    assert np.array_equal(ply.vertices, scene.vertices) and np.array_equal(ply.faces, scene.faces)
    assert np.allclose(((ply.visual.vertex_colors[:, :3] / 255 + 0.055) / 1.055) ** 2.4, scene.colours, 0, 0.01)
    assert len(trimesh.load_mesh(folder / "mesh.obj", process=False).faces) == len(scene.faces)


def test_the_worst_pitch_roll_and_step_of_a_straight_line_match_the_heights(tmp_path):
    folder = generate(
        {"kind": "terrain", "seed": 5, "samples": 400}, tmp_path / "world", "world.json,heightmap.npy,preview.png"
    )
    heights, half = np.load(folder / "heightmap.npy"), 0.6 / np.sqrt(2)
    assert max(Image.open(folder / "preview.png").size) == 768
    for mission in json.loads((folder / "world.json").read_text())["missions"]:
        line = np.linspace(mission["start"][:2], mission["goal"][:2], 2000)
        ahead = unit(line[-1] - line[0])

        def under(forward, left, line=line, ahead=ahead):
            points = line + forward * ahead + left * np.array([-ahead[1], ahead[0]])
            return map_coordinates(heights, (points / 0.05 + 199.5).T[::-1], order=1, mode="nearest")

        pitch = under(half, half) + under(half, -half) - under(-half, half) - under(-half, -half)
        roll = under(half, half) + under(-half, half) - under(half, -half) - under(-half, -half)
        steps = [
            under(end * half, side * half) - under(end * (half - 0.15), side * half)
            for end in (1, -1)
            for side in (1, -1)
        ]
        assert mission["straight"]["max_pitch"] == pytest.approx(
            np.degrees(np.arctan(np.abs(pitch).max() / 4 / half)), abs=1
        )
        assert mission["straight"]["max_roll"] == pytest.approx(
            np.degrees(np.arctan(np.abs(roll).max() / 4 / half)), abs=1
        )
        assert mission["straight"]["max_step"] == pytest.approx(np.abs(steps).max(), rel=0.1)
