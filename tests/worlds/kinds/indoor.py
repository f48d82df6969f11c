"""Indoor specs to sweep, and what their worlds must have besides the guarantees."""

from collections.abc import Iterator
from pathlib import Path
from random import Random

import numpy as np
from scipy import ndimage

from program import Spec
from scene import Map, Scene, unit

COUNT = 1000
QUICK_COUNT = 24
FILES = "world.json,mesh.glb,map.pgm,map.yaml"


def spec(index: int, random: Random) -> Spec:
    side = random.randint(4, 24)
    sizes = [
        [12, 12],
        [4, 4],
        [side, side],
        [side, random.randint(4, 24)],
        random.choice([[4, 128], [128, 4], [40, 7]]),
    ]
    variations: list[Spec] = [
        {},
        {"hallways": "irregular"},
        {"rules": "classic", "doorway_probability": random.choice([0, 0.3, 1])},
        {"hallways": "irregular", "prevent_cycles": True, "ceiling": True, "missions": {"count": 4}},
        {},
        {"robot": {"radius": 0.6, "height": 1.5}, "door_width": 1.4, "hallways": "irregular"},
        {"robot": {"radius": 0.1, "height": 0.15, "max_step": 0.02}, "missions": {"count": 3}},
    ]
    size = {199: [128, 128], 99: [90, 60]}.get(index % 200, sizes[index % len(sizes)])
    return {"difficulty": index * 37 % 101 / 10, "size": size} | variations[index % len(variations)]


def map_faults(scene: Scene, grid: Map) -> Iterator[str]:
    world, robot = scene.world, scene.world["spec"]["robot"]
    regions = ndimage.label(ndimage.distance_transform_edt(grid.free) * grid.pixel > robot["radius"])[0]
    home = regions[grid.index(np.array(world["missions"][0]["start"]))][0]
    places = [room["inside"] for room in world["rooms"]] + [victim["approach"] for victim in world["victims"]]
    if not home or (regions[grid.index(np.array(places + world["graph"]["nodes"]))] != home).any():
        yield "a flood fill of the map misses a room, a door or a victim"

    # Wherever a level ray at half the robot's height stops, the map is occupied just behind the face.
    turns = np.linspace(0, 2 * np.pi, 90, endpoint=False) + 0.013
    rays = np.stack([np.cos(turns), np.sin(turns), 0 * turns], -1)
    origins = np.array(places)[:, None] + [0, 0, robot["height"] / 2]
    distances, faces, _ = scene.cast(origins, rays)
    hits = origins + rays * distances[..., None]
    inward = unit(scene.vertices[scene.faces[faces]].mean(-2) - hits)  # a hit on a corner could round to either side
    hits += 5e-4 * (inward - unit(scene.face_normals[faces]))
    if not np.isfinite(hits).all() or grid.free[grid.index(hits)].any():
        yield "the map lacks what the mesh has"


def faults(scene: Scene, folder: Path) -> Iterator[str]:
    world = scene.world
    yield from map_faults(scene, Map(folder))
    if len(world["victims"]) != world["resolved"]["victims"]:
        yield "victims are missing"
    if any(
        np.linalg.norm(np.subtract(v["approach"], v["position"])) > world["spec"]["robot"]["radius"] + 0.9
        for v in world["victims"]
    ):
        yield "a victim's approach is not beside it"

    # A loop of hallway is a hole in it, where holes that touch at a corner are one.
    hallway = np.array([[cell == "." for cell in row] for row in world["cells"]])
    holes = ndimage.label(np.pad(~hallway, 1, constant_values=True), np.ones((3, 3)))[1] - 1
    if (
        ndimage.label(hallway)[1] != 1
        or holes != world["metrics"]["hallway_loops"]
        or (world["resolved"]["prevent_cycles"] and holes)
    ):
        yield "the hallways are in pieces, or have loops that they should not"
