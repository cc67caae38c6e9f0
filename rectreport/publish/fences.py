"""Finding ```rectreport blocks in Markdown, and leaving alone those that are shown as code."""

import re
from collections.abc import Callable

FENCE = re.compile(r"(?P<lead>[ >]*)(?P<marks>`{3,}|~{3,})(?P<info>[^`]*)$")
OURS = re.compile(r"\s*(rectreport|\{\s*\.rectreport\s*\})\s*$")
CONTAINER = re.compile(r"[ >]*(!!!|\?\?\?|===|[-*+:] |\d+[.)] |\[\^.+\]:)")
"""The first line of something whose indented content is still Markdown."""
CODE_INDENT = 4


def replace_blocks(lines: list[str], figure: Callable[[str], str]) -> list[str]:
    """Put one line from `figure(text of the block)` in the place of each block."""
    result: list[str] = []
    at = 0
    while at < len(lines):
        opening = FENCE.match(lines[at])
        end = _closing_line(lines, at, opening) if opening else None
        if opening is None or end is None:
            result.append(lines[at])
        elif OURS.match(opening["info"]) and not _is_indented_code(lines, at):
            lead = opening["lead"]
            body = "\n".join(line[len(lead) :] for line in lines[at + 1 : end])
            result += [lead.rstrip(), lead + figure(body)]
            if "".join(lines[end + 1 : end + 2]).strip(" >"):
                result.append(lead.rstrip())
        else:
            result += lines[at : end + 1]
        at = (end or at) + 1
    return result


def _closing_line(lines: list[str], start: int, opening: re.Match[str]) -> int | None:
    for at in range(start + 1, len(lines)):
        fence = FENCE.match(lines[at])
        if (
            fence
            and not fence["info"].strip()
            and fence["marks"].startswith(opening["marks"])
            and len(fence["lead"]) < len(opening["lead"]) + CODE_INDENT
        ):
            return at
    return None


def _is_indented_code(lines: list[str], at: int) -> bool:
    depth = _indent(lines[at])
    if depth < CODE_INDENT:
        return False
    parent = next(
        (line for line in lines[at::-1] if line.strip(" >") and _indent(line) < depth), ""
    )
    return not CONTAINER.match(parent) or depth >= _indent(parent) + 2 * CODE_INDENT


def _indent(line: str) -> int:
    unquoted = re.sub(r"^( *> ?)+", "", line)
    return len(unquoted) - len(unquoted.lstrip(" "))
