"""The styles of tunnels and caves, and the objects that they bring."""

import json
from collections import Counter

import numpy as np
import pytest

import cave_shapes
import guarantees
from kinds.underground import STYLES
from library import world_of
from program import Refused, generate
from scene import Map, Scene

FORK = {"nodes": [[0, 0, 0], [40, 0, 1], [80, 10, 0], [40, 40, 2]]}


def styled(style, **fields):
    return {"kind": STYLES[style], "style": style, "seed": 1} | fields


def make(spec):
    with world_of(spec) as export:
        return json.loads(export("world.json"))


def classes(world):
    return Counter(item["class"] for item in world.get("objects", []))


@pytest.mark.parametrize("style", STYLES)
def test_difficulty_narrows_clutters_and_damages_a_world_of_one_length(style):
    easy, hard = (make(styled(style, difficulty=level, length=600)) for level in (0, 10))
    widths = [
        world["resolved"]["profile"]["width"] if "profile" in world["resolved"] else world["resolved"]["radius"][1]
        for world in (easy, hard)
    ]
    assert widths[1] < 0.85 * widths[0]
    assert classes(hard)["boulder"] > classes(easy)["boulder"]
    if style in ("hard_rock", "coal"):
        assert len(hard["cave_ins"]) > len(easy["cave_ins"])


@pytest.mark.parametrize("style", STYLES)
def test_a_style_calibrates(style):
    world = make(styled(style, difficulty=3, calibrate=True, robot="spot"))
    assert world["metrics"]["difficulty"] == pytest.approx(3, abs=0.5)
    assert make(world["spec"])["id"] == world["id"]


def test_a_given_field_overrides_the_styles_and_leaves_the_rest():
    usual, bare = (make(styled("hard_rock", length=200, **fields)) for fields in ({}, {"fittings": {"ducts": 0}}))
    assert classes(usual)["duct"] > 0 == classes(bare)["duct"]
    assert classes(usual)["pipe"] == classes(bare)["pipe"]
    assert usual["graph"] == bare["graph"]


def test_a_styles_fields_work_without_it():
    world = make({"kind": "tunnel", "seed": 1, "length": 200, "bores": {}, "fittings": {"rails": 1}})
    assert classes(world).keys() == {"rail", "sleeper"}
    assert world["metrics"]["dead_ends"] == 4


@pytest.mark.parametrize(
    "spec",
    [
        styled("coal", tunnels=[[0, 1, 2], [1, 3]], **FORK),
        styled("lava_tube", passages=[[0, 1, 2], [1, 3]], **FORK),
        styled("hard_rock", grid={"rows": 2, "columns": 2}),
        styled("hard_rock", panels={"entries": 2}, length=200),
        styled("metro", radius=2, length=100),
        styled("coal", length=50),
        styled("karst", channel={"swing": 20}, length=100),
        styled("lava_tube", length=150, max_slope=90),
        styled("karst", length=100, direction_strength=0.2),
        styled("lava_tube", axiom="FFFF[RFFF]LFF"),
        # These have no room for a large artifact.
        styled("karst", seed=748, difficulty=10, robot="anymal", length=150, artifacts=10),
        styled("metro", seed=652, difficulty=0, robot="car", length=1000, artifacts=10),
        # These once crashed, as the roughness of a floor that is not there was used.
        {"kind": "tunnel", "levels": {}, "floor": False, "length": 150, "seed": 1},
        FORK | {"tunnels": [[0, 1, 2], [1, 3]], "curve": "straight", "floor": False, "seed": 1},
        # Sharpening once closed a thin gap in these.
        styled("hard_rock", seed=115, difficulty=2, robot="turtlebot3", roughness=0.2),
        styled("hard_rock", seed=215, difficulty=0, robot="drone", length=1000),
    ],
    ids=json.dumps,
)
def test_a_style_gives_way_to_other_fields(spec, tmp_path):
    assert guarantees.faults(Scene(generate(spec, tmp_path))) == []


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (styled("coal") | {"kind": "cave"}, "/style: .*karst"),
        (styled("coal", panels={"spacing": 6}), r"/panels/spacing: .*use at least \d"),
        (styled("hard_rock", robot="turtlebot3", levels={"slope": 20}), r"/levels/slope: .*use at most 8.5"),
        (styled("metro", bores={"slope": 1}, grid={"rows": 2}), "/bores: .*only one of"),
        (styled("metro", robot="turtlebot3", bores={"slope": 10}), r"/bores/slope: .*use at most 8.5"),
        (styled("metro", floor=False), "/floor: a style always has a floor"),
        (styled("coal", floor={"depth": 1}), "/floor/depth: has no effect"),
        ({"kind": "tunnel", "fittings": {"gauge": 1}}, "/fittings/gauge: .*give fittings.rails"),
        (styled("karst", benches=1), "/benches: need a floor"),
        (styled("karst", channel={"swing": 9}, pitches={"spacing": 9}), "/channel: .*drop it or them"),
        (styled("karst", length=50, artifacts=500), r"/artifacts: only \d+ of 500 fit"),
        ({"kind": "tunnel", "floor": False, "blasting": {"round": 3}}, "/blasting: .*have a floor"),
    ],
)
def test_what_cannot_be_built_is_refused_with_a_remedy(spec, message):
    with pytest.raises(Refused, match=message):
        make(spec)


