"""Prints docs/fields.md from the library's schemas."""

import json

from library import Schema, fields_of, file_schemas, kind_schemas

INTRODUCTION = """# Spec fields and file options

`make docs` writes this page from the field tables, which also give `/v1/kinds` and the error messages.
A *range* is one number or `[min, max]`. A field with no default is chosen as its description says, and reported under
`resolved` in `world.json`. The [options of files](files.md#options) follow the four kinds."""


def values_of(schema: Schema) -> str:
    if "enum" in schema:
        return ", ".join(f"`{choice}`" for choice in schema["enum"])
    if "anyOf" in schema:
        first, second = schema["anyOf"]
        if other := {"null": "null", "string": "a name", "object": "a map"}.get(second.get("type")):
            return f"{values_of(first)}, or {other}"
        if "properties" in first:
            return "object or a name" if "enum" in second else "object or `false`"
        return f"{values_of(first)}, or one" if "items" in first else f"range, {first['minimum']} to {first['maximum']}"
    if "minimum" in schema:
        return f"{'integer, ' * (schema['type'] == 'integer')}{schema['minimum']} to {schema['maximum']}"
    if schema["type"] == "array":
        count = schema["minItems"] if schema["minItems"] == schema["maxItems"] else "list"
        return f"{count} of {values_of(schema['items'])}"
    if isinstance(schema.get("additionalProperties"), dict):
        return f"map to {values_of(schema['additionalProperties'])}"
    return str(schema["type"])


def print_table(schema: Schema, prefix: str = "") -> None:
    introduction = f"{schema['description']}\n\n" if prefix else ""
    print(f"\n## {schema['title']}\n\n{introduction}| Field | Values | Default | Meaning |\n|---|---|---|---|")
    for path, field, required in fields_of(schema):
        default = "required" if required else json.dumps(field["default"]) if "default" in field else ""
        values = f"{values_of(field)} {field.get('x-unit', '')}".strip()
        print(f"| `{prefix}{path}` | {values} | {default} | {field['description']} |")


if __name__ == "__main__":
    print(INTRODUCTION)
    for kind in kind_schemas():
        print_table(kind)
    for file in file_schemas():
        if file["properties"]:
            print_table(file, "file.")
