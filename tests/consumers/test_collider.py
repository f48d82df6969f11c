"""collision.obj keeps to the error that it states, and to every guarantee of the mesh."""

import re

import numpy as np
import trimesh

import guarantees


def test_the_collider_is_coarser_but_sound(sample):
    path = sample.file("collision.obj")
    coarse = sample.scene.with_surface(path)
    assert len(coarse.faces) < (0.8 if sample.kind == "indoor" else 0.4) * sample.triangles
    assert guarantees.collider_faults(sample.scene, path) == []
    if sample.kind == "indoor":
        return

    error, floor_error = map(float, re.findall(r"within ([\d.]+) m", path.read_text()[:200]))
    chosen = np.random.default_rng(0).choice(len(sample.scene.vertices), 6000)
    mesh = trimesh.Trimesh(coarse.vertices, coarse.faces, process=False)
    distances = trimesh.proximity.closest_point(mesh, sample.scene.vertices[chosen])[1]
    assert error / 2 < distances.max() <= error + 1e-4
    assert distances[sample.scene.normals[chosen, 2] > 0.8].max() <= floor_error + 1e-4
