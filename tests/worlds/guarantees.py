"""A second opinion on what every world guarantees, from its files alone."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from scene import Array, Scene, unit

UP = np.array([0.0, 0.0, 1.0])
TURNS = np.linspace(0, 2 * np.pi, 24, endpoint=False) + 0.02
AROUND = np.stack([np.cos(TURNS), np.sin(TURNS), 0 * TURNS], -1)
EVERY_WAY = np.vstack([[UP, -UP]] + [unit(AROUND + lift * UP) for lift in (-1.5, -0.5, 0, 0.5, 1.5)])
SLACK = 0.02  # m


def count_pieces(size: int, pairs: Array) -> int:
    return int(connected_components(coo_array((np.ones(len(pairs)), pairs.T), shape=(size, size)), directed=False)[0])


def face_faults(scene: Scene) -> Iterator[str]:
    if not scene.face_normals.any(1).all():
        yield "a triangle has no area"
    around = np.stack([np.bincount(scene.faces.ravel(), axis.repeat(3)) for axis in scene.face_normals.T], -1)
    if ((around * scene.normals).sum(1) <= 0).any():
        yield "a normal points away from its faces"
    bounds = scene.world["bounds"]
    if not np.allclose([scene.vertices.min(0), scene.vertices.max(0)], [bounds["min"], bounds["max"]], 0, 0.01):
        yield "the bounds are not the mesh's"


def enclosure_faults(scene: Scene) -> Iterator[str]:
    count = len(scene.vertices)
    if len(np.unique(np.ascontiguousarray(scene.vertices).view("V24"))) < count:
        yield "two vertices coincide"
    sides = np.stack([scene.faces, np.roll(scene.faces, -1, 1)], -1).reshape(-1, 2)
    keys = np.sort(sides @ [count, 1])
    if (np.diff(keys) == 0).any() or not np.array_equal(keys, np.sort(sides @ [1, count])):
        yield "the surface is not closed and oriented"
    if count_pieces(count, sides) != 1:
        yield "the surface is in pieces"
    if (scene.face_normals * (scene.vertices[scene.faces[:, 0]] - scene.vertices[0])).sum() >= 0:
        yield "the faces point into the rock"

    graph = scene.world["graph"]
    loops = len(graph["edges"]) - len(graph["nodes"]) + 1
    if count_pieces(len(graph["nodes"]), np.array([[edge["from"], edge["to"]] for edge in graph["edges"]])) != 1:
        yield "the graph is in pieces"
    if scene.world["kind"] == "tunnel" and count - len(scene.faces) / 2 != 2 - 2 * loops:
        yield "the genus is not the number of loops"


def drive_faults(scene: Scene, route: Array, robot: dict[str, float]) -> Iterator[str]:
    grade = np.tan(np.radians(robot["max_slope"]))
    drop, floor, _ = scene.cast(route + robot["height"] * UP, -UP)
    if (np.abs(drop - robot["height"]) > 0.06).any() or (scene.face_normals[floor, 2] <= 0).any():
        yield "the route leaves the floor"
        return
    rise, run = np.abs(np.diff(route[:, 2] - drop)), np.linalg.norm(np.diff(route[:, :2], axis=0), axis=1)
    if (rise > robot["max_step"] + grade * run + 2 * SLACK).any():
        yield "a step is too high"
    for height in min(robot["height"], robot["max_step"] + grade * robot["radius"] + SLACK), robot["height"]:
        distance, face, _ = scene.cast(route[:, None] + height * UP, AROUND)
        is_wall = unit(scene.face_normals[face])[..., 2] < np.cos(np.radians(robot["max_slope"]))
        if (is_wall & (distance < robot["radius"] - SLACK)).any():
            yield "the robot drives into a wall"


def flight_faults(scene: Scene, route: Array, robot: dict[str, float]) -> Iterator[str]:
    distance, face, _ = scene.cast(route[:, None], EVERY_WAY)
    if (distance < robot["radius"] - SLACK).any():
        yield "the robot flies into a wall"
    from_air = (scene.face_normals[face] * EVERY_WAY).sum(-1) < 0
    hits = np.isfinite(distance) | (scene.world["kind"] in ("tunnel", "cave"))  # elsewhere a ray may reach the sky
    if (2 * (from_air & hits).sum(1) <= hits.sum(1)).any():
        yield "the route is in the rock"


def mission_faults(scene: Scene, mission: dict[str, Any]) -> Iterator[str]:
    if mission["route"] is None:
        if scene.world["kind"] != "terrain":
            yield "a mission has no route"
        return
    route = np.array(mission["route"], float)
    if [mission["route"][0], mission["route"][-1]] != [mission["start"], mission["goal"]]:
        yield "the route does not join start and goal"
    if np.linalg.norm(np.diff(route, axis=0), axis=1).max() > 0.5:
        yield "route points are too far apart"
    yield from (drive_faults if mission["travel"] == "drive" else flight_faults)(
        scene, route, scene.world["spec"]["robot"]
    )


def route_faults(scene: Scene) -> list[str]:
    return [fault for mission in scene.world["missions"] for fault in mission_faults(scene, mission)]


def artifact_faults(scene: Scene) -> Iterator[str]:
    """From the top of the robot at an artifact's approach, some ray must end on that artifact."""
    world, robot = scene.world, scene.world["spec"]["robot"]
    artifacts = [item for item in world.get("objects", []) if item.get("artifact")]
    flies = world["missions"][0]["travel"] == "fly" and world["kind"] != "indoor"
    if len(artifacts) != world["spec"].get("artifacts", 0):
        yield "artifacts are missing"
    for item in artifacts:
        approach, size, yaw = np.array(item["approach"]), np.array(item["size"]), np.radians(item["yaw"])
        axes = np.array([[np.cos(yaw), np.sin(yaw), 0], [-np.sin(yaw), np.cos(yaw), 0], UP])
        middle, eye = item["position"] + size[2] / 2 * UP, approach + (not flies) * robot["height"] * UP
        rays = unit(middle + np.random.default_rng(0).uniform(-0.5, 0.5, (50, 3)) * size @ axes - eye)
        distance, face, _ = scene.cast(eye, rays)
        inside = (np.abs((eye + np.minimum(distance, 1e3)[:, None] * rays - middle) @ axes.T) < size / 2 + 0.005).all(1)
        if not (inside & ((face >= scene.shell_faces) | (world["kind"] == "indoor"))).any():
            yield f"the {item['class']} cannot be seen"
        for fault in (flight_faults if flies else drive_faults)(scene, approach[None], robot):
            yield f"at the {item['class']}'s approach, {fault}"


