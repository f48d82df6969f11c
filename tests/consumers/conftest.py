import os
from functools import cache

import pytest

os.environ["MUJOCO_GL"] = "osmesa"  # MuJoCo reads this when it is imported

from samples import SPECS, Sample


@pytest.fixture(scope="session")
def sample_of(tmp_path_factory):
    return cache(lambda kind: Sample(SPECS[kind], tmp_path_factory.mktemp(kind)))


@pytest.fixture(params=SPECS)
def sample(request, sample_of):
    return sample_of(request.param)
