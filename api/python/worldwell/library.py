"""The C library, through ctypes. worldwell.h describes each call.

A call releases the GIL, and never calls back into Python, so a busy training loop does not slow the threads that make
its worlds. No thread outlives its call, so there is nothing for a fork to break.
"""

import atexit
import ctypes
import os
import secrets
import threading
import weakref
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future
from contextlib import contextmanager, nullcontext
from ctypes import POINTER, byref, c_bool, c_char_p, c_double, c_float, c_int, c_size_t, c_uint, c_uint64, c_void_p
from dataclasses import dataclass
from functools import cache
from itertools import count, takewhile
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .errors import WorldwellError, error_from
from .transport import Stop, to_json

Result = TypeVar("Result")

BRIEF_TRIANGLES = 1_000_000  # a scene of this size is built within a second
SENSOR_FILES = {"scans.npz"}  # the files whose export makes a scene
HTTP_STATUS = {1: 400, 2: 413, 3: 422, 4: 422, 5: 404, 7: 503}  # what the server answers for each WwStatus


class _Fault(ctypes.Structure):
    _fields_ = (("pointer", c_char_p), ("detail", c_char_p))


class _Error(ctypes.Structure):
    _fields_ = (("status", c_int), ("message", c_char_p), ("faults", POINTER(_Fault)), ("fault_count", c_size_t))


class _Options(ctypes.Structure):
    _fields_ = (
        ("pool", c_void_p),
        ("memory_limit", c_size_t),
        ("progress", c_void_p),
        ("user", c_void_p),
        ("reserved", c_void_p * 4),
    )


class _Entry(ctypes.Structure):
    _fields_ = (("name", c_char_p), ("bytes", c_void_p), ("size", c_size_t))


class _Arrays(ctypes.Structure):
    _fields_ = (
        *((name, c_void_p) for name in ("vertices", "normals", "triangles")),
        *((name, c_size_t) for name in ("vertex_count", "triangle_count")),
        ("heights", c_void_p),
        ("samples", c_size_t),
        ("spacing", c_double),
    )


class Sensor(ctypes.Structure):
    """A WwSensor, which keeps its array of directions alive."""

    _fields_ = (("_directions", c_void_p), ("ray_count", c_size_t), ("reach", c_float))

    def __init__(self, directions: NDArray[Any], reach: float) -> None:
        self.directions = np.ascontiguousarray(directions, np.float32)
        super().__init__(self.directions.ctypes.data, self.directions.size // 3, reach)


# The result and the parameters of each function. `_RUN` stands for the options and the error.
_RUN = c_void_p, c_void_p
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "ww_error_free": (None, c_void_p),
    "ww_pool_create": (c_void_p, c_uint, c_void_p),
    "ww_pool_free": (None, c_void_p),
    "ww_spec_parse": (c_void_p, c_char_p, c_size_t, c_void_p, c_size_t, c_uint64, c_void_p),
    "ww_spec_id": (c_char_p, c_void_p),
    "ww_spec_json": (c_char_p, c_void_p),
    "ww_spec_free": (None, c_void_p),
    "ww_generate": (c_void_p, c_void_p, *_RUN),
    "ww_world_arrays": (_Arrays, c_void_p),
    "ww_world_free": (None, c_void_p),
    "ww_export_to_memory": (POINTER(_Entry), c_void_p, c_char_p, c_char_p, c_bool, *_RUN),
    "ww_entries_free": (None, c_void_p),
    "ww_label": (c_char_p, c_size_t),
    "ww_scene_create": (c_void_p, c_void_p, *_RUN),
    "ww_scene_cast": (c_bool, c_void_p, c_void_p, c_void_p, c_size_t, c_float, c_void_p, *_RUN),
    "ww_scene_scan": (c_bool, c_void_p, c_void_p, c_void_p, c_size_t, c_void_p, *_RUN),
    "ww_scene_nearest": (c_bool, c_void_p, c_void_p, c_size_t, c_void_p, *_RUN),
    "ww_scene_free": (None, c_void_p),
    "ww_navigation_move": (c_bool, c_void_p, c_void_p, c_size_t, c_void_p),
    "ww_navigation_observe": (None, c_void_p, c_void_p, c_size_t, c_void_p),
}


