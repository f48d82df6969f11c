"""That the robots work, and that the verdict on them can fail. The full experiment is `make robots`."""

import dataclasses

import numpy as np
import pytest

from program import generate
from robots import explorer, fit, husky, odometry, report, roadmap, samples, trials
from scene import Scene


@pytest.fixture(autouse=True)
def keep_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(trials, "KEPT", tmp_path / "kept")


def test_the_husky_crosses_a_plain_at_its_speed_and_is_stopped_by_a_wall():
    heights = np.zeros((161, 161))
    heights[:, 120:] = 0.6  # from x = 4 m
    vehicle = husky.Husky(heights, 0.1)
    ride = vehicle.drive([-6, -5, 0], [0, 3, 0])
    assert ride.time == pytest.approx((10 - husky.ARRIVED) / husky.SPEED, abs=0.4)
    assert ride.acceleration < 0.5
    assert vehicle.drive([0, 0, 0], [7, 0, 0]) is None
    assert vehicle.drive([0, 0, 0], [0, 7, 0]) is not None  # so rows are y, and columns x


@pytest.mark.parametrize(
    "spec",
    [{"kind": "terrain", "missions": {"count": 6}}, {"kind": "indoor"}, {"kind": "tunnel"}, {"kind": "cave"}],
    ids=lambda spec: spec["kind"],
)
def test_a_robot_does_worse_in_a_hard_calibrated_world_than_in_an_easy_one(spec):
    hard = 6 if spec["kind"] in ("tunnel", "cave") else 9  # the largest meshes would take most of this test's time
    easy, harder = (trials.run_trial(spec | {"seed": 1, "difficulty": d, "calibrate": True}) for d in (1, hard))
    assert easy.result > 0.6
    assert 0 <= harder.result < easy.result - 0.15


def test_the_explorer_finds_every_room_and_needs_its_scan_matcher(tmp_path, monkeypatch):
    spec = {"kind": "indoor", "seed": 1, "size": [5, 5], "difficulty": 2}
    folder = generate(spec, tmp_path / "world", "world.json,mesh.glb,map.pgm,map.yaml")
    scene = Scene(folder)
    places = roadmap.of_building(scene, folder).places
    assert all(np.linalg.norm((places - room["inside"])[:, :2], axis=1).min() < 0.2 for room in scene.world["rooms"])

    monkeypatch.setattr(odometry, "DRIFT", 4 * odometry.DRIFT)
    matched = explorer.run(folder)
    monkeypatch.setattr(odometry, "weigh", lambda *_: np.eye(4))
    blind = explorer.run(folder)
    assert matched.seen > 0.85 and matched.travelled < explorer.BUDGET["indoor"]
    assert blind.seen == matched.seen and blind.mapped < matched.mapped and blind.pose_error > 2 * matched.pose_error


def made_up(level, result, parts=None):
    metrics = {"difficulty": level, "difficulty_parts": parts}
    return trials.Trial({"kind": "terrain", "difficulty": level}, metrics, {}, {"success": result})


def test_the_fit_finds_a_planted_weight_and_gives_none_of_the_wrong_sign():
    draws = np.random.default_rng(1).uniform(0, 20, (200, 2))
    parts = [{"slope": slope, "clutter": clutter} for slope, clutter in draws]
    made = [made_up(0, 1 - loss, each) for loss, each in zip(np.log1p(draws) @ [0.3, -0.05], parts, strict=True)]
    ends = [[{"slope": np.expm1(term), "clutter": 5}] for term in (1, 3)]
    assert "terrain_scale = {-5.000, {.slope = 5.000}};" in fit.fit("terrain", made, *ends)


def test_the_verdict_names_each_shortfall(tmp_path):
    ordered = [made_up(level, 1 - level / 10) for level in samples.LEVELS * 4]
    good = report.Study("terrain", ordered, ordered, 0, [2])
    assert good.shortfalls() == []
    for change, words in (
        ({"calibrated": [made_up(level, 1 - min(level, 7) / 10) for level in samples.LEVELS]}, "every step"),
        ({"calibrated": ordered + [made_up(level, level / 10) for level in samples.LEVELS]}, "correlation"),
        ({"calibrated": [*ordered, dataclasses.replace(ordered[0], metrics={"difficulty": 1.6})]}, "missed"),
        ({"refused": 1}, "refused"),
        ({"costs": [3, 8]}, "costs"),
    ):
        [shortfall] = dataclasses.replace(good, **change).shortfalls()
        assert words in shortfall
    report.plot([good], tmp_path / "plot.png")
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("kind", samples.KINDS)
def test_no_seed_is_both_fitted_and_judged(kind):
    fitted, judged = samples.for_fitting(kind), samples.for_judging(kind, True, 20)
    assert not {spec["seed"] for spec in fitted} & {spec["seed"] for spec in judged}
