"""Three ways from a network to its surface agree: the field, our Poisson solve, and Open3D's on cloud.ply."""

import itertools
import json

import numpy as np
import open3d

from program import ROOT, generate

LISTING = json.loads((ROOT / "docs" / "examples" / "tunnel-first-listing.json").read_text())


def distances(points, mesh):
    scene = open3d.t.geometry.RaycastingScene()
    scene.add_triangles(open3d.t.geometry.TriangleMesh.from_legacy(mesh))
    return scene.compute_distance(np.asarray(points, np.float32)).numpy()


def test_the_meshers_agree_with_each_other_and_with_open3d(tmp_path):
    field = generate(LISTING, tmp_path / "field", "mesh.ply,cloud.ply")
    poisson = generate(LISTING | {"mesher": "poisson"}, tmp_path / "poisson", "mesh.ply")
    cloud = open3d.io.read_point_cloud(str(field / "cloud.ply"))
    meshes = {
        "field": open3d.io.read_triangle_mesh(str(field / "mesh.ply")),
        "poisson": open3d.io.read_triangle_mesh(str(poisson / "mesh.ply")),
        "open3d": open3d.geometry.TriangleMesh.create_from_point_cloud_poisson(cloud, depth=8, n_threads=1)[0],
    }
    for one, other in itertools.permutations(meshes, 2):
        apart = distances(meshes[one].vertices, meshes[other])
        print(f"{one} to {other}: mean {apart.mean():.3f}, 99% {np.quantile(apart, 0.99):.3f}, most {apart.max():.3f}")
        assert 0.001 < apart.mean() < 0.05
        assert np.quantile(apart, 0.99) < 0.2
        assert apart.max() < 0.5
