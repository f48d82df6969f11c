"""The way in."""

import json
import os
import uuid
from collections.abc import Iterable, Mapping
from typing import Any
from urllib.parse import quote

from .batch import Batch
from .stream import Stream
from .transport import Transport
from .world import Files, World, generate

Spec = Mapping[str, Any] | None


class Client:
    """`url` and `token` default to $WORLDWELL_URL (else http://127.0.0.1:8080) and $WORLDWELL_TOKEN.

    While the server is away or busy, a request is tried again for `patience` seconds.

    A spec is given as a dictionary, as keywords, or both; keywords win. `files` names what to fetch at once beside
    world.json, by default the geometry. To give a file options, use a dictionary: {"scans.npz": {"rings": 16}}.
    """

    def __init__(self, url: str | None = None, *, token: str | None = None, patience: float = 300) -> None:
        url = url or os.environ.get("WORLDWELL_URL") or "http://127.0.0.1:8080"
        self._transport = Transport(url, token or os.environ.get("WORLDWELL_TOKEN"), patience)

    def __repr__(self) -> str:
        return f"<Client of {self._transport.url}>"

    def generate(self, spec: Spec = None, /, *, files: Files = None, **fields: Any) -> World:
        """Makes a world, or finds it in the server's cache."""
        return generate(self._transport, {**(spec or {}), **fields}, files)

    def find_world(self, world_id: str, *, files: Files = None) -> World:
        reply = self._transport.request("GET", f"/v1/worlds/{quote(world_id, safe='')}/files/world.json")
        return World(self._transport, {"world.json": reply.body}).fetch(files)

    def stream(
        self,
        spec: Spec = None,
        /,
        *,
        files: Files = None,
        position: int = 0,
        rank: int | None = None,
        worker: tuple[int, int] | None = None,
        prefetch: int = 4,
        **fields: Any,
    ) -> Stream:
        """Fresh worlds without end, of which `prefetch` are under way at once.

        Any field, `difficulty` above all, may be a function of the world's index; see `ramp`. `seed` (0 if absent)
        names the whole stream, and `position` is the index to resume from.

        Each `rank` has worlds of its own; it is found from torch.distributed, $RANK, Slurm or Open MPI. Loader workers
        share out their rank's indices; `worker` is (its number, how many there are), and is found from PyTorch.
        """
        whole = {**(spec or {}), **fields}
        seed = whole.pop("seed", None) or 0
        return Stream(
            self._transport, whole, files, seed=seed, position=position, rank=rank, worker=worker, prefetch=prefetch
        )

    def batch(
        self,
        spec: Spec = None,
        /,
        *,
        seeds: range | int,
        sweep: Mapping[str, Iterable[Any]] | None = None,
        **fields: Any,
    ) -> Batch:
        """Queues a world for each seed and each combination of the sweep's values.

        A number as `seeds` counts from the spec's `seed`, or from 0.
        """
        whole = {**(spec or {}), **fields}
        if not isinstance(seeds, range):
            first = int(whole.get("seed") or 0)
            seeds = range(first, first + seeds)
        if seeds.step != 1:
            raise ValueError("seeds must be a range without a step")
        body = {
            "spec": whole,
            "seeds": {"start": seeds.start, "count": len(seeds)},
            "sweep": {
                name: values if isinstance(values, str) else list(values) for name, values in (sweep or {}).items()
            },
        }
        reply = self._transport.request("POST", "/v1/batches", body, {"Idempotency-Key": str(uuid.uuid4())})
        return Batch(self._transport, json.loads(reply.body))

    def find_batch(self, batch_id: str) -> Batch:
        reply = self._transport.request("GET", f"/v1/batches/{quote(batch_id, safe='')}")
        return Batch(self._transport, json.loads(reply.body))
