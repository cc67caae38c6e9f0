"""Keeping our templates compiled between builds, which saves a tenth of a build from a lock."""

import zlib
from contextlib import suppress
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket


class _OptionalCache(jinja2.FileSystemBytecodeCache):
    """A cache that cannot be read or written costs a compilation, and nothing else."""

    def load_bytecode(self, bucket: Bucket) -> None:
        try:
            super().load_bytecode(bucket)
        except Exception:  # unpickling a damaged file can raise anything
            bucket.reset()

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError):
            super().dump_bytecode(bucket)


def template_cache() -> jinja2.BytecodeCache | None:
    """In Jinja's own temporary folder, which only this user can write to."""
    with suppress(OSError, RuntimeError):
        # Jinja watches each template's text, but not its own version or how it was set up.
        setup = zlib.crc32(Path(__file__).with_name("templating.py").read_bytes())
        return _OptionalCache(pattern=f"rectreport-{jinja2.__version__}-{setup:x}-%s")
    return None
