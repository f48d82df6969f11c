"""Drawings as surveys have them, profiles, and real ground."""

import io
import json
import re
import tempfile
from pathlib import Path
from random import Random

import numpy as np
import pytest

import guarantees
from kinds import plans
from library import world_of
from program import Refused, generate
from scene import Scene, unit

EXAMPLES = Path(__file__).parents[2] / "docs/examples"
PLAN, SURVEY = (json.loads((EXAMPLES / name).read_text()) for name in ("tunnel-plan.json", "cave-survey.json"))
SMOOTH = {"roughness": 0, "floor": {"roughness": 0}}
UP = np.array([0.0, 0.0, 1.0])


def tunnels(nodes, chains, **fields):
    return {"kind": "tunnel", "radius": 2.5, "nodes": nodes, "tunnels": chains} | fields


def passages(nodes, chains, **fields):
    return {"kind": "cave", "nodes": nodes, "passages": chains} | fields


def make(spec, **fields):
    with world_of({"seed": 1} | spec | fields) as export:
        return json.loads(export("world.json"))


def refusal(spec):
    """All the faults, each on a line that starts with its pointer."""
    with pytest.raises(Refused) as caught, tempfile.TemporaryDirectory() as folder:
        generate({"seed": 1} | spec, Path(folder))
    return re.sub(r"(?m)^.*?: (?=/)", "", str(caught.value))


def sound(spec, folder, files="world.json,mesh.glb"):
    scene = Scene(generate({"seed": 1} | spec, folder, files=files))
    assert guarantees.faults(scene) == []
    return scene


CORNER = tunnels([[0, 0, 0], [200, 0, 0], [200, 20, 0]], [[0, 1, 2]])
RAMP = tunnels([[0, 0, 0], [200, 0, 0], [220, 0, -3], [420, 0, -3]], [[0, 1, 2, 3]])


@pytest.mark.parametrize("spec", [CORNER, RAMP])
def test_a_spline_that_strays_gets_a_warning_and_straight_legs_do_not_stray(tmp_path, spec):
    assert "Set curve to straight" in make(spec)["warnings"][0]
    assert make(spec, curve="spline")["warnings"] == []
    world = sound(spec | {"curve": "straight"}, tmp_path, plans.TUNNEL_FILES).world
    axis = np.genfromtxt(tmp_path / "axis.csv", delimiter=",", names=True)
    points, legs = np.stack([axis["x"], axis["y"], axis["z"]], -1), plans.legs_of(spec)
    assert plans.leg_distances(legs, points).min(1).max() < 1
    assert legs[..., 2].min() <= axis["z"].min() <= axis["z"].max() <= legs[..., 2].max()
    headings = unit(np.diff(points, axis=0))
    assert (headings[1:] * headings[:-1]).sum(1).min() > np.cos(np.radians(25))
    assert world["warnings"] == []


def test_a_crossing_that_only_the_spline_makes_names_curve():
    spec = tunnels([[0, 0, 0], [0, -20, 0], [200, 0, 0], [200, 20, 0], [200, -20, 0]], [[1, 0], [0, 2, 3], [1, 4]])
    assert "set curve to straight" in refusal(spec)
    assert make(spec, curve="straight")["metrics"]["loops"] == 0


def test_names_number_the_nodes_whatever_the_order_of_the_map():
    world = make(SURVEY)
    assert world["stations"] == {name: i for i, name in enumerate(sorted(SURVEY["nodes"]))}
    assert [world["missions"][0][end] for end in ("start", "goal")] == [SURVEY["nodes"][name] for name in ("A1", "A5")]
    backward = dict(reversed(SURVEY["nodes"].items()))
    spellings = [
        world["spec"],
        world["spec"] | {"goal": "A5"},
        SURVEY | {"nodes": backward, "sections": [SURVEY["sections"][name] for name in backward]},
        SURVEY | {name: json.dumps(SURVEY[name]) for name in ("nodes", "passages", "sections")},
    ]
    assert {make(spelling)["id"] for spelling in spellings} == {world["id"]}


