"""Worldwell/Navigate-v0."""

import pickle

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

import worldwell
from harness import MEADOW, gallery

NAME = "worldwell.gym:Worldwell/Navigate-v0"
ROOMS = {"kind": "indoor", "size": [6, 6]}
WORLDS = {
    "tunnel": {"kind": "tunnel", "difficulty": 1},
    "cave": {"kind": "cave", "difficulty": 1},
    "indoor": ROOMS,
    "terrain": {"kind": "terrain", "samples": 257, "spacing": 0.1, "difficulty": 3},
    "metro": {"kind": "tunnel", "style": "metro", "length": 100, "difficulty": 8},
}
AHEAD = np.array([0, 1, 0], np.float32)
TURN, STRIDE = 18, 0.2  # of a full action, by default


def make(world, **settings):
    return gymnasium.make(NAME, world=world, **settings).unwrapped


def action_toward(env, point, flies=False):
    offset = point - env.position
    turn = (np.degrees(np.arctan2(offset[1], offset[0])) - env.yaw + 180) % 360 - 180
    move = np.array([np.hypot(*offset[:2]), offset[2] * flies]) / STRIDE
    return np.r_[turn / TURN, move / max(1, *np.abs(move)) * (abs(turn) <= TURN)]


def go_until_blocked(env, action=AHEAD):
    for _ in range(2000):
        _, reward, _, _, info = env.step(action)
        if info["blocked"]:
            return reward
    raise AssertionError(f"nothing stopped the robot, which is at {env.position}")


def place(env, position, yaw):
    env._fleet.robots["position"], env._fleet.robots["yaw"] = position, yaw


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("kind", WORLDS)
def test_gymnasiums_checker_passes(kind):
    with make(WORLDS[kind], render_mode="rgb_array", prefetch=1) as env:
        check_env(env)


@pytest.mark.parametrize("kind", WORLDS)
def test_the_route_leads_to_the_goal_in_time_and_the_rewards_add_up(kind):
    with make(WORLDS[kind]) as env:
        for episode in range(3):
            observation, _ = env.reset(seed=None if episode else 0)
            flies = env.world.missions[0].travel == "fly"
            total, arrived, first = 0, False, np.linalg.norm(env.route[-1] - env.position)
            assert observation[-2] == pytest.approx(first / (first + 10))
            for point in env.route[1:]:
                while not arrived and np.linalg.norm((point - env.position)[: 2 + flies]) > 1e-6:
                    observation, reward, arrived, late, info = env.step(action_toward(env, point, flies))
                    total += reward
                    assert not late and not info["blocked"] and observation in env.observation_space
            assert arrived and info["is_success"] and info["world"] == env.world.id
            assert total == pytest.approx(10 + first - np.linalg.norm(env.route[-1] - env.position))


def test_the_observation_is_the_lidar_and_the_goal():
    with make(ROOMS, rings=3, beams=20, mount=0.5) as env:
        env.reset(seed=1)
        observation = env.step([0.7, 0.3, 0])[0]
        scan = env.world.lidar(env.position + np.array([0, 0, 0.3]), worldwell.rotation(env.yaw), rings=3, beams=20)
        np.testing.assert_allclose(observation[:-4], np.minimum(scan.distance.ravel() / 10, 1), atol=1e-5)
        goal = (env.route[-1] - env.position) @ worldwell.rotation(env.yaw)
        np.testing.assert_allclose(observation[-4:-2], goal[:2] / np.hypot(*goal[:2]), atol=1e-6)


def ramp_of(degrees, **robot):
    """A level tunnel to x = 20, which then climbs. Its first mission drives along the level part."""
    nodes = [[0, 0, 0], [10, 0, 0], [20, 0, 0], [30, 0, 10 * np.tan(np.radians(degrees))]]
    nodes.append([50, 0, 3 * nodes[-1][2]])
    return gallery(1, nodes=nodes, tunnels=[[0, 1, 2, 3, 4]], roughness=0, robot=robot)