def _find_library() -> str:
    if path := os.environ.get("WORLDWELL_LIBRARY"):
        return path
    try:
        from worldwell_engine import LIBRARY
    except ImportError:
        return "libworldwell.so.0"
    return str(LIBRARY)


@cache
def load() -> ctypes.CDLL:
    path = _find_library()
    try:
        library = ctypes.CDLL(path)
        for name, (result, *parameters) in _SIGNATURES.items():
            function = getattr(library, name)
            function.restype, function.argtypes = result, parameters
    except (OSError, AttributeError) as error:
        raise ImportError(
            "this needs Worldwell's engine, at least as new as this client: install the wheel worldwell-engine, "
            f"or set WORLDWELL_LIBRARY to the path of libworldwell.so ({error})"
        ) from None
    return library


@cache
def label_names() -> tuple[str, ...]:
    return tuple(name.decode() for name in takewhile(bool, map(load().ww_label, count())))


def _check(function: Callable[..., Any], *arguments: Any) -> Any:
    """Calls a function whose last parameter takes the error, and raises that as the server would report it."""
    error = POINTER(_Error)()
    result = function(*arguments, byref(error))
    if not error:
        return result
    found = error.contents
    problem = {"status": HTTP_STATUS.get(found.status, 500), "detail": found.message.decode(errors="replace")}
    faults = [
        {"pointer": fault.pointer.decode(), "detail": fault.detail.decode()}
        for fault in found.faults[: found.fault_count]
    ]
    load().ww_error_free(error)
    raise error_from(problem | ({"errors": faults} if faults else {}))


def _parse_spec(spec: Mapping[str, Any]) -> int:
    text = to_json(spec).encode()
    return int(_check(load().ww_spec_parse, text, len(text), None, 0, secrets.randbits(53)))


def validate(spec: Mapping[str, Any]) -> None:
    load().ww_spec_free(_parse_spec(spec))


class _EmbreeGate:
    """Embree takes global locks while it makes or frees a scene. A fork at that moment would leave them locked in the
    child, and an exit would destroy them. So both wait until no thread is inside this gate."""

    def __init__(self) -> None:
        self._reset()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(before=self._close, after_in_parent=self._open, after_in_child=self._reset)
        atexit.register(self._close)

    def _reset(self) -> None:
        self._entrance, self._changed, self._inside = threading.RLock(), threading.Condition(), 0

    def _close(self) -> None:
        self._entrance.acquire()
        with self._changed:
            self._changed.wait_for(lambda: not self._inside)

    def _open(self) -> None:
        self._entrance.release()

    @contextmanager
    def enter(self) -> Iterator[None]:
        nested = getattr(_thread, "inside", False)  # the garbage collector may free a scene at any moment
        with nullcontext() if nested else self._entrance, self._changed:
            _thread.inside = True
            self._inside += 1
        try:
            yield
        finally:
            with self._changed:
                self._inside -= 1
                self._changed.notify_all()
            _thread.inside = nested


_embree_gate = _EmbreeGate()
_thread = threading.local()