def test_a_number_is_a_name_when_nodes_are_named():
    world = make(passages({"10": [0, 0, 0], "2": [9, 0, 0], '"<é>': [9, 9, 0]}, [[10, "2", '"<é>']], start=2))
    assert world["missions"][0]["start"] == [9, 0, 0]
    assert world["stations"] == {'"<é>': 0, "10": 1, "2": 2}


def test_map_coordinates_get_an_origin():
    nodes = [[500000, 5200000, 800], [500020, 5200005, 798], [500040, 5200000, 795]]
    world = make(passages(nodes, [[0, 1, 2]]))
    assert (np.array(world["graph"]["nodes"][:3]) + world["resolved"]["origin"]).tolist() == nodes
    assert make(passages(nodes, [[0, 1, 2]], origin=nodes[0]))["graph"]["nodes"][0] == [0, 0, 0]


COMB = [[0, 0, 0], [100, 0, 0], [0, 30, 0], [100, 30, 0], *([x, y, 0] for x in (25, 50, 75) for y in (30, -30))]
UNTIDY = [
    (passages([[0, 0, 0], [10, 0, 0], [10.05, 0, 0], [20, 0, 0]], [[0, 1, 2, 3]]), ["within 0.1 m"], 20, 0),
    (passages([[0, 0, 0], [10, 0, 0]], [[0, 0, 1, 0]]), ["within 0.1 m", "doubles back"], 10, 0),
    (
        passages([[0, 0, 0], [9, 0, 0], [0, 40, 0], [20, 40, 0], [7, 7, 7]], [[0, 1], [2, 3]]),
        ["passes node 4", "not connect"],
        20,
        0,
    ),
    (tunnels([[0, 0, 0], [30, 0, 0], [30, 0, 0], [30, 30, 0]], [[0, 1], [2, 3]]), ["within 0.5 m"], 60, 0),
    (tunnels([[0, 0, 0], [60, 0, 0], [30, 0, 0], [30, 30, 0]], [[0, 1], [2, 3]]), ["lies on a leg"], 90, 0),
    (
        tunnels([[0, 0, 0], [40, 0, 0], [20, 0, 0], [60, 0, 0]], [[0, 1], [2, 3]]),
        ["lies on", "lies on", "repeats"],
        60,
        0,
    ),
    (tunnels(COMB, [[0, 1], [0, 2], [2, 4, 6, 8, 3], [4, 5], [6, 7], [8, 9]]), ["crosses"] * 3, 410, 3),
]


@pytest.mark.parametrize(("spec", "words", "length", "loops"), UNTIDY)
def test_all_faults_name_tidy_which_repairs_each_with_a_warning(tmp_path, spec, words, length, loops):
    pattern = ".*".join(words)
    assert re.search(pattern, refusal(spec), re.DOTALL)
    assert refusal(spec).count("or set tidy to true") == len(words)
    world = sound(spec | {"tidy": True}, tmp_path).world
    assert len(world["warnings"]) == len(words)
    assert re.search(pattern, " ".join(world["warnings"]))
    assert (world["metrics"]["length"], world["metrics"]["loops"]) == (pytest.approx(length, abs=0.1), loops)


def test_the_ends_of_a_mission_follow_their_nodes_through_tidying():
    spec = passages([[50, 50, 0], [0, 0, 0], [10, 0, 0], [10, 0, 0], [10, 9, 0]], [[1, 2], [3, 4]], tidy=True)
    world = make(spec, start=4, goal=3)
    assert [world["missions"][0][end] for end in ("start", "goal")] == [[10, 9, 0], [10, 0, 0]]
    assert world["stations"] == {"1": 0, "2": 1, "3": 1, "4": 2}
    assert refusal(spec | {"goal": 0}).startswith("/goal: is not in the largest part")


def test_faults_that_tidy_cannot_repair_come_with_the_others():
    nodes = [[0, 0, 0], [90, 0, 0], [90, 0, 0], [90, 30, 2], [60, 30, 2], [60, -30, 2], [30, -30, 2], [30, 30, 2]]
    found = refusal(tunnels(nodes, [[0, 1], [2, 3, 4, 5, 6, 7]], curve="straight"))
    assert (found.count("would merge"), found.count("set tidy")) == (2, 1)


