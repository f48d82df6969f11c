"""Height models from GeoTIFF and PNG, through rasterio, and from .npy. Only the rows that are needed are read."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .request import UNITS, BadInput, Request, metres_per_degree, projected_unit, reading, require

Array = NDArray[Any]


@dataclass
class Grid:
    """Pairs are (column, row), and the middle of the first cell is (0, 0)."""

    shape: tuple[int, int]
    read: Callable[[Array, Array], Array]  # the values at some columns and rows, with NaN for no data
    cell: tuple[float, float] | None = None  # in metres, if the file says
    height_scale: float | None = 1.0  # metres for a value of 1, or None for a picture's shades
    offset: float = 0.0  # metres for a value of 0
    rows_run_south: bool = False
    centre: tuple[float, float] | None = None  # the cell that the user asks for
    coordinates: Callable[[float, float], tuple[float, float]] = lambda column, row: (column, row)


def read_array(request: Request) -> Grid:
    path = request.files[0]
    with reading(path, "a .npy array of numbers"):
        values = np.load(path, mmap_mode="r").squeeze()
    if values.ndim != 2 or values.dtype.kind not in "fiu":
        raise BadInput(f"{path} has the shape {values.shape} and the type {values.dtype}. Save a 2D array of numbers.")
    grid = Grid(values.shape[::-1], lambda columns, rows: values[np.ix_(rows, columns)], height_scale=request.unit())
    if request.centre:
        grid.centre = request.centre[0], request.centre[1]
    return grid


def read_raster(request: Request) -> Grid:
    rasterio = require("rasterio", "raster")
    path = request.files[0]
    is_png = path.suffix.lower() == ".png"
    what = "PNG" if is_png else "GeoTIFF"

    def read(columns: Array, rows: Array) -> Array:
        span = int(columns[0]), int(columns[-1]) + 1
        with reading(path, what), rasterio.Env():
            lines = (source.read(1, window=((row, row + 1), span), masked=True)[0] for row in rows.tolist())
            return np.array([line[columns - span[0]].astype(float).filled(np.nan) for line in lines])

    with reading(path, what), rasterio.Env():
        source = rasterio.open(path.resolve(), driver="PNG" if is_png else "GTiff")
        if source.colorinterp[0].name in ("red", "palette"):
            raise BadInput(f"{path} is a colour picture, not heights. Export the heights as one band, or 16-bit grey.")
        transform = source.transform
        grid = Grid((source.width, source.height), read, rows_run_south=transform.is_identity or transform.e < 0)
        if source.crs or not transform.is_identity:
            grid.coordinates = lambda column, row: transform * (column + 0.5, row + 0.5)
            if request.centre:
                column, row = ~transform * tuple(request.centre)
                grid.centre = column - 0.5, row - 0.5
            middle = grid.coordinates((source.width - 1) / 2, (source.height - 1) / 2)
            east, north = ground_units(source.crs, (request.centre or middle)[1], request)
            grid.cell = (
                math.hypot(transform.a * east, transform.d * north),
                math.hypot(transform.b * east, transform.e * north),
            )
            if transform.b or transform.d:
                request.notes.append("The model is rotated on its map, and the world's axes follow its rows.")
        elif request.centre:
            grid.centre = request.centre[0], request.centre[1]
        unit = request.unit(height_unit(source))
        grid.height_scale = None if is_png and not request.units else source.scales[0] * unit
        grid.offset = source.offsets[0] * unit
    return grid


def ground_units(crs: Any, y: float, request: Request) -> tuple[float, float]:
    """Metres for each unit of the map's x and y, near the given y."""
    if not crs:
        request.notes.append(f"The file names no projection, so its map units are taken as {request.units or 'm'}.")
        return request.unit(), request.unit()
    if not crs.is_geographic:
        return projected_unit(crs, y), projected_unit(crs, y)
    # The ellipsoid need not be the Earth's.
    radius, inverse = re.findall(r'(?:SPHEROID|ELLIPSOID)\["[^"]*",([\d.]+),([\d.]+)', crs.to_wkt())[0]
    return metres_per_degree(y, float(radius), float(inverse) and 1 / float(inverse))


def height_unit(source: Any) -> float:
    """Metres for each unit of height: the band's unit, or else the projection's."""
    if stated := (source.units[0] or "").lower():
        is_feet = re.search("ft|foot|feet", stated)
        return UNITS["us-ft" if "us" in stated else "ft"] if is_feet else UNITS.get(stated, 1.0)
    return float(source.crs.units_factor[1]) if source.crs and not source.crs.is_geographic else 1.0
