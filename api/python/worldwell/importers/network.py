"""From stations and legs to the spec of a cave or a tunnel. A station is known by its position."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import combinations, pairwise
from typing import Any

import numpy as np

from .layout import MAX_SPEC_SIZE, to_json
from .request import BadInput, Request, metres_per_degree

Point = tuple[float, ...]
Leg = tuple[Point, Point]

MAX_NODES = MAX_CHAINS = 20_000
MAX_LENGTH = 100_000  # metres
MAX_COORDINATE = 1e8  # metres
MAX_NAME = 100  # bytes
SECTION_RANGE = 0.1, 60.0  # metres
UNMEASURED_RADIUS = [0.7, 1.5]  # metres


@dataclass
class Network:
    """What a reader has found, in the file's own units."""

    kind: str  # the default for the format
    legs: list[Leg] = field(default_factory=list)
    names: dict[Point, str] = field(default_factory=dict)
    # The distances left, right, up and down from a station, with NaN or a negative number for a missing one.
    walls: dict[Point, list[float]] = field(default_factory=dict)
    # The steps that the surveyor took between measured stations, if the legs do not tell which side is left.
    steps: list[Leg] = field(default_factory=list)
    unit: float = 1.0  # metres for each unit of x and y
    height_unit: float | None = None  # metres for each unit of z, if that differs
    wall_unit: float | None = None  # likewise for the wall distances
    degrees: bool = False  # the file says that x and y are longitude and latitude

    def add_line(self, points: Iterable[Iterable[float]]) -> None:
        # Rounding joins ends that differ only by the arithmetic of arcs and blocks.
        self.legs += pairwise(tuple(round(float(value), 8) for value in point) for point in points)


def network_spec(network: Network, request: Request) -> str:
    legs = list({frozenset(leg): leg for leg in network.legs if leg[0] != leg[1]}.values())
    request.note_dropped({"legs that repeat another or have no length": len(network.legs) - len(legs)})
    if not legs:
        raise BadInput(f"{request.files[0]} has no legs or lines to follow. Export the passages' centre lines.")
    places = to_metres(list(dict.fromkeys(point for leg in legs for point in leg)), network, request)
    length = sum(math.dist(places[start], places[end]) for start, end in legs)
    chains = join_legs(legs, places)
    if len(places) > MAX_NODES or len(chains) > MAX_CHAINS or length > MAX_LENGTH:
        raise BadInput(
            f"There are {len(places):,} stations and {length / 1000:,.1f} km in {len(chains):,} passages, but a world "
            f"takes {MAX_NODES:,} of each and {MAX_LENGTH // 1000} km. Export a part, or check --units and --layers."
        )
    request.notes.append(f"Kept {len(places):,} stations and {len(legs):,} legs, {length:,.0f} m in all.")
    if len(parts := part_lengths(legs, places)) > 1:
        request.notes.append(
            f"They form {len(parts):,} separate parts, of which the longest has {max(parts):,.0f} m. "
            "The engine joins those that touch, and keeps the largest."
        )

    kind = request.kind or network.kind
    spec: dict[str, Any] = {"kind": kind, "curve": "straight", "tidy": True}
    sections = centre_stations(places, network, request)
    if kind == "cave" and len(sections) < len(places):
        spec["radius"] = UNMEASURED_RADIUS
        unmeasured = len(places) - len(sections)
        request.notes.append(f"{unmeasured:,} stations have no wall distances, so `radius` is {UNMEASURED_RADIUS} m.")
    return write_spec(spec, places, chains, sections, network.names, request)


def to_metres(points: list[Point], network: Network, request: Request) -> dict[Point, list[float]]:
    values = np.array(points)
    unit = request.unit(network.unit)
    if not (np.abs(values) * unit <= MAX_COORDINATE).all():
        raise BadInput(f"A coordinate is not a number within {MAX_COORDINATE:,.0f} m of 0. Fix it, or check --units.")
    scale = [unit, unit, request.unit(network.height_unit or network.unit)]

    # Only a shaft is under 2 m across, and its survey starts near zero. Other such coordinates are degrees.
    offsets = (values[:, :2] - values[0, :2] + 180) % 360 - 180
    on_globe = (np.abs(values[:, :2]) <= [180, 90]).all()
    if network.degrees and not on_globe:
        raise BadInput("A longitude is past 180 degrees or a latitude past 90. Check the order of the coordinates.")
    if network.degrees or (on_globe and np.ptp(offsets, axis=0).max() * max(unit, 1) < 2 < np.abs(values[0, :2]).max()):
        longitude, latitude, _ = points[0]
        request.notes.append(f"Read x and y as degrees, and put longitude {longitude}, latitude {latitude} at (0, 0).")
        scale[:2] = metres_per_degree(latitude + offsets[:, 1].mean())
        values[:, :2] = offsets
    else:
        request.notes.append(f"Read lengths in units of {unit:.6g} m; --units changes that.")
    if not values[:, 2].any():
        request.notes.append("There are no heights, so the network is level.")
    return dict(zip(points, (values * scale).tolist(), strict=True))


def neighbours_of(legs: list[Leg]) -> dict[Point, list[Point]]:
    neighbours = defaultdict(list)
    for start, end in legs:
        neighbours[start].append(end)
        neighbours[end].append(start)
    return neighbours


