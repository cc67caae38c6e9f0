"""Finding ```rectreport blocks in Markdown, except those shown as code or commented out."""

import re
from collections.abc import Callable
from itertools import chain, islice

FENCE = re.compile(r"(?P<lead>[ >]*)(?P<marks>`{3,}|~{3,})(?P<info>[^`]*)$")
OURS = re.compile(r"\s*(rectreport|\{\s*\.rectreport\s*\})\s*$")
CONTAINER = re.compile(r"[ >]*(!!!|\?\?\?|===|[-*+:] |\d+[.)] |\[\^.+\]:)")
"""The first line of something whose indented content is still Markdown."""
CODE_INDENT = 4
CODE_SPAN = re.compile(r"(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)|\\<")
HIDDEN = re.compile(r"<!--|<(script|style|template|textarea|pre)(?=[\s>]|$)", re.IGNORECASE)
"""The start of HTML whose content is not Markdown. A figure there would publish its data unseen."""


def replace_blocks(lines: list[str], figure: Callable[[str], str]) -> list[str]:
    """Put one line from `figure(text of the block)` in the place of each block."""
    result: list[str] = []
    at = 0
    while at < len(lines):
        opening = FENCE.match(lines[at])
        end = _closing_line(lines, at, opening) if opening else None
        if opening is None or end is None:
            end = _end_of_hidden(lines, at)
            result += lines[at : end + 1]
        elif OURS.match(opening["info"]) and not _is_indented_code(lines, at):
            lead = opening["lead"]
            body = "\n".join(line[len(lead) :] for line in lines[at + 1 : end])
            result += [lead.rstrip(), lead + figure(body)]
            if "".join(lines[end + 1 : end + 2]).strip(" >"):
                result.append(lead.rstrip())
        else:
            result += lines[at : end + 1]
        at = end + 1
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


def _end_of_hidden(lines: list[str], at: int) -> int:
    """The line that closes any comment or the like that this line opens, or else this line."""
    rest = lines[at]
    if "<" not in rest or _is_indented_code(lines, at):
        return at
    while opening := HIDDEN.search(rest := CODE_SPAN.sub("", rest)):
        closing = re.compile(rf"</{opening[1]}\s*>" if opening[1] else "-->", re.IGNORECASE)
        rest = rest[opening.end() :]
        for last, line in enumerate(chain([rest], islice(lines, at + 1, None)), at):
            if found := closing.search(line):
                at, rest = last, line[found.end() :]
                break
    return at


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
