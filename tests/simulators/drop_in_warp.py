"""Drops a ball in mujoco-warp. Arguments: world.xml, and the ball's x, y and z.

Prints the ball's last position and speed, its height by a ray, and this process's peak memory in bytes.
"""

import json
import re
import sys
from pathlib import Path

import mujoco
import mujoco_warp
import warp

world = mujoco.MjSpec.from_file(sys.argv[1])

# The ball has so much inertia that it cannot roll away down a slope.
ball = world.worldbody.add_body(
    pos=list(map(float, sys.argv[2:])), mass=1, inertia=[1e4] * 3, ipos=[0] * 3, explicitinertial=True
)
ball.add_freejoint()
ball.add_geom(size=[0.15, 0, 0])
compiled = world.compile()

model, data = mujoco_warp.put_model(compiled), mujoco_warp.make_data(compiled, nconmax=100, njmax=400)
for _ in range(500):
    mujoco_warp.step(model, data)

# This looks only at geom group 0, as trainers' height scanners do.
origin, down = (warp.array([[vector]], dtype=warp.vec3) for vector in (data.qpos.numpy()[0, :3], (0, 0, -1)))
drop = mujoco_warp.ray(model, data, origin, down, warp.types.vector(6, float)(1, 0, 0, 0, 0, 0), bodyexclude=1)[0]
peak = 1024 * int(re.search(r"VmHWM:\s+(\d+)", Path("/proc/self/status").read_text())[1])
print(json.dumps([data.qpos.numpy()[0, :3].tolist(), float(abs(data.qvel.numpy()).max()), drop.numpy().item(), peak]))
