"""Named robots and sizes, fitting what is left open, and what a user is told."""

import json
import re

import pytest

import guarantees
from library import world_of
from program import Refused, generate
from scene import Scene

TURTLE = {"radius": 0.11, "height": 0.19, "max_step": 0.015, "max_slope": 10}
STEEP_BRANCH = {"nodes": [[0, 0, 0], [30, 0, 0], [60, 0, 0], [30, 40, 70]], "tunnels": [[0, 1, 2], [1, 3]], "seed": 1}
BUMPY_GRID = {
    "kind": "tunnel",
    "difficulty": 2,
    "seed": 7070179,
    "floor": {"roughness": 0.1},
    "grid": {"rows": 3, "columns": 3},
    "grown": {"vertical_tendency": [-15, 15]},
}


def make(spec, **fields):
    with world_of({"seed": 1} | spec | fields) as export:
        return json.loads(export("world.json"))


def refusal(spec):
    with pytest.raises(Refused) as caught:
        make(spec)
    return str(caught.value)


def test_a_name_is_a_preset_whose_numbers_the_spec_keeps():
    world = make({"kind": "indoor", "robot": "Spot", "extent": 12})
    numbers = {"radius": 0.61, "height": 0.84, "max_slope": 30, "max_step": 0.3}
    assert world["spec"]["robot"] == {"preset": "spot", "travel": "drive"} | numbers
    assert make(world["spec"])["id"] == world["id"]
    assert make(world["spec"], robot={"preset": "spot", "radius": 0.3})["spec"]["robot"]["height"] == 0.84


def test_under_a_preset_a_typed_default_is_not_left_open():
    spec = {"kind": "indoor", "robot": "husky", "extent": 12}
    assert "door_width" not in make(spec)["spec"]
    assert refusal(spec | {"door_width": 0.94}).startswith(
        "/door_width: 0.94 m is too narrow for the robot; use at least 1.40"
    )


@pytest.mark.parametrize("typed", [{}, {"door_width": 0.94}])
def test_the_default_doors_widen_with_a_warning(typed):
    world = make({"kind": "indoor", "seed": 7000000, "robot": {"radius": 0.55}} | typed)
    assert world["resolved"]["door_width"] == 1.3
    assert "the doors are 1.3 m wide" in world["warnings"][0]


@pytest.mark.parametrize(
    "spec",
    [
        {"kind": "tunnel", "difficulty": 10, "seed": 7100130, "robot": TURTLE},
        {"kind": "tunnel", "difficulty": 0, "noise_wavelength": 1.5},
        {"kind": "tunnel", "difficulty": 0, "chambers": {"count": 3, "radius": 4}},
        {"kind": "tunnel", "difficulty": 0, "rocks": {"count": 5, "radius": 1}, "robot": {"radius": 2}},
        {"kind": "tunnel", "difficulty": 1, "radius": 0.9, "robot": {"radius": 0.61, "height": 0.84}},
        {"kind": "tunnel", "grid": {"rows": 2, "columns": 2}, "radius": 12},
        {"kind": "tunnel", "grid": {"rows": 2, "columns": 2, "spacing": 8}},
        {"kind": "tunnel", "difficulty": 1, "calibrate": True, "noise_wavelength": 1.5},
        {"kind": "cave", "difficulty": 0, "radius": 0.7, "robot": {"radius": 0.6}},
        {"kind": "indoor", "size": [4, 4], "wall_height": 2},
        {"kind": "indoor", "size": [4, 4], "robot": {"height": 4}},
        {"kind": "terrain", "samples": 257, "difficulty": 10, "robot": TURTLE},
    ],
    ids=json.dumps,
)
def test_the_program_does_not_refuse_its_own_choice(tmp_path, spec):
    assert guarantees.faults(Scene(generate({"seed": 1} | spec, tmp_path))) == []


@pytest.mark.parametrize(
    ("spec", "pointer"),
    [
        ({"kind": "indoor", "robot": "loader"}, "/robot"),
        ({"kind": "indoor", "extent": [30, 6]}, "/extent"),
        ({"kind": "indoor", "extent": 30, "size": [5, 5]}, "/extent"),
        ({"kind": "terrain", "extent": 3, "robot": "car"}, "/extent"),
        ({"kind": "terrain", "extent": 1000, "spacing": 0.05}, "/spacing"),
        ({"kind": "terrain", "samples": 33, "spacing": 0.01, "robot": {"radius": 2}}, "/spacing"),
        ({"kind": "terrain", "extent": 13, "samples": 1025, "robot": "car"}, "/samples"),
        ({"kind": "terrain", "extent": 20, "robot": "turtlebot3", "mesh_error": 0.02}, "/mesh_error"),
        ({"kind": "terrain", "extent": 20, "robot": "spot", "thresholds": [0, 0], "height_rms": 0.1}, "/thresholds"),
        ({"kind": "tunnel", "robot": "spot", "floor": False}, "/floor"),
        ({"kind": "tunnel", "length": 20000, "noise_wavelength": 0.2}, "/length"),
        ({"kind": "tunnel", "difficulty": 10, "noise_wavelength": 0.2}, "/noise_wavelength"),
        ({"kind": "tunnel", "length": 100, "grown": {"count": 50}}, "/grown/count"),
        (STEEP_BRANCH | {"length": 60}, "/length"),
        (STEEP_BRANCH | {"goal": 3, "robot": "husky"}, "/tunnels"),
        (BUMPY_GRID | {"robot": TURTLE | {"travel": "drive"}}, "/floor/roughness"),
        ({"nodes": [[0, 0, 0], [5, 0, 30]], "passages": [[0, 1]], "robot": "spot"}, "/passages"),
    ],
)
def test_a_refusal_names_a_field_that_was_given(spec, pointer):
    assert refusal(spec).startswith(f"{pointer}: ")


