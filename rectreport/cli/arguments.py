"""The commands and their flags."""

import argparse
from pathlib import Path

from rectreport import __version__

EXPORTS = ("png", "gif", "mp4", "geojson", "geojson-degrees")


def command_line() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="rectreport",
        description="Comparative rectangular cartograms on one area-universal layout.",
        epilog="Exit status: 0 done; 2 bad input or usage; 3 the layout asked for does not exist.",
    )
    parser.add_argument("--version", action="version", version=f"rectreport {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)

    build = command("build", "Build the report of a project, or of several under one index page.")
    build.add_argument(
        "projects", nargs="+", type=Path, metavar="PROJECT", help="or a table, to run init first"
    )
    _add_output(build, "report/ beside the project")
    _add_layout(build)
    build.add_argument("--strict", action="store_true", help="fail on any warning")
    _add_starting(build)

    check = command("check", "Read and join the input without searching, and say what it holds.")
    check.add_argument("project", type=Path, metavar="PROJECT")
    check.add_argument("--json", action="store_true", help="print regions, borders and values")

    _add_output(command("demo", "Build the bundled example of the US states."), "report/")

    init = command("init", "Write a commented project, guessing its map and measures from a table.")
    init.add_argument("data", nargs="?", type=Path, metavar="DATA")
    _add_starting(init)

    maps = command("maps", "List the built-in maps, or those that have a country or region.")
    maps.add_argument("word", nargs="*", metavar="WORD")

    serve = command("serve", "Preview a project, rebuilding it when an input changes.")
    serve.add_argument("project", type=Path, metavar="PROJECT")
    serve.add_argument("--port", type=int, default=8000, help="default 8000; 0 picks a free one")

    edit = command("edit", "Rearrange a project's layout by eye in the browser, and save its lock.")
    edit.add_argument("project", type=Path, metavar="PROJECT")
    edit.add_argument("--port", type=int, default=0, help="default: a free one")
    edit.add_argument("--no-browser", action="store_true", help="only print the address")
    return parser


def _add_output(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument("-o", "--output", type=Path, metavar="DIR", help=f"default: {default}")
    parser.add_argument(
        "--export",
        type=_export_kinds,
        action="extend",
        default=[],
        metavar="KINDS",
        help=f"also write any of {','.join(EXPORTS)}",
    )
    parser.add_argument("--size", metavar="WxH", help="of exported pictures, such as 1080x1080")
    parser.add_argument("-q", "--quiet", action="store_true", help="show only warnings and errors")


def _add_layout(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--guarantee", choices=("universal", "fitted"), help="overrides layout:")
    parser.add_argument("--effort", choices=("quick", "normal", "thorough"), help="likewise")
    parser.add_argument("--seed", type=int, help="likewise")
    locking = parser.add_mutually_exclusive_group()
    for flag, use, purpose in (
        ("--no-lock", "ignore", "neither read nor write the lock"),
        ("--locked", "require", "fail rather than search"),
        ("--relayout", "replace", "search again and replace the lock"),
    ):
        locking.add_argument(flag, dest="lock", action="store_const", const=use, help=purpose)
    parser.set_defaults(lock="use")


def _add_starting(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("starting from a table").add_argument
    add("--map", help="a built-in map's name, or a boundary file")
    add(
        "--where",
        type=_condition,
        action="append",
        default=[],
        metavar="COLUMN=VALUE",
        help="keep only such rows; may be repeated",
    )
    add("--sum", action="store_true", help="add up each region's rows")
    add("--decimal", choices=("point", "comma"), help="the table's decimal mark")


def _condition(text: str) -> tuple[str, str]:
    column, sign, value = text.partition("=")
    if not (column and sign):
        raise argparse.ArgumentTypeError(f"expected COLUMN=VALUE, but found {text!r}")
    return column.strip(), value.strip()


def _export_kinds(text: str) -> list[str]:
    kinds = [kind.strip().lower() for kind in text.split(",")]
    for kind in kinds:
        if kind not in EXPORTS:
            raise argparse.ArgumentTypeError(f"{kind!r} is not one of {', '.join(EXPORTS)}")
    return kinds
