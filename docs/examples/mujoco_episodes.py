"""A fresh building for every episode, in MuJoCo, getting harder as it goes. A ball rolls along each mission's route.

make run &
pip install ./api/python mujoco
python docs/examples/mujoco_episodes.py 10
"""

import sys
import tempfile
from itertools import islice

import mujoco
import numpy as np

import worldwell

RADIUS, SPEED, SECONDS = 0.12, 1.5, 10.0  # m, m/s, s
FILES = {"mujoco.zip": {"visual": False}}  # nothing is rendered here, and it loads faster without visuals


def load(world: worldwell.World) -> mujoco.MjModel:
    with tempfile.TemporaryDirectory() as folder:
        scene = mujoco.MjSpec.from_file(str(world.unpack("mujoco.zip", folder) / "world.xml"))
        ball = scene.worldbody.add_body(pos=np.add(world.missions[0].start, [0, 0, RADIUS]))
        ball.add_freejoint()
        ball.add_geom(size=[RADIUS, 0, 0], mass=1)
        return scene.compile()


def run_episode(world: worldwell.World) -> float:
    """Returns the metres of the route that the ball covered. Your policy goes where the force is set."""
    model, route = load(world), np.asarray(world.missions[0].route)
    data, reached = mujoco.MjData(model), 0
    while data.time < SECONDS and reached < len(route) - 1:
        offset = route[reached + 1, :2] - data.qpos[:2]
        distance = float(np.linalg.norm(offset))
        reached += distance < 0.3
        data.qfrc_applied[:2] = 10 * (SPEED * offset / max(distance, 0.01) - data.qvel[:2])
        mujoco.mj_step(model, data, 5)
    return float(np.linalg.norm(np.diff(route[: reached + 1], axis=0), axis=1).sum())


def main() -> None:
    episodes = int(sys.argv[1]) if len(sys.argv) > 1 else 10
    client = worldwell.Client()
    with client.stream(kind="indoor", difficulty=worldwell.ramp(1, 9, episodes), files=FILES) as worlds:
        for world in islice(worlds, episodes):
            print(
                f"episode {world.index}: difficulty {world.spec['difficulty']:.1f}, rolled {run_episode(world):.1f} m"
            )


if __name__ == "__main__":
    main()