@pytest.mark.parametrize(("max_slope", "least_x", "most_x"), [(12, 15, 28), (30, 48, 54)])
def test_a_slope_stops_only_a_robot_that_cannot_climb_it(max_slope, least_x, most_x):
    with make(ramp_of(18, max_slope=max_slope), goal_radius=1e-9) as env:
        env.reset(seed=0)
        env._fleet.robots["flies"] = False
        place(env, [2, 0, -env.world.cast([2, 0, 0], [0, 0, -1]).distance], 0)
        go_until_blocked(env)
        assert least_x < env.position[0] < most_x


def test_the_lidar_tilts_with_the_floor():
    with make(ramp_of(18), beams=1, max_range=5) as env:
        env.reset(seed=0)
        place(env, [38, 0, 6 - env.world.cast([38, 0, 6], [0, 0, -1]).distance], 0)
        assert env.world.cast(env.position + np.array([0, 0, 0.21]), [1, 0, 0]).distance < 1
        assert env.step([0, 0, 0])[0][0] == 1


@pytest.mark.parametrize(("max_step", "climbs"), [(0.18, False), (0.22, True)])
def test_a_step_stops_only_a_robot_that_cannot_climb_it(max_step, climbs):
    room = {"name": "stage", "size": [3, 3], "items": [{"type": "column", "at": [4.5, 4.5], "size": [2, 2, 0.2]}]}
    pieces = [{"at": [0, 3], "size": [3, 1]}, {"room": "stage", "at": [0, 0]}]
    spec = {"kind": "indoor", "rooms": [room], "pieces": pieces, "victims": 0, "hazards": 0}
    with make(spec | {"robot": {"max_step": max_step}}, goal_radius=1e-9) as env:
        env.reset(seed=0)
        place(env, [2, 4.5, 0], 0)
        heights = [env.step(AHEAD) and env.position[2] for _ in range(25)]
        assert max(heights) == pytest.approx(0.2 if climbs else 0.008, abs=1e-6)  # the column has a thin base plate
        assert env.position[0] == pytest.approx(7 if climbs else 3.62, abs=0.02)


def test_a_wall_stops_even_a_fast_robot_and_it_can_back_away():
    with make(ROOMS, speed=50) as env:
        env.reset(seed=0)
        place(env, [1.5, 1.5, 0], 180)
        go_until_blocked(env)
        assert 0.1 + 0.35 <= env.position[0] <= 0.1 + 1.5 * 0.35
        assert env.step(AHEAD)[1] == pytest.approx(-0.1)
        assert not env.step([0, -0.05, 0])[4]["blocked"]


def test_a_roof_stops_a_robot_that_flies_and_an_edge_one_that_drives():
    with make(WORLDS["cave"]) as env:
        env.reset(seed=0)
        go_until_blocked(env, [0, 0, 1])
        radius = env.world.spec["robot"]["radius"]
        assert radius <= env.world.distance(env.position) <= 1.5 * radius
    with make(MEADOW | {"height_rms": 0.01}, goal_radius=1e-9) as env:
        env.reset(seed=0)
        go_until_blocked(env)
        assert 31.7 < np.abs(env.position).max() <= 32


def test_an_episode_runs_out_of_time():
    with make(ROOMS, route_length=4, patience=1) as env:
        env.reset(seed=0)
        length = np.linalg.norm(np.diff(env.route, axis=0), axis=1).sum()
        steps = next(count for count in range(1, 999) if env.step([0, 0, 0])[3])
        assert 4 <= length < 4.5 and steps == np.ceil((10 + length) / 0.2)


def world_ids(env, count, seed):
    return [env.reset(seed=None if episode else seed)[1]["world"] for episode in range(count)]


def test_each_reset_brings_a_fresh_world_and_a_seed_repeats_them():
    with make(ROOMS) as env:
        first, other = world_ids(env, 6, seed=0), world_ids(env, 6, seed=1)
        assert len({*first, *other}) == 12 and world_ids(env, 6, seed=0) == first


@pytest.mark.parametrize("size", [5, 20])
def test_each_pass_over_a_set_of_seeds_has_every_world_once(size):
    with make(ROOMS, seeds=range(7, 7 + size)) as env:
        ids = world_ids(env, 2 * size, seed=0)
    expected = sorted(worldwell.Engine().generate(ROOMS, seed=seed).id for seed in range(7, 7 + size))
    assert sorted(ids[:size]) == sorted(ids[size:]) == expected and ids[:size] != ids[size:]


