"""How kernels are compiled and cached."""

import hashlib
import pickle
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event, serialize
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.extending import register_jitable

from rectreport.common.feedback import Feedback
from rectreport.common.signals import stops_deferred
from rectreport.objective import weights
from rectreport.objective.terrain import PRICE_UNIT

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so reference counting would be pure overhead.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
LINKING, LINKING_POWER = 0.25, 20
"""That share of the time goes on the last few functions, each of which takes in all the others."""

_marked = defaultdict[str, set[object]](set)
"""The functions of each package, all of which its entry point reaches."""


def kernel(function: Function) -> Function:
    """Mark a function that only compiled code calls."""
    _marked[_package_of(function)].add(function)
    return cast(Function, register_jitable(**_OPTIONS)(function))


def entry_point(function: Function) -> Function:
    """Compile a function that Python calls, releasing the GIL and caching the result."""
    _marked[_package_of(function)].add(function)
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    if dispatcher is not function:  # it is, under NUMBA_DISABLE_JIT
        with suppress(RuntimeError, OSError):  # no folder for a cache is writable
            dispatcher._cache = _KernelCache(function)
        dispatcher.compile = _interruptible(dispatcher.compile)
    return cast(Function, dispatcher)


class _CheckedCode(CompileResultCacheImpl):
    """Machine code with a checksum, since LLVM crashes on damaged code."""

    def reduce(self, compiled: Any) -> tuple[bytes, bytes]:
        code = serialize.dumps(super().reduce(compiled))
        return _checksum(code), code

    def rebuild(self, context: Any, saved: tuple[bytes, bytes]) -> Any:
        checksum, code = saved
        if checksum != _checksum(code):
            raise ValueError("the cached code is damaged, or was made from other sources")
        return super().rebuild(context, pickle.loads(code))


def _checksum(code: bytes) -> bytes:
    # Numba writes its index first, so on a full disk that can point to an older kernel's code.
    return hashlib.sha256(b"%d" % sources_digest() + code).digest()


class _KernelCache(FunctionCache):
    """A cache that cannot be read or written costs a compilation, and nothing else."""

    _impl_class = _CheckedCode

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, compiled)


def _interruptible(compile_: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """Ctrl-C is lost if it lands in one of LLVM's callbacks, so it waits for the next pass."""

    def compile_or_stop(signature: Any) -> Any:
        with stops_deferred() as deliver, _at_each("numba:run_pass", lambda _: deliver()):
            return compile_(signature)

    return compile_or_stop


@contextmanager
def on_compiling(feedback: Feedback) -> Iterator[None]:
    """Says so, and how far it has got, if the block has to compile rather than load a cache."""
    wanted, done, shows = set[object](), set[object](), list[Callable[[float], None]]()

    def start(data: Any) -> None:
        if not shows:
            feedback.note("Compiling the search, which happens only once.")
            wanted.update(_marked[_package_of(data["dispatcher"].py_func)])
            shows.append(tasks.enter_context(feedback.task("Compiling")))

    def end(data: Any) -> None:
        # Numba also ends the functions that Ctrl-C has cut short.
        if (function := data["dispatcher"].py_func) in wanted - done and not sys.exc_info()[0]:
            done.add(function)
            share = len(done) / len(wanted)
            shows[0]((1 - LINKING) * share + LINKING * share**LINKING_POWER)

    with ExitStack() as tasks, _at_each("numba:compile", start, end):
        yield


def _package_of(function: Callable[..., Any]) -> str:
    return function.__module__.rpartition(".")[0]


def _at_each(
    kind: str, start: Callable[[Any], object], end: Callable[[Any], object] = lambda _: None
) -> Any:
    class Listener(event.Listener):
        def on_start(self, happening: Any) -> None:
            start(happening.data)

        def on_end(self, happening: Any) -> None:
            end(happening.data)

    return event.install_listener(kind, Listener())


@cache
def sources_digest() -> int:
    """Changes with any kernel, whereas Numba's cache watches only the entry point's own file."""
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
    constants = [value for value in vars(weights).values() if isinstance(value, float)]
    sources += repr((PRICE_UNIT, constants)).encode()
    return int(hashlib.sha256(sources).hexdigest()[:15], 16)
