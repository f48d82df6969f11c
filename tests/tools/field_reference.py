"""Prints docs/fields.md from the schemas of the library that the argument names."""

import argparse
import ctypes
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Schema = dict[str, Any]

PAGE = Path(__file__).resolve().parents[2] / "docs" / "fields.md"

INTRODUCTION = """# Spec fields

`make docs` writes this page from the field tables, which also give `/v1/kinds` and the error messages.
A *range* is one number or `[min, max]`. A field with no default is chosen as its description says, and reported under
`resolved` in `world.json`."""


def read_schemas(path: str) -> Iterator[Schema]:
    library = ctypes.CDLL(path)
    library.ww_kind.restype, library.ww_kind.argtypes = ctypes.c_void_p, [ctypes.c_size_t]
    library.ww_kind_schema.restype, library.ww_kind_schema.argtypes = ctypes.c_char_p, [ctypes.c_void_p] * 2
    index = 0
    while kind := library.ww_kind(index):
        yield json.loads(library.ww_kind_schema(kind, None))
        index += 1


def values_of(schema: Schema) -> str:
    if "enum" in schema:
        return ", ".join(f"`{choice}`" for choice in schema["enum"])
    if "anyOf" in schema:
        first = schema["anyOf"][0]
        return "object or `false`" if "properties" in first else f"range, {first['minimum']} to {first['maximum']}"
    if "minimum" in schema:
        return f"{'integer, ' * (schema['type'] == 'integer')}{schema['minimum']} to {schema['maximum']}"
    if schema["type"] == "array":
        count = schema["minItems"] if schema["minItems"] == schema["maxItems"] else "list"
        return f"{count} of {values_of(schema['items'])}"
    if isinstance(schema.get("additionalProperties"), dict):
        return f"map to {values_of(schema['additionalProperties'])}"
    return str(schema["type"])


def rows_of(schema: Schema, path: str) -> Iterator[str]:
    schema = schema.get("anyOf", [schema])[0]
    if "items" in schema:
        yield from rows_of(schema["items"], f"{path}[]")
    if isinstance(schema.get("additionalProperties"), dict):
        yield from rows_of(schema["additionalProperties"], f"{path}.*")
    for name, field in schema.get("properties", {}).items():
        inner = f"{path}.{name}" if path else name
        default = (
            "required" if name in schema["required"] else json.dumps(field["default"]) if "default" in field else ""
        )
        values = f"{values_of(field)} {field.get('x-unit', '')}".strip()
        yield f"| `{inner}` | {values} | {default} | {field['description']} |"
        yield from rows_of(field, inner)


def page_of(library: str) -> str:
    lines = [INTRODUCTION]
    for schema in read_schemas(library):
        lines.append(f"\n## {schema['title']}\n\n| Field | Values | Default | Meaning |\n|---|---|---|---|")
        lines.extend(rows_of(schema, ""))
    return "\n".join(lines) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", help="the path of libworldwell.so")
    parser.add_argument("--check", action="store_true", help="print nothing, and fail if the page is stale")
    arguments = parser.parse_args()
    page = page_of(arguments.library)
    if not arguments.check:
        sys.stdout.write(page)
    elif page != PAGE.read_text(encoding="utf-8"):
        sys.exit("docs/fields.md is stale; run make docs")


if __name__ == "__main__":
    main()
