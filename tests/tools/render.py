"""Renders a world's folder to a PNG, from outside or from a place on its first route."""

import argparse
import sys
from pathlib import Path

import numpy as np
from PIL import Image

sys.path.insert(0, str(Path(__file__).parents[1] / "worlds"))
from scene import Array, Scene, unit

UP = np.array([0.0, 0.0, 1.0])
SUN = unit(np.array([-0.5, 0.35, 0.62]))
BACKGROUND = np.array([0.006, 0.008, 0.012])
OVERSAMPLING = 2


def camera_rays(forward: Array, field_of_view: float, width: int, height: int) -> Array:
    right = unit(np.cross(forward, UP))
    across, down = np.meshgrid(np.linspace(-1, 1, width), np.linspace(-1, 1, height) * height / width)
    spread = np.tan(np.radians(field_of_view / 2))
    return unit(forward + spread * (across.reshape(-1, 1) * right + down.reshape(-1, 1) * np.cross(forward, right)))


def trace(scene: Scene, origin: Array, rays: Array) -> tuple[Array, Array, Array, Array]:
    """Which rays hit, and the position, normal and colour there. Rays pass through the backs of faces."""
    distance, face, weights = scene.cast(origin, rays)
    for _ in range(8):
        behind = np.isfinite(distance) & ((scene.face_normals[face] * rays).sum(1) > 0)
        passed = distance[behind] + 0.01
        further, face[behind], weights[behind] = scene.cast(origin + rays[behind] * passed[:, None], rays[behind])
        distance[behind] = passed + further
    hit = np.isfinite(distance)
    corners, weights = scene.faces[face[hit]], weights[hit][..., None]
    normals, colours = unit((scene.normals[corners] * weights).sum(1)), (scene.colours[corners] * weights).sum(1)
    return hit, origin + rays[hit] * distance[hit, None], normals, colours


def openness(scene: Scene, points: Array, normals: Array, reach: float, samples: int) -> Array:
    random = np.random.default_rng(0)
    total = np.zeros(len(points))
    for _ in range(samples):
        total += np.minimum(
            scene.cast(points, unit(normals + 0.99 * unit(random.normal(size=points.shape))))[0] / reach, 1
        )
    return total / samples


def lamp_light(scene: Scene, points: Array, normals: Array, lamp: Array, reach: float) -> Array:
    lamp = lamp + 0.2 * unit(np.random.default_rng(0).normal(size=points.shape))  # its size softens the shadows
    away, toward = np.linalg.norm(lamp - points, axis=1), unit(lamp - points)
    lit = scene.cast(points, toward)[0] > away
    return np.asarray(lit * np.maximum((normals * toward).sum(1), 0) / (1 + (away / reach) ** 2))


def nearest_lamps(scene: Scene, point: Array) -> list[Array]:
    """Where the world's own lamps near a point shine from."""
    lamps = [np.array(item["position"]) for item in scene.world.get("objects", []) if item["class"] == "lamp"]
    return [lamp - 0.3 * UP for lamp in sorted(lamps, key=lambda lamp: float(np.linalg.norm(lamp - point)))[:4]]


def shade(scene: Scene, points: Array, normals: Array, lamps: list[Array], samples: int) -> Array:
    points = points + 0.03 * normals
    if lamps:
        fade = 1 / (1 + np.linalg.norm(points - lamps[0], axis=1) / 12)
        ambient = 0.16 * fade * openness(scene, points, normals, 2, samples) ** 2
        for lamp, power in zip(lamps, (0.7, 1.1, 2.2), strict=True):
            ambient += power * lamp_light(scene, points, normals, lamp, 3)
        for lamp in nearest_lamps(scene, lamps[1]):
            ambient += 1.6 * lamp_light(scene, points, normals, lamp, 3)
        return np.asarray(ambient)
    roofed = scene.world["kind"] in ("tunnel", "cave")
    sunlit = np.maximum(normals @ SUN, 0) * (roofed or np.isinf(scene.cast(points, SUN)[0]))
    return np.asarray(0.4 * openness(scene, points, normals, 1.5, samples) + 1.2 * sunlit)


def view_from_route(scene: Scene, share: float) -> tuple[Array, Array, list[Array]]:
    mission = next(mission for mission in scene.world["missions"] if mission["route"])
    route = np.array(mission["route"]) + UP * (mission["travel"] == "drive")
    here = min(int(share * len(route)), len(route) - 2)
    eye, ahead = route[here], route[min(here + 12, len(route) - 1)]
    forward = unit(ahead - eye)
    lamps = [route[min(here + steps, len(route) - 1)] for steps in (-2 * (here > 1), 13, 32)]
    return eye, forward, lamps if scene.world["kind"] in ("tunnel", "cave") else []


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="with world.json and mesh.glb")
    parser.add_argument("picture", type=Path)
    parser.add_argument("--inside", type=float, metavar="SHARE", help="look from this far along the route, 0 to 1")
    parser.add_argument("--zoom", type=float, default=1, help="of the view from outside")
    parser.add_argument("--size", type=int, nargs=2, default=[800, 500], metavar=("WIDTH", "HEIGHT"))
    parser.add_argument("--samples", type=int, default=2, help="of ambient light, for each ray")
    arguments = parser.parse_args()

    scene, (width, height) = Scene(arguments.folder), (OVERSAMPLING * side for side in arguments.size)
    if arguments.inside is None:
        low, high = scene.vertices.min(0), scene.vertices.max(0)
        forward, field_of_view = unit(np.array([0.1, 0.45, -0.9])), 40 / arguments.zoom
        eye, lamps = (low + high) / 2 - 1.65 * np.linalg.norm(high - low) * forward, list[Array]()
    else:
        (eye, forward, lamps), field_of_view = view_from_route(scene, arguments.inside), 85

    hit, points, normals, colours = trace(scene, eye, camera_rays(forward, field_of_view, width, height))
    light = np.tile(BACKGROUND, (width * height, 1))
    light[hit] = 1 - np.exp(-1.5 * colours * shade(scene, points, normals, lamps, arguments.samples)[:, None])
    pixels = (255 * light.reshape(height, width, 3) ** (1 / 2.2)).astype(np.uint8)
    Image.fromarray(pixels).reduce(OVERSAMPLING).save(arguments.picture)


if __name__ == "__main__":
    main()
