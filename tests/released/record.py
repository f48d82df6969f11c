"""Records what this build makes. Existing records are never changed; see docs/development.md."""

import argparse
import json
from pathlib import Path

import recorded_files
import recorded_worlds

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("specs", nargs="?", type=Path, help="NAME.jsonl, with one spec a line, to record as worlds/NAME")
specs = parser.parse_args().specs
if specs:
    recorded_worlds.record(specs.stem, map(json.loads, specs.read_text().splitlines()))
recorded_files.record()
