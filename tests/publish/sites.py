"""Small sites around a project that needs no search."""

import re
import subprocess
import sys
import time

import yaml

PROJECT = """\
title: The flat
graph:
  edges: [[hall, kitchen], [hall, study], [kitchen, study]]
datasets:
  - {{id: size, file: {table}, key: room, columns: [2000, 2020]}}
"""
TABLE = "room,2000,2020\nhall,4,6\nkitchen,9,7\nstudy,12,15\n"


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def write_project(path, table="rooms.csv"):
    write(path, PROJECT.format(table=table))
    write(path.parent / table, TABLE)
    return path


def block(view=None, project="flat/project.yaml"):
    return f"```rectreport\nproject: {project}\n" + (f"view: {view}\n" if view else "") + "```\n"


def write_site(folder, pages, **config):
    write_project(folder / "docs/flat/project.yaml")
    for name, text in pages.items():
        write(folder / "docs" / name, text)
    settings = {"site_name": "Test", "plugins": ["search", "rectreport"]}
    settings["theme"] = {"name": "mkdocs", "highlightjs": False, "color_mode": "light"}
    write(folder / "mkdocs.yml", yaml.safe_dump(settings | config))


def run(folder, *words):
    done = subprocess.run(
        [sys.executable, "-m", *words], cwd=folder, capture_output=True, text=True
    )
    return done.returncode, done.stdout + done.stderr


def wait_for(log, pattern):
    for _ in range(1200):
        if found := re.search(pattern, log.read_text(), re.DOTALL):
            return found
        time.sleep(0.05)
    raise AssertionError(f"{pattern!r} never appeared in:\n{log.read_text()}")
