"""The command `python -m worldwell import`, which writes a spec from a survey, a plan or a height model."""

import argparse
import logging
import math
import sys
import warnings
from pathlib import Path

from .importers import import_spec
from .importers.request import UNITS, BadInput, Request


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not a number above 0")
    return float(text)


def read_arguments() -> Request:
    parser = argparse.ArgumentParser(prog="python -m worldwell")
    summary = "Write the spec of a real place to standard output."
    command = parser.add_subparsers(required=True, metavar="import").add_parser(
        "import", help=summary, description=summary
    )
    add = command.add_argument
    add("files", nargs="+", type=Path, metavar="FILE", help="Survex .3d, one or two tables, DXF, GeoJSON or heights")
    add("--kind", choices=["cave", "tunnel", "terrain"], help="the kind of world; by default it follows the format")
    add("--units", choices=UNITS, help="the unit of the file's lengths, in place of the one that it states")
    add("--layers", metavar="A,B", help="the layers of a DXF file to read")
    add = command.add_argument_group("height models (GeoTIFF, PNG or .npy)").add_argument
    add("--centre", nargs=2, type=float, metavar=("X", "Y"), help="the window's middle, in the file's coordinates")
    add("--size", type=positive, metavar="METRES", help="the window's side")
    add("--thin", type=positive, metavar="N", help="keep every Nth sample")
    add("--spacing", type=positive, metavar="METRES", help="the distance between the file's samples")
    add("--height-scale", type=positive, metavar="METRES", help="the height that a value of 1 stands for")
    return Request(**vars(parser.parse_args()))


def main() -> None:
    request = read_arguments()
    # The libraries' own remarks would bury the notes, or the one line of an error.
    logging.disable()
    warnings.simplefilter("ignore")
    try:
        text = import_spec(request)
    except BadInput as error:
        sys.exit("error: " + " ".join(str(error).split()))
    print(*request.notes, sep="\n", file=sys.stderr)
    sys.stdout.buffer.write(text.encode())


if __name__ == "__main__":
    main()
