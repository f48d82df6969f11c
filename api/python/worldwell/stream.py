"""Fresh worlds without end. Which world comes at an index depends on the stream's seed and the rank alone."""

import hashlib
import os
import sys
import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from queue import SimpleQueue
from typing import Any

from .errors import SpecError
from .transport import Stop
from .world import Files, Source, World, choose_files, generate

Schedule = Callable[[int], float]

# A world's seed has 53 bits. They are shared out, so that no two ranks, indices or tries can meet.
INDEX_BITS, RANK_BITS, TRIES = 34, 16, 8


def ramp(first: float, last: float, steps: int) -> Schedule:
    """A difficulty that goes evenly from `first` at index 0 to `last` at index `steps`, and stays there."""
    if steps < 1:
        raise ValueError("steps must be at least 1")
    return _Ramp(first, last, steps)


class _Ramp:
    """A class, so that a loader can pickle it."""

    def __init__(self, first: float, last: float, steps: int) -> None:
        self._first, self._last, self._steps = first, last, steps

    def __call__(self, index: int) -> float:
        return round(self._first + (self._last - self._first) * min(index / self._steps, 1), 6)


def find_rank() -> int:
    distributed = sys.modules.get("torch.distributed")
    if distributed and distributed.is_available() and distributed.is_initialized():
        return int(distributed.get_rank())
    names = "RANK", "SLURM_PROCID", "OMPI_COMM_WORLD_RANK"
    return next((int(os.environ[name]) for name in names if os.environ.get(name)), 0)


def find_worker() -> tuple[int, int]:
    data = sys.modules.get("torch.utils.data")
    info = data.get_worker_info() if data else None
    return (info.id, info.num_workers) if info else (0, 1)


def _evaluate(fields: dict[str, Any], index: int) -> dict[str, Any]:
    """Replaces each function, at any depth, with its value at the index."""
    return {
        name: value(index) if callable(value) else _evaluate(value, index) if isinstance(value, dict) else value
        for name, value in fields.items()
    }


_Task = tuple[Future[World], Callable[[], World]]


def fetch(source: Source, files: Files, specs: list[dict[str, Any]], index: int) -> World:
    """The first of the specs that can be built."""
    for spec in specs[:-1]:
        try:
            return generate(source, spec, files, index)
        except SpecError as error:
            # Another seed would not help one that was refused unseen, and a time limit depends on the server's load.
            if "world" not in error.problem or error.problem.get("type") == "urn:worldwell:server-limit":
                raise
    return generate(source, specs[-1], files, index)


def _run_tasks(source: Source, tasks: "SimpleQueue[_Task | None]", stopped: Stop) -> None:
    source.give_up_once(stopped)
    while task := tasks.get():
        future, make = task
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(make())
            except Exception as error:
                future.set_exception(error)
        del task, future  # or an idle thread would keep its last world alive


class _Prefetcher:
    """Threads of one process. They are daemons, unlike an executor's, so that exiting never waits for a server."""

    def __init__(self, source: Source, count: int) -> None:
        self.process, self.ahead = os.getpid(), deque[Future[World]]()
        self._count, self._tasks, self._stopped = count, SimpleQueue[_Task | None](), Stop()
        for _ in range(count):
            threading.Thread(target=_run_tasks, args=(source, self._tasks, self._stopped), daemon=True).start()

    def submit(self, make: Callable[[], World]) -> None:
        self.ahead.append(Future())
        self._tasks.put((self.ahead[-1], make))

    def stop(self) -> None:
        if self.process == os.getpid():
            self._stopped.set()
            for future in self.ahead:
                future.cancel()
            for _ in range(self._count):
                self._tasks.put(None)


class Stream:
    """An iterator of worlds; see `Client.stream` and `Engine.stream`. `position` is the index to resume from."""

    def __init__(
        self,
        source: Source,
        spec: dict[str, Any],
        files: Files,
        *,
        seed: int,
        position: int,
        rank: int | None,
        worker: tuple[int, int] | None,
        prefetch: int,
    ) -> None:
        self._prefetcher: _Prefetcher | None = None
        self._source, self._spec, self._worker, self._prefetch = source, spec, worker, prefetch
        self._files = files if files is None else choose_files(files, None)
        self.seed, self.position, self.rank = int(seed), position, find_rank() if rank is None else rank
        if not 0 <= self.rank < 1 << RANK_BITS:
            raise ValueError(f"rank must be from 0 to {(1 << RANK_BITS) - 1}")
        if not 0 <= position < 1 << INDEX_BITS:
            raise ValueError(f"position must be from 0 to 2^{INDEX_BITS} - 1")
        if prefetch < 1:
            raise ValueError("prefetch must be at least 1")
        if worker and not 0 <= worker[0] < worker[1]:
            raise ValueError("worker must be (its number from 0, how many there are)")

    def _seeds(self, index: int) -> list[int]:
        """The seed at an index, and those that stand in for it if it cannot be built."""
        base = int.from_bytes(hashlib.blake2b(str(self.seed).encode(), digest_size=8).digest(), "big")
        offsets = [(attempt << RANK_BITS | self.rank) << INDEX_BITS | index for attempt in range(TRIES)]
        return [(base + offset) % (1 << 53) for offset in offsets]

    def _specs(self, index: int) -> list[dict[str, Any]]:
        spec = _evaluate(self._spec, index)
        return [spec | {"seed": seed} for seed in self._seeds(index)]

    def _task(self, index: int) -> Callable[[], World]:
        """What a thread must do for the world at an index. It must not keep the stream alive."""
        return partial(fetch, self._source, self._files, self._specs(index), index)

    def __iter__(self) -> "Stream":
        return self

    def __next__(self) -> World:
        number, count = self._worker or find_worker()
        if not self._prefetcher or self._prefetcher.process != os.getpid():
            self._prefetcher = _Prefetcher(self._source, self._prefetch)
        ahead = self._prefetcher.ahead
        while len(ahead) <= self._prefetch:
            self._prefetcher.submit(self._task(self.position + number + len(ahead) * count))
        try:
            world = ahead[0].result()
        except BaseException:
            self.close()  # so that the next call asks for the same world again
            raise
        ahead.popleft()
        self.position += count
        return world

    def state_dict(self) -> dict[str, int]:
        return {"seed": self.seed, "position": self.position}

    def load_state_dict(self, state: dict[str, int]) -> None:
        self.close()
        self.seed, self.position = state["seed"], state["position"]

    def close(self) -> None:
        """Stops fetching ahead, until the next world is asked for."""
        if self._prefetcher:
            self._prefetcher.stop()
        self._prefetcher = None

    __del__ = close

    def __enter__(self) -> "Stream":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_prefetcher": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"_source": state.pop("_transport", None)} | state)  # its name in release 0.1.0
