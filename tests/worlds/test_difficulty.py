"""The measured difficulty, and `calibrate`, on the real program. tests/bench/robots asks whether the score is true."""

import json

import pytest

from program import ROOT, Refused, generate

# Coarse or small, to be quick. None of these fields takes much of the range of difficulty away.
QUICK = {
    "tunnel": {"kind": "tunnel", "resolution": 0.7},
    "cave": {"kind": "cave", "resolution": 0.5},
    "indoor": {"kind": "indoor"},
    "terrain": {"kind": "terrain", "samples": 513, "spacing": 0.1, "missions": {"count": 2}},
}
ROUTE = {"clearance", "visibility", "dispersion", "width", "tortuosity", "look_alikes"}
UNDERGROUND = ROUTE | {"loops", "dead_ends", "size", "surface", "clutter", "slope", "roughness"}
PARTS = {
    "tunnel": UNDERGROUND,
    "cave": UNDERGROUND,
    "indoor": ROUTE | {"loops", "dead_ends", "size", "rooms", "openness", "clutter"},
    "terrain": {"slope", "roughness", "clutter", "blocked_lines"},
}


@pytest.fixture
def make(tmp_path_factory):
    def make(spec, **options):
        folder = generate({"seed": 1} | spec, tmp_path_factory.mktemp("world") / "out", "world.json", **options)
        return json.loads((folder / "world.json").read_text())

    return make


@pytest.mark.parametrize("kind", QUICK)
@pytest.mark.parametrize("difficulty", [0, 2.5, 5, 8])
def test_a_calibrated_world_lands_within_half_a_point(make, kind, difficulty):
    world = make(QUICK[kind] | {"difficulty": difficulty, "calibrate": True})
    assert abs(world["metrics"]["difficulty"] - difficulty) <= 0.5
    assert set(world["metrics"]["difficulty_parts"]) == PARTS[kind]
    assert (world["spec"]["seed"], world["spec"]["difficulty"], world["warnings"]) == (1, difficulty, [])


@pytest.mark.parametrize("kind", QUICK)
def test_calibration_is_the_same_for_any_threads_and_its_choice_can_be_asked_for_plainly(make, kind):
    spec = QUICK[kind] | {"difficulty": 3, "calibrate": True, "seed": 2}
    world = make(spec, isa="baseline")
    assert make(world["spec"], threads=3) == world

    choice = world["resolved"]["calibration"]
    own_way = ("grown", "turtle", "random_rule", "doorway_probability", "prevent_cycles", "height_rms")
    steered = {name: world["resolved"][name] for name in own_way if name in world["resolved"]}
    plain = make(QUICK[kind] | steered | {"difficulty": choice["difficulty"], "seed": choice["seed"]})
    assert "calibration" not in plain["resolved"]
    assert (plain["metrics"], plain["missions"]) == (world["metrics"], world["missions"])


@pytest.mark.parametrize(
    ("kind", "surface"),
    [("tunnel", {"surface_seed": 9}), ("tunnel", {"mesher": "poisson"}), ("cave", {"surface_seed": 9})],
)
def test_another_surface_leaves_a_calibrated_graph_alone(make, kind, surface):
    spec = QUICK[kind] | {"difficulty": 2, "calibrate": True}
    usual, other = make(spec), make(spec | surface)
    assert (usual["graph"], usual["resolved"]["calibration"]) == (other["graph"], other["resolved"]["calibration"])
    assert usual["metrics"]["triangles"] != other["metrics"]["triangles"]
    assert surface.items() <= other["resolved"].items()


@pytest.mark.parametrize("example", ["tunnel-first-listing", "cave-guide", "indoor-drawn"])
def test_a_drawn_worlds_score_does_not_come_from_the_number_asked(make, example):
    first = make(json.loads((ROOT / "docs" / "examples" / f"{example}.json").read_text()) | {"difficulty": 1})
    again = make(first["spec"] | first["resolved"] | {"difficulty": 9})
    assert first["metrics"] == again["metrics"]
    assert 0 <= first["metrics"]["difficulty"] <= 10


def test_the_same_ground_is_harder_for_a_less_able_robot(make):
    robots = [{"max_step": 0.3, "max_slope": 40}, {}, {"max_step": 0.11, "max_slope": 24}]
    able, usual, feeble = (make(QUICK["terrain"] | {"robot": robot})["metrics"] for robot in robots)
    assert able["area_shares"] == feeble["area_shares"]
    assert able["difficulty"] + 0.5 < usual["difficulty"] < feeble["difficulty"] - 0.5


def test_fields_that_are_given_hold_or_else_the_refusal_names_them(make):
    world = make({"kind": "indoor", "doorway_probability": 0.4, "difficulty": 6, "calibrate": True})
    assert world["resolved"]["doorway_probability"] == 0.4
    with pytest.raises(Refused, match=r"calibrate.*within 0\.5 of difficulty 9.*fields given: .*height_rms"):
        make(QUICK["terrain"] | {"height_rms": 0.02, "difficulty": 9, "calibrate": True})
