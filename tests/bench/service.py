"""The service under load, on loopback: waiting clients and slow downloads, refusals, cancelling, and a soak."""

import argparse
import os
import re
import resource
import socket
import statistics
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from typing import Any

from measuring import chosen, harness
from measuring import seconds as time_of


def megabytes(server: Any, key: str = "VmRSS") -> float:
    return int(re.findall(rf"{key}:\s*(\d+)", Path(f"/proc/{server.process.pid}/status").read_text())[0]) / 1000


def milliseconds(action: Callable[[], object]) -> float:
    return 1000 * time_of(action)


def crowd(start: Callable[..., Any], seconds: float) -> None:
    server = start()
    url = server.make(harness.gallery(1, nodes=[[0, 0, 0], [2300, 0, 0]], radius=4, resolution=0.13))["files"][
        "mesh.glb"
    ]
    size = int(server.request("HEAD", url).headers["Content-Length"])
    server.stop()
    server = start(workers=0)
    job = server.post("/v1/jobs", harness.gallery(2)).json(202)["links"]["self"]
    idle, times = megabytes(server), list[float]()
    with ExitStack() as stack:
        clients = [stack.enter_context(socket.create_connection(("127.0.0.1", server.port))) for _ in range(1050)]
        for index, client in enumerate(clients):
            client.sendall(f"GET {url if index < 50 else job} HTTP/1.1\r\nPrefer: wait=600\r\n\r\n".encode())
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            clients[len(times) % 50].recv(1 << 17)
            times.append(milliseconds(partial(server.get, "/healthz")))
            time.sleep(0.004)
        waiting = server.metrics()["open_requests"] - 51
        print(f"{waiting:.0f} waiting clients and 50 slow downloads of {size / 1e6:.0f} MB:")
    print(f"  memory {idle:.0f} MB idle, {megabytes(server, 'VmHWM'):.0f} MB at most")
    print(f"  /healthz {statistics.median(times):.1f} ms, {statistics.quantiles(times, n=100)[98]:.1f} ms at 99%")


def refusals(start: Callable[..., Any], seconds: float) -> None:
    server = start()
    resource.prlimit(server.process.pid, resource.RLIMIT_DATA, (1 << 30, 1 << 30))
    print("Refusals under a 1 GB cap, in ms:")
    for name, (_, body) in harness.OVERSIZED.items():
        print(f"  {name} {milliseconds(partial(server.post, '/v1/jobs', server.text(body))):.1f}")


def cancels(start: Callable[..., Any], seconds: float) -> None:
    server, times = start(workers=1), []
    specs = [
        harness.slow(1),
        {"kind": "terrain", "samples": 4097},
        {"kind": "indoor", "size": [128, 128]},
        {"kind": "cave"},
    ]
    for index in range(int(seconds)):
        job = server.start_running(specs[index % len(specs)])
        time.sleep((index * 0.618 % 1) * (0.5 if index % 4 == 3 else 2.5))
        server.delete(job["links"]["self"])
        times.append(milliseconds(partial(server.make, harness.gallery(index))))
    print(f"From a cancel to the next world: {statistics.median(times):.0f} ms, {max(times):.0f} at most")


def soak(start: Callable[..., Any], seconds: float) -> None:
    server, end = start("--cache-size", "100M", "--job-lifetime", 20), time.monotonic() + seconds
    files = ["mesh.glb", "preview.png", "mesh.obj", "world.json", "mesh.ply"]
    specs = ["tunnel&difficulty=1", "indoor", "terrain&samples=257", "cave&difficulty=0"]

    def use(offset: int) -> int:
        count = 0
        while time.monotonic() < end:
            seed = 2 * (count // 3) + offset
            reply = server.get(f"/v1/generate/{files[count % 5]}?kind={specs[count // 3 % 4]}&seed={seed}")
            if reply.status not in (200, 422):
                raise RuntimeError(reply.body)
            count += 1
        return count

    print("Soak: seconds, least and most MB of memory, MB of disk, open files")
    with ThreadPoolExecutor() as pool:
        counts = pool.map(use, range(2))
        for tenth in range(1, 11):
            memory = []
            for _ in range(500):
                time.sleep(seconds / 5000)
                memory.append(megabytes(server))
            disk = sum(map(os.path.getsize, server.database.parent.glob("worldwell.db*"))) / 1e6
            handles = len(os.listdir(f"/proc/{server.process.pid}/fd"))
            print(f"  {tenth * seconds / 10:.0f} {min(memory):.0f} {max(memory):.0f} {disk:.0f} {handles}", flush=True)
        print(f"  {sum(counts)} downloads, {server.metrics()['cache_evictions_total']:.0f} evictions")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="run the cases whose name holds this")
    parser.add_argument("--seconds", type=float, default=20, help="of each case; the soak takes 30 times as long")
    arguments = parser.parse_args()

    resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
    for case in chosen([crowd, refusals, cancels, soak], arguments.only):
        with tempfile.TemporaryDirectory() as folder, closing(harness.Starter(Path(folder))) as start:
            case(start, arguments.seconds * (30 if case is soak else 1))


if __name__ == "__main__":
    main()
