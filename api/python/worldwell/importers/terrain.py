"""From a height model to a terrain's spec: choose a square window, sample it on square cells, and fill its gaps."""

import numpy as np

from .grids import Array, Grid
from .layout import to_json
from .request import BadInput, Request

MAX_STEPS = 256  # cells along a side
MIN_STEPS = 8  # a coarse model's window grows to have this many
USUAL_SIDE, MAX_SIDE = 2000.0, 20_000.0  # metres
SPACING_RANGE = 0.01, 10_000.0  # metres
MAX_HEIGHT = 20_000.0  # metres
NO_DATA_VALUES = [-9999, -32767, -32768, -99999]  # Files often use these without saying so.
SEARCH_SAMPLES = 512  # along each side of the model, in the search for a window with data


def terrain_spec(grid: Grid, request: Request) -> str:
    if min(grid.shape) < 2:
        raise BadInput(f"{request.files[0]} has only one row or column. Give a model with at least two of each.")
    if not (request.spacing or grid.cell):
        request.notes.append("The file has no scale, so its samples are taken as 1 m apart; --spacing changes that.")
    cell = np.ones(2) * (request.spacing or grid.cell or 1.0)
    request.notes.append(
        f"The model has {grid.shape[0]:,} x {grid.shape[1]:,} cells of {cell[0]:.4g} x {cell[1]:.4g} m."
    )

    steps, spacing = choose_size(cell, (np.array(grid.shape) - 1) * cell, request)
    offsets = np.arange(steps + 1)[:, None] * (spacing / cell)  # of each sample from the window's corner, in cells
    corner = choose_corner(grid, offsets[-1], request)
    values = sample(grid, corner + offsets)
    if np.isnan(values).any() and not grid.centre:
        moved = find_data(grid, offsets[-1])
        if np.isnan(others := sample(grid, moved + offsets)).sum() < np.isnan(values).sum():
            corner, values = moved, others
            request.notes.append("The middle of the model has cells with no data, so the window was moved.")
    x, y = grid.coordinates(*(corner + offsets[-1] / 2))
    request.notes.append(
        f"Kept {steps + 1} x {steps + 1} samples, {spacing:.4g} m apart: a square of {steps * spacing:,.1f} m about "
        f"({x:.9g}, {y:.9g}), which is {np.prod(offsets[-1] / (np.array(grid.shape) - 1)):.2%} of the model. "
        "--centre, --size and --thin choose another."
    )

    values = fill_gaps(values, request)
    heights = to_heights(values[::-1] if grid.rows_run_south else values, steps * spacing, grid, request)
    return (
        to_json({"kind": "terrain", "base": {"spacing": float(f"{spacing:.7g}"), "heights": heights.tolist()}}) + "\n"
    )


def choose_size(cell: Array, extent: Array, request: Request) -> tuple[int, float]:
    """The number of cells along the window's side, and their size in metres."""
    if request.size and request.size > MAX_SIDE:
        raise BadInput(f"A terrain is at most {MAX_SIDE:,.0f} m a side. Give a smaller --size.")
    spacing = float(cell.min()) * (request.thin or 1)
    usual = MAX_SIDE if request.thin else max(USUAL_SIDE, MIN_STEPS * spacing)
    side = min(request.size or min(usual, MAX_STEPS * spacing), MAX_SIDE, extent.min())
    if request.size and not request.thin:
        spacing = max(spacing, side / MAX_STEPS)
    if not SPACING_RANGE[0] <= spacing <= SPACING_RANGE[1]:
        raise BadInput(
            f"The samples would be {spacing:.4g} m apart, and a terrain takes {SPACING_RANGE[0]} to "
            f"{SPACING_RANGE[1]:,.0f} m. Give another --thin, or the true --spacing."
        )
    steps = int(side / spacing + 1e-6)
    if not 1 <= steps <= MAX_STEPS:
        raise BadInput(
            f"A window of {side:.6g} m has {steps + 1:,} samples a side, {spacing:.4g} m apart, and a terrain takes "
            f"2 to {MAX_STEPS + 1}. Change --size or --thin."
        )
    return steps, spacing


