"""The result that Python users hold."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any

from rectreport import render
from rectreport.common.feedback import Feedback
from rectreport.common.phrases import listing
from rectreport.errors import InputError
from rectreport.model.cartogram import Cartogram, Fidelity, Realisation
from rectreport.model.tiles import Tiling
from rectreport.pipeline import geojson, output
from rectreport.tiles import tilings_of

_figure_numbers = count(1)


@dataclass(frozen=True, eq=False, repr=False)
class Report(Cartogram):
    """A project's panels, realised on one layout. It displays itself in Jupyter.

    `realise` and `build` return one.

    Attributes:
        project: What it was made from.
        arrangement: The layout that it is drawn on, which `realise` can use again.
        fidelity: What became of the true borders, as pairs of ids. The `guaranteed` ones hold
            for any data, the `holding` ones for this data, and the `lost` ones do not hold.
            `false_contacts` touch without being neighbours, and `wrong_sides` are neighbours
            that touch on a side where the map does not have them. With `tiles`, all this is
            said of the tiles.

    Examples:
        >>> rooms = nx.Graph([("hall", "study")])
        >>> project = rectreport.make_project(rooms, {"now": {"hall": 4, "study": 12}})
        >>> report = rectreport.realise(project)
        >>> report.panels, report.fidelity.lost
        (['now'], ())
    """

    @property
    def panels(self) -> list[str]:
        """The panels' ids, in order."""
        return [realisation.panel.id for realisation in self.realisations]

    @property
    def tilings(self) -> tuple[Tiling, ...]:
        """Each panel's tiles, if it has any. Their fields may change between releases."""
        return tilings_of(self)

    @property
    def tile_fidelity(self) -> Fidelity:
        """Another name for `fidelity`."""
        return self.fidelity

    def boxes(self, panel: str) -> dict[str, tuple[float, float, float, float]]:
        """Each region's left, top, right and bottom, by its id, with y downwards.

        With `tiles`, these are the rectangles that the tiles were laid from. Of a notched region,
        this is only its main rectangle: `geojson` has its whole shape, and so its area.

        Args:
            panel: One of `panels`.

        Examples:
            >>> area = {id: (r - l) * (b - t) for id, (l, t, r, b) in report.boxes("now").items()}
            >>> round(area["study"] / area["hall"], 6)
            3.0
        """
        boxes = self._realisation(panel).boxes.tolist()
        regions = self.project.geography.regions
        return {region.id: tuple(box) for region, box in zip(regions, boxes, strict=False)}

    def geojson(self, panel: str, *, degrees: bool = False) -> dict[str, Any]:
        """A panel as a GeoJSON feature collection, in planar coordinates with y upwards.

        Args:
            panel: One of `panels`.
            degrees: Give longitudes and latitudes, as RFC 7946 and most chart tools require.
                The picture lies at 0° N, 0° E, and is at most one degree wide and high.

        Examples:
            >>> report.geojson("now")["features"][0]["properties"]
            {'id': 'hall', 'name': 'hall', 'value': 4.0}
        """
        place = self.realisations.index(self._realisation(panel))
        return geojson.feature_collection(self, place, degrees)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """The panel that is shown first, for GeoPandas and the like. See `geojson`."""
        return geojson.with_all_figures(self)

    def html(self, view: str = "report", *, colour: str | None = None) -> str:
        """A self-contained HTML fragment, to put in another page.

        Args:
            view: `report`, `multiples`, `morph`, a panel's id, or else `story` or `what-if` if the
                project has one. A dataset's id stands for its newest panel.
            colour: One of the project's list of colours. By default, the reader chooses.

        Examples:
            >>> "<svg" in report.html("now")
            True
        """
        prefix = f"rr{os.getpid()}-{next(_figure_numbers)}"
        return render.figure_html(self, view, prefix=prefix, colour=colour)

    def write(
        self,
        folder: str | os.PathLike[str],
        *,
        exports: Sequence[str] = (),
        size: render.Size = None,
    ) -> None:
        """Write the report's files, leaving other files in the folder alone.

        Args:
            folder: Where to write. It is made if need be.
            exports: Any of `png`, `pdf`, `gif`, `mp4`, `geojson`, `geojson-degrees` and `hexjson`,
                to write as well. `hexjson-even-q` and the like choose its layout.
            size: The exported pictures' width and height in pixels, such as `(1080, 1080)`, or a
                printed width, such as `"85mm"`.

        Examples:
            >>> report.write("flat", exports=["geojson"])
            >>> Path("flat/panels/now.geojson").exists()
            True
        """
        path, feedback = output.path_from(folder, "write"), Feedback()
        with output.in_turn(path, feedback):
            output.apply(report_changes(self, path, exports, size, feedback)[1])

    def _repr_html_(self) -> str:
        return render.notebook_html(self, self.html(), None)

    def __repr__(self) -> str:
        regions = len(self.project.geography.regions)
        return f"<{type(self).__name__} of {regions} regions: {listing(self.panels)}>"

    def _realisation(self, panel: str) -> Realisation:
        if panel not in self.panels:
            raise InputError(f"There is no panel {panel!r}. The panels are {listing(self.panels)}.")
        return self.realisations[self.panels.index(panel)]


def report_changes(
    report: Report, folder: Path, exports: Sequence[str], size: render.Size, feedback: Feedback
) -> tuple[Report, output.Changes]:
    """What must change for a folder to hold a report, and the report with the time that it gets."""
    ending = {}
    if report.project.presentation.live:
        report = render.dated(report, folder)
    elif output.has_written(folder, render.LIVE_FILE):
        ending[render.LIVE_FILE] = render.last_edition(report, folder)
        feedback.note(
            f"{folder / render.LIVE_FILE} tells pages that are still open that these figures are "
            "final. Delete it once nobody has one open."
        )
    files = report_files(report, exports, size, feedback) | ending
    return report, output.plan_folder(folder, files, feedback)


def report_files(
    report: Report,
    exports: Sequence[str],
    size: render.Size = None,
    feedback: Feedback | None = None,
) -> dict[str, bytes]:
    """Everything that a build writes, by relative path."""
    files = render.report_files(
        report, exports=pictures_among(exports), size=size, feedback=feedback
    )
    if kinds := hexjson_among(exports):
        from rectreport.pipeline.hexjson import hexjson_files

        files |= hexjson_files(report, kinds)
    return files | geojson.geojson_files(report, exports)


def pictures_among(exports: Sequence[str]) -> tuple[str, ...]:
    shapes = (*geojson.FOLDERS, *hexjson_among(exports))
    return tuple(kind for kind in exports if kind not in shapes)


def hexjson_among(exports: Sequence[str]) -> tuple[str, ...]:
    return tuple(kind for kind in exports if str(kind).startswith("hex"))