def join_legs(legs: list[Leg], places: dict[Point, list[float]]) -> list[list[Point]]:
    """Long chains of stations. At each station, the two legs that turn least continue each other."""
    onward: dict[Leg, Point] = {}
    for station, others in neighbours_of(legs).items():
        offsets = np.array([places[other] for other in others]) - places[station]
        directions = dict(zip(others, (offsets / np.linalg.norm(offsets, axis=1)[:, None]).tolist(), strict=True))
        for _, one, other in sorted(
            (-math.dist(directions[one], directions[other]), one, other) for one, other in combinations(others, 2)
        ):
            if (one, station) not in onward and (other, station) not in onward:
                onward[one, station], onward[other, station] = other, one

    chains, unused = [], set(map(frozenset, legs))
    for leg in legs:
        if frozenset(leg) in unused:
            unused.remove(frozenset(leg))
            chain = list(leg)
            for _ in "forwards", "backwards":
                while (ahead := onward.get((chain[-2], chain[-1]))) and frozenset((chain[-1], ahead)) in unused:
                    unused.remove(frozenset((chain[-1], ahead)))
                    chain.append(ahead)
                chain.reverse()
            chains.append(chain)
    return chains


def part_lengths(legs: list[Leg], places: dict[Point, list[float]]) -> list[float]:
    unvisited, lengths = neighbours_of(legs), []
    while unvisited:
        stack, length = [next(iter(unvisited))], 0.0
        while stack:
            station = stack.pop()
            others = unvisited.pop(station, [])
            length += sum(math.dist(places[station], places[other]) for other in others) / 2
            stack += others
        lengths.append(length)
    return lengths


def centre_stations(places: dict[Point, list[float]], network: Network, request: Request) -> dict[Point, list[float]]:
    """Moves each measured station to the middle of its passage, and returns the width and height there."""
    # Surveyors write four zeros where they measured nothing.
    measured = [point for point, walls in network.walls.items() if point in places and any(d > 0 for d in walls)]
    if not measured:
        return {}
    distances = np.array([network.walls[point] for point in measured]) * request.unit(network.wall_unit or network.unit)
    gaps = ~np.isfinite(distances) | (distances < 0)
    typical = [np.median(column[~gap]) if not gap.all() else 1 for column, gap in zip(distances.T, gaps.T, strict=True)]
    left, right, up, down = np.where(gaps, typical, distances).T

    # The section lies across the mean of the headings into and out of the station.
    headings: dict[Point, dict[bool, complex]] = defaultdict(dict)
    for steps in network.legs, network.steps:
        found: dict[Point, dict[bool, complex]] = defaultdict(dict)
        for start, end in steps:
            if start in places and end in places and (step := complex(*places[end][:2]) - complex(*places[start][:2])):
                found[start].setdefault(True, step / abs(step))
                found[end].setdefault(False, step / abs(step))
        headings |= found
    for point, leftward, upward in zip(measured, (left - right) / 2, (up - down) / 2, strict=True):
        heading = sum(headings[point].values(), 0j)
        shift = 1j * heading / abs(heading) * leftward if abs(heading) > 1e-6 else 0j
        places[point] = np.add(places[point], [shift.real, shift.imag, upward]).tolist()

    sizes = np.column_stack([left + right, up + down]).round(2)
    allowed = sizes.clip(*SECTION_RANGE)
    request.notes.append(f"{len(measured):,} stations have a width and a height, and lie mid-passage.")
    if gaps.any():
        request.notes.append(f"{gaps.sum():,} missing wall distances were given the survey's median.")
    if clipped := (allowed != sizes).sum():
        request.notes.append(f"{clipped:,} widths or heights were brought within {list(SECTION_RANGE)} m.")
    return dict(zip(measured, allowed.tolist(), strict=True))


def write_spec(
    spec: dict[str, Any],
    places: dict[Point, list[float]],
    chains: list[list[Point]],
    sections: dict[Point, list[float]],
    names: dict[Point, str],
    request: Request,
) -> str:
    """Names the nodes if the engine can take their names, and numbers them otherwise."""
    nodes = {point: [round(value, 3) + 0.0 for value in place] for point, place in places.items()}
    chains_field = "passages" if spec["kind"] == "cave" else "tunnels"

    if len({names[point] for point in nodes if 0 < len(names.get(point, "").encode()) <= MAX_NAME}) == len(nodes):
        spec["nodes"] = {names[point]: node for point, node in nodes.items()}
        spec[chains_field] = [[names[point] for point in chain] for chain in chains]
        text = to_json(spec | ({"sections": {names[p]: size for p, size in sections.items()}} if sections else {}))
        if len(text.encode()) < MAX_SPEC_SIZE:
            return text + "\n"
    if names:
        request.notes.append("The stations are numbered from 0, because some names are missing or too long.")

    numbers = {point: number for number, point in enumerate(nodes)}
    spec["nodes"] = list(nodes.values())
    spec[chains_field] = [[numbers[point] for point in chain] for chain in chains]
    text = to_json(spec | ({"sections": [sections.get(point) for point in nodes]} if sections else {}))
    if len(text) >= MAX_SPEC_SIZE:
        raise BadInput(f"The spec would have {len(text):,} bytes, and the limit is {MAX_SPEC_SIZE:,}. Export a part.")
    return text + "\n"
