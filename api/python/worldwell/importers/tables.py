"""Tables of stations and legs, in one file or two. A header names the columns; without one, their number does."""

import math
import re
from itertools import pairwise
from pathlib import Path

from .cells import read_rows, to_number
from .network import Network, Point
from .request import UNITS, BadInput, Request

HEADINGS = {
    "name": "name station stationname stationid stn id node nodeid point pointid label no nr number",
    "x": "x e east easting",
    "y": "y n north northing",
    "longitude": "lon long lng longitude",
    "latitude": "lat latitude",
    "z": "z alt altitude elev elevation rl level",
    "width": "width w",
    "height": "height h",
    "left": "left l",
    "right": "right r",
    "up": "up u",
    "down": "down d",
    "from": "from fromstation fromnode fromid start source station1 node1",
    "to": "to tostation tonode toid end target station2 node2",
    **{f"{axis}1": f"{axis}1 from{axis} {axis}from start{axis} {axis}start" for axis in "xyz"},
    **{f"{axis}2": f"{axis}2 to{axis} {axis}to end{axis} {axis}end" for axis in "xyz"},
}
COLUMNS = {word: column for column, words in HEADINGS.items() for word in words.split()}
HEADING_UNITS = UNITS | {"feet": UNITS["ft"], "metres": 1.0, "meters": 1.0, "deg": 1.0, "degrees": 1.0}
PLAIN_COLUMNS = {2: ["from", "to"], 3: ["x", "y", "z"], 4: ["name", "x", "y", "z"]}

Row = tuple[str, dict[str, str]]  # where the row is, for messages, and its cells by column


def read_tables(request: Request) -> Network:
    network = Network("cave")
    skipped: list[str] = []
    rows = [row for path in request.files for row in label_rows(path, network, skipped)]
    leg_rows = [(place, row) for place, row in rows if "from" in row and "x1" not in row]

    for place, row in rows:
        if "x1" in row:
            network.add_line(read_point(place, row, end) for end in "12")
    if not network.legs:
        stations = read_stations([(place, row) for place, row in rows if "x" in row], leg_rows, network, request)
        add_legs(leg_rows, stations, network, skipped)
        if not network.legs and len(request.files) == 2:
            raise BadInput("Neither table has legs between the stations. Give the legs the header `from, to`.")
        if not network.legs:
            request.notes.append("There is no table of legs, so the stations are joined in the order of their rows.")
            network.legs += pairwise(stations.values())
        used = {point for leg in network.legs for point in leg}
        request.note_dropped(
            {
                "stations on no leg": sum(point not in used for point in stations.values()),
                "stations merged with another at the same position": len(stations) - len(network.names),
            }
        )
    if skipped:
        request.notes.append(f"Skipped {len(skipped):,} rows of text, such as {skipped[0]}.")
    return network


def label_rows(path: Path, network: Network, skipped: list[str]) -> list[Row]:
    """The rows that may be data. Rows of words in a table of stations, such as titles, are added to `skipped`."""
    rows: list[Row] = []
    header: list[str] = []
    for (line, cells), (_, below) in pairwise([*read_rows(path), (0, [])]):
        place = f"line {line} of {path}"
        found = read_header(cells, network)
        # Stations may have names like X and Y, or start and end. A leg between them is no header.
        if set(found) - {""} == {"x", "y"} and any(math.isnan(to_number(cell)) for cell in below[-2:] or [""]):
            found = []
        if found and not (found == header and "from" in found and cells[0].lower() != "from"):
            if not header and not any("x" in row for _, row in rows if "x" not in found):
                skipped += [earlier for earlier, _ in rows]
                rows = []
            header = found
            continue
        row = {column: cells[i] if i < len(cells) else "" for i, column in enumerate(header)}
        row = row or dict(zip(PLAIN_COLUMNS.get(len(cells), []), cells, strict=False))
        numbers = [not math.isnan(to_number(cell)) for cell in cells]
        coordinates = sum(not math.isnan(to_number(row.get(axis, ""))) for axis in ("x", "y", "z", "x1", "y1"))
        # Among stations with no names, skipping a damaged row would renumber all those after it.
        has_position = coordinates > (0 if rows and "name" not in row else 1)
        if not header and len(cells) == 3 and numbers[2] and not any(numbers[:2]):
            row = {"from": cells[0], "to": cells[1]}  # The third cell is the leg's length.
        if cells[0].startswith("#"):
            skipped.append(place)
        elif has_position or ("from" in row and "x1" not in row):
            rows.append((place, row))
        elif not row and sum(numbers) > 2:
            raise BadInput(
                f"The columns on {place} have no names. Add a header, such as `name, x, y, z` or `from, to`."
            )
        else:
            skipped.append(place)
    return rows


