"""A picture of a navigating robot, made from the engine's rays, so that it needs no display and no OpenGL."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .navigation import Fleet
from .sensors import rotation

HEIGHT, WIDTH = 240, 320  # pixels of the camera's view; the square panel beside it is as high
SHELL_COLOURS = [(190, 215, 240), (175, 165, 150), (225, 220, 210), (150, 150, 160), (175, 150, 115)]  # by label
GOAL, ROUTE, ROBOT, BLOCKED, HIT = (40, 200, 70), (70, 110, 170), (255, 255, 255), (255, 70, 60), (250, 200, 70)
Image = NDArray[np.uint8]


def _draw_dots(image: Image, centres: ArrayLike, radius: float, colour: tuple[int, int, int]) -> None:
    """`centres` are pixels up and to the left of the image's middle."""
    size, span = np.array(image.shape[:2]), np.arange(-int(radius), int(radius) + 1)
    disc = np.argwhere(np.hypot(span[:, None], span) <= radius) - int(radius)
    pixels = np.round(size / 2 - np.reshape(centres, (-1, 1, 2)) + disc).reshape(-1, 2)
    image[tuple(pixels[((pixels >= 0) & (pixels < size)).all(1)].astype(int).T)] = colour


def render_robot(fleet: Fleet, number: int) -> Image:
    """The view ahead, coloured by label, beside a plan of the LiDAR's hits and the route, with ahead at the top."""
    robot, world, task = fleet.robots[number], fleet.worlds[number], fleet.task
    body, turn = world.spec["robot"], rotation(robot["yaw"])
    eye = robot["position"] + [0, 0, 0 if robot["flies"] else task.mount * body["height"]]
    route = (fleet.routes[number] - eye) @ turn

    # Light the view from the robot, and mark the goal, even behind a wall.
    scan = world.depth(eye, turn, width=WIDTH, height=HEIGHT)
    object_colours = np.random.default_rng(0).integers(60, 250, (len(world.labels), 3))
    rays = scan.directions / np.linalg.norm(scan.directions, axis=-1, keepdims=True)
    light = (0.55 + 0.45 * np.abs((scan.normal @ turn * rays).sum(-1))) / (1 + scan.distance / 40)
    colours = np.vstack([SHELL_COLOURS, object_colours])[scan.label]
    view = (colours * np.where(scan.label, light, 1)[..., None]).astype(np.uint8)
    if route[-1, 0] > 0.1:
        _draw_dots(view, route[-1, :0:-1] / route[-1, 0] * WIDTH / 2, 5, GOAL)

    plan, scale = np.full((HEIGHT, HEIGHT, 3), 28, np.uint8), HEIGHT / 2 / task.max_range
    shares = fleet.observations[number, :-4]
    hits = (task.max_range * shares[:, None] * fleet.sensor.directions.reshape(-1, 3))[shares < 1]
    _draw_dots(plan, route[:, :2] * scale, 1, ROUTE)
    _draw_dots(plan, hits[:, :2] * scale, 1.5, HIT)
    _draw_dots(plan, route[-1, :2] * scale * min(1, 0.95 * task.max_range / (np.hypot(*route[-1, :2]) + 1e-9)), 5, GOAL)
    _draw_dots(plan, [0, 0], np.clip(body["radius"] * scale, 2, 30), BLOCKED if robot["blocked"] else ROBOT)
    return np.hstack([view, plan])
