"""Painting on every core.

resvg holds Python's lock, so threads alone would take turns. `multiprocessing` would run a user's
script again in each worker, so each thread here has a small process of its own instead.
"""

import os
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Self, TypeVar

from rectreport.render.exports import paint_process

Job = TypeVar("Job")
Result = TypeVar("Result")

BYTES_IN_ALL, BYTES_A_WORKER, BYTES_A_PIXEL = 600e6, 25e6, 24
"""Large pictures get fewer workers, so that many cores do not need much memory."""


class Workers:
    def __init__(self, fonts: Sequence[str], pixels: float) -> None:
        """`pixels` is the size of the largest picture."""
        room = int(BYTES_IN_ALL / (BYTES_A_WORKER + BYTES_A_PIXEL * pixels))
        self._count, self._fonts = max(min(_cores(), room), 1), list(fonts)
        self._threads = ThreadPoolExecutor(self._count)
        self._processes: dict[int, subprocess.Popen[bytes]] = {}
        self._is_closing = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._is_closing = True
        for process in list(self._processes.values()):
            process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in self._processes.values():
            with suppress(OSError), process:
                process.kill()

    def map(self, work: Callable[[Job], Result], jobs: Iterable[Job]) -> Iterator[Result]:
        """In order. Jobs are taken only a little ahead of the results."""
        waiting: deque[Future[Result]] = deque()
        for job in jobs:
            waiting.append(self._threads.submit(work, job))
            if len(waiting) > self._count + 1:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()

    def png(self, svg: str) -> bytes:
        """For `work` to call. If no process can be had, or it fails, this one paints."""
        import resvg_py

        png = b""
        if self._count > 1 and sys.executable and not getattr(sys, "frozen", False):
            with suppress(OSError):
                process = self._process(Path(resvg_py.__file__).parents[1])
                assert process.stdin and process.stdout
                paint_process.send(process.stdin, svg.encode())
                png = paint_process.receive(process.stdout)
        return png if png or self._is_closing else paint_process.paint(svg, self._fonts)

    def _process(self, folder: Path) -> "subprocess.Popen[bytes]":
        thread = threading.get_ident()
        if thread not in self._processes:
            self._processes[thread] = subprocess.Popen(
                [sys.executable, "-P", paint_process.__file__, str(folder), *self._fonts],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
            )
        return self._processes[thread]


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
