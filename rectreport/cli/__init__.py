"""The `rectreport` command, and its exit status."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress

from rectreport.cli.arguments import command_line
from rectreport.common.feedback import Console
from rectreport.common.signals import stops_as_interrupts
from rectreport.errors import RectreportError

INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    options = command_line().parse_args(arguments)
    console = Console(
        quiet=getattr(options, "quiet", False), verbose=getattr(options, "verbose", False)
    )
    # The matrices are small, so BLAS threads only cost start-up time and repeatability.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)  # a short run makes many objects and few cycles
    atexit.register(gc.freeze)  # and need not look for them on the way out
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with stops_as_interrupts():
            from rectreport.cli import commands

            return int(getattr(commands, options.command)(options, console) or 0)
    except RectreportError as error:
        console.say(f"error: {error}")
        return error.exit_status
    except KeyboardInterrupt:
        with suppress(OSError):  # after SIGHUP there is no terminal
            console.say("Interrupted.")
        return INTERRUPTED
    except BrokenPipeError:  # as with `rectreport check | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
