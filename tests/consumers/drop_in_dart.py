"""Drops balls on a Gazebo package's collision mesh in DART, with Gazebo's detector, and prints where they end.

It runs in Debian's own Python, which has dartpy. Arguments: world.sdf, the balls' radius, seconds; places on stdin.
"""

import json
import sys
from pathlib import Path
from xml.etree import ElementTree

import dartpy

path, radius, seconds = Path(sys.argv[1]), float(sys.argv[2]), float(sys.argv[3])
mesh = path.parent / ElementTree.parse(path).findtext(".//collision//uri")
loader, world = dartpy.utils.DartLoader(), dartpy.simulation.World()
world.getConstraintSolver().setCollisionDetector(dartpy.collision.OdeCollisionDetector())


def add(name, geometry):
    body = loader.parseSkeletonString(
        f'<robot name="{name}"><link name="link"><collision><geometry>{geometry}</geometry></collision>'
        '<inertial><mass value="1"/><inertia ixx="1e4" iyy="1e4" izz="1e4" ixy="0" ixz="0" iyz="0"/></inertial>'
        "</link></robot>",
        dartpy.common.Uri(f"file://{path}"),
    )
    world.addSkeleton(body)
    return body


add("surface", f'<mesh filename="file://{mesh}"/>').setMobile(False)
balls = []
for place in json.load(sys.stdin):
    balls.append(add(f"ball{len(balls)}", f'<sphere radius="{radius}"/>'))
    balls[-1].setPositions([0, 0, 0, *place])
world.setTimeStep(0.002)
for _ in range(round(seconds / 0.002)):
    world.step()
print(json.dumps([[list(ball.getPositions()[3:]), list(ball.getVelocities()[3:])] for ball in balls]))
