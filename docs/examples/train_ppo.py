"""Trains Stable-Baselines3's PPO to cross buildings, once on fresh worlds and once on a single world, and tries both
policies on the same 200 buildings, which neither has seen. The two runs take a core each.

    pip install stable-baselines3
    python train_ppo.py [STEPS [SEED [TEST_WORLDS]]]
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

import gymnasium
import torch
from stable_baselines3 import PPO
from stable_baselines3.common.env_util import make_vec_env

TEST_SEED = 1_000_000  # and those after it; fresh worlds have 53-bit seeds


def make_env(seeds: range | None) -> gymnasium.Env[Any, Any]:
    world = {"kind": "indoor", "size": [6, 6], "missions": {"count": 3}}
    return gymnasium.make("worldwell.gym:Worldwell/Navigate-v0", world=world, seeds=seeds, route_length=8, max_range=5)


def success_rate(policy: PPO, seeds: range, episodes: int) -> float:
    successes = 0
    with make_env(seeds) as env:
        for episode in range(episodes):
            (seen, _), arrived, late = env.reset(seed=None if episode else 0), False, False
            while not (arrived or late):
                seen, _, arrived, late, _ = env.step(policy.predict(seen)[0])
            successes += arrived
    return successes / episodes


def train_and_test(seeds: range | None, steps: int, seed: int, tests: int) -> str:
    torch.set_num_threads(1)
    envs = make_vec_env(partial(make_env, seeds), n_envs=16, seed=seed)
    policy = PPO("MlpPolicy", envs, n_steps=256, batch_size=512, seed=seed, device="cpu").learn(steps)
    envs.close()
    unseen = success_rate(policy, range(TEST_SEED, TEST_SEED + tests), tests)
    if seeds is None:
        return f"fresh worlds: {unseen:.1%} of {tests} unseen worlds"
    return f"one world: {unseen:.1%} of {tests} unseen worlds, and {success_rate(policy, seeds, tests):.1%} in its own"


def main(steps: int = 1_000_000, seed: int = 0, tests: int = 200) -> None:
    with ProcessPoolExecutor(2) as pool:
        runs = partial(train_and_test, steps=steps, seed=seed, tests=tests)
        for result in pool.map(runs, [None, range(seed, seed + 1)]):
            print("Trained on", result)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
