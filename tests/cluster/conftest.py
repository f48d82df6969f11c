import signal
from contextlib import ExitStack, closing
from itertools import count

import pytest

pytest.register_assert_rewrite("harness")

from harness import Server, psql  # noqa: E402
from machines import Postgres  # noqa: E402


@pytest.fixture(scope="session")
def postgres():
    # The machine does not crash here, so the disk need not be waited for.
    with closing(Postgres("fsync = off")) as postgres:
        yield postgres


@pytest.fixture
def url(postgres):
    psql(postgres.url, "SET client_min_messages = error; DROP SCHEMA IF EXISTS worldwell CASCADE")
    return postgres.url


@pytest.fixture
def node(url, tmp_path):
    """Starts one more node of the test's cluster."""
    numbers = count()

    def start(*arguments, workers=1):
        server = Server(tmp_path / f"node-{next(numbers)}", *arguments, workers=workers, url=url)
        stack.callback(server.stop)
        stack.callback(server.process.send_signal, signal.SIGCONT)
        return server

    with ExitStack() as stack:
        yield start
