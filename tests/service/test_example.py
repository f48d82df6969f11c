import re
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.repetitive
def test_a_model_learns_yaw_from_the_services_scans(server):
    script = Path(__file__).parents[2] / "docs" / "examples" / "train_yaw.py"
    printed = subprocess.check_output([sys.executable, script, f"http://127.0.0.1:{server.port}"], text=True)
    model, baseline = map(float, re.findall(r"([\d.]+) degrees", printed))
    assert 21 < baseline < 24
    assert model < baseline / 4