def test_karst_is_within_the_ranges_of_real_caves():
    medians = np.median(cave_shapes.measure_seeds(9, style="karst"), 0)
    rows = zip(cave_shapes.REAL.items(), medians, strict=True)
    assert [name for (name, (_, least, most)), ours in rows if not least <= ours <= most] == []


def test_the_map_shows_what_stands_in_the_way(tmp_path):
    spec = styled("coal", length=300, robot="husky")
    scene, grid = Scene(generate(spec, tmp_path, "world.json,mesh.glb,map.pgm,map.yaml")), Map(tmp_path)
    places = {
        name: np.array([item["position"] for item in scene.world["objects"] if item["class"] == name])
        for name in ("prop", "bolt")
    }
    assert grid.occupied[grid.index(places["prop"])].all()
    assert grid.free[grid.index(places["bolt"])].mean() > 0.8
    assert grid.free[grid.index(np.array(scene.world["missions"][0]["route"]))].all()


@pytest.mark.parametrize("style", ["coal", "metro"])
def test_a_small_robots_route_is_free_on_the_map(style, tmp_path):
    """It passes under the lintels of stoppings, and through a cross passage that is lower than the bores."""
    generate(styled(style, length=400, difficulty=8, robot="turtlebot3"), tmp_path, "world.json,map.pgm,map.yaml")
    grid, [mission] = Map(tmp_path), json.loads((tmp_path / "world.json").read_text())["missions"]
    assert grid.free[grid.index(np.array(mission["route"]))].all()


def test_no_prop_stands_in_the_conveyor():
    objects = make(styled("coal", length=300, fittings={"props": 500, "conveyor": 1}))["objects"]
    props = np.array([item["position"] for item in objects if item["class"] == "prop"])
    belts = [item for item in objects if item["class"] == "conveyor"]
    assert len(props) > 20 < len(belts)
    for belt in belts:
        offsets = (props - belt["position"])[:, :2] @ [1, 1j] * np.exp(-1j * np.radians(belt["yaw"]))
        assert ((abs(offsets.real) > belt["size"][0] / 2) | (abs(offsets.imag) > belt["size"][1] / 2)).all()


def test_an_artifact_that_cannot_be_seen_is_found_out(tmp_path):
    scene = Scene(generate(styled("coal", length=300, artifacts=2), tmp_path))
    first, second = scene.world["objects"][-2:]
    assert list(guarantees.artifact_faults(scene)) == []
    first["position"] = np.add(second["position"], [0, 0, -9]).tolist()
    assert list(guarantees.artifact_faults(scene)) == [f"the {first['class']} cannot be seen"]


@pytest.mark.parametrize(
    "spec",
    [
        styled("hard_rock", seed=5, difficulty=7, robot="turtlebot3"),
        styled("coal", seed=6, difficulty=9),
        styled("coal", seed=11, robot="jackal", length=1000),
        {"kind": "tunnel", "seed": 6, "difficulty": 9, "profile": "arched"},
    ],
    ids=json.dumps,
)
def test_sharpened_corners_do_not_cross(spec, tmp_path):
    assert guarantees.count_crossings(Scene(generate({"length": 400} | spec, tmp_path)).shell()) == 0
