"""A world's folder, read with none of the engine's code."""

import copy
import json
import re
from pathlib import Path
from typing import Any

import numpy as np
import trimesh
from embreex import mesh_construction, rtcore_scene
from numpy.typing import NDArray
from PIL import Image

Array = NDArray[Any]


def unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-30))


def linear_colours(part: Any) -> Array:
    """A colour from 0 to 1 for each vertex: the material's, times the vertex's own if it has one."""
    colours = np.ones((len(part.vertices), 3))
    if part.visual.material.baseColorFactor is not None:
        colours *= part.visual.material.baseColorFactor[:3] / 255
    if "color" in part.visual.vertex_attributes:
        colours *= part.visual.vertex_attributes["color"][:, :3] / 255
    return colours


def count_shell_faces(glb: bytes) -> int:
    document = json.loads(glb[20 : 20 + int.from_bytes(glb[12:16], "little")])
    shell = [part for part in document["meshes"][0]["primitives"] if not part.get("extras", {}).get("objects")]
    return sum(int(document["accessors"][part["indices"]]["count"]) for part in shell) // 3


class Scene:
    """world.json, and mesh.glb turned to Z up. The first `shell_faces` faces are the shell's, and the rest objects'."""

    def __init__(self, folder: Path) -> None:
        self.world: dict[str, Any] = json.loads((folder / "world.json").read_text())
        parts = list(trimesh.load_scene(folder / "mesh.glb", process=False).geometry.values())
        starts = np.cumsum([0] + [len(part.vertices) for part in parts])
        self.vertices: Array = np.vstack([part.vertices for part in parts])[:, [0, 2, 1]] * [1, -1, 1] + 0.0
        self.normals: Array = np.vstack([part.vertex_normals for part in parts])[:, [0, 2, 1]] * [1, -1, 1]
        self.colours: Array = np.vstack([linear_colours(part) for part in parts])
        self._use(self.vertices, np.vstack([part.faces + start for part, start in zip(parts, starts, strict=False)]))
        self.shell_faces = count_shell_faces((folder / "mesh.glb").read_bytes())

    def shell(self) -> "Scene":
        faces = self.faces[: self.shell_faces]
        return self if len(faces) == len(self.faces) else self.with_mesh(self.vertices[: faces.max() + 1], faces)

    def with_surface(self, path: Path) -> "Scene":
        """The same world with the surface of an OBJ file."""
        [mesh] = trimesh.load_scene(path, process=False).geometry.values()
        other = self.with_mesh(np.asarray(mesh.vertices), np.asarray(mesh.faces))
        other.normals = np.asarray(mesh.vertex_normals)
        other.shell_faces = path.read_text().partition("\ng objects")[0].count("\nf ")
        return other

    def with_mesh(self, vertices: Array, faces: Array) -> "Scene":
        other = copy.copy(self)
        other._use(vertices, faces)
        return other

    def with_faces(self, chosen: Array) -> "Scene":
        return self.with_mesh(self.vertices, self.faces[chosen])

    def _use(self, vertices: Array, faces: Array) -> None:
        self.vertices = vertices
        self.faces: Array = faces
        self.shell_faces = len(faces)
        corners = self.vertices[self.faces]
        self.face_normals: Array = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])

        # Embree works in single precision, so a world far from the origin is brought to it.
        self._centre = self.vertices.mean(0)
        self._tracer = rtcore_scene.EmbreeScene(robust=True)
        mesh_construction.TriangleMesh(
            self._tracer, (self.vertices - self._centre).astype(np.float32), self.faces.astype(np.int32)
        )

    def cast(self, origins: Array, directions: Array) -> tuple[Array, Array, Array]:
        """For each ray of unit direction: the distance (infinite for a miss), the face, and its corners' weights."""
        origins, directions = np.broadcast_arrays(origins - self._centre, directions)
        shape = origins.shape[:-1]
        hits = self._tracer.run(
            np.ascontiguousarray(origins.reshape(-1, 3), np.float32),
            np.ascontiguousarray(directions.reshape(-1, 3), np.float32),
            output=1,
        )
        distances = np.where(hits["primID"] < 0, np.inf, hits["tfar"])
        weights = np.stack([1 - hits["u"] - hits["v"], hits["u"], hits["v"]], -1)
        weights[hits["primID"] < 0] = 0
        return distances.reshape(shape), np.maximum(hits["primID"], 0).reshape(shape), weights.reshape(*shape, 3)


class Map:
    """map.pgm, placed by map.yaml, with row 0 at the lowest y."""

    def __init__(self, folder: Path) -> None:
        fields = dict(re.findall(r"(\w+): (.*)", (folder / "map.yaml").read_text()))
        self.pixel = float(fields["resolution"])
        self.origin = np.array(fields["origin"].strip("[]").split(",")[:2], float)
        darkness = (255 - np.arange(256)) / 255  # as the map server reads it
        levels = np.array(Image.open(folder / fields["image"]))[::-1]
        self.free: Array = (darkness < float(fields["free_thresh"]))[levels]
        self.occupied: Array = (darkness > float(fields["occupied_thresh"]))[levels]

    def index(self, points: Array) -> tuple[Array, Array]:
        columns, rows = ((points.reshape(-1, 3)[:, :2] - self.origin) / self.pixel).astype(int).T
        return rows, columns
