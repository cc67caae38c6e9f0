"""Graphs and publishers' files, judged by the scorer that comes with them."""

import os
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.parametrize("folder", ["graphs", "inputs", "reported", "sums"])
def test_the_cases_hold(shared, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command = [sys.executable, "-B", shared / "tools/accept.py", shared / folder]
    done = subprocess.run(command, env=os.environ | {"PATH": path}, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
