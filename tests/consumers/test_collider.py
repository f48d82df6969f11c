"""collision.obj keeps to the error that it states, and to every guarantee of the mesh."""

import re

import numpy as np
import pytest
import trimesh

import guarantees
from samples import Sample


def test_the_collider_is_coarser_but_sound(sample):
    path = sample.file("collision.obj")
    coarse = sample.scene.with_surface(path)
    assert len(coarse.faces) < (0.8 if sample.kind == "indoor" else 0.4) * sample.triangles
    assert guarantees.collider_faults(sample.scene, path) == []
    if sample.kind == "indoor":
        return

    error, floor_error = map(float, re.findall(r"within ([\d.]+) m", path.read_text()[:200]))
    chosen = np.random.default_rng(0).choice(len(sample.scene.shell().vertices), 6000)
    mesh = trimesh.Trimesh(coarse.vertices, coarse.faces, process=False)
    distances = trimesh.proximity.closest_point(mesh, sample.scene.vertices[chosen])[1]
    assert error / 2 < distances.max() <= error + 1e-4
    assert distances[sample.scene.normals[chosen, 2] > 0.8].max() <= floor_error + 1e-4


@pytest.mark.parametrize(
    "spec",
    [
        {"kind": "cave", "difficulty": 0, "seed": 7040004},
        {
            "kind": "terrain",
            "samples": 513,
            "spacing": 0.1,
            "height_rms": 1.5,
            "difficulty": 8,
            "mesh_error": 0.1,
            "seed": 7030131,
        },
    ],
)
def test_thin_rock_and_steep_ground_make_no_faces_cross_or_fold(spec, tmp_path):
    sample = Sample(spec, tmp_path)
    assert guarantees.collider_faults(sample.scene, sample.file("collision.obj")) == []


def test_crossing_faces_are_noticed(sample_of):
    scene = sample_of("tunnel").scene
    moved = scene.vertices.copy()
    moved[0] = moved[len(moved) // 2] + 0.01
    assert guarantees.count_crossings(scene) == 0
    assert guarantees.count_crossings(scene.with_mesh(moved, scene.faces)) > 0