def test_difficulty_follows_a_schedule_or_the_trainer():
    with make(ROOMS | {"difficulty": worldwell.ramp(1, 7, 3)}) as env:
        options = [None, None, None, {"world": {"difficulty": 2}}, None]
        assert [env.reset(options=option) and env.world.spec["difficulty"] for option in options] == [1, 3, 5, 2, 2]


def test_a_nested_field_follows_a_schedule_in_a_pickled_copy():
    with make(ROOMS | {"robot": {"radius": worldwell.ramp(0.1, 0.2, 1)}}) as first:
        first.reset()
        with pickle.loads(pickle.dumps(first)) as env:
            assert [env.reset() and env.world.spec["robot"]["radius"] for _ in range(2)] == [0.1, 0.2]


def test_a_wrong_reset_option_is_refused_and_changes_nothing():
    with make(ROOMS | {"difficulty": 2}) as env:
        for options, words in ({"world": {"dificulty": 3}}, "did you mean"), ({"difficulty": 7}, "no option"):
            with pytest.raises((worldwell.SpecError, ValueError), match=words):
                env.reset(options=options)
            assert env.reset() and env.world.spec["difficulty"] == 2


def test_the_vector_form_acts_as_one_environment_does_and_resets_on_the_next_step():
    settings = {"world": ROOMS, "patience": 0.01}
    one, many = gymnasium.make(NAME, **settings), gymnasium.make_vec(NAME, 3, render_mode="rgb_array", **settings)
    assert type(many).__name__ == "NavigateVectorEnv"
    (first, _), (observations, info) = one.reset(seed=4), many.reset(seed=4)
    assert (observations[0] == first).all() and len(set(info["world"])) == 3 and len(many.render()) == 3
    many.action_space.seed(0)
    finished = False
    while not finished:
        actions = many.action_space.sample()
        *single, single_info = one.step(actions[0])
        *batch, info = many.step(actions)
        assert all(np.array_equal(a, b[0]) for a, b in zip(single, batch, strict=True))
        assert batch[0] in many.observation_space and info["world"][0] == single_info["world"]
        finished = single[3]
    _, rewards, arrived, late, info = many.step(actions)
    assert not (rewards[0] or arrived[0] or late[0]) and info["world"][0] != single_info["world"]
    after = many.reset(options={"reset_mask": np.array([False, True, False])})[1]
    assert list(after["world"] == info["world"]) == [True, False, True]
    one.close(), many.close()


def test_the_picture_shows_the_goal_ahead():
    with make(ROOMS, render_mode="rgb_array") as env:
        env.reset(seed=0)
        offset = env.route[-1] - env.position
        place(env, env.position, np.degrees(np.arctan2(offset[1], offset[0])) - 20)
        rows, columns = np.nonzero((env.render()[:, :320] == (40, 200, 70)).all(-1))
    assert columns.mean() == pytest.approx(160 * (1 - np.tan(np.radians(20))), abs=1) and 120 <= rows.mean() < 140


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"speed": np.inf}, "speed must be finite"),
        ({"seeds": 200}, "seeds must be a list or a range"),
        ({"seeds": [1], "world": ROOMS | {"seed": 1}}, "not both"),
        ({"route_length": 0.1}, "route_length"),
        ({"world": {"kind": "indor"}}, 'did you mean "indoor"'),
    ],
)
def test_a_wrong_setting_is_named(settings, words):
    with pytest.raises(ValueError, match=words):
        gymnasium.make(NAME, **settings).reset()


def test_a_wrong_step_is_refused_and_changes_nothing():
    with make(ROOMS) as env:
        with pytest.raises(RuntimeError, match="reset"):
            env.step(AHEAD)
        env.reset(seed=0)
        for action in [0, np.nan, 0], [1, 1], 1:
            with pytest.raises(ValueError, match="action"):
                env.step(action)
        assert (env.position == env.route[0]).all()
