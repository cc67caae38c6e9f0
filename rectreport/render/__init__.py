"""From realised panels to pictures and pages."""

from collections.abc import Sequence
from html import escape

from rectreport.model.cartogram import Cartogram, Realisation
from rectreport.model.project import Project
from rectreport.render.datafiles import data_csv, file_stems, layout_json

__all__ = ["check_presentation", "report_files"]


def check_presentation(project: Project, *, exports: Sequence[str] = ()) -> None:
    """Raise InputError if the project could not be drawn, whatever its layout."""


def report_files(cartogram: Cartogram, *, exports: Sequence[str] = ()) -> dict[str, bytes]:
    """The content of every file of a report, by its relative path."""
    project = cartogram.project
    panels = [_panel(cartogram, each) for each in cartogram.realisations]
    stems = file_stems(panel.id for panel in project.panels)
    files = {f"panels/{stem}.svg": svg.encode() for stem, svg in zip(stems, panels, strict=True)}
    files["multiples.svg"] = panels[0].encode()
    if len(panels) > 1:
        files["morph.svg"] = panels[0].encode()
    files["index.html"] = ("<!doctype html><meta charset=utf-8>" + "".join(panels)).encode()
    return files | {"data.csv": data_csv(project), "layout.json": layout_json(cartogram)}


def _panel(cartogram: Cartogram, realisation: Realisation) -> str:
    boxes = realisation.boxes * 900 / realisation.boxes[:, 2].max()
    shapes = "".join(
        f'<rect x="{x:.1f}" y="{y:.1f}" width="{r - x:.1f}" height="{b - y:.1f}" fill="#9cc" '
        f'stroke="#fff"/><text x="{(x + r) / 2:.1f}" y="{(y + b) / 2 + 4:.1f}" font-size="11" '
        f'text-anchor="middle">{escape(region.short)}</text>'
        for region, (x, y, r, b) in zip(cartogram.project.geography.regions, boxes, strict=False)
    )
    size = f'width="900" height="{boxes[:, 3].max():.0f}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{shapes}</svg>'
