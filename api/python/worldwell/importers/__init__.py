"""Specs from real places. A reader for each format gives a `Network` or a `Grid`, which then becomes the spec."""

from .dxf import read_dxf
from .geojson import read_geojson
from .grids import read_array, read_raster
from .network import network_spec
from .request import BadInput, Request
from .survex import read_survex
from .tables import read_tables
from .terrain import terrain_spec

GRID_READERS = {".tif": read_raster, ".tiff": read_raster, ".png": read_raster, ".npy": read_array}
NETWORK_READERS = {".3d": read_survex, ".dxf": read_dxf, ".geojson": read_geojson, ".json": read_geojson}
UNREAD_FORMATS = {
    ".svx": "Run Survex's cavern on it, and import the .3d file.",
    ".dwg": "Save it as DXF.",
    **dict.fromkeys([".xls", ".xlsx", ".ods"], "Save each sheet as CSV."),
    **dict.fromkeys([".shp", ".gpkg", ".kml", ".kmz", ".gpx"], "Convert it to GeoJSON, with ogr2ogr for example."),
    **dict.fromkeys([".asc", ".hgt", ".dem", ".img"], "Convert it to GeoTIFF, with gdal_translate for example."),
}


def import_spec(request: Request) -> str:
    """The spec as JSON. A file's extension tells its format, and a file with any other extension is a table."""
    for path in request.files:
        suffix = path.suffix.lower()
        if not path.is_file() or not path.stat().st_size:
            raise BadInput(f"{path} is {'empty' if path.is_file() else 'not a file'}. Check the path.")
        if suffix in UNREAD_FORMATS:
            raise BadInput(f"{path} is in a format that is not read. {UNREAD_FORMATS[suffix]}")
        if len(request.files) > (1 if suffix in GRID_READERS or suffix in NETWORK_READERS else 2):
            raise BadInput("There are too many files. Give one, or a table of stations and a table of legs.")

    is_grid = suffix in GRID_READERS
    if request.kind and is_grid != (request.kind == "terrain"):
        raise BadInput(f"{path} holds {'heights' if is_grid else 'lines'}, not a {request.kind}. Leave out --kind.")
    misplaced = [] if is_grid else ["centre", "size", "thin", "spacing", "height_scale"]
    for option in misplaced if suffix == ".dxf" else [*misplaced, "layers"]:
        if getattr(request, option):
            raise BadInput(f"--{option.replace('_', '-')} does not apply to the format of {path}. Leave it out.")

    if is_grid:
        return terrain_spec(GRID_READERS[suffix](request), request)
    return network_spec(NETWORK_READERS.get(suffix, read_tables)(request), request)
