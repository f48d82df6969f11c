"""A world's ground truth and files. Lengths are metres, angles are degrees, and Z is up."""

import io
import json
import os
import secrets
import zipfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from types import MappingProxyType
from typing import Any
from urllib.parse import quote, urlencode

import numpy as np
from numpy.typing import NDArray

from .errors import WorldwellError
from .glb import Glb
from .transport import Transport, to_json

Options = Mapping[str, Any]
Files = Mapping[str, Options | None] | Iterable[str] | str | None  # names, or each name with that file's options


def choose_files(files: Files, kind: object) -> dict[str, Options]:
    """world.json, and the files named or else the geometry. Each comes with its options."""
    if files is None:
        files = "heightmap.npy" if str(kind).lower() == "terrain" else "mesh.glb"
    if not isinstance(files, Mapping):
        files = dict.fromkeys(files.split(",") if isinstance(files, str) else files)
    return {"world.json": {}} | {name: given if isinstance(given, Mapping) else {} for name, given in files.items()}


def spell_options(options: Options) -> dict[str, str]:
    """File options as query parameters."""
    given = {name: value for name, value in options.items() if value is not None}
    return {f"file.{name}": value if isinstance(value, str) else to_json(value) for name, value in given.items()}


@dataclass(frozen=True, eq=False)
class Mission:
    travel: str  # "drive" or "fly"
    start: NDArray[np.float64]
    yaw: float
    goal: NDArray[np.float64]
    route: NDArray[np.float64] | None  # [n, 3]; None only on terrain, where there may be no safe way


class World:
    """Any file that was not fetched with the world is fetched when it is first needed.

    `data` is world.json, and `files` the bytes at hand by name. `index` is its place in its stream or batch.
    """

    # The options of the files at hand. This default serves worlds that an earlier release pickled.
    _options: Mapping[str, Options] = MappingProxyType({})

    def __init__(
        self,
        transport: Transport,
        files: dict[str, bytes],
        index: int | None = None,
        options: Mapping[str, Options] | None = None,
    ) -> None:
        self._transport, self.files, self.index, self._options = transport, files, index, dict(options or {})
        self.data: dict[str, Any] = json.loads(files["world.json"])
        self.id: str = self.data["id"]
        self.kind: str = self.data["kind"]
        self.spec: dict[str, Any] = self.data["spec"]
        self.seed: int = self.spec["seed"]
        self.metrics: dict[str, Any] = self.data["metrics"]

    def __repr__(self) -> str:
        return f"<World {self.id}: {self.kind}, seed {self.seed}>"

    def _repr_png_(self) -> bytes:
        return self.file("preview.png")

    def file(self, name: str, **options: Any) -> bytes:
        """With no options, gives the file at hand, however it was made. Other options leave that file as it is."""
        if spell_options(options) and not self._has(name, options):
            return self._download(name, options)
        if name not in self.files:
            self.files[name] = self._download(name, {})
        return self.files[name]

    def _has(self, name: str, options: Options) -> bool:
        return name in self.files and spell_options(options) in ({}, spell_options(self._options.get(name, {})))

    def _download(self, name: str, options: Options) -> bytes:
        target = f"{quote(name, safe='')}?{urlencode(spell_options(options))}".removesuffix("?")
        try:
            reply = self._transport.request("GET", f"/v1/worlds/{self.id}/files/{target}")
        except WorldwellError as error:
            if error.status != 404:
                raise
            # It may have been evicted, and then its spec brings it back.
            reply = self._transport.request("POST", f"/v1/generate/{target}", self.spec)
            if reply.headers["Worldwell-World"] != self.id:
                raise WorldwellError(
                    f"world {self.id} is gone, and the server's generator has changed; generate it anew"
                ) from None
        if "?" in target and "?file." not in reply.headers.get("Content-Location", "?file."):
            raise WorldwellError(f"the server ignored the options of {name}; upgrade it to a release that has them")
        return reply.body

    def fetch(self, files: Files = None) -> "World":
        """Brings files to hand. One that is named with other options than before is replaced."""
        for name, options in choose_files(files, self.kind).items():
            if not self._has(name, options):
                self.files[name] = self._download(name, options)
                self._options = {**self._options, name: dict(options)}
                if name == "scans.npz":
                    vars(self).pop("scans", None)
        return self

    @cached_property
    def vertices(self) -> NDArray[np.float32]:
        """[n, 3]"""
        return Glb(self.file("mesh.glb")).vectors("POSITION")

    @cached_property
    def normals(self) -> NDArray[np.float32]:
        """[n, 3], toward the air."""
        return Glb(self.file("mesh.glb")).vectors("NORMAL")

    @cached_property
    def faces(self) -> NDArray[np.uint32]:
        """[m, 3], counter-clockwise as seen from the air."""
        return Glb(self.file("mesh.glb")).faces()

    @cached_property
    def heightmap(self) -> NDArray[np.float32]:
        """[row, column] of a terrain, with row 0 at the lowest y."""
        heights: NDArray[np.float32] = np.load(io.BytesIO(self.file("heightmap.npy")))
        return heights

    @cached_property
    def scans(self) -> dict[str, NDArray[Any]]:
        """The arrays of scans.npz."""
        return dict(np.load(io.BytesIO(self.file("scans.npz"))))

    @cached_property
    def nodes(self) -> NDArray[np.float64]:
        """[n, 3] of the graph; terrain has none."""
        return np.array(self.data.get("graph", {}).get("nodes", []), np.float64).reshape(-1, 3)

    @cached_property
    def edges(self) -> NDArray[np.int64]:
        """[m, 2], as indices of `nodes`."""
        pairs = [(edge["from"], edge["to"]) for edge in self.data.get("graph", {}).get("edges", [])]
        return np.array(pairs, np.int64).reshape(-1, 2)

    @cached_property
    def missions(self) -> list[Mission]:
        return [
            Mission(
                mission["travel"],
                np.array(mission["start"], np.float64),
                mission["yaw"],
                np.array(mission["goal"], np.float64),
                None if mission["route"] is None else np.array(mission["route"], np.float64),
            )
            for mission in self.data["missions"]
        ]

    def save(self, folder: str | os.PathLike[str], files: Files = ()) -> Path:
        """Writes the files at hand, and any others that are named. Each appears only when it is whole."""
        self.fetch(files)
        path = Path(folder)
        path.mkdir(parents=True, exist_ok=True)
        for name, content in self.files.items():
            target = path / Path(name).name
            draft = path / f".{target.name}.{secrets.token_hex(4)}"
            try:
                draft.write_bytes(content)
                draft.replace(target)
            finally:
                draft.unlink(missing_ok=True)
        return path

    def unpack(self, package: str, folder: str | os.PathLike[str], **options: Any) -> Path:
        """Extracts a simulator's package, such as "mujoco.zip"."""
        with zipfile.ZipFile(io.BytesIO(self.file(package, **options))) as archive:
            archive.extractall(folder)
        return Path(folder)


def generate(transport: Transport, spec: dict[str, Any], files: Files, index: int | None = None) -> World:
    reply = transport.request("POST", "/v1/generate/world.json", spec)
    return World(transport, {"world.json": reply.body}, index).fetch(files)
