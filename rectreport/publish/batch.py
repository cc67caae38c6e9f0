"""Building many projects side by side, under one index page."""

import os
import re
import subprocess
import sys
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from html import unescape
from pathlib import Path

from rectreport import render
from rectreport.common.feedback import Console
from rectreport.common.phrases import counted
from rectreport.pipeline import output
from rectreport.render.html import notices

BAD_INPUT = 2


def build_many(
    projects: Sequence[Path], folder: Path, flags: Sequence[str], console: Console
) -> int:
    """Each project is built by a process of its own, so that no failure can stop another."""
    projects = list({project.resolve(): project for project in projects}.values())
    names = _folder_names(projects)
    output.check_destination(folder)
    builds = _Builds(flags)
    entries, statuses = [], []
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        try:
            results = pool.map(builds.run, projects, [folder / name for name in names])
            for project, name, (status, messages) in zip(projects, names, results, strict=True):
                if messages:
                    console.say(f"{project}:\n  " + messages.rstrip().replace("\n", "\n  "))
                title = None if status else _title(folder / name / "index.html")
                entries.append((name, title))
                statuses.append(status)
        finally:
            builds.stop()
    with output.in_turn(folder, console):
        index = {"index.html": notices.index_page(entries)}
        output.apply(output.plan_folder(folder, index, console))
    failed = [str(project) for project, status in zip(projects, statuses, strict=True) if status]
    console.note(f"Wrote {folder / 'index.html'}, with {counted(statuses.count(0), 'report')}.")
    if failed:
        console.say(f"error: {counted(len(failed), 'project')} failed: {', '.join(failed)}")
    return min((status if status > 1 else BAD_INPUT for status in statuses if status), default=0)


class _Builds:
    def __init__(self, flags: Sequence[str]) -> None:
        self._flags = flags
        self._running: list[subprocess.Popen[str]] = []
        self._guard, self._is_stopped = threading.Lock(), False

    def run(self, project: Path, folder: Path) -> tuple[int, str]:
        command = [sys.executable, "-P", "-m", "rectreport", "build", f"--output={folder}"]
        with self._guard:
            if self._is_stopped:
                return BAD_INPUT, ""
            process = subprocess.Popen(
                [*command, *self._flags, "--", project],
                stderr=subprocess.PIPE,
                text=True,
                errors="replace",
            )
            self._running.append(process)
        messages = process.communicate()[1]
        return process.returncode, re.sub(r"(?m)^(Searching|Drawing .*): \d+%.*\n", "", messages)

    def stop(self) -> None:
        with self._guard:
            self._is_stopped = True
            for process in self._running:
                process.terminate()


def _folder_names(projects: Sequence[Path]) -> list[str]:
    """A file's own name, or its folder's if it is just called `project`, made safe and unique."""
    named = (p.resolve().parent.name if p.stem == "project" else p.stem for p in projects)
    return list(render.file_stems([name.replace(".", "-") for name in named]))


def _title(page: Path) -> str:
    found = re.search(r"<title>(.*?)</title>", page.read_text("utf-8"), re.DOTALL)
    return unescape(found[1]) if found else page.parent.name
