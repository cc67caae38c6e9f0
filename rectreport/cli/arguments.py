"""The commands and their flags. Their help is written for someone who has not read the manual."""

import argparse
import os
from pathlib import Path

from rectreport import __version__

EXPORTS = (
    *("png", "gif", "mp4", "pdf", "geojson", "geojson-degrees"),
    *("hexjson", "hexjson-odd-r", "hexjson-even-r", "hexjson-odd-q", "hexjson-even-q"),
)


def command_line() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="rectreport",
        description="Draw a table of numbers as a rectangular cartogram: a map on which each "
        "region is a rectangle whose area is its value. To start, run `rectreport build data.csv` "
        "and open report/index.html. Add --help to any command to see its options.",
        epilog="The exit status is 0 on success, 2 for bad input or usage, 3 if the layout that "
        "you asked for could not be found, and 130 if the command was interrupted.",
    )
    parser.add_argument("--version", action="version", version=f"rectreport {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str, more: str, example: str) -> argparse.ArgumentParser:
        return commands.add_parser(
            name,
            help=purpose,
            description=f"{purpose} {more}",
            epilog=f"Example: rectreport {name} {example}",
            allow_abbrev=False,
        )

    build = command(
        "build",
        "Make a report from a table or a project.",
        "A project is a YAML file that names a map and the tables to draw on it. The report is a "
        "folder with a web page, index.html, and the same pictures as SVG files.",
        "data.csv --export png",
    )
    build.add_argument(
        "projects",
        nargs="+",
        type=_path,
        metavar="PROJECT",
        help="The project file to build. Give a table instead (CSV, a spreadsheet or JSON) to have "
        "a project written for it first. Give several projects to build each in its own folder, "
        "under one index page.",
    )
    _add_output(build, "report/ beside the project")
    build.add_argument(
        "--strict", action="store_true", help="Stop at any warning, and write nothing."
    )
    build.add_argument(
        "--watch",
        action="store_true",
        help="Keep running, and build again whenever the project or one of its files changes. A "
        "bad table leaves the report as it was, and the arrangement never changes. Stop it with "
        "Ctrl-C.",
    )
    _add_layout(build)
    _add_lock(build)
    _add_starting(build)

    init = command(
        "init",
        "Write a project file for a table.",
        "It finds the map and the columns to draw, says what it chose, and writes project.yaml "
        "for you to edit and build. If a guess could change a number, it stops and lists the "
        "choices.",
        "data.csv --map germany --where sex=Total",
    )
    init.add_argument(
        "data",
        nargs="?",
        type=_path,
        metavar="DATA",
        help="The table, as CSV, a spreadsheet or JSON. It needs a column that names the regions "
        "and a column of numbers. Leave it out to get a sample project and table.",
    )
    _add_starting(init)

    check = command(
        "check",
        "Read a project and say what it holds, without drawing it.",
        "It lists each guess that it made, and any rows or regions that it could not match.",
        "project.yaml",
    )
    _add_project(check)
    check.add_argument(
        "--json",
        action="store_true",
        help="Print the regions, their borders and their values as JSON, in place of the summary.",
    )
    check.add_argument(
        "--region",
        metavar="NAME",
        help="Print one region's value in each panel, and the file and cells that it came from.",
    )

    serve = command(
        "serve",
        "Preview a report while you work on it.",
        "It prints an address to open on this computer, and rebuilds the page whenever the "
        "project or one of its files changes. Stop it with Ctrl-C.",
        "project.yaml",
    )
    _add_project(serve)
    serve.add_argument(
        "--port",
        type=int,
        default=8000,
        help="Listen on this port. The default is 8000, and 0 picks a free one.",
    )

    edit = command(
        "edit",
        "Rearrange the map by dragging its regions in a browser.",
        "Areas stay exact. Saving writes the new arrangement to the lock, the file "
        "NAME.lock.json beside the project, and the next build uses it.",
        "project.yaml",
    )
    _add_project(edit)
    edit.add_argument(
        "--port", type=int, default=0, help="Listen on this port. By default a free one is picked."
    )
    edit.add_argument(
        "--no-browser",
        action="store_true",
        help="Print the editor's address without opening a browser.",
    )

    maps = command(
        "maps",
        "List the built-in maps.",
        "Use a map's name as `map:` in a project, or give it to --map.",
        "Bayern",
    )
    maps.add_argument(
        "word",
        nargs="*",
        metavar="WORD",
        help="List only the maps that have a country, group or region of this name.",
    )

    download = command(
        "download",
        "Get a map that is not built in.",
        "It fetches a country's divisions from geoBoundaries, Europe's NUTS regions from "
        "Eurostat, or congressional districts from the US Census Bureau, and writes one small "
        "file to keep beside your project. No other command uses the network.",
        "bangladesh-2",
    )
    download.add_argument(
        "name",
        nargs="*",
        metavar="NAME",
        help="A country and a level, such as bangladesh-2 (level 1 has the largest regions). Or "
        "a level of NUTS, such as nuts-2 or nuts-2-2021, or a Congress, such as us-congress-119.",
    )
    download.add_argument(
        "--list",
        action="store_true",
        help="List the names, without using the network. Add a word, such as a country, to list "
        "only those that have it.",
    )
    download.add_argument(
        "-o",
        "--output",
        type=_path,
        metavar="FILE",
        help="Write the map to this file. The default is NAME.geojson.",
    )
    download.add_argument(
        "--mirror",
        metavar="URL",
        help="Ask this server, such as https://example.org, for the same paths, in place of the "
        "service's own.",
    )

    demo = command(
        "demo",
        "Build an example report of the US states.",
        "It needs no files of your own. Open report/index.html afterwards.",
        "--export png",
    )
    _add_output(demo, "report/")
    return parser


def _add_project(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "project",
        type=_path,
        metavar="PROJECT",
        help="The project file, such as the project.yaml that `rectreport init` writes.",
    )


def _add_output(parser: argparse.ArgumentParser, default: str) -> None:
    add = parser.add_argument
    add(
        "-o",
        "--output",
        type=_path,
        metavar="DIR",
        help=f"Write the report to this folder. The default is {default}.",
    )
    add(
        "--export",
        type=_export_kinds,
        action="extend",
        default=[],
        metavar="KINDS",
        help="Also write these kinds of file, with commas between them: png or pdf (pictures), "
        "gif or mp4 (the animation), geojson (the rectangles as shapes), geojson-degrees (the "
        "same in longitude and latitude, for chart tools) or hexjson (a map of hexagons; "
        "hexjson-odd-r, hexjson-even-r, hexjson-odd-q or hexjson-even-q chooses its layout). The "
        "first four need rectreport's `export` extra, and mp4 also needs ffmpeg.",
    )
    add(
        "--size",
        metavar="SIZE",
        help="Make the exported png, gif and mp4 files exactly this many pixels wide and high, "
        "such as 1080x1080. Or give a printed width, such as 85mm, for the pdf, svg and png files.",
    )
    add("-q", "--quiet", action="store_true", help="Show only warnings and errors.")
    add("-v", "--verbose", action="store_true", help="Also show how exact the sizes are.")


def _add_layout(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "the layout",
        "The layout is the arrangement of the rectangles, which all of a report's pictures share. "
        "These options replace the settings under `layout:` in the project.",
    ).add_argument
    add(
        "--shapes",
        choices=("rectangles", "notched"),
        help="With rectangles, the default, each region is one rectangle, and some borders are "
        "lost. With notched, a region may be an L or a T, and every border is kept, "
        "whatever the numbers are.",
    )
    add(
        "--guarantee",
        choices=("universal", "fitted"),
        help="With universal, the default, the same rectangles touch whatever the numbers are, so "
        "the map is safe to update. With fitted, more true neighbours touch, but that is promised "
        "only for the present numbers.",
    )
    add(
        "--effort",
        choices=("quick", "normal", "thorough"),
        help="Choose how long to search for a layout. A longer search usually finds one that looks "
        "more like the map. The default is normal.",
    )
    add(
        "--seed",
        type=int,
        metavar="NUMBER",
        help="Try another whole number here to get another layout. The same number always gives "
        "the same layout, and the default is 0.",
    )


def _add_lock(parser: argparse.ArgumentParser) -> None:
    locking = parser.add_argument_group(
        "the lock",
        "The first build saves its layout in the lock, a file called NAME.lock.json beside the "
        "project. Later builds reuse it, so they are quick and each region stays in its place.",
    ).add_mutually_exclusive_group()
    for flag, use, purpose in (
        (
            "--locked",
            "require",
            "Use the lock as it is, and fail if it is missing or no longer fits the project. This "
            "suits automatic builds.",
        ),
        (
            "--relayout",
            "replace",
            "Search for a new layout and replace the lock. A copy of the old lock is kept.",
        ),
        ("--no-lock", "ignore", "Find a layout without reading or writing the lock."),
    ):
        locking.add_argument(flag, dest="lock", action="store_const", const=use, help=purpose)
    parser.set_defaults(lock="use")


def _add_starting(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "starting from a table",
        "Use these when a project is being written for a table, to answer a question or to "
        "correct a guess.",
    ).add_argument
    add(
        "--map",
        help="Use this built-in map (`rectreport maps` lists them), or this file of boundaries: "
        "GeoJSON, TopoJSON, HexJSON, a shapefile or a GeoPackage. By default the map is found from "
        "the names in the table. `rectreport download` gets more maps.",
    )
    add(
        "--within",
        metavar="GROUP",
        help="Draw only this part of the map that --map gives: a group such as Ohio, or one "
        "level of a file that has several, such as LEVL_CODE=2.",
    )
    add(
        "--sheet",
        metavar="NAME",
        help="Read this sheet of a workbook. By default it is the one that fits a map, and the "
        "latest if the sheets are years.",
    )
    add(
        "--where",
        type=_condition,
        action="append",
        default=[],
        metavar="COLUMN=VALUE",
        help="Keep only the rows that have this value in this column, such as sex=Total. Repeat "
        "the option for more columns or values.",
    )
    add(
        "--sum",
        action="store_true",
        help="Add up the rows of a region that has several for the same time.",
    )
    add(
        "--decimal",
        choices=("point", "comma"),
        help="Say which decimal mark the table uses. With comma, 1.234 is over a thousand.",
    )
    add(
        "--locale",
        metavar="CODE",
        help="Write the report's words, names and numbers for this language, such as de or pt-BR. "
        "By default it is the language of the table's names, or English.",
    )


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


def _path(text: str) -> Path:
    """A shell leaves the ~ in --output=~/maps as it is."""
    return Path(os.path.expanduser(text))  # noqa: PTH111
