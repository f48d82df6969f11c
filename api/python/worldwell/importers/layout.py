"""A spec as compact JSON that a person can still edit, with a node, a passage or a row of heights on each line."""

import json
from typing import Any

MAX_SPEC_SIZE = 1 << 20  # bytes; the engine's WW_MAX_SPEC_SIZE


def to_json(value: Any) -> str:
    if isinstance(value, dict):
        return "{\n" + ",\n".join(f"{to_json(key)}:{to_json(item)}" for key, item in value.items()) + "\n}"
    if isinstance(value, list) and any(isinstance(item, list) for item in value):
        return "[\n" + ",\n".join(map(to_json, value)) + "\n]"
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False, allow_nan=False)