def read_header(cells: list[str], network: Network) -> list[str]:
    """The columns that a row names, or none if it is no header. Units in the headings are set in the network."""
    columns, units = [], []
    for cell in cells[cells[0] == "#" and len(cells) > 2 :]:
        words = re.findall(r"[^\W_]+", re.sub("coord(inate)?", "", cell.lower()))
        units.append(HEADING_UNITS[words.pop()] if len(words) > 1 and words[-1] in HEADING_UNITS else None)
        column = COLUMNS.get("".join(words), "")
        columns.append("" if column in columns else column)
    if {"longitude", "latitude"} <= set(columns) and not {"x", "y"} <= set(columns):
        network.degrees = True
        columns = [{"longitude": "x", "latitude": "y"}.get(column, column) for column in columns]
    if not any(pair <= set(columns) for pair in ({"x", "y"}, {"from", "to"}, {"x1", "y1", "x2", "y2"})):
        return []
    if "z" not in columns and "width" not in columns:
        columns = ["z" if column == "height" else column for column in columns]
    if "x" in columns and "name" not in columns and not columns[0]:
        columns[0] = "name"
    stated = dict(zip(columns, units, strict=True))
    network.unit = stated.get("x") or stated.get("x1") or network.unit
    network.height_unit = stated.get("z") or stated.get("z1") or network.height_unit
    network.wall_unit = stated.get("width") or stated.get("left") or network.wall_unit
    return columns


def read_point(place: str, row: dict[str, str], end: str = "") -> Point:
    point = tuple(to_number(row.get(axis + end, "0")) for axis in "xyz")
    for axis, value in zip("xyz", point, strict=True):
        if not math.isfinite(value):
            raise BadInput(f"The {axis} on {place} is {row[axis + end]!r}, which is not a number. Correct it.")
    return point


def read_stations(rows: list[Row], leg_rows: list[Row], network: Network, request: Request) -> dict[str, Point]:
    if not rows:
        raise BadInput(
            f"No stations were found in {' or '.join(map(str, request.files))}. Give a table with the columns "
            "`name, x, y, z`. Readings of tape and compass must first be processed, by Survex's cavern for example."
        )
    first = 0 if any(to_number(row.get(end, "")) == 0 for _, row in leg_rows for end in ("from", "to")) else 1
    if "name" not in rows[0][1]:
        request.notes.append(f"The stations have no names, so their rows are numbered from {first}.")
    stations: dict[str, Point] = {}
    for number, (place, row) in enumerate(rows, first):
        if row.keys() != rows[0][1].keys():
            raise BadInput(f"The columns on {place} differ from those on {rows[0][0]}. Correct it, or add headers.")
        name, point = row.get("name") or str(number), read_point(place, row)
        if stations.setdefault(name, point) != point:
            raise BadInput(f"The station {name} has a second position on {place}. Rename or remove one of them.")
        network.names.setdefault(point, name)
        halves = [to_number(row.get(size, "")) / 2 for size in ("width", "width", "height", "height")]
        walls = [to_number(row.get(side, "")) for side in ("left", "right", "up", "down")]
        if any(distance > 0 for distance in halves + walls):
            network.walls[point] = [wall if wall >= 0 else half for wall, half in zip(walls, halves, strict=True)]
    return stations


def add_legs(rows: list[Row], stations: dict[str, Point], network: Network, skipped: list[str]) -> None:
    for place, row in rows:
        # A station's own row may name the station that it was surveyed from.
        names = row["from"], row["to"] if "to" in row else row.get("name", "")
        # Some programs write whole numbers as 1.0 or 1e+00.
        start, end = (stations.get(name) or stations.get(f"{to_number(name):.15g}") for name in names)
        if start and end:
            network.legs.append((start, end))
        elif not (start or end) and not all(re.search(r"\d", name) for name in names):
            skipped.append(place)
        elif "x" not in row or all(names):
            unknown = names[1] if start else names[0]
            raise BadInput(f"The leg on {place} has the unknown station {unknown!r}. Add it, or correct the leg.")
