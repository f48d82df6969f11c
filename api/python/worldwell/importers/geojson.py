"""Lines from GeoJSON (RFC 7946), and from the older files that name a projection in `crs`."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import Any

from .network import Network
from .request import BadInput, Request, projected_unit, reading, require


def read_geojson(request: Request) -> Network:
    path = request.files[0]
    network = Network("tunnel")
    dropped = Counter[str]()
    with reading(path, "GeoJSON"):
        data = path.read_bytes()
        # Only the properties, which are not used, can have letters of another encoding.
        document = json.loads(data.decode(json.detect_encoding(data), errors="replace"))
        if not isinstance(document, dict) or "type" not in document:
            raise BadInput(f"{path} is JSON, but has no `type` as GeoJSON does. Export the lines as GeoJSON.")
        for geometry in geometries(document):
            if geometry["type"] in ("LineString", "MultiLineString"):
                for line in [geometry["coordinates"]] if geometry["type"] == "LineString" else geometry["coordinates"]:
                    network.add_line((x, y, rest[0] if rest else 0) for x, y, *rest in line)
            else:
                dropped[f"geometries of the type {geometry['type']}"] += 1

        name = (document.get("crs") or {}).get("properties", {}).get("name", "")
        if name.endswith(("CRS84", ":4326")):
            network.degrees = True
        elif name and network.legs and not request.units:
            rasterio = require("rasterio", "raster")
            with rasterio.Env():
                try:
                    crs = rasterio.CRS.from_epsg(int(name.rpartition(":")[2]))
                except ValueError as error:
                    raise BadInput(f"{path} has the unknown `crs` {name}. Give its unit with --units.") from error
                network.degrees = crs.is_geographic
                if not network.degrees:
                    network.unit, network.height_unit = projected_unit(crs, network.legs[0][0][1]), crs.units_factor[1]
    request.note_dropped(dropped)
    return network


def geometries(item: dict[str, Any]) -> Iterator[dict[str, Any]]:
    if "coordinates" in item:
        yield item
    for inner in item.get("features") or item.get("geometries") or [item.get("geometry")]:
        if inner:
            yield from geometries(inner)
