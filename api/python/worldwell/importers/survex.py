"""Survex's processed surveys, after the "Survex 3d Format Specification" (version 8) in its documentation."""

import io
import struct
from collections import Counter
from itertools import pairwise
from typing import Any

from .network import Network, Point
from .request import BadInput, Request, reading

NORMAL_STYLE, LAST_STYLE, MOVE, LINE, LABEL = 0x00, 0x04, 0x0F, 0x40, 0x80
SKIPPED_BYTES = {0x10: 0, 0x11: 2, 0x12: 3, 0x13: 4, 0x1F: 20}  # dates, and the errors of loops
CROSS_SECTIONS = {0x30: "4h", 0x31: "4h", 0x32: "4i", 0x33: "4i"}
SURFACE, SPLAY, SAME_LABEL = 0x01, 0x04, 0x20  # the flags of a line
LAST_IN_PASSAGE = 0x01  # the flag of a cross-section
EXTENDED_ELEVATION = 0x80  # the flag of a file


class Stream(io.BytesIO):
    label = b""

    def unpack(self, layout: str) -> tuple[Any, ...]:
        size = struct.calcsize("<" + layout)
        if len(data := self.read(size)) < size:
            raise EOFError
        return struct.unpack("<" + layout, data)

    def byte(self) -> int:
        return int(self.unpack("B")[0])

    def count(self) -> int:
        return count if (count := self.byte()) < 255 else int(self.unpack("I")[0])

    def metres(self, layout: str = "3i") -> Point:
        return tuple(centimetres / 100 for centimetres in self.unpack(layout))

    def next_label(self) -> str:
        """Each label is stored as a change to the end of the one before."""
        removed, added = divmod(both, 16) if (both := self.byte()) else (self.count(), self.count())
        self.label = self.label[: len(self.label) - removed] + self.unpack(f"{added}s")[0]
        return self.label.decode(errors="replace")


def read_survex(request: Request) -> Network:
    path = request.files[0]
    with reading(path, "a Survex .3d file"):
        stream = Stream(path.read_bytes())
        if stream.readline().strip() != b"Survex 3D Image File":
            raise BadInput(f"{path} is not a Survex .3d file. Give the file that cavern writes.")
        if (version := stream.readline().strip().decode()) != "v8":
            raise BadInput(f"{path} has the format {version}, and only v8 is read. Run cavern 1.2.7 or later again.")
        stream.readline()  # the title and the coordinate system
        stream.readline()  # the time
        if stream.byte() & EXTENDED_ELEVATION:
            raise BadInput(f"{path} is an extended elevation, which has no plan. Give the file that cavern writes.")
        return read_items(stream, request)


def read_items(stream: Stream, request: Request) -> Network:
    network = Network("cave")
    dropped = Counter[str]()
    stations: dict[str, Point] = {}
    passages: list[list[tuple[str, Point]]] = [[]]
    here: Point = (0, 0, 0)
    style = None

    # The data ends where the normal style is set a second time.
    while (code := stream.byte()) != NORMAL_STYLE or style != NORMAL_STYLE:
        if code >= LABEL:
            name = stream.next_label()
            stations[name] = stream.metres()
        elif code >= LINE:
            if not code & SAME_LABEL:
                stream.next_label()
            start, here = here, stream.metres()
            if code & (SURFACE | SPLAY):
                dropped["splays" if code & SPLAY else "surface legs"] += 1
            else:
                network.legs.append((start, here))
        elif code in CROSS_SECTIONS:
            passages[-1].append((stream.next_label(), stream.metres(CROSS_SECTIONS[code])))
            if code & LAST_IN_PASSAGE:
                passages.append([])
        elif code == MOVE:
            here = stream.metres()
        elif code in SKIPPED_BYTES:
            stream.read(SKIPPED_BYTES[code])
        elif code <= LAST_STYLE:
            style = code
        else:
            raise ValueError(f"byte {stream.tell() - 1} has the unknown code {code}")

    # Of the names that share a position, the first in alphabetical order is kept.
    network.names = {stations[name]: name for name in sorted(stations, reverse=True) if name}
    for passage in passages:
        measured = [(stations[name], list(walls)) for name, walls in passage if name in stations]
        network.walls |= measured
        network.steps += pairwise(point for point, _ in measured)
    request.note_dropped(dropped)
    return network
