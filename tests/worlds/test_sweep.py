"""The start of each kind's sweep, and proof that its checks can fail."""

import numpy as np
import pytest

import guarantees
from program import generate
from scene import Scene
from sweep import KINDS, module_of, try_world


@pytest.mark.parametrize(
    ("kind", "index"), [(kind, index) for kind in KINDS for index in range(module_of(kind).QUICK_COUNT)]
)
def test_a_swept_world_is_sound(kind, index):
    assert try_world(kind, index) is None


def remove_a_face(scene):
    scene.faces, scene.face_normals = scene.faces[1:], scene.face_normals[1:]


def turn_inside_out(scene):
    scene.face_normals, scene.normals = -scene.face_normals, -scene.normals


def add_a_loop(scene):
    scene.world["graph"]["edges"].append({"from": 0, "to": 1})


def lift_the_route(scene):
    scene.world["missions"][0]["route"][5][2] += 0.1


def widen_the_robot(scene):
    scene.world["spec"]["robot"]["radius"] = 5


def lose_a_vertex(scene):
    scene.vertices[9] = np.nan


@pytest.mark.parametrize(
    ("floor", "damage", "fault"),
    [
        (True, remove_a_face, "not closed"),
        (True, turn_inside_out, "into the rock"),
        (True, add_a_loop, "genus"),
        (True, lift_the_route, "leaves the floor"),
        (True, widen_the_robot, "drives into a wall"),
        (False, widen_the_robot, "flies into a wall"),
        (True, lose_a_vertex, "not finite"),
    ],
)
def test_damage_is_found(tmp_path, floor, damage, fault):
    scene = Scene(generate({"kind": "tunnel", "difficulty": 0, "seed": 1, "floor": floor}, tmp_path / "world"))
    assert guarantees.faults(scene) == []
    damage(scene)
    assert any(fault in found for found in guarantees.faults(scene))
