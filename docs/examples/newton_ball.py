"""Loads a world of any kind in Newton, drops a ball at the first mission's start, and prints where it ends.

worldwell generate kind=tunnel seed=7 --files world.json,collision.obj --out world
pip install newton trimesh
python docs/examples/newton_ball.py world
"""

import json
import sys
from pathlib import Path

import newton

RADIUS, SECONDS, TIMESTEP = 0.15, 2.0, 0.004  # m, s, s


def main() -> None:
    folder = Path(sys.argv[1])
    x, y, z = json.loads((folder / "world.json").read_text())["missions"][0]["start"]

    # Newton collides with the triangles themselves, so the world is one static mesh. Body -1 is the world.
    builder = newton.ModelBuilder()
    builder.add_shape_mesh(-1, mesh=newton.Mesh.create_from_file(str(folder / "collision.obj"), compute_inertia=False))
    ball = builder.add_body(xform=((x, y, z + RADIUS + 0.1), (0, 0, 0, 1)))
    builder.add_shape_sphere(ball, radius=RADIUS)
    model = builder.finalize()

    solver, pipeline = newton.solvers.SolverXPBD(model), newton.CollisionPipeline(model)
    state, next_state, contacts = model.state(), model.state(), pipeline.contacts()
    for _ in range(round(SECONDS / TIMESTEP)):
        pipeline.collide(state, contacts)
        solver.step(state, next_state, None, contacts, TIMESTEP)
        state, next_state = next_state, state
    print(json.dumps(state.body_q.numpy()[ball, :3].tolist()))


if __name__ == "__main__":
    main()
