"""A world's ground truth and files. Lengths are metres, angles are degrees, and Z is up."""

import io
import json
import os
import secrets
import zipfile
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode

import numpy as np
from numpy.typing import NDArray

from .errors import WorldwellError
from .glb import Glb
from .lazy import lazy
from .library import NativeScene, NativeWorld, Runner
from .sensors import Sensors
from .transport import Transport, to_json

Source = Transport | Runner  # a server, or the engine in this process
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


class World(Sensors):
    """Any file that did not come with the world is fetched, or made by the engine, when it is first needed.

    `index` is its place in its stream or batch.
    """

    def __init__(self, source: Source, world_id: str, spec: dict[str, Any], index: int | None = None) -> None:
        self._source, self.id, self.spec, self.index = source, world_id, spec, index
        self.kind: str = spec["kind"]
        self.seed: int = spec["seed"]
        self._options: dict[str, Options] = {}  # of the files at hand

    @classmethod
    def _downloaded(
        cls,
        transport: Transport,
        files: dict[str, bytes],
        index: int | None = None,
        options: Mapping[str, Options] | None = None,
    ) -> "World":
        data = json.loads(files["world.json"])
        world = cls(transport, data["id"], data["spec"], index)
        world.data, world.files, world._options = data, files, dict(options or {})
        return world

    def __getstate__(self) -> dict[str, Any]:
        """The engine's objects stay behind, and the files take their place."""
        state = {"files": self.files} | vars(self)
        return {name: value for name, value in state.items() if name not in ("_native", "_scene")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Release 0.1.0 had no `_options`, and called the source `_transport`.
        vars(self).update({"_options": {}, "_source": state.pop("_transport", None)} | state)

    @lazy
    def files(self) -> dict[str, bytes]:
        """The bytes at hand, by name. The engine writes the default files only now, since arrays need none."""
        return {name: self._make_file(name, {}) for name in choose_files(None, self.kind)}

    @lazy
    def data(self) -> dict[str, Any]:
        """world.json"""
        at_hand = vars(self).get("files", {}).get("world.json")
        return dict(json.loads(at_hand or self._make_file("world.json", {})))

    @lazy
    def metrics(self) -> dict[str, Any]:
        return dict(self.data["metrics"])

    @lazy
    def _native(self) -> NativeWorld:
        """A world that came from a server, or from another process, is generated again from its spec."""
        return NativeWorld(self._source if isinstance(self._source, Runner) else Runner(), self.spec)

    @lazy
    def _scene(self) -> NativeScene:
        return NativeScene(self._native)

    def __repr__(self) -> str:
        return f"<World {self.id}: {self.kind}, seed {self.seed}>"

    def _repr_png_(self) -> bytes:
        return self.file("preview.png")

    def file(self, name: str, **options: Any) -> bytes:
        """With no options, gives the file at hand, however it was made. Other options leave that file as it is."""
        if spell_options(options) and not self._has(name, options):
            return self._make_file(name, options)
        if name not in self.files:
            self.files[name] = self._make_file(name, {})
        return self.files[name]

    def _has(self, name: str, options: Options) -> bool:
        return name in self.files and spell_options(options) in ({}, spell_options(self._options.get(name, {})))

    def _make_file(self, name: str, options: Options) -> bytes:
        if isinstance(self._source, Runner):
            return self._native.export(name, options)[name]
        return self._download(self._source, name, options)

    def _download(self, transport: Transport, name: str, options: Options) -> bytes:
        target = f"{quote(name, safe='')}?{urlencode(spell_options(options))}".removesuffix("?")
        try:
            reply = transport.request("GET", f"/v1/worlds/{self.id}/files/{target}")
        except WorldwellError as error:
            if error.status != 404:
                raise
            # It may have been evicted, and then its spec brings it back.
            reply = transport.request("POST", f"/v1/generate/{target}", self.spec)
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
                self.files[name] = self._make_file(name, options)
                self._options = {**self._options, name: dict(options)}
                if name == "scans.npz":
                    vars(self).pop("scans", None)
        return self

    def _array(self, name: str, read: Callable[[], NDArray[Any]]) -> NDArray[Any]:
        """The engine's own array, if it made this world here and has that array."""
        shared = self._native.array(name) if isinstance(self._source, Runner) and "_native" in vars(self) else None
        return read() if shared is None else shared

    @lazy
    def vertices(self) -> NDArray[np.float32]:
        """[n, 3]"""
        return self._array("vertices", lambda: Glb(self.file("mesh.glb")).vectors("POSITION"))

    @lazy
    def normals(self) -> NDArray[np.float32]:
        """[n, 3], toward the air."""
        return self._array("normals", lambda: Glb(self.file("mesh.glb")).vectors("NORMAL"))

    @lazy
    def faces(self) -> NDArray[np.uint32]:
        """[m, 3], counter-clockwise as seen from the air."""
        return self._array("triangles", lambda: Glb(self.file("mesh.glb")).faces())

    @lazy
    def heightmap(self) -> NDArray[np.float32]:
        """[row, column] of a terrain, with row 0 at the lowest y."""
        return self._array("heights", lambda: np.load(io.BytesIO(self.file("heightmap.npy"))))

    @lazy
    def scans(self) -> dict[str, NDArray[Any]]:
        """The arrays of scans.npz."""
        return dict(np.load(io.BytesIO(self.file("scans.npz"))))

    @lazy
    def nodes(self) -> NDArray[np.float64]:
        """[n, 3] of the graph; terrain has none."""
        return np.array(self.data.get("graph", {}).get("nodes", []), np.float64).reshape(-1, 3)

    @lazy
    def edges(self) -> NDArray[np.int64]:
        """[m, 2], as indices of `nodes`."""
        pairs = [(edge["from"], edge["to"]) for edge in self.data.get("graph", {}).get("edges", [])]
        return np.array(pairs, np.int64).reshape(-1, 2)

    @lazy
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

    def mujoco(self, **options: Any) -> Any:
        """The model in mujoco.zip as a `mujoco.MjSpec`, to which a robot can be attached at the site "start"."""
        import mujoco

        files = self._native.export("mujoco.zip", options, unpack=True)
        assets = {name: content for name, content in files.items() if name.endswith((".png", ".obj", ".bin"))}
        return mujoco.MjSpec.from_string(files["world.xml"].decode(), assets=assets)


def generate(source: Source, spec: dict[str, Any], files: Files, index: int | None = None) -> World:
    if isinstance(source, Transport):
        reply = source.request("POST", "/v1/generate/world.json", spec)
        return World._downloaded(source, {"world.json": reply.body}, index).fetch(files)
    native = NativeWorld(source, spec)
    world = World(source, native.id, json.loads(native.spec_text), index)
    world._native = native
    if files is not None:
        world.files = {}
        world.fetch(files)
    return world
