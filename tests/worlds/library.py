"""Calling the real C library, which lies beside the program."""

import ctypes
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from ctypes import POINTER, byref, c_bool, c_char_p, c_int, c_size_t, c_uint32, c_uint64, c_void_p
from itertools import count, takewhile
from typing import Any

from program import BINARY, Refused, Spec

Schema = dict[str, Any]
Write = ctypes.CFUNCTYPE(c_bool, c_void_p, c_void_p, c_size_t)
LIBRARY = ctypes.CDLL(str(BINARY.parent / "libworldwell.so"))


# These are the first members of WwError and WwFile.
class Error(ctypes.Structure):
    _fields_ = (("status", c_int), ("message", c_char_p))


class File(ctypes.Structure):
    _fields_ = (("name", c_char_p), ("media_type", c_char_p), ("summary", c_char_p), ("revision", c_uint32))


def call(name: str, result: Any, *arguments: Any) -> Any:
    function = LIBRARY[name]
    function.restype = result
    return function(*arguments)


def call_or_refuse(name: str, result: Any, *arguments: Any) -> Any:
    """For a function whose last parameter takes the error."""
    error = POINTER(Error)()
    value = call(name, result, *arguments, byref(error))
    if error:
        raise Refused(error.contents.message.decode())
    return value


def listed(name: str, result: Any) -> Iterator[Any]:
    return takewhile(bool, (call(name, result, c_size_t(index)) for index in count()))


def kind_schemas() -> list[Schema]:
    kinds = listed("ww_kind", c_void_p)
    return [json.loads(call_or_refuse("ww_kind_schema", c_char_p, c_void_p(kind))) for kind in kinds]


def file_schemas() -> list[Schema]:
    files = listed("ww_file", c_void_p)
    return [json.loads(call_or_refuse("ww_file_schema", c_char_p, c_void_p(file))) for file in files]


def file_revisions() -> dict[str, int]:
    return {file.contents.name.decode(): file.contents.revision for file in listed("ww_file", POINTER(File))}


def fields_of(schema: Schema, path: str = "") -> Iterator[tuple[str, Schema, bool]]:
    """Every field at any depth: its path, such as `tunnels[].radius`, its schema, and whether it is required."""
    schema = schema.get("anyOf", [schema])[0]
    if "items" in schema:
        yield from fields_of(schema["items"], f"{path}[]")
    if isinstance(schema.get("additionalProperties"), dict):
        yield from fields_of(schema["additionalProperties"], f"{path}.*")
    for name, field in schema.get("properties", {}).items():
        inner = f"{path}.{name}" if path else name
        yield inner, field, name in schema["required"]
        yield from fields_of(field, inner)


@contextmanager
def world_of(spec: Spec) -> Iterator[Callable[..., bytes]]:
    """Generates a world, and gives a function that exports its files, by name and options."""

    def export(name: str, **options: Any) -> bytes:
        pieces: list[bytes] = []

        def keep(_: int, address: int, size: int) -> bool:
            pieces.append(ctypes.string_at(address, size))
            return True

        call_or_refuse(
            "ww_export_with", c_bool, world, name.encode(), json.dumps(options).encode(), Write(keep), None, None
        )
        return b"".join(pieces)

    text, world = json.dumps(spec).encode(), c_void_p()
    parsed = call_or_refuse("ww_spec_parse", c_void_p, text, c_size_t(len(text)), None, c_size_t(0), c_uint64(0))
    try:
        world = c_void_p(call_or_refuse("ww_generate", c_void_p, c_void_p(parsed), None))
        yield export
    finally:
        call("ww_world_free", None, world)
        call("ww_spec_free", None, c_void_p(parsed))