@dataclass(frozen=True)
class Runner:
    """Makes the library's long calls, with these limits."""

    threads: int = 1
    memory_limit: int = 0

    def give_up_once(self, unwanted: Stop) -> None:
        """Cancels this thread's calls when the event is set."""
        _thread.stop = unwanted

    def call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Adds the options and the error to the arguments."""
        library, stop = load(), getattr(_thread, "stop", None)
        options = _Options(memory_limit=self.memory_limit)
        if stop:
            options.progress = ctypes.cast(library.ww_continue_unless, c_void_p)
            options.user = ctypes.addressof(stop.flag)
        try:
            if self.threads > 1:
                options.pool = _check(library.ww_pool_create, self.threads)
            return _check(function, *arguments, byref(options))
        finally:
            library.ww_pool_free(options.pool)

    def interruptibly(self, work: Callable[[], Result]) -> Result:
        """Python handles signals only on the main thread, and not during a C call. So that thread hands the work to
        another, and cancels it if an exception such as KeyboardInterrupt ends the wait."""
        if threading.current_thread() is not threading.main_thread():
            return work()
        stop, outcome = Stop(), Future[Result]()

        def help_out() -> None:
            self.give_up_once(stop)
            try:
                outcome.set_result(work())
            except BaseException as error:
                outcome.set_exception(error)

        try:
            threading.Thread(target=help_out, name="worldwell").start()
            return outcome.result()
        finally:
            stop.set()


def _free_with(owner: object, free: Callable[..., None], *arguments: Any) -> None:
    weakref.finalize(owner, free, *arguments).atexit = False  # other threads may still be using it at exit


class _View:
    """Lets numpy share memory that belongs to a world, and keeps that world alive."""

    def __init__(self, owner: object, address: int, dtype: str, shape: tuple[int, int]) -> None:
        self.owner = owner
        self.__array_interface__ = {"version": 3, "data": (address, True), "typestr": dtype, "shape": shape}


class NativeWorld:
    """A WwWorld. Making one generates it."""

    def __init__(self, runner: Runner, spec: Mapping[str, Any]) -> None:
        self.runner = runner
        runner.interruptibly(lambda: self._generate(_parse_spec(spec)))

    def _generate(self, spec: int) -> None:
        library = load()
        self.id: str = library.ww_spec_id(spec).decode()
        self.spec_text: bytes = library.ww_spec_json(spec)
        try:
            self.address: int = self.runner.call(library.ww_generate, spec)
        except WorldwellError as error:
            error.problem["world"] = self.id
            raise
        finally:
            library.ww_spec_free(spec)
        _free_with(self, library.ww_world_free, self.address)

    def export(self, name: str, options: Mapping[str, Any], unpack: bool = False) -> dict[str, bytes]:
        """The file by its name, or with `unpack`, the files in that archive."""

        def work() -> dict[str, bytes]:
            with _embree_gate.enter() if name in SENSOR_FILES else nullcontext():
                entries = self.runner.call(load().ww_export_to_memory, self.address, c_name, c_options, unpack)
            try:
                return {
                    entry.name.decode(): bytes((ctypes.c_char * entry.size).from_address(entry.bytes))
                    for entry in takewhile(lambda entry: entry.name, entries)
                }
            finally:
                load().ww_entries_free(entries)

        c_name = name.replace("\0", "?").encode()
        c_options = to_json({key: value for key, value in options.items() if value is not None}).encode()
        return self.runner.interruptibly(work)

    def array(self, name: str) -> NDArray[Any] | None:
        """A read-only view of one member of WwArrays, or None if the world has no such array."""
        arrays = load().ww_world_arrays(self.address)
        dtype, shape = {
            "triangles": ("<u4", (arrays.triangle_count, 3)),
            "heights": ("<f4", (arrays.samples, arrays.samples)),
        }.get(name, ("<f4", (arrays.vertex_count, 3)))
        return np.asarray(_View(self, getattr(arrays, name), dtype, shape)) if shape[0] else None


def _free_scene(address: int, _world: NativeWorld) -> None:
    """Takes the world only to keep it alive until now."""
    with _embree_gate.enter():
        load().ww_scene_free(address)


class NativeScene:
    """A WwScene."""

    def __init__(self, world: NativeWorld) -> None:
        def create() -> None:
            with _embree_gate.enter():
                self.address: int = world.runner.call(load().ww_scene_create, world.address)
            _free_with(self, _free_scene, self.address, world)

        # Embree never frees the 230 bytes that it takes for each thread, so only a long build gets a thread of its own.
        self.runner = world.runner
        arrays = load().ww_world_arrays(world.address)
        if max(arrays.triangle_count, 2 * arrays.samples**2) > BRIEF_TRIANGLES:
            self.runner.interruptibly(create)
        else:
            create()
