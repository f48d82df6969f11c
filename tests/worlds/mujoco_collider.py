"""Measures what collides in a compiled MuJoCo model against the world's own mesh."""

import zipfile
from pathlib import Path
from typing import Any

import mujoco
import numpy as np
import trimesh

from guarantees import AROUND, UP, route_faults
from scene import Array, Scene, unit


def solid_faces(model: Any, geom: int) -> tuple[Array, Array]:
    """The vertices, in the geom's frame, and the faces of a box, a mesh, or a height field with its sides and base."""
    if model.geom_type[geom] == mujoco.mjtGeom.mjGEOM_BOX:
        box = trimesh.creation.box(2 * model.geom_size[geom])
        return box.vertices, box.faces
    if model.geom_type[geom] == mujoco.mjtGeom.mjGEOM_MESH:
        mesh = model.mesh(model.geom_dataid[geom])
        hull = trimesh.convex.convex_hull(model.mesh_vert[mesh.vertadr[0] :][: mesh.vertnum[0]])
        return hull.vertices, hull.faces
    field = model.hfield(model.geom_dataid[geom])
    (rows, columns), (half_x, half_y, height, base) = field.data.shape, field.size
    x, y = np.meshgrid(np.linspace(-half_x, half_x, columns), np.linspace(-half_y, half_y, rows))
    top, grid = np.stack([x, y, height * field.data], -1).reshape(-1, 3), np.arange(x.size).reshape(x.shape)
    rim = np.concatenate([grid[0, :-1], grid[:-1, -1], grid[-1, :0:-1], grid[:0:-1, 0]])
    under = x.size + np.arange(len(rim))
    quads = np.vstack(
        [
            np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], -1).reshape(-1, 4),
            np.stack([under, np.roll(under, -1), np.roll(rim, -1), rim], -1),
            under[[0, 2 * columns + rows - 3, columns + rows - 2, columns - 1]],
        ]
    )
    return np.vstack([top, top[rim] * [1, 1, 0] - base * UP]), np.vstack([quads[:, :3], quads[:, [0, 2, 3]]])


def collider_scene(scene: Scene, model: Any) -> Scene:
    """The same world with the faces of the model's geoms that collide."""
    data, vertices, faces, count = mujoco.MjData(model), [], [], 0
    mujoco.mj_kinematics(model, data)
    for geom in np.flatnonzero((model.geom_bodyid == 0) & (model.geom_contype != 0)):
        points, triangles = solid_faces(model, int(geom))
        vertices.append(points @ data.geom_xmat[geom].reshape(3, 3).T + data.geom_xpos[geom])
        faces.append(triangles + count)
        count += len(points)
    return scene.with_mesh(np.vstack(vertices), np.vstack(faces))


def surface_points(scene: Scene, count: int, random: np.random.Generator) -> tuple[Array, Array, Array]:
    """Points spread evenly over the surface, their normals, and how much air is in front of each."""
    areas = np.linalg.norm(scene.face_normals, axis=1)
    faces = random.choice(len(areas), count, p=areas / areas.sum())
    points = (random.dirichlet([1, 1, 1], count)[..., None] * scene.vertices[scene.faces[faces]]).sum(1)
    normals = unit(scene.face_normals[faces])
    return points, normals, scene.cast(points + 1e-3 * normals, normals)[0]


def level_places(scene: Scene, count: int) -> Array:
    """Points of the floor under the first route, spread along it, with 10 cm of relief or less within 30 cm."""
    above = np.array(scene.world["missions"][0]["route"]) + 0.2 * UP
    floors = above - UP * scene.cast(above, -UP)[0][:, None]
    drops = scene.cast(floors[:, None] + 0.4 * UP + 0.3 * AROUND, -UP)[0]
    level = floors[np.abs(drops - 0.4).max(1) < 0.1]
    return np.asarray(level[np.linspace(0, len(level) - 1, min(count, len(level))).astype(int)])


def errors(scene: Scene, collider: Scene, count: int = 40000) -> tuple[Array, Array]:
    """How far the collider is from the floors, and from the rest, along the surface's normal from the air."""
    points, normals, room = surface_points(scene, count, np.random.default_rng(0))
    lift = np.minimum(room / 2, 0.5)
    distance, face, _ = collider.cast(points + lift[:, None] * normals, -normals)

    # A ray that first meets the back of a face began in a solid. That solid reaches at least as far as the ray's start.
    error = np.where(
        np.isfinite(distance) & ((collider.face_normals[face] * normals).sum(1) < 0), lift, np.abs(distance - lift)
    )
    return error[normals[:, 2] >= 0.8], error[normals[:, 2] < 0.8]


def faults(scene: Scene, package: Path) -> list[str]:
    """Checks a mujoco.zip without visuals: no route is blocked, and no ray from the air finds a way out."""
    collider = collider_scene(
        scene, mujoco.MjModel.from_xml_string(zipfile.ZipFile(package).read("world.xml").decode())
    )
    random = np.random.default_rng(0)
    points, normals, room = surface_points(scene.shell(), 100000, random)
    origins = points + np.minimum(room / 2, 1)[:, None] * normals
    escapes = np.isinf(collider.cast(origins, unit(random.normal(size=origins.shape)))[0]).any()
    return [f"{package.name}: {fault}" for fault in route_faults(collider) + ["a ray escapes"] * int(escapes)]


def depths_in_rock(scene: Scene, points: Array) -> Array:
    """At least each point's distance from the air."""
    rays = trimesh.creation.icosphere(3).vertices
    distance, face, _ = scene.cast(points[:, None], rays)
    in_air = np.median((scene.face_normals[face] * rays).sum(-1) * np.isfinite(distance), 1) < 0
    return np.where(in_air, 0, distance.min(1))


def throw_balls(scene: Scene, spec: Any, count: int = 1000, seconds: float = 2, seed: int = 0) -> Array:
    """Throws balls of 2 to 10 cm in radius at 5 m/s, toward points all over the surface. Returns how deep each ends."""
    random = np.random.default_rng(seed)
    points, normals, room = surface_points(scene, 4 * count, random)
    starts = points + np.minimum(room / 2, 0.6)[:, None] * normals
    roomy = scene.cast(starts[:, None], trimesh.creation.icosphere(2).vertices)[0].min(1) > 0.2
    clear = np.flatnonzero(roomy & (depths_in_rock(scene, starts) == 0))[:count]
    velocities = 5 * unit(0.5 * random.normal(size=(count, 3)) - normals[clear])

    # The balls go a few at a time, since a step's cost grows faster than their number.
    radii, ends = np.linspace(0.02, 0.1, 25), []
    for radius in radii:
        ball = spec.worldbody.add_body()
        ball.add_freejoint()
        ball.add_geom(size=[radius, 0, 0], conaffinity=0)
    model = spec.compile()
    data = mujoco.MjData(model)
    for batch in np.arange(count).reshape(-1, len(radii)):
        mujoco.mj_resetData(model, data)
        data.qpos.reshape(-1, 7)[:, :3], data.qvel.reshape(-1, 6)[:, :3] = starts[clear[batch]], velocities[batch]
        mujoco.mj_step(model, data, round(seconds / model.opt.timestep))
        if any(warning.number for warning in data.warning):
            raise RuntimeError("MuJoCo warned, and may have put the balls back")
        ends.append(data.qpos.reshape(-1, 7)[:, :3].copy())
    return depths_in_rock(scene, np.vstack(ends))
