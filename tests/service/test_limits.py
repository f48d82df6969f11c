import resource

import pytest

from harness import OVERSIZED, Server


@pytest.fixture(scope="module")
def capped(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("capped") / "worldwell.db")
    resource.prlimit(server.process.pid, resource.RLIMIT_DATA, (1 << 30, 1 << 30))
    yield server
    server.stop()


@pytest.mark.injected
@pytest.mark.parametrize("name", OVERSIZED)
def test_an_input_past_a_limit_is_refused_before_any_work_within_a_gigabyte(capped, name):
    status, body = OVERSIZED[name]
    capped.post("/v1/jobs", body).problem(status)
    assert capped.get("/v1/jobs").json()["jobs"] == []