@pytest.mark.parametrize("noun", ["tunnels", "passages"])
def test_missions_keep_out_of_a_squeeze(tmp_path, noun):
    nodes = [[0, 0, 0], [15, 0, 0], [30, 3, 0], [15, 40, 0]]
    spec = {"nodes": nodes, noun: [{"nodes": [0, 1, 2], "radius": 2}, {"nodes": [1, 3], "radius": 0.3}]}
    scene = sound(spec | {"missions": {"count": 6}}, tmp_path)
    assert max(point[1] for mission in scene.world["missions"] for point in mission["route"]) < 4
    assert "too small" in scene.world["warnings"][-1]
    assert scene.cast(np.array([15.0, 20, 0]), np.array([1.0, 0, 0]))[0] < 0.6
    assert "too small" in refusal(spec | {"goal": 3})


def test_each_squeeze_is_reported_and_missions_take_the_longest_part():
    line = {
        "nodes": [[x, 0, 0] for x in (0, 5, 15, 25, 80, 95)],
        "robot": "husky",
        "profile": {"width": 4, "height": 3},
    }
    low = [{"nodes": nodes, "profile": {"width": 0.8}} for nodes in ([1, 2, 3], [4, 5])]
    route = make(line, tunnels=[[0, 1], [3, 4], *low])["missions"][0]["route"]
    assert sorted([route[0][0], route[-1][0]]) == [25, 80]
    world = make(line, tunnels=[list(range(6))], sections=[[0.7, 0.7], [0.7, 0.7], None, None, None, [0.7, 0.7]])
    assert re.findall(r"between nodes (\d) and (\d)", str(world["warnings"])) == [("0", "2"), ("4", "5")]


@pytest.mark.parametrize("noun", ["tunnels", "passages"])
def test_a_missing_wall_gets_a_warning_and_a_fork_does_not(noun):
    def warnings(far_end):
        nodes = [[0, 0, 0], [60, 0, 0], [0, 3, 0], far_end]
        return make({"nodes": nodes, noun: [[0, 1], [0, 2], [2, 3]], "radius": 2.5})["warnings"]

    [warning] = warnings([60, 3, 0])
    x, y = re.search(rf"no wall between {noun} 0 and 2 near \((.*?), (.*?),", warning).groups()
    assert 10 < float(x) <= 60
    assert 0 < float(y) < 3
    assert warnings([50, 40, 0]) == []


@pytest.mark.parametrize("noun", ["tunnels", "passages"])
def test_the_mesh_has_the_surveyed_widths(tmp_path, noun):
    random = Random(1)
    nodes = [[5 * i, random.uniform(-2, 2), random.uniform(-0.3, 0.3)] for i in range(60)]
    sections = [[round(1.2 * 4 ** random.random(), 1), round(1.5 * 3 ** random.random(), 1)] for _ in nodes]
    sections[7] = None
    scene = sound({"nodes": nodes, noun: [list(range(60))], "sections": sections, "curve": "straight"}, tmp_path)
    errors = plans.width_errors(scene)
    assert len(errors) == 59
    assert (np.abs(errors) <= 1).mean() >= 0.9


@pytest.mark.parametrize("end", [[40, 0, 0], [40, 13, 0], [30, 30, 4]])
@pytest.mark.parametrize("shape", ["round", "arched", "rectangular"])
def test_a_profile_has_its_size_and_its_corners(tmp_path, shape, end):
    profile = {"shape": shape, "width": 5.1, "height": 3.3}
    scene = sound({"nodes": [[0, 0, 0], end], "tunnels": [[0, 1]], "profile": profile} | SMOOTH, tmp_path)
    assert scene.world["tunnels"][0]["profile"] == profile
    axis, side = np.linspace(0.2, 0.8, 200)[:, None] * end, unit(np.cross(end, UP))
    assert np.abs(scene.cast(axis[:, None], np.array([UP, -UP]))[0] - 1.65).max() < 0.03
    assert np.abs(scene.cast(axis - 0.9 * UP, side)[0] - 2.55).max() < 0.03
    for up, is_square in (-UP, shape != "round"), (UP, shape == "rectangular"):
        diagonal = unit(side + up)
        gaps = 2 - scene.cast(axis + 2.55 * side + 1.65 * up - 2 * diagonal, diagonal)[0]
        assert np.median(gaps) < 0.03 if is_square else gaps.min() > 0.1
    assert guarantees.count_crossings(scene) == 0


