"""What every importer shares: the user's request, the error for bad input, and units of length."""

import importlib
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

UNITS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "km": 1000.0, "ft": 0.3048, "us-ft": 1200 / 3937, "in": 0.0254}
EARTH = 6378137.0, 1 / 298.257223563  # the radius in metres and the flattening, from WGS 84


class BadInput(Exception):
    """The message names the cause and the remedy."""


@dataclass
class Request:
    """The command's arguments, and the notes that tell the user what was kept and dropped."""

    files: list[Path]
    kind: str | None = None
    units: str | None = None
    layers: str | None = None
    centre: list[float] | None = None
    size: float | None = None
    thin: float | None = None
    spacing: float | None = None
    height_scale: float | None = None
    notes: list[str] = field(default_factory=list)

    def unit(self, stated: float = 1.0) -> float:
        """Metres for each unit of length. The user's choice overrides what the file has stated."""
        return UNITS[self.units] if self.units else stated

    def note_dropped(self, counts: dict[str, int]) -> None:
        if dropped := [f"{what} ({count:,})" for what, count in counts.items() if count]:
            self.notes.append(f"Left out: {', '.join(dropped)}.")


def require(module: str, extra: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise BadInput(
            f"This file needs {module}, which cannot be loaded ({error}). "
            f"Run `pip install {module}`, or install worldwell with the extra [{extra}]."
        ) from error


@contextmanager
def reading(path: Path, what: str) -> Iterator[None]:
    """Reports any failure inside as a fault of the file. The libraries raise many types for a damaged one."""
    try:
        yield
    except BadInput:
        raise
    except Exception as error:
        cause = str(error.__cause__ or error)[:200].rstrip(". ") or "it ends too early"
        raise BadInput(f"{path} cannot be read as {what} ({cause}). Export or copy it again.") from error


def metres_per_degree(latitude: float, radius: float = EARTH[0], flattening: float = EARTH[1]) -> tuple[float, float]:
    """The length of a degree to the east, and to the north, on an ellipsoid."""
    eccentricity_squared = flattening * (2 - flattening)
    shrink = 1 - eccentricity_squared * math.sin(math.radians(latitude)) ** 2
    across = math.radians(radius) / math.sqrt(shrink)
    return across * math.cos(math.radians(latitude)), across * (1 - eccentricity_squared) / shrink


def projected_unit(crs: Any, northing: float) -> float:
    """Metres on the ground for each unit of a rasterio CRS. Web Mercator stretches lengths away from the equator."""
    stretch = math.cosh(northing / EARTH[0]) if crs.to_epsg() == 3857 else 1.0
    return float(crs.units_factor[1]) / stretch
