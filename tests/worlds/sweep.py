"""Generates many worlds and checks each from its files. Prints every failure with its spec."""

import argparse
import importlib
import json
import shutil
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from random import Random
from types import ModuleType
from typing import Any

import guarantees
import mujoco_collider
from program import Refused, Spec, generate
from scene import Scene

KINDS = sorted(path.stem for path in (Path(__file__).parent / "kinds").glob("*.py"))


def module_of(kind: str) -> ModuleType:
    return importlib.import_module(f"kinds.{kind}")


def generate_or_remedy(module: ModuleType, spec: Spec, make: Callable[[Spec], Path]) -> Path:
    """A module that has a `remedy` allows refusals whose advice then works. A spec may have two faults."""
    for _ in range(2):
        try:
            return make(spec)
        except Refused as refusal:
            if not hasattr(module, "remedy") or not (spec := module.remedy(spec, str(refusal))):
                raise
    return make(spec)


def try_world(
    kind: str, index: int, keep: Path | None = None, keep_every: int = 1, colliders: bool = False
) -> str | None:
    """Returns what is wrong with world number `index` of a kind's sweep, if anything is."""
    module = module_of(kind)
    spec = {"kind": kind, "seed": index} | module.spec(index, Random(index))
    options: dict[str, Any] = {"visual": False} if colliders else {}
    with tempfile.TemporaryDirectory() as scratch:
        files = getattr(module, f"{spec['kind'].upper()}_FILES", module.FILES) + ",collision.obj,mujoco.zip" * colliders
        try:
            folder = generate_or_remedy(module, spec, partial(generate, folder=Path(scratch), files=files, **options))
        except Refused as refusal:
            if hasattr(module, "is_fair") and module.is_fair(spec, str(refusal)):
                return None
            return f"{refusal}\n  {json.dumps(spec)}"
        scene = Scene(folder)
        faults = guarantees.faults(scene) + list(module.faults(scene, folder))
        if colliders:
            faults += guarantees.collider_faults(scene, folder / "collision.obj")
        if colliders and scene.world["kind"] in ("tunnel", "cave"):
            faults += mujoco_collider.faults(scene, folder / "mujoco.zip")
        if keep and index % keep_every == 0:
            shutil.copytree(folder, keep / f"{kind}-{index}", dirs_exist_ok=True)
    return f"{'; '.join(faults)}\n  {json.dumps(spec)}" if faults else None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="KIND", help=f"of {', '.join(KINDS)}; all by default")
    parser.add_argument("--count", type=int, help="worlds of each kind")
    parser.add_argument("--keep", type=Path, help="a folder to keep some of the worlds in")
    parser.add_argument("--keep-every", type=int, default=10, help="how often to keep one")
    parser.add_argument("--colliders", action="store_true", help="check collision.obj and MuJoCo's height fields too")
    arguments = parser.parse_args()

    failed = 0
    with ProcessPoolExecutor() as pool:
        for kind in arguments.kinds or KINDS:
            count, failures = arguments.count or module_of(kind).COUNT, 0
            attempt = partial(
                try_world, kind, keep=arguments.keep, keep_every=arguments.keep_every, colliders=arguments.colliders
            )
            for done, failure in enumerate(pool.map(attempt, range(count)), 1):
                if failure:
                    failures += 1
                    print(failure, flush=True)
                if sys.stderr.isatty():
                    print(f"{kind}: {done} of {count}", end="\r", file=sys.stderr)
            print(f"{kind}: {count - failures} passed, {failures} failed", flush=True)
            failed += failures
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
