"""A robot that explores with a LiDAR until its travel budget is spent, and maps by scan matching.

It always makes for the nearest frontier: a place that it has seen, beside one that it has not. It follows its way
exactly, so an error in its pose spoils its map but not its driving. It has no pose graph.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from robots import roadmap
from robots.odometry import RANGE, Odometry, pose_at
from scene import Array, Map, Scene, unit

BUDGET = {"indoor": 200.0, "tunnel": 300.0, "cave": 200.0}  # m
TOLERANCE = {"indoor": 0.5, "tunnel": 1.0, "cave": 1.0}  # m that a mapped point may lie from where it is
SCAN_SPACING = 1.0  # m
LANDMARKS = 4000  # points of the surface by which the map is judged


@dataclass(frozen=True)
class Outcome:
    mapped: float  # the share of the surface that it saw, and put within the tolerance
    seen: float
    pose_error: float  # m, root mean square
    travelled: float  # m


class Targets:
    """Points that may come into view."""

    def __init__(self, scene: Scene, points: Array) -> None:
        self.scene, self.points, self.tree = scene, points, KDTree(points)
        self.seen = np.zeros(len(points), bool)

    def look(self, eye: Array) -> Array:
        """Returns those that are seen for the first time."""
        near = np.array(self.tree.query_ball_point(eye, RANGE, return_sorted=False), int)
        near = near[~self.seen[near]]
        if len(near):
            near = near[roadmap.in_sight(self.scene, eye, self.points[near])]
        self.seen[near] = True
        return np.asarray(near)


def explore(scene: Scene, ways: roadmap.Roadmap, budget: float) -> Iterator[tuple[Array, float]]:
    """Yields each place where it scans, and how far it has come."""
    places, here, travelled = Targets(scene, ways.places), ways.start, 0.0
    visited = np.zeros(len(ways.places), bool)
    way: list[int] = []

    while travelled < budget:
        yield ways.places[here], travelled
        places.look(ways.places[here])
        visited[here] = True
        frontier = places.seen & ~visited & (ways.moves @ ~places.seen > 0)
        if not way or not frontier[way[0]]:
            way = way_to_nearest(ways, here, places.seen, frontier)
        if not way:
            return

        stop = travelled + SCAN_SPACING
        while way and travelled < stop:
            travelled += float(np.linalg.norm(ways.places[way[-1]] - ways.places[here]))
            here = way.pop()


def way_to_nearest(ways: roadmap.Roadmap, here: int, known: Array, goals: Array) -> list[int]:
    """Through known places, with the goal first and without `here`. Empty if there is none."""
    moves = ways.moves.copy()
    moves.data[~known[moves.indices]] = np.inf
    for limit in (RANGE / 2, 1e9):  # the short search is much the cheaper, and mostly enough
        distances, before = dijkstra(moves, indices=here, return_predecessors=True, limit=limit)
        distances[~goals] = np.inf
        if np.isfinite(distances.min()):
            way = [int(distances.argmin())]
            while before[way[-1]] != here:
                way.append(int(before[way[-1]]))
            return way
    return []


def scatter_landmarks(scene: Scene, folder: Path, random: np.random.Generator) -> Array:
    """Evenly over the rock; or over what a floor plan shows of a building: upright faces beside free floor."""
    indoors = scene.world["kind"] == "indoor"
    areas = np.linalg.norm(scene.face_normals[:, :2] if indoors else scene.face_normals, axis=1)
    faces = random.choice(len(areas), LANDMARKS * (10 if indoors else 1), p=areas / areas.sum())
    points = np.einsum("ij,ijk->ik", random.dirichlet([1, 1, 1], len(faces)), scene.vertices[scene.faces[faces]])
    if not indoors:
        return np.asarray(points)

    plan = Map(folder)
    rows, columns = plan.index(points + 0.15 * unit(scene.face_normals[faces]))
    beside_floor = plan.free[rows.clip(0, plan.free.shape[0] - 1), columns.clip(0, plan.free.shape[1] - 1)]
    return np.asarray(points[beside_floor & (points[:, 2] < 2 * roadmap.MAST)][:LANDMARKS])


def misplacement(mapped: Array, true: Array) -> Array:
    """Of each point, once the map as a whole has been turned and moved to fit best."""
    mapped, true = mapped - mapped.mean(0), true - true.mean(0)
    return np.asarray(np.linalg.norm(Rotation.align_vectors(true, mapped)[0].apply(mapped) - true, axis=1))


def run(folder: Path) -> Outcome:
    scene, random = Scene(folder), np.random.default_rng(0)
    kind = scene.world["kind"]
    ways = (roadmap.of_building if kind == "indoor" else roadmap.of_passages)(scene, folder)
    landmarks = Targets(scene, scatter_landmarks(scene, folder, random))
    odometry = Odometry(scene, random)
    chart = np.zeros_like(landmarks.points)
    track: list[tuple[Array, Array]] = []
    travelled = 0.0

    for place, travelled in explore(scene, ways, BUDGET[kind]):  # noqa: B007 - the last one is reported
        step = place - track[-1][1] if track else np.zeros(3)
        true = pose_at(place, float(np.arctan2(step[1], step[0])))
        believed = odometry.follow(true)
        drift, new = believed @ np.linalg.inv(true), landmarks.look(place)
        chart[new] = landmarks.points[new] @ drift[:3, :3].T + drift[:3, 3]
        track.append((believed[:3, 3], place))

    correct = misplacement(chart[landmarks.seen], landmarks.points[landmarks.seen]) < TOLERANCE[kind]
    errors = misplacement(*np.array(track).transpose(1, 0, 2))
    return Outcome(
        float(correct.sum() / len(chart)), float(landmarks.seen.mean()), float(np.sqrt(np.mean(errors**2))), travelled
    )