def faults(scene: Scene) -> list[str]:
    if not np.isfinite(scene.vertices).all():
        return ["a vertex is not finite"]
    found = list(face_faults(scene))
    if scene.world["kind"] in ("tunnel", "cave"):
        found += enclosure_faults(scene.shell())
    if len(scene.world["missions"]) != scene.world["spec"]["missions"]["count"]:
        found.append("missions are missing")
    return found + route_faults(scene) + list(artifact_faults(scene))


def count_crossings(scene: Scene) -> int:
    """How many sides go through a face that has neither of their ends."""
    sides = np.stack([scene.faces, np.roll(scene.faces, -1, 1)], -1).reshape(-1, 2)
    ends = scene.vertices[sides]
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    directions = unit(ends[:, 1] - ends[:, 0])

    # A side's ray may hit the side's own faces, so it goes on from each hit. A ray that lies in a face's plane can
    # give a false hit, which is then far from the face.
    done, crossing = np.full(len(sides), 1e-3), np.zeros(len(sides), bool)
    for _ in range(8):
        distance, face, weights = scene.cast(ends[:, 0] + done[:, None] * directions, directions)
        done += np.minimum(distance, lengths)
        corners = scene.faces[face]
        gaps = ends[:, 0] + done[:, None] * directions - (weights[..., None] * scene.vertices[corners]).sum(1)
        done += 1e-3
        crossing |= (
            (done < lengths) & (corners[:, :, None] != sides[:, None]).all((1, 2)) & (np.abs(gaps) < 1e-3).all(1)
        )
    return int(crossing.sum())


def collider_faults(scene: Scene, path: Path) -> list[str]:
    """A collider has every guarantee of the mesh, but that it need not reach the same bounds."""
    collider = scene.with_surface(path)
    found = [fault for fault in faults(collider) if "bounds" not in fault]
    if scene.world["kind"] != "indoor" and count_crossings(collider.shell()):
        found.append("faces cross")
    if scene.world["kind"] == "terrain" and (collider.shell().face_normals[:, 2] <= 0).any():
        found.append("a face looks down")
    return [f"{path.name}: {fault}" for fault in found]
