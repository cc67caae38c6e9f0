"""A data frame in, a figure out."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rectreport import inputs, render
from rectreport.common.feedback import Feedback
from rectreport.errors import InputError
from rectreport.pipeline import building, output
from rectreport.pipeline.lock.storing import lock_path, replacing
from rectreport.pipeline.report import Report

PICTURES, PROJECTS = (".svg", ".pdf", ".png"), (".yaml", ".yml")


@dataclass(frozen=True, eq=False, repr=False)
class Figure(Report):
    """What `plot` returns. It shows itself in a notebook, and has all that a `Report` has.

    Examples:
        >>> figure = rectreport.plot({"CA": 52, "OR": 6, "NV": 4, "AZ": 9, "UT": 4}, "value")
        >>> figure
        <Figure of 5 regions: value>
    """

    def svg(
        self,
        panel: str | int | None = None,
        *,
        width: str | int | None = None,
        colour: str | None = None,
    ) -> str:
        """The picture as the text of an SVG file.

        Args:
            panel: One of `panels`, or its time, such as 2020. By default, all are drawn.
            width: As for `save`.
            colour: As for `save`.

        Examples:
            >>> 'width="85mm"' in figure.svg(width="85mm")
            True
        """
        return self._picture("svg", panel, width, colour).decode()

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        panel: str | int | None = None,
        width: str | int | None = None,
        colour: str | None = None,
    ) -> None:
        """Write the figure to a file, of the kind that its name ends with.

        Args:
            path: A `.pdf`, `.svg` or `.png` file for the picture, or `.html` for the whole report.
                A `.yaml` file is a project for the command line. Its table and its lock are
                written beside it, and those of an earlier save are kept as copies.
            panel: One of `panels`, or its time, such as 2020. By default, all are drawn.
            width: A printed width such as `85mm`, `18cm`, `3.5in` or `240pt`, or a number of
                pixels. A PDF is 180 mm wide by default.
            colour: Which of a list of colours to draw. By default, the first.

        Raises:
            InputError: The file cannot be made or written.

        Examples:
            >>> figure.save("west.svg", width="85mm")
            >>> figure.save("west.yaml")
            >>> rectreport.build("west.yaml").boxes("value") == figure.boxes("value")
            True
        """
        path = output.path_from(path, "save")
        kind = path.suffix.lower()
        if kind not in (*PICTURES, ".html", *PROJECTS):
            raise InputError(f"{path}: expected a name ending in .pdf, .svg, .png, .html or .yaml.")
        if kind not in PICTURES and width is not None:
            raise InputError(f"{path}: `width` applies only to .pdf, .svg and .png. Remove it.")
        if kind in PROJECTS and panel is not None:
            raise InputError(f"{path}: a project has all the panels. Remove `panel`.")
        if kind in PROJECTS and colour is not None:
            raise InputError(f"{path}: a project has all the colours. Remove `colour`.")
        changes: output.Changes = {}
        if kind in PICTURES:
            changes[path] = self._picture(kind[1:], panel, width, colour)
        elif kind == ".html":
            changes[path] = render.page_html(self, self._panel_id(panel), colour).encode()
        else:
            changes |= replacing(lock_path(path), self.arrangement.lock, self.project)
            files = inputs.project_files(self.project, path)
            _refuse_others_files(files, path)
            changes |= {file: output.OverACopy(content) for file, content in files.items()}
        Feedback().tell(output.apply(changes), ())

    def _picture(
        self, kind: str, panel: str | int | None, width: str | int | None, colour: str | None
    ) -> bytes:
        return render.picture_file(self, kind, self._panel_id(panel), width, colour)

    def _panel_id(self, panel: str | int | None) -> str | None:
        if panel is None:
            return None
        dated = [it.id for it in self.project.panels if it.step == str(panel)]
        dated = dated or [
            it.id for it in self.project.panels if it.dataset == panel and it.is_newest
        ]
        name = dated[0] if len(dated) == 1 and str(panel) not in self.panels else str(panel)
        return self._realisation(name).panel.id

    def _repr_svg_(self) -> str:
        return self.svg()

    def _repr_html_(self) -> str:
        only = self.panels[0] if len(self.panels) == 1 else None
        return render.notebook_html(self, self.html(only or "multiples"), only)


def _refuse_others_files(files: Mapping[Path, bytes], project: Path) -> None:
    """Only the project's name was chosen by the caller. Something else may depend on the rest."""
    own = {project, *inputs.files_named(project)}
    for path, content in files.items():
        if path not in own and os.path.lexists(path):
            with suppress(OSError):
                if path.read_bytes() == content:
                    continue
            raise InputError(
                f"{path} is here already, and saving {project.name} would replace it. Move it, "
                "or save under another name."
            )


def plot(
    data: Any, value: Any = None, *, colour: Any = None, layout: Any = None, **keys: Any
) -> Figure:
    """Draw a data frame as a cartogram.

    Args:
        data: A pandas, Polars or GeoPandas frame, a Series, or a dict by region. It may be long
            or wide, with the regions in a column or the index.
        value: The column of numbers, or a list of columns for a panel each. By default, those
            that `rectreport init` would choose.
        colour: The column to colour by, a Series, or a dict of a project's `colour` keys.
        layout: A dict of a project's `layout` keys. Or, to keep the regions where they were, an
            earlier figure or the path of a lock.
        **keys: Any other keys of a project, such as `map`, `title` and `groups`, or of a dataset,
            such as `key`, `time`, `unit` and `parts`. Without `map`, a GeoDataFrame is its own
            map, and any other frame's is found as `rectreport init` finds it.

    Raises:
        InputError: The data or an argument cannot be used.
        NoLayoutError: The layout asked for does not exist, or was not found.

    Examples:
        >>> seats = {"state": ["Oregon", "Idaho", "Nevada", "Utah"], "seats": [6, 2, 4, 4]}
        >>> rectreport.plot(seats, "seats", map="us-states", missing="drop")
        <Figure of 4 regions: seats>
    """
    earlier = None if isinstance(layout, Mapping) else layout
    arguments = {"value": value, "colour": colour, **keys}
    arguments |= {"layout": layout} if earlier is None else {}
    project = inputs.frame_project(data, arguments, "plot", getattr(earlier, "project", None))
    feedback = Feedback()
    building.announce(project, feedback)
    return Figure(**vars(building.drawn(project, earlier, feedback, with_rules=True)))