def choose_corner(grid: Grid, span: Array, request: Request) -> Array:
    """The window's first cell. It is a whole one, so that samples are the file's own wherever the cells are square."""
    last = np.array(grid.shape) - 1
    centre = np.array(grid.centre) if grid.centre else last / 2
    if not (np.abs(centre - last / 2) <= last / 2 + 0.5).all():
        ends = " to ".join("({:.9g}, {:.9g})".format(*grid.coordinates(*cell)) for cell in ((0, 0), last))
        raise BadInput(f"--centre is outside {request.files[0]}. Give a point from {ends}.")
    return np.asarray(np.round(centre - span / 2).clip(0, np.floor(last - span + 1e-6)))


def read_valid(grid: Grid, columns: Array, rows: Array) -> Array:
    values = grid.read(columns, rows).astype(float)
    return np.where(np.isin(values, NO_DATA_VALUES) | (np.abs(values) > 1e9), np.nan, values)


def sample(grid: Grid, cells: Array) -> Array:
    """Interpolates linearly at each column in `cells[:, 0]` and each row in `cells[:, 1]`."""
    cells = cells.round(6).clip(0, np.array(grid.shape) - 1)
    columns, rows = (np.union1d(np.floor(axis), np.ceil(axis)).astype(int) for axis in cells.T)
    values = read_valid(grid, columns, rows)
    for known, wanted in (columns, cells[:, 0]), (rows, cells[:, 1]):
        low, high = (values[:, np.searchsorted(known, ends)] for ends in (np.floor(wanted), np.ceil(wanted)))
        values = (low + (high - low) * (wanted % 1)).T
    return values


def find_data(grid: Grid, span: Array) -> Array:
    """The corner of the window that has the fewest gaps and, of such windows, lies nearest to the middle."""
    stride = -(-max(grid.shape) // SEARCH_SAMPLES)
    gaps = np.isnan(read_valid(grid, np.arange(0, grid.shape[0], stride), np.arange(0, grid.shape[1], stride)))
    width, height = np.minimum(np.ceil(span / stride - 1e-6).astype(int) + 1, gaps.shape[::-1])
    sums = np.pad(gaps.cumsum(0).cumsum(1), (1, 0))
    counts = sums[height:, width:] - sums[height:, :-width] - sums[:-height, width:] + sums[:-height, :-width]
    corners = np.argwhere(counts == counts.min())[:, ::-1] * stride
    return np.asarray(corners[np.linalg.norm(2 * corners + span + 1 - grid.shape, axis=1).argmin()])


def fill_gaps(values: Array, request: Request) -> Array:
    gaps = np.isnan(values)
    if gaps.mean() > 0.5:
        raise BadInput(
            f"{gaps.mean():.0%} of the window has no data. Choose another with --centre or a smaller --size."
        )
    if gaps.any():
        request.notes.append(f"Filled {gaps.sum():,} samples that had no data from the ground around them.")
        # Each round sets a gap to the mean of its known neighbours, which first fills it and then smooths it.
        for _ in range(2 * len(values)):
            padded = np.pad(values, 1, constant_values=np.nan)
            around = np.array([padded[:-2, 1:-1], padded[2:, 1:-1], padded[1:-1, :-2], padded[1:-1, 2:]])[:, gaps]
            with np.errstate(invalid="ignore"):
                values[gaps] = np.nansum(around, axis=0) / np.isfinite(around).sum(axis=0)
    return values


def to_heights(values: Array, side: float, grid: Grid, request: Request) -> Array:
    """Heights in metres, to the millimetre, above a round datum."""
    scale = request.height_scale or grid.height_scale
    if scale is None:
        scale = side / 10 / (np.ptp(values) or 1)
        request.notes.append("A picture has no unit of height, so the ground rises by a tenth of the window's side.")
    heights = values * scale + grid.offset
    low, high = heights.min(), heights.max()
    if not high - low <= MAX_HEIGHT:
        raise BadInput(
            f"The heights run from {low:.6g} to {high:.6g} m, which is over {MAX_HEIGHT:,.0f} m. "
            "Give --height-scale, or mark the cells that have no data."
        )
    datum = round(float(low + high) / 2, -2 if high - low > 200 else -1 if high - low > 20 else 0) + 0.0
    request.notes.append(
        f"The heights run from {low:,.2f} to {high:,.2f} m, at {scale:.6g} m for each unit, which --height-scale "
        f"changes. A datum of {datum:,.0f} m was subtracted."
    )
    if low == high:
        request.notes.append("The window is level, as a sea or a lake is. --centre chooses another.")
    return np.asarray((heights - datum).round(3) + 0.0)
