"""Lines, polylines and curves from a DXF drawing, through ezdxf."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from .network import Network
from .request import BadInput, Request, reading, require

LINE_TYPES = {"LINE", "LWPOLYLINE", "POLYLINE", "ARC", "SPLINE", "ELLIPSE"}
FLATNESS = 0.05  # metres between a curve and the legs that replace it
US_SURVEY_FEET = 21  # the value of $INSUNITS, for which ezdxf has no factor


def read_dxf(request: Request) -> Network:
    ezdxf = require("ezdxf", "dxf")
    from_entity = require("ezdxf.path", "dxf").make_path
    path = request.files[0]
    wanted = {name.strip().lower() for name in request.layers.split(",")} if request.layers else set()
    kept, dropped, layers = Counter[str](), Counter[str](), set()

    with reading(path, "DXF"):
        drawing = ezdxf.readfile(path)
        network = Network("tunnel")
        if drawing.units:
            is_survey_feet = drawing.units == US_SURVEY_FEET
            network.unit = (
                1200 / 3937 if is_survey_feet else ezdxf.units.conversion_factor(drawing.units, ezdxf.units.M)
            )
        hidden = {layer.dxf.name.lower() for layer in drawing.layers if layer.is_off() or layer.is_frozen()}
        for entity, layer in expand_blocks(drawing.modelspace(), "0"):
            name = entity.dxftype()
            if name not in LINE_TYPES or (name == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh)):
                dropped[f"entities of the type {name}"] += 1
                continue
            layers.add(layer)
            if layer.lower() not in wanted if wanted else layer.lower() in hidden:
                dropped[f"lines on the {'' if wanted else 'hidden '}layer {layer}"] += 1
            else:
                kept[layer] += 1
                network.add_line(from_entity(entity).flattening(FLATNESS / request.unit(network.unit), segments=2))

    if missing := wanted - {layer.lower() for layer in layers}:
        raise BadInput(
            f"{path} has no lines on the layer {min(missing)}. Give --layers from: {', '.join(sorted(layers))}."
        )
    if layers and not kept:
        raise BadInput(f"{path} has lines only on hidden layers. Give --layers from: {', '.join(sorted(layers))}.")
    counts = ", ".join(f"{layer} ({count:,})" for layer, count in kept.items())
    request.notes.append(f"Read the lines on these layers, which --layers chooses: {counts}.")
    request.note_dropped(dropped)
    return network


def expand_blocks(entities: Iterable[Any], outer_layer: str) -> Iterator[tuple[Any, str]]:
    """Each entity with its layer. Within a block, the layer 0 stands for the layer on which the block is inserted."""
    for entity in entities:
        layer = entity.dxf.layer if entity.dxf.is_supported("layer") and entity.dxf.layer != "0" else outer_layer
        if entity.dxftype() == "INSERT":
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from expand_blocks(copy.virtual_entities(), layer)
        else:
            yield entity, layer
