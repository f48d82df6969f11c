"""A PyTorch dataset that has new worlds in every epoch."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

import torch

from .client import Client, Engine, Spec
from .sensors import require_positive
from .stream import find_rank, find_worker
from .world import World

MAX_WORKERS = 1024


class WorldDataset(torch.utils.data.IterableDataset[Any]):
    """Each epoch has the next `length` worlds of `source.stream(spec, **arguments)`, on each rank.

    `transform` turns a world into a sample, in the loader's worker.
    """

    def __init__(
        self,
        source: Client | Engine,
        spec: Spec = None,
        /,
        *,
        length: int,
        transform: Callable[[World], Any] | None = None,
        **arguments: Any,
    ) -> None:
        require_positive(length=length)
        if taken := {"position", "worker"} & set(arguments):
            raise ValueError(f"the dataset chooses {' and '.join(sorted(taken))}; to resume, call set_epoch")
        self._source, self._spec, self._length, self._transform = source, spec, length, transform
        self._arguments = {"rank": find_rank()} | arguments

        # A loader copies the dataset into its workers, so the next epoch's number is kept in shared memory. Each worker
        # has slots of its own. Together they advance all the slots, so the next epoch may have more or fewer workers.
        self._epochs = torch.zeros(MAX_WORKERS, dtype=torch.int64).share_memory_()

    def __len__(self) -> int:
        return self._length

    def set_epoch(self, epoch: int) -> None:
        """Chooses the epoch that comes next. Only a run that resumes needs this."""
        self._epochs[:] = epoch

    def __iter__(self) -> Iterator[Any]:
        number, count = find_worker()
        epoch = int(self._epochs[number])
        self._epochs[number::count] = epoch + 1
        return self._samples(epoch * self._length, number, count)

    def _samples(self, position: int, number: int, count: int) -> Iterator[Any]:
        with self._source.stream(self._spec, position=position, worker=(number, count), **self._arguments) as worlds:
            for world in islice(worlds, len(range(number, self._length, count))):
                yield self._transform(world) if self._transform else world
