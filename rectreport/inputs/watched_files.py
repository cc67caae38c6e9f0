"""The files that a project names, found even if the project is broken."""

from contextlib import suppress
from pathlib import Path

import yaml

from rectreport.errors import InputError
from rectreport.inputs import files, limits
from rectreport.inputs.reading import Reading

FILE_KEYS = ("file", "css", "template", "positions", "map", "graph", "tree")


def files_named(project: Path) -> list[Path]:
    """They need not exist. Reading stops quietly at the first fault."""
    named, previous = [], ""
    with suppress(InputError, yaml.YAMLError):
        content = files.read_bytes(project, limits.PROJECT_BYTES)
        for token in yaml.scan(files.decode(content, project, Reading(project.parent))):
            if isinstance(token, yaml.ScalarToken):
                if previous in FILE_KEYS and "." in token.value:
                    named.append(project.parent / token.value)
                previous = token.value
    return named
