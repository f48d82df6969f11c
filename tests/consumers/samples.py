"""Lopsided worlds of each kind, so that a mirrored or turned file cannot pass."""

import json
import zipfile
from functools import cached_property

import mujoco
import numpy as np

from program import BINARY, generate
from scene import Scene

BUILD = BINARY.parent
UP = np.array([0.0, 0.0, 1.0])
MESHES = ["mesh.obj", "mesh.ply", "mesh.dae", "mesh.stl", "mesh.usda", "mesh.glb", "mesh.meshopt.glb", "collision.obj"]
PACKAGES = ["gazebo", "mujoco", "pybullet", "unreal", "webots", "nav2"]

SPECS = {
    # Away from the origin, with bends, a slope, a loop and a dead end.
    "tunnel": {
        "nodes": [[100, -50, 5], [122, -48, 6], [143, -36, 8], [148, -14, 7], [121, -22, 6], [100, -14, 4]],
        "tunnels": [{"nodes": [0, 1, 2, 3]}, {"nodes": [1, 4, 3]}, {"nodes": [4, 5]}],
        "radius": 2.2,
        "roughness": 0.3,
        "floor": {"roughness": 0.05},
        "start": 0,
        "goal": 5,
        "missions": {"count": 3},
    },
    "cave": {"kind": "cave", "difficulty": 1.5},
    "indoor": {"kind": "indoor", "difficulty": 8, "size": [11, 7], "hallways": "irregular", "ceiling": True},
    "terrain": {"kind": "terrain", "samples": 600, "missions": {"count": 6}},
    # Objects, in a hollow world and on open ground.
    "mine": {"kind": "tunnel", "style": "hard_rock", "length": 120, "artifacts": 9, "missions": {"count": 3}},
    "search": {"kind": "terrain", "samples": 600, "artifacts": 9, "missions": {"count": 3}},
}


class Sample:
    def __init__(self, spec, folder):
        self.spec, self.folder = {"seed": 2} | spec, folder
        self.scene = Scene(generate(self.spec, folder))
        self.world = self.scene.world
        self.kind = self.world["kind"]
        self.mission = self.world["missions"][0]
        self.bounds = np.array([self.world["bounds"]["min"], self.world["bounds"]["max"]])
        self.triangles = len(self.scene.faces)

    def file(self, name):
        if not (self.folder / name).exists():
            generate(self.spec, self.folder, name, threads=2)
        return self.folder / name

    def package(self, name, **options):
        """Its folder, unpacked."""
        folder = self.folder / "-".join([name, *(f"{key}-{value}" for key, value in options.items())])
        if not folder.exists():
            archive = f"{name}.zip"
            path = generate(self.spec, folder, archive, **options) / archive if options else self.file(archive)
            zipfile.ZipFile(path).extractall(folder)
            assert json.loads((folder / "world.json").read_text()) == self.world
        return folder

    def mujoco(self, more="", **options):
        """The model and its data, with more MJCF after the world."""
        path = self.package("mujoco", **options) / "scene.xml"
        path.write_text(f'<mujoco><include file="world.xml"/>{more}</mujoco>')
        model = mujoco.MjModel.from_xml_path(str(path))
        data = mujoco.MjData(model)
        mujoco.mj_forward(model, data)
        return model, data

    @cached_property
    def route_points(self):
        return np.vstack([mission["route"] for mission in self.world["missions"] if mission["route"]])

    def floor_under(self, points):
        return points - UP * self.scene.cast(points, -UP)[0][:, None]
