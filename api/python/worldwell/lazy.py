"""A cached property that takes no lock."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import cached_property
from typing import Any, TypeVar

Value = TypeVar("Value")


def lazy(method: Callable[[Any], Value]) -> "cached_property[Value]":
    """Before Python 3.12, all instances share one lock for each cached property. Threads would then prepare their
    worlds one at a time, and a fork could leave the lock held for good."""
    attribute = cached_property(method)
    vars(attribute)["lock"] = nullcontext()
    return attribute
