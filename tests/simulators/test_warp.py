"""mujoco-warp loads each default kind in little memory, a ball rests, and a ray sees the floor."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from mujoco_collider import level_places
from samples import SPECS, UP, Sample


@pytest.mark.parametrize("visual", [False, True])
@pytest.mark.parametrize("kind", SPECS)
def test_a_ball_rests(kind, visual, tmp_path):
    sample = Sample({"kind": kind}, tmp_path)
    floor = level_places(sample.scene, 3)[1]
    script, world = Path(__file__).parent / "drop_in_warp.py", sample.package("mujoco", visual=visual) / "world.xml"
    printed = subprocess.check_output([sys.executable, script, world, *map(str, floor + 0.3 * UP)], text=True)
    end, speed, height, peak = json.loads(printed.splitlines()[-1])

    print(f"\n{kind}, visual={visual}: {peak / 1e6:.0f} MB")
    assert peak < 2e9
    assert height == pytest.approx(0.15, abs=0.1 if kind == "cave" else 0.03)
    assert speed < 0.05
    assert np.linalg.norm(end - floor - 0.15 * UP) < (0.15 if kind == "cave" else 0.05)
