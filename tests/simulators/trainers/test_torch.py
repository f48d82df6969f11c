"""The dataset in PyTorch's own loader, and the PPO example."""

import os
import re
import subprocess
import sys
from contextlib import closing
from itertools import islice
from operator import attrgetter

import pytest
from torch.utils.data import DataLoader

import worldwell
from harness import MEADOW, ROOT, Server
from worldwell.torch import WorldDataset


@pytest.fixture(scope="module", params=["engine", "client"])
def source(request, tmp_path_factory):
    with closing(Server(tmp_path_factory.mktemp("server") / "worldwell.db")) as server:
        yield worldwell.Engine() if request.param == "engine" else worldwell.Client(server.url)


def stream_ids(source, count):
    with source.stream(MEADOW, seed=3) as worlds:
        return [world.id for world in islice(worlds, count)]


@pytest.mark.parametrize(
    "settings",
    [
        {"num_workers": 0},
        {"num_workers": 2},
        {"num_workers": 2, "persistent_workers": True},
        {"num_workers": 2, "persistent_workers": True, "multiprocessing_context": "spawn"},
    ],
)
def test_each_epoch_has_the_streams_next_worlds(source, settings):
    loader = DataLoader(WorldDataset(source, MEADOW, seed=3, length=5), batch_size=None, **settings)
    worlds = [world for _ in range(3) for world in loader]
    assert [world.id for world in worlds] == stream_ids(source, 15)
    assert worlds[-1].heightmap.shape == (65, 65)


def test_an_epoch_may_be_cut_short_change_its_workers_or_be_chosen(source):
    dataset = WorldDataset(source, MEADOW, seed=3, length=4, transform=attrgetter("index"))
    assert [next(iter(DataLoader(dataset, None, num_workers=count))) for count in (2, 0, 1, 2)] == [0, 4, 8, 12]
    dataset.set_epoch(100)
    assert list(dataset) == [400, 401, 402, 403]


def test_samples_are_batched(source):
    dataset = WorldDataset(source, MEADOW, length=8, transform=attrgetter("heightmap"))
    assert [tuple(batch.shape) for batch in DataLoader(dataset, 4, num_workers=2)] == [(4, 65, 65)] * 2


def test_the_ppo_example_runs():
    command = [sys.executable, ROOT / "docs/examples/train_ppo.py", "8192", "0", "5"]
    printed = subprocess.check_output(command, text=True, env=os.environ | {"PYTHONPATH": str(ROOT / "api/python")})
    assert re.findall(r"Trained on (.*): [\d.]+% of 5 unseen", printed) == ["fresh worlds", "one world"]
