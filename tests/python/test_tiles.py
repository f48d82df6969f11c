"""The ground that mjlab's and Isaac Lab's grids get. `make test-trainers` runs those two themselves."""

from types import SimpleNamespace

import numpy as np
import pytest

from worldwell.tiles import make_tile

DEFAULTS = {"horizontal_scale": 0.1, "platform_radius": 1, "blend_width": 0.5, "slope_range": (2, 20), "world": {}}


def tile(difficulty=0.5, seed=0, size=(8, 8), **settings):
    return make_tile(SimpleNamespace(size=size, **DEFAULTS | settings), difficulty, seed)


@pytest.mark.parametrize(("size", "scale"), [((8, 8), 0.1), ((5, 12.03), 0.05), ((6, 4.5), 0.25)])
def test_a_tile_has_level_edges_and_a_level_spawn_point(size, scale):
    for difficulty in 0, 0.5, 1:
        points, origin = tile(difficulty, size=size, horizontal_scale=scale)
        heights = points[..., 2]
        assert (*points[0, 0, :2], *points[-1, -1, :2], *(2 * origin[:2])) == (0, 0, *size, *size)
        assert not heights[[0, -1]].any() and not heights[:, [0, -1]].any() and np.ptp(heights) > 0.01
        platform = np.linalg.norm(points[..., :2] - origin[:2], axis=-1) <= 1 + 1.42 * scale
        assert (heights[platform] == origin[2]).all()


@pytest.mark.parametrize("difficulty", [0, 0.3, 0.6, 1])
def test_the_slope_rises_evenly_with_difficulty(difficulty):
    """The platform and the edges change it a little."""
    heights = np.array([tile(difficulty, seed)[0][..., 2] for seed in range(20)])
    grade = np.sqrt(sum(np.mean(np.diff(heights, axis=axis) ** 2) for axis in (1, 2))) / 0.1
    assert np.degrees(np.arctan(grade)) == pytest.approx(2 + 18 * difficulty, rel=0.15)


def test_each_seed_and_each_rank_has_its_own_ground(monkeypatch):
    first = tile()[0]
    assert (tile()[0] == first).all() and (tile(seed=1)[0] != first).any()
    monkeypatch.setenv("RANK", "1")
    assert (tile()[0] != first).any()


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"size": (2, 2)}, "platform_radius"),
        ({"world": {"seed": 1}}, "seed"),
        ({"world": {"hight_rms": 1}}, "height_rms"),
    ],
)
def test_a_wrong_setting_is_named(settings, words):
    with pytest.raises(ValueError, match=words):
        tile(**settings)
