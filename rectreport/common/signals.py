"""The signals that ask a program to stop, and holding them back while it cannot."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

STOPS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]


@contextmanager
def stops_as_interrupts() -> Iterator[None]:
    """Make each act as Ctrl-C does, unless it is ignored, as under `nohup`."""
    heeded = [number for number in STOPS if signal.getsignal(number) == signal.SIG_DFL]
    with _handled(heeded, signal.default_int_handler):
        yield


@contextmanager
def stops_deferred() -> Iterator[Callable[[], None]]:
    """Run their Python handlers only at the end, or when the function that is yielded is called."""
    handlers: dict[int, Any] = {n: it for n in STOPS if callable(it := signal.getsignal(n))}
    pending: list[tuple[int, Any]] = []
    owner = threading.current_thread()

    def deliver() -> None:
        while pending and threading.current_thread() is owner:
            number, frame = pending.pop(0)
            handlers[number](number, frame)

    try:
        with _handled(list(handlers), lambda number, frame: pending.append((number, frame))):
            yield deliver
    finally:
        deliver()


@contextmanager
def _handled(numbers: list[int], handler: Callable[[int, Any], Any]) -> Iterator[None]:
    with ExitStack() as restore:
        for number in numbers if threading.current_thread() is threading.main_thread() else ():
            restore.callback(signal.signal, number, signal.signal(number, handler))
        yield
