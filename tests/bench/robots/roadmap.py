"""The places where an explorer's sensor can be, and the moves between them. It learns of each only by seeing it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy import ndimage, sparse
from scipy.spatial import KDTree

from scene import Array, Map, Scene

MAST = 0.5  # m from the floor of a building to the sensor
LATTICE = 3  # pixels of a building's map between places: 0.15 m, which finds the way through every door
STRIDE = 0.5  # m between places along a passage
SHORT_CUT = 2.0  # m: places underground that see each other within this are joined, since passages merge


@dataclass(frozen=True)
class Roadmap:
    places: Array
    moves: Any  # a symmetric sparse matrix of lengths
    start: int


def connect(places: Array, pairs: Array, start: Array) -> Roadmap:
    """Keeps what can be reached from the place nearest to the start."""
    lengths = np.linalg.norm(places[pairs[:, 0]] - places[pairs[:, 1]], axis=1) + 1e-6
    moves = sparse.csr_matrix((lengths, pairs.T), shape=(len(places),) * 2)
    moves = moves.maximum(moves.T)
    pieces = sparse.csgraph.connected_components(moves)[1]
    first = int(np.linalg.norm(places - start, axis=1).argmin())
    kept = pieces == pieces[first]
    return Roadmap(places[kept], moves[kept][:, kept], int(kept[:first].sum()))


def of_building(scene: Scene, folder: Path) -> Roadmap:
    """A lattice over the floor, wherever the robot's disk fits."""
    plan = Map(folder)
    room = ndimage.distance_transform_edt(plan.free)[::LATTICE, ::LATTICE] * plan.pixel
    rows, columns = np.nonzero(room >= scene.world["spec"]["robot"]["radius"])
    spots = plan.origin + (np.column_stack([columns, rows]) * LATTICE + 0.5) * plan.pixel
    pairs = KDTree(spots).query_pairs(1.5 * LATTICE * plan.pixel, output_type="ndarray")
    return connect(np.column_stack([spots, np.full(len(spots), MAST)]), pairs, scene.world["missions"][0]["start"])


def of_passages(scene: Scene, folder: Path) -> Roadmap:
    """Along the middle of each tunnel, or each passage of a cave."""
    if scene.world["kind"] == "tunnel":
        places = np.loadtxt(folder / "axis.csv", delimiter=",", skiprows=1, usecols=(2, 3, 4))
    else:
        nodes, edges = np.array(scene.world["graph"]["nodes"]), scene.world["graph"]["edges"]
        places = np.vstack(
            [np.linspace(nodes[e["from"]], nodes[e["to"]], int(e["length"] / STRIDE) + 2) for e in edges]
        )
    places = np.unique(places.round(3), axis=0)
    pairs = KDTree(places).query_pairs(SHORT_CUT, output_type="ndarray")
    pairs = pairs[in_sight(scene, places[pairs[:, 0]], places[pairs[:, 1]])]
    return connect(places, pairs, scene.world["missions"][0]["start"])


def in_sight(scene: Scene, eyes: Array, targets: Array) -> Array:
    offsets = targets - eyes + 1e-6
    distances = np.linalg.norm(offsets, axis=1)
    return np.asarray(scene.cast(eyes, offsets / distances[:, None])[0] > distances - 0.02)
