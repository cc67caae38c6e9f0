"""A bad cache and a badly timed Ctrl-C, on a kernel that compiles in a moment."""

import ctypes
import errno
import io
import signal

import numba
import pytest
from numba.core.caching import IndexDataCacheFile

from rectreport.common.feedback import Console, Feedback
from rectreport.search.annealing.kernel.compiling import entry_point, on_compiling


def double(number):
    return 2 * number


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))


def has_to_compile():
    stream = io.StringIO()
    with on_compiling(Console(stream=stream)):
        assert entry_point(double)(21) == 42
    assert stream.getvalue().splitlines()[1:] in ([], ["Compiling: 100%"])
    return bool(stream.getvalue())


def scrambled(data):
    middle = len(data) // 2
    return data[:middle] + bytes(255 - byte for byte in data[middle:][:20]) + data[middle + 20 :]


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:40], scrambled])
def test_a_damaged_cache_is_replaced(tmp_path, pattern, damage):
    assert has_to_compile()
    [path] = tmp_path.rglob(pattern)
    path.write_bytes(damage(path.read_bytes()))
    assert has_to_compile()
    assert not has_to_compile()


def test_a_full_disk_only_costs_a_compilation(monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", full)
    assert has_to_compile()
    assert has_to_compile()


def test_ctrl_c_inside_a_callback_from_c_stops_the_compilation():
    callback = ctypes.CFUNCTYPE(None)(lambda: signal.raise_signal(signal.SIGINT))
    feedback = Feedback()
    feedback.note = lambda _: callback()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    stopped = entry_point(double)
    try:
        with pytest.raises(KeyboardInterrupt), on_compiling(feedback):
            stopped(21)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, previous)
    assert not stopped.signatures
    assert stopped(21) == 42
