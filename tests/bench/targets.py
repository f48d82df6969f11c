"""The whole path against its targets. Each figure is a ratio whose two sides were measured one after the other."""

import json
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import zlib
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from random import Random
from statistics import median, quantiles
from typing import Any

from machines import Nginx
from measuring import MINE, Cost, chosen, cpu_clock, harness, report, run_program, seconds

Spec = dict[str, Any]
GZIP = {"Accept-Encoding": "gzip"}
LISTING: Spec = json.loads((harness.ROOT / "docs/examples/tunnel-first-listing.json").read_text())


def guided_cave(length: int) -> Spec:
    nodes = [[30 * i, 12 * (i % 2), 4 * (i % 3)] for i in range(length + 1)]
    return {"kind": "cave", "nodes": nodes, "passages": [{"nodes": list(range(length + 1))}]}


# Each kind at one size, and at ten times that.
SIZES: list[tuple[Spec, Spec]] = [
    (MINE, MINE | {"grid": {"rows": 21, "columns": 21}}),
    (guided_cave(15), guided_cave(150)),
    ({"kind": "indoor", "size": [40, 40]}, {"kind": "indoor", "size": [126, 127]}),
    ({"kind": "terrain", "samples": 1025}, {"kind": "terrain", "samples": 3241}),
]


def geometry_of(spec: Spec) -> str:
    return "heightmap.npy" if spec["kind"] == "terrain" else "mesh.glb"


def zlib_seconds(content: bytes) -> float:
    return seconds(partial(zlib.compress, content, 1), time.process_time)


@dataclass(frozen=True)
class Made:
    cost: Cost  # less the process's start
    peak: float  # bytes, with it
    geometry: bytes
    length: float  # metres of passage, or 0


def generate(folder: Path, spec: Spec, seeds: str, threads: int = 1) -> Made:
    arguments = (
        "--out",
        folder / "out",
        "--seeds",
        seeds,
        "--threads",
        threads,
        "--files",
        f"world.json,{geometry_of(spec)}",
    )
    start, whole = run_program("--version"), run_program("generate", "-", *arguments, text=json.dumps(spec))
    geometry = next((folder / "out").glob(f"*/{geometry_of(spec)}")).read_bytes()
    metrics = json.loads(next((folder / "out").glob("*/world.json")).read_text())["metrics"]
    shutil.rmtree(folder / "out")
    return Made(
        Cost(whole.wall - start.wall, whole.cpu - start.cpu, whole.memory - start.memory),
        whole.memory,
        geometry,
        metrics.get("length", 0),
    )


def command_line(folder: Path) -> None:
    print("CPU of `worldwell generate` on one thread, against zlib level 1 on its main file")
    for name, spec, target, rounds in [
        ("first listing", LISTING, "at most 1.0", 21),
        ("mine of 2 km", MINE, "at most 0.6", 11),
        ("default cave", {"kind": "cave"}, "at most 2.0", 7),
        ("default terrain", {"kind": "terrain"}, "at most 1.0", 11),
        ("default building", {"kind": "indoor"}, "", 21),
    ]:
        worlds = (generate(folder, spec, f"{seed}..{seed}") for seed in range(rounds))
        pairs = [(made.cost.cpu, zlib_seconds(made.geometry)) for made in worlds]
        report(name, [own / base for own, base in pairs], target, f"{1000 * median(own for own, _ in pairs):.0f} ms")


