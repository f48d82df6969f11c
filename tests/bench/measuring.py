"""What the benchmarks share: clocks, the service tests' harness, and a way to print a figure beside its target."""

import resource
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import Any

harness: Any = import_module("harness")  # which, as test code, has no types

MINE = {"kind": "tunnel", "grid": {"rows": 7, "columns": 7}}  # about 2 km


def seconds(action: Callable[[], object], clock: Callable[[], float] = time.perf_counter) -> float:
    began = clock()
    action()
    return clock() - began


def cpu_clock(process: int) -> Callable[[], float]:
    """The CPU time of all of another process's threads, as clock_getcpuclockid names it."""
    return lambda: time.clock_gettime(~process << 3 | 2)


@dataclass(frozen=True)
class Cost:
    wall: float  # seconds
    cpu: float
    memory: float  # bytes at the peak


def run_program(*arguments: object, text: str = "") -> Cost:
    """Through GNU time, since a child of Python starts with Python's peak memory."""
    command = ["/usr/bin/time", "--format", "%M", harness.BINARY, *map(str, arguments)]
    before, began = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    result = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    wall, after = time.perf_counter() - began, resource.getrusage(resource.RUSAGE_CHILDREN)
    if result.returncode:
        raise RuntimeError(result.stderr)
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return Cost(wall, cpu, 1024 * float(result.stderr.split()[-1]))


def report(name: str, values: Sequence[float], target: str = "", note: str = "") -> None:
    """The median of several rounds, and their range."""
    ordered = sorted(values)
    spread = f"({ordered[0]:.2f} to {ordered[-1]:.2f})" if len(values) > 1 else ""
    print(f"  {name:<42}{ordered[len(ordered) // 2]:8.2f} {spread:<20}{target:<16}{note}".rstrip(), flush=True)


def chosen(cases: Sequence[Callable[..., None]], only: str) -> list[Callable[..., None]]:
    return [case for case in cases if only in case.__name__]
