"""No exporter changes without its revision, or caches would go on serving what it used to write."""

import json

import pytest

from library import file_revisions
from recorded_files import RECORDING, differences, fingerprint_all

RECORDED = json.loads(RECORDING.read_text())


@pytest.fixture(scope="module")
def files():
    return fingerprint_all()


@pytest.mark.parametrize("name", RECORDED | file_revisions())
def test_a_file_is_as_recorded_for_its_revision(files, name):
    assert name in files, "a released file must stay"
    assert files[name]["revision"] == RECORDED.get(name, {}).get("revision"), "run `make record`"
    recorded, now = RECORDED[name]["samples"], files[name]["samples"]
    assert recorded, "add a sample world that has this file"
    changed = {sample: differences(recorded.get(sample, {}), now.get(sample, {})) for sample in recorded | now}
    assert not any(changed.values()), f"{changed}: raise its revision in engine/export/registry.c, then `make record`"


def test_a_measure_may_differ_only_by_its_tolerance():
    recorded = {"": "abc", "ranges.npy mean": 100.0}
    assert differences(recorded, recorded | {"ranges.npy mean": 100.5}) == []
    assert differences(recorded, recorded | {"ranges.npy mean": 102.0}) == ["ranges.npy mean"]
    assert differences(recorded, {"": "abd"}) == ["content", "ranges.npy mean"]