def request_stages(folder: Path) -> None:
    print("Server CPU from request to last byte, against the same; then the mean ms of each stage")
    rounds = 21
    cases: list[tuple[str, Spec, str]] = [
        ("first listing", LISTING, "at most 1.2"),
        ("mine of 2 km", MINE, "at most 1.2"),
        ("default cave", {"kind": "cave"}, ""),
        ("default terrain", {"kind": "terrain"}, ""),
        ("default building", {"kind": "indoor"}, ""),
    ]
    for name, spec, target in cases:
        with closing(harness.Server(folder / f"{name}.db", workers=1)) as server:
            clock, ratios, waited = cpu_clock(server.process.pid), [], 0.0
            for seed in range(rounds):
                used, began = clock(), time.perf_counter()
                reply = server.post(f"/v1/generate/{geometry_of(spec)}", spec | {"seed": seed}, GZIP)
                waited += time.perf_counter() - began
                base = zlib_seconds(zlib.decompress(reply.body, 31))  # meanwhile the server does what it put off
                ratios.append((clock() - used) / base)
            stages = {key.split('"')[1]: value for key, value in server.metrics().items() if "stage_seconds_sum" in key}
        report(name, ratios, target, f"{1000 * waited / rounds:.0f} ms")
        stages["parsing, queueing and sending"] = waited - sum(stages.values())
        print("     ", ", ".join(f"{stage} {1000 * total / rounds:.1f}" for stage, total in stages.items()))


def threads(folder: Path) -> None:
    def speed_up(spec: Spec, seeds: str) -> float:
        return generate(folder, spec, seeds).cost.wall / generate(folder, spec, seeds, threads=2).cost.wall

    print("Two threads against one")
    for _, large in SIZES:
        report(f"large {large['kind']}", [speed_up(large, "1..1") for _ in range(9)], "at least 1.7")
    report("batch of 100 first listings", [speed_up(LISTING, "0..99") for _ in range(3)], "at least 1.7")


def sizes(folder: Path) -> None:
    print("Ten times the size; then peak memory against 4 times mesh.glb plus 30 MB")
    for pair in SIZES:
        kind = pair[0]["kind"]
        rounds = [[generate(folder, spec, f"{seed}..{seed}") for spec in pair] for seed in range(3)]
        growth = median(len(large.geometry) / len(small.geometry) for small, large in rounds)
        grown = f"the file is {growth:.1f} times as large"
        report(f"{kind}, time", [large.cost.cpu / small.cost.cpu for small, large in rounds], "at most 12", grown)
        report(f"{kind}, memory", [large.cost.memory / small.cost.memory for small, large in rounds], "at most 12")
        for made in rounds[0] if kind in ("tunnel", "cave") else []:
            share = made.peak / (4 * len(made.geometry) + 30e6)
            report(
                f"{kind} of {len(made.geometry) / 1e6:.0f} MB, peak", [share], "at most 1", f"{made.peak / 1e6:.0f} MB"
            )


def lengths(folder: Path) -> None:
    print("CPU for a given `length`, against a plain world that came out that long; then the largest miss")
    plain_worlds: list[tuple[Spec, int]] = [
        *(({"kind": kind, "difficulty": level}, 5) for kind in ("tunnel", "cave") for level in (0, 5, 10)),
        ({"kind": "tunnel", "grown": {"count": 110}, "connectors": {"count": 40}}, 3),
        ({"kind": "cave", "random_rule": {"target_length": 18000}}, 3),
    ]
    for plain, rounds in plain_worlds:
        ratios, asked, misses = [], [], []
        for seeds in (f"{seed}..{seed}" for seed in range(rounds)):
            base = generate(folder, plain, seeds)
            asked.append(max(round(base.length), 100))
            made = generate(
                folder, {"kind": plain["kind"], "difficulty": plain.get("difficulty", 5), "length": asked[-1]}, seeds
            )
            ratios.append(made.cost.cpu / base.cost.cpu)
            misses.append(abs(made.length / asked[-1] - 1))
        report(f"{plain['kind']} of {median(asked):.0f} m", ratios, "at most 1.5", f"{max(misses):.1%}")


