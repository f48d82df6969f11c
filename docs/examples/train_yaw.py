"""Learns a robot's yaw in a tunnel from 2D scans, as in the tunnel paper's Fig. 13. It needs only NumPy and a server.

make run
python3 docs/examples/train_yaw.py
"""

import argparse
import io
from typing import Any
from urllib.request import urlopen

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def fetch(server: str, seeds: range) -> tuple[Array, Array]:
    """Nearness along each beam, and the yaw in degrees, from a world for each seed."""
    query = "kind=tunnel&difficulty=3&grown.count=2&file.count=500&file.beams=90&file.noise=0.02"
    worlds = [
        np.load(io.BytesIO(urlopen(f"{server}/v1/generate/scans.npz?{query}&seed={seed}").read())) for seed in seeds
    ]
    ranges = np.concatenate([world["ranges"][:, 0] for world in worlds])
    nearness = 1 / np.maximum(ranges, 0.3)
    return nearness / nearness.mean(1, keepdims=True) - 1, np.concatenate([world["yaw"] for world in worlds])


def train(inputs: Array, targets: Array, hidden: int = 64, steps: int = 6000) -> tuple[Array, Array]:
    """A network with one hidden layer, by gradient descent with momentum."""
    random = np.random.default_rng(0)
    weights = [random.normal(0, 0.1, (inputs.shape[1], hidden)), np.zeros(hidden)]
    speeds = [np.zeros_like(layer) for layer in weights]
    for step in range(steps):
        batch = random.integers(len(inputs), size=64)
        active = np.maximum(inputs[batch] @ weights[0], 0)
        errors = (active @ weights[1] - targets[batch]) / len(batch)
        gradients = inputs[batch].T @ (np.outer(errors, weights[1]) * (active > 0)), active.T @ errors
        for layer, speed, gradient in zip(weights, speeds, gradients, strict=True):
            speed += gradient - 0.1 * speed
            layer -= 0.02 * (1 - step / steps) * speed
    return weights[0], weights[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("server", nargs="?", default="http://127.0.0.1:8080")
    server = parser.parse_args().server

    inputs, yaws = fetch(server, range(20))
    first, second = train(inputs, np.radians(yaws))
    inputs, yaws = fetch(server, range(100, 105))
    guesses = np.degrees(np.maximum(inputs @ first, 0) @ second)
    print(f"Mean error on {len(yaws)} scans of 5 unseen worlds")
    print(f"  the model:  {np.abs(guesses - yaws).mean():.1f} degrees")
    print(f"  guess zero: {np.abs(yaws).mean():.1f} degrees")


if __name__ == "__main__":
    main()