def test_a_robot_drives_from_one_profile_into_another(tmp_path):
    scene = sound(PLAN | SMOOTH | {"robot": "turtlebot3", "start": "face"}, tmp_path)
    route = np.array(scene.world["missions"][0]["route"])
    assert np.ptp(route[route[:, 1] < 0][:, 2]) < 0.01
    assert scene.world["metrics"]["loops"] == 1


@pytest.mark.parametrize("robot", ["husky", "spot"])
def test_a_wide_tunnel_does_not_undercut_the_ramp_that_it_joins(tmp_path, robot):
    chains = [
        {"nodes": [1, 0, 2], "profile": {"shape": "arched", "width": 2.5, "height": 2.5}},
        {"nodes": [0, 3], "profile": {"width": 8, "height": 2}},
    ]
    nodes = [[0, 0, 0], [1.3, -20, 0], [21.8, 2, 2.6], [-10, 13.8, 2]]
    sound({"nodes": nodes, "tunnels": chains, "curve": "straight", "robot": robot, "missions": {"count": 4}}, tmp_path)


def test_a_close_overpass_keeps_its_rock(tmp_path):
    nodes = [[0, 0, 0], [60, 0, 0], [60, 40, 2.5], [30, 40, 5], [30, -30, 5]]
    spec = tunnels(nodes, [[0, 1], [1, 2], [2, 3], [3, 4]], roughness=0, floor={"depth": 1, "roughness": 0})
    scene = sound(spec, tmp_path)
    assert scene.cast(np.array([[30.0, 0, 0], [30, 0, 5]]), np.array([UP, -UP]))[0] == pytest.approx([2.5, 1], abs=0.05)
    assert "would merge" in refusal(spec | {"nodes": [[x, y, 0.8 * z] for x, y, z in nodes]})


def test_thin_pillars_build(tmp_path):
    spec = {"kind": "tunnel", "profile": {"shape": "rectangular", "width": 6, "height": 5}, "resolution": 0.25} | SMOOTH
    assert sound(spec | {"grid": {"rows": 3, "columns": 3, "spacing": 7.2}}, tmp_path).world["metrics"]["loops"] == 4
    ring = [[0, 0, 0], [30, 0, 0], [30, 7.3, 0], [0, 7.3, 0]]
    assert make(spec, nodes=ring, tunnels=[[0, 1, 2, 3, 0]], curve="straight")["metrics"]["loops"] == 1


@pytest.mark.parametrize(
    "fields",
    [
        {"rocks": {"count": 9}, "chambers": {"count": 1}},
        {"cave_ins": {"count": 2, "mode": "block"}},
        {"robot": "drone"},
    ],
)
@pytest.mark.parametrize("shape", ["arched", "rectangular"])
def test_grown_tunnels_take_a_profile(tmp_path, shape, fields):
    world = sound({"kind": "tunnel", "length": 400, "profile": shape} | fields, tmp_path).world
    assert {tunnel["profile"]["shape"] for tunnel in world["tunnels"]} == {shape}


def ground(x, y):
    return 0.1 * x + 0.002 * y * y + 7


BASE = {"spacing": 4, "heights": [[ground(x, y) for x in range(-20, 21, 4)] for y in range(-8, 25, 4)]}


def heights_of(**fields):
    with world_of({"kind": "terrain", "seed": 1, "samples": 129} | fields) as export:
        return np.load(io.BytesIO(export("heightmap.npy")))


