"""Loads the Go library, and runs the calls that cmd/libdualfit/dualfit.h describes."""

import ctypes
import functools
import json
import os
import sys
import threading
import time
import weakref
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NoReturn

import numpy as np

from ._errors import ERRORS, ForkError
from ._types import Array, Record

_FILE = {"darwin": "libdualfit.dylib", "win32": "libdualfit.dll"}.get(sys.platform, "libdualfit.so")
_CELL_TYPES = {np.dtype(name): number for number, name in enumerate(["float32", "float64", "int32", "int64", "uint8"])}
_RUNNING = 0
# Python handles Ctrl-C, and hears of progress, between waits of this many seconds.
_WAIT = 0.05
# A cancelled solve still labels every client, which can take long. Nobody waits for that past this many seconds.
_GRACE = 1.0

_loading_process: int | None = None


class _CArray(ctypes.Structure):
    _fields_ = (
        ("name", ctypes.c_char_p),
        ("cells", ctypes.c_void_p),
        ("rows", ctypes.c_int64),
        ("columns", ctypes.c_int64),
        ("type", ctypes.c_int32),
        ("column_major", ctypes.c_int32),
    )


@functools.cache
def _load() -> ctypes.CDLL:
    """ctypes releases the interpreter's lock during each function of a CDLL."""
    library = ctypes.CDLL(str(Path(__file__).with_name(_FILE)))
    call, text, size = ctypes.c_uint64, ctypes.c_char_p, ctypes.c_int64
    library.dualfit_start.argtypes = (text, text, ctypes.POINTER(_CArray), ctypes.c_int, ctypes.POINTER(call))
    library.dualfit_wait.argtypes = (call, ctypes.c_double)
    library.dualfit_read.argtypes = (call, text, ctypes.c_void_p, size)
    library.dualfit_read.restype = size
    for function in (library.dualfit_cancel, library.dualfit_free):
        function.argtypes = (call,)
        function.restype = None
    return library


def _library() -> ctypes.CDLL:
    """Loads the library on first use, so that a process that has only imported the package may still fork."""
    global _loading_process
    if _loading_process is None:
        _loading_process = os.getpid()
    if _loading_process != os.getpid():
        raise ForkError(
            "dualfit cannot run in a process that was forked after its first use, since Go does not survive fork. "
            "Start workers with multiprocessing.get_context('spawn') or joblib's default backend, use threads, "
            "or fork before the first call to dualfit."
        )
    return _load()


def _describe(name: str, array: Array) -> _CArray:
    if array.ndim not in (1, 2) or not (array.flags.c_contiguous or array.flags.f_contiguous):
        raise ValueError(f"{name}: found the shape {array.shape}, expected a vector or a table with no gaps")
    rows = len(array) if array.size else 0
    columns = array.shape[1] if array.ndim == 2 else 0
    return _CArray(name.encode(), array.ctypes.data, rows, columns, _CELL_TYPES[array.dtype], not array.flags.c_contiguous)


def _free(library: ctypes.CDLL, number: ctypes.c_uint64, in_use: object) -> None:
    """Takes what the call reads, so that it outlives the call, however many interrupts come."""
    library.dualfit_free(number)


class Call:
    """One operation on Go's threads. It is freed by `with`, or else when it is collected."""

    def __init__(self, operation: str, request: Record, arrays: Mapping[str, Array]) -> None:
        """A request's "problem" is the Call that made it."""
        self._library = _library()
        text = json.dumps(request, allow_nan=False, default=_number_of).encode()
        described = (_CArray * len(arrays))(*(_describe(name, array) for name, array in arrays.items()))
        self.number = ctypes.c_uint64()
        self._free = weakref.finalize(self, _free, self._library, self.number, (dict(arrays), request.get("problem")))
        self._free.atexit = False  # a daemon thread may still be waiting for the call
        self._library.dualfit_start(operation.encode(), text, described, len(arrays), self.number)

    def __enter__(self) -> "Call":
        return self

    def __exit__(self, *_: object) -> None:
        if self._library.dualfit_wait(self.number, 0) == _RUNNING:  # an exception is on its way, and must not wait
            self._library.dualfit_cancel(self.number)
            threading.Thread(target=self._free, name="dualfit-free", daemon=True).start()
        else:
            self._free()

    def __reduce__(self) -> NoReturn:
        raise TypeError("a dualfit.Problem belongs to its process, and cannot be pickled; pass its data instead")

    def wait(self, hear: Callable[[Record], None] | None = None) -> None:
        """Waits for the end. It passes on the progress meanwhile, and once more then."""
        running = True
        while running:
            running = self._library.dualfit_wait(self.number, _WAIT) == _RUNNING
            if hear is not None and (news := self._read_text("progress")):
                hear(json.loads(news))

    def stop(self) -> bool:
        """Cancels the call, and says whether it has ended soon after."""
        self._library.dualfit_cancel(self.number)
        deadline = time.monotonic() + _GRACE
        while time.monotonic() < deadline:
            if self._library.dualfit_wait(self.number, _WAIT) != _RUNNING:
                return True
        return False

    def outcome(self) -> Record:
        """Returns the reply of a call that has ended, with its outputs under "arrays". It may hold an "error"."""
        reply: Record = json.loads(self._read_text("reply"))
        outputs = {name: np.empty(layout["shape"], layout["type"]) for name, layout in reply.get("arrays", {}).items()}
        for name, output in outputs.items():
            self._library.dualfit_read(self.number, name.encode(), output.ctypes.data, output.nbytes)
        return reply | {"arrays": outputs}

    def reply(self) -> Record:
        """Returns the outcome, or raises its error."""
        reply = self.outcome()
        if "error" in reply:
            raise error_of(reply)
        return reply

    def _read_text(self, output: str) -> bytes:
        capacity = 4096
        while True:
            buffer = ctypes.create_string_buffer(capacity)
            size = self._library.dualfit_read(self.number, output.encode(), buffer, capacity)
            if size <= capacity:
                return buffer.value
            capacity = size


def error_of(reply: Record) -> Exception:
    """Returns the exception for a reply that holds an error."""
    return ERRORS.get(reply["error"]["kind"], RuntimeError)(reply["error"]["message"])


def _number_of(value: object) -> int:
    if not isinstance(value, Call):
        raise ValueError(f"found {value!r}, expected a number, a word or an array")
    return value.number.value


def run(operation: str, request: Record, arrays: Mapping[str, Array], hear: Callable[[Record], None] | None = None) -> Record:
    """Runs a call to its end. Any exception meanwhile, such as that of Ctrl-C, stops it."""
    with Call(operation, request, arrays) as call:
        call.wait(hear)
        return call.reply()


def split(values: Record) -> tuple[Record, dict[str, Array]]:
    """Parts what crosses as JSON from what crosses by pointer. None is left out, and means the default."""
    arrays = {key: value for key, value in values.items() if isinstance(value, np.ndarray)}
    return {key: value for key, value in values.items() if key not in arrays and value is not None}, arrays


def as_bytes(content: bytes) -> Array:
    return np.frombuffer(content, np.uint8)