@pytest.mark.parametrize(
    ("spec", "field"),
    [
        ({"extent": 20, "spacing": 0.01, "robot": "car"}, "spacing"),
        ({"extent": 10, "spacing": 1, "robot": "car"}, "spacing"),
        ({"extent": 13, "samples": 1025, "robot": "car"}, "samples"),
        ({"extent": 20, "mesh_error": 0.02, "robot": "turtlebot3"}, "mesh_error"),
    ],
)
def test_the_value_that_a_refusal_suggests_works(spec, field):
    spec = spec | {"kind": "terrain", "missions": {"count": 2}}
    suggested = re.search(r"use (?:at \w+ )?([\d.]*\d)", refusal(spec))[1]
    assert len(make(spec | {field: float(suggested)})["missions"]) == 2


def test_walls_that_were_raised_get_a_warning():
    assert "walls are 4.4 m high" in make({"kind": "indoor", "size": [4, 4], "door_height": 4})["warnings"][0]


def test_a_robot_that_must_drive_keeps_out_of_steep_tunnels():
    assert make(STEEP_BRANCH)["missions"][0]["travel"] == "fly"
    missions = make(STEEP_BRANCH, robot="husky", missions={"count": 8})["missions"]
    assert {mission["travel"] for mission in missions} == {"drive"}
    assert {mission[end] for mission in missions for end in ("start_node", "goal_node")} == {0, 1, 2}


def test_a_steep_cave_is_driven_where_it_can_be(tmp_path):
    scene = Scene(generate({"kind": "cave", "seed": 1, "robot": "jackal", "max_slope": 60, "length": 300}, tmp_path))
    assert guarantees.faults(scene) == []
    assert any("Missions avoid the passages" in warning for warning in scene.world["warnings"])


@pytest.mark.parametrize(
    "spec",
    [
        {"kind": "terrain", "difficulty": 10, "seed": 7001195},
        {"kind": "terrain", "difficulty": 8, "seed": 7020095, "robot": {"radius": 2.4, "max_step": 0.35}},
        {
            "kind": "terrain",
            "difficulty": 0,
            "seed": 7020014,
            "robot": {"radius": 0.11, "max_step": 0.015, "max_slope": 10},
        },
    ],
)
def test_missions_without_routes_get_a_warning_or_are_replaced(spec):
    assert "20 of the 20 missions. Set missions.routed" in make(spec)["warnings"][0]
    assert make(spec, missions={"routed": True})["metrics"]["missions_with_route"] == 20


def test_a_measure_far_from_the_request_gets_a_warning():
    spec = {"kind": "indoor", "size": [10, 7]}
    (warning,) = make(spec, difficulty=8)["warnings"]
    assert re.search(r"measures 1\.8, .* is 8\. Set calibrate", warning)
    short = make({"kind": "tunnel", "length": 100, "difficulty": 5})
    assert (short["warnings"], short["metrics"]["difficulty"] < 3) == ([], True)


@pytest.mark.parametrize("difficulty", [0, 10])
@pytest.mark.parametrize(
    "spec",
    [
        {"kind": "tunnel", "length": 100},
        {"kind": "tunnel", "length": 20000, "resolution": 2},
        {"kind": "tunnel", "length": 900, "cave_ins": {"count": 5}},
        {"kind": "tunnel", "length": 900, "grown": {"length": 200}},
        {"kind": "tunnel", "length": 900, "grown": {"count": 2}},
        {"kind": "tunnel", "length": 700, "grid": {"spacing": 30}},
        STEEP_BRANCH | {"length": 400},
        {"kind": "cave", "length": 100},
        {"kind": "cave", "length": 5000, "resolution": 1.5},
        {"kind": "cave", "length": 300, "rules": {"Z": "I[Q[C[T[TQ]]]]"}},
        {"kind": "cave", "length": 300, "bounds": {"min": [0, 0, -9], "max": [60, 60, 9]}},
    ],
    ids=json.dumps,
)
def test_length_is_met_at_any_difficulty(spec, difficulty):
    metrics = make(spec, difficulty=difficulty)["metrics"]
    assert metrics["length"] == pytest.approx(spec["length"], rel=0.05)
    assert metrics["junctions"] > 0


@pytest.mark.parametrize(
    ("spec", "advice"),
    [
        ({"kind": "terrain", "size": 100}, "give extent"),
        ({"kind": "indoor", "width": 30}, "give extent"),
        ({"kind": "cave", "width": 3}, "give radius"),
        ({"kind": "tunnel", "extent": 300}, "give length"),
        ({"kind": "Mine"}, "use tunnel"),
        ({"kind": "office"}, "use indoor"),
        ({"kind": "cave", "robot": "quadcopter"}, "use drone"),
        ({"kind": "cave", "robot": {"travel": "walk"}}, "use drive"),
    ],
)
def test_a_guess_gets_the_way_forward(spec, advice):
    assert advice in refusal(spec)
