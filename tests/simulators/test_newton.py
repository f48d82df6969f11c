"""The manual's recipe for Newton runs on each default kind."""

import json
import subprocess
import sys

import numpy as np
import pytest
import trimesh

from program import ROOT
from samples import SPECS, Sample


@pytest.mark.parametrize("kind", SPECS)
def test_the_ball_lands_on_the_surface(kind, tmp_path):
    sample = Sample({"kind": kind}, tmp_path)
    sample.file("collision.obj")
    printed = subprocess.check_output([sys.executable, ROOT / "docs/examples/newton_ball.py", tmp_path], text=True)
    end = np.array(json.loads(printed.splitlines()[-1]))

    # In a cave the ball falls from the air, and then bounces down the slopes.
    rays = trimesh.creation.icosphere(2).vertices
    distances, faces, _ = sample.scene.cast(end, rays)
    assert sample.scene.face_normals[faces[distances.argmin()]] @ rays[distances.argmin()] < 0
    assert end[2] < sample.mission["start"][2] + 0.2
    assert 0.1 < distances.min() < (1 if kind == "cave" else 0.2)