def survey(legs: int) -> Spec:
    """A branching cave of short legs that wind in three dimensions, with a section at each station."""
    random, nodes, chains = Random(1), [[0.0, 0.0, 0.0]], list[list[int]]()
    while len(nodes) <= legs:
        chains.append([random.randrange(len(nodes))])
        heading = random.uniform(0, math.tau)
        for _ in range(random.randint(3, 40)):
            heading += random.uniform(-0.8, 0.8)
            step = [4 * math.cos(heading), 4 * math.sin(heading), random.uniform(-3, 3)]
            nodes.append([round(a + b, 2) for a, b in zip(nodes[chains[-1][-1]], step, strict=True)])
            chains[-1].append(len(nodes) - 1)
    sections = [[round(random.uniform(1, 4), 1), round(random.uniform(1, 4), 1)] for _ in nodes]
    return {"kind": "cave", "curve": "straight", "tidy": True, "nodes": nodes, "passages": chains, "sections": sections}


def places(folder: Path) -> None:
    print("CPU for each byte of mesh.glb, against a generated world of the same kind")
    for name, spec, plain, target in (
        ("a survey of 7.5 km", survey(1720), {"kind": "cave"}, "at most 1.5"),
        ("the mine, with an arched profile", MINE | {"profile": "arched"}, MINE, "none"),
    ):
        pairs = [[generate(folder, one, f"{seed}..{seed}") for one in (spec, plain)] for seed in range(3)]
        report(name, [a.cost.cpu / len(a.geometry) / (b.cost.cpu / len(b.geometry)) for a, b in pairs], target)


def cpu_a_request(clock: Callable[[], float], url: str) -> float:
    used = clock()
    printed = subprocess.check_output(["wrk", "-t1", "-c8", "-d2s", "-H", "Accept-Encoding: gzip", url], text=True)
    if "Non-2xx" in printed:
        raise RuntimeError(printed)
    return (clock() - used) / int(re.findall(r"(\d+) requests in", printed)[0])


def downloads(folder: Path) -> None:
    print("Server CPU for a cached download, against nginx with sendfile; both log each request")
    site = f"server {{ listen PORT; root {folder}; sendfile on; tcp_nopush on; keepalive_requests 1000000; }}"
    with closing(harness.Server(folder / "worldwell.db")) as server, closing(Nginx(folder, site)) as nginx:
        for spec, name, target in [
            (harness.gallery(1), "world.json", "at most 1.0"),
            (MINE | {"grid": {"rows": 6, "columns": 6}, "seed": 1}, "mesh.glb", "at most 2.5"),
        ]:
            path = server.make(spec)["files"][name]
            size = (folder / name).write_bytes(server.get(path, GZIP).body)
            sides = (
                (cpu_clock(server.process.pid), server.url + path),
                (cpu_clock(nginx.process.pid), f"{nginx.url}/{name}"),
            )
            pairs = [[cpu_a_request(*side) for side in sides] for _ in range(3)]
            note = f"{1e6 * median(own for own, _ in pairs):.0f} µs"
            report(f"{size / 1000:.1f} KB", [own / base for own, base in pairs], target, note)


def latency(folder: Path) -> None:
    def time_hit(path: str) -> float:
        time.sleep(0.002)
        return 1000 * seconds(lambda: (connection.request("GET", path), connection.getresponse().read()))

    print("99th percentile of a cache hit while all workers are busy, in ms")
    with closing(harness.Server(folder / "worldwell.db", workers=os.cpu_count())) as server:
        server.get(server.batch(harness.gallery(None), 200)["links"]["self"], harness.WAIT)
        worlds = [world["files"]["world.json"] for world in server.each("worlds")]
        server.batch(MINE, 1000)
        with closing(server.connect()) as connection:
            for name, paths in ("one file, 2,000 times", worlds[:1] * 2000), ("400 files, each once", []):
                paths = paths or worlds + [path.replace("world.json", "preview.png") for path in worlds]
                times = [time_hit(path) for path in paths]
                report(name, [quantiles(times, n=100)[98]], "under 10", f"median {median(times):.2f}")


def main() -> None:
    for case in chosen(
        [command_line, request_stages, threads, sizes, lengths, places, downloads, latency], "".join(sys.argv[1:])
    ):
        with tempfile.TemporaryDirectory() as folder:
            case(Path(folder))


if __name__ == "__main__":
    main()