def test_real_ground_is_interpolated_smoothly_under_the_detail():
    bare, places = heights_of(base=BASE, height_rms=0), np.linspace(-16, 16, 129)
    errors = np.abs(bare - ground(places, places[:, None] + 8))
    assert errors[16:-16].max() < 1e-5  # the splines reproduce a parabola, except in the cells at the edge
    assert errors.max() < 0.01
    detail = heights_of(extent=32, longest_wavelength=16, height_rms=0.1)
    assert np.abs(heights_of(base=BASE, height_rms=0.1) - bare - detail).max() < 1e-5


def hillside(grade):
    return {"kind": "terrain", "samples": 129, "base": {"spacing": 20, "heights": [[0, 20 * grade]] * 2}}


def test_a_hillside_with_no_smooth_ground_has_missions(tmp_path):
    assert sound(hillside(0.35) | {"robot": "husky"}, tmp_path).world["metrics"]["area_shares"]["low"] < 0.5


def test_missions_and_roughness_follow_real_ground(tmp_path):
    cliff = {"spacing": 1, "heights": [[3 * (x > 15) for x in range(33)]] * 33}
    world = sound({"kind": "terrain", "base": cliff, "samples": 257, "robot": "husky"}, tmp_path).world
    assert world["metrics"]["area_shares"]["high"] > 0.02
    assert all(np.ptp(np.array(mission["route"])[:, 2]) < 1 for mission in world["missions"])


@pytest.mark.parametrize(
    ("spec", "start"),
    [
        (SURVEY | {"passages": [["A1", "Z9"]]}, '/passages/0/nodes/1: there is no node named "Z9"'),
        (SURVEY | {"goal": 4}, '/goal: there is no node named "4"'),
        (SURVEY | {"sections": {"Z9": [1, 1]}}, "/sections/Z9: there is no node"),
        (SURVEY | {"sections": {"A1": [1]}}, "/sections/A1: must be an array of 2"),
        (SURVEY | {"sections": [[1, 1]]}, "/sections: has 1 items"),
        (SURVEY | {"nodes": SURVEY["nodes"] | {"a/b": [1, 2]}}, "/nodes/a~1b: must be an array of 3"),
        (SURVEY | {"nodes": SURVEY["nodes"] | {"a/b": [1, 2, 30]}}, "/nodes/a~1b: no passage passes node a/b"),
        (SURVEY | {"goal": "A1"}, "/goal: is the same node"),
        (SURVEY | {"origin": [2e5, 0, 0]}, "/origin: node A1 lies over 100 km"),
        (CORNER | {"names": ["a", "b", "a"]}, "/names: item 2 repeats"),
        (CORNER | {"profile": {"width": 4}}, "/radius: has no effect"),
        (CORNER | {"profile": "arched", "floor": False}, "/floor: a profile"),
        (CORNER | {"profile": "arched", "floor": {"depth": 1}}, "/floor/depth: has no effect"),
        (PLAN | {"profile": {"width": 1, "height": 1}}, "/profile: is too small"),
        (passages([[0, 0, 0], [0.1, 0, 0]], [[0, 1]], tidy=True), "/passages: no leg is longer"),
        (
            passages([[0, 0, 0], [30, 0, 0]], [[0, 1]], sections=[[5, 1.5]] * 2, robot="husky"),
            "/sections: the robot can drive in no leg, as it needs a width and a height of",
        ),
        ({"kind": "tunnel", "grid": {"rows": 3}, "curve": "straight"}, "/curve: has no effect"),
        (hillside(1.5), "/base: only 0 of"),
        ({"kind": "cave", "goal": 99999}, "/goal: this cave's nodes"),
        ({"kind": "terrain", "base": BASE, "extent": 40}, "/extent: makes a side of 40 m, but base covers only 32"),
        ({"kind": "terrain", "base": {"spacing": 9, "heights": [[0, 0], [0, 0, 0]]}}, "/base/heights/1: has 3"),
        ({"kind": "terrain", "base": {"heights": [[0, 0], [0, 0]]}}, "/base/spacing: is needed"),
    ],
)
def test_a_mistake_is_named(spec, start):
    assert refusal(spec).startswith(start)
