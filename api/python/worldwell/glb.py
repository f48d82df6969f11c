"""Reads the service's own mesh.glb, which has one node, no transforms and tightly packed arrays."""

import json
import struct
from typing import Any

import numpy as np
from numpy.typing import NDArray

HEAD = 20  # bytes of the file's header and its first chunk's


class Glb:
    def __init__(self, content: bytes) -> None:
        (size,) = struct.unpack_from("<I", content, 12)
        self._document = json.loads(content[HEAD : HEAD + size])
        self._buffer = memoryview(content)[HEAD + size + 8 :]
        self._primitives = self._document["meshes"][0]["primitives"]

    def _triples(self, index: int, dtype: str) -> NDArray[Any]:
        accessor = self._document["accessors"][index]
        offset = self._document["bufferViews"][accessor["bufferView"]].get("byteOffset", 0)
        count = accessor["count"] * (3 if accessor["type"] == "VEC3" else 1)
        return np.frombuffer(self._buffer, dtype, count, offset + accessor.get("byteOffset", 0)).reshape(-1, 3)

    def vectors(self, attribute: str) -> NDArray[np.float32]:
        """Turned from glTF's Y up to the world's Z up."""
        parts = [self._triples(primitive["attributes"][attribute], "<f4") for primitive in self._primitives]
        x, up, south = np.concatenate(parts).T
        return np.stack([x, -south, up], axis=1)

    def faces(self) -> NDArray[np.uint32]:
        parts, first = [], 0
        for primitive in self._primitives:
            parts.append(self._triples(primitive["indices"], "<u4") + np.uint32(first))
            first += self._document["accessors"][primitive["attributes"]["POSITION"]]["count"]
        return np.concatenate(parts)
