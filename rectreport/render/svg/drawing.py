"""One cartogram at one width, for a file of its own."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from rectreport.common.arrays import Bools
from rectreport.model.shapes import CANVAS_WIDTH, Shapes
from rectreport.render.annotations.overlay import Overlay, plan_overlay
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import FAINT, Frame, View
from rectreport.render.svg import marks
from rectreport.render.svg.elements import Element
from rectreport.render.svg.series import Series
from rectreport.render.svg.true_map import flowing_layers
from rectreport.render.text.labels import Box, marker_box, marker_centres

HATCHING, HATCH_PERIOD = "hatching", 6.5
HATCHED = f"url(#{HATCHING})"
FINER_IN_PRINT = 3
"""Paper shows an island this many times smaller than a screen does."""


class Pen:
    def __init__(
        self, scene: Scene, width: float, *, together: bool = False, magnification: float = 1
    ) -> None:
        """`together` is for a sheet of all the panels.

        In print, the picture has a `magnification` beside the words round it. `width` is before it.
        """
        self.magnification, self.is_for_print = magnification, magnification != 1
        self.series = Series(scene, width / CANVAS_WIDTH) if together else None
        self.scene, self.width, self.zoom = scene, width, width / CANVAS_WIDTH
        self.scheme = scene.style.look.scheme
        self.outside: Sequence[Box] = ()
        """What a close-up cuts off. A label goes in the part of its region that is left."""
        self.roles = cache(
            lambda view: marks.label_roles(scene, view.rooms * self.zoom, view.briefs)
        )

    def panel(self, view: View, name: str, moving: Frame | None = None) -> list[Element]:
        """`name` starts each id. A `moving` frame has its own shapes, and no notes."""
        if view.flow:
            return flowing_layers(self, view, name)
        frame = moving or view.frame
        rooms = frame.shapes.rooms * self.zoom
        obstacles = self.outside if moving else self.obstacles(view)
        roles, agreed = (self.series and self.series.labels(view)) or (self.roles(view), {})
        striped = set(self.scene.style.textures)
        striped |= {share.fill for share in view.shares if striped}
        labels = marks.label_texts(
            self.scene, view, rooms, roles, obstacles, 1, self.scheme.ink, agreed, striped
        )
        notes = [] if moving else self.notes(view)
        return [
            *self.land(view, name, frame),
            Element("g", labels, "", id=f"{name}-labels", **self.lettering(view.haloed)),
            *[Element("g", notes, id=f"{name}-markers")] * bool(notes),
        ]

    def land(
        self, view: View, name: str, frame: Frame, *, with_loose: bool = True
    ) -> list[Element]:
        """The layers that lie under the labels."""
        scene, shapes, zoom, hidden = self.scene, frame.shapes, self.zoom, view.specks(self.zoom)
        parts = [
            Element(
                "path", id=f"{name}-part-{k}-{marks.slug(view.shares[part].label)}", fill=fill, d=d
            )
            for k, (part, fill, d) in enumerate(marks.part_paths(view, frame, hidden, zoom, 3), 1)
        ]
        elements, unseen = shapes.elements(zoom, 3), self.specks(view)
        regions = [
            Element(
                shapes.tag,
                (),
                "",
                id=f"{name}-{place + 1}-{marks.slug(scene.names[place])}",
                fill=view.fills[place],
                visibility="hidden" if unseen[place] else None,
                **elements[place],
                **self.outline(view.kinds[place]),
            )
            for place in scene.order
        ]
        seams, edges = marks.seams(scene, shapes, zoom, 3), shapes.group_path(hidden, zoom, 3)
        changed = marks.hatched_path(view.changed, shapes, hidden, zoom, 2)
        loose = marks.loose_paths(view, shapes, zoom) if with_loose else {}
        layers: dict[str, tuple[list[Element], dict[str, Any]]] = {
            "parts": (parts, {}),
            "regions": (regions, self.gutters()),
            "seams": ([Element("path", **seams)] * bool(seams["d"]), {"stroke": self.scheme.paper}),
            "changed": ([Element("path", d=changed)] * bool(changed), self.hatched()),
            "faint": (self.faint_hatching(view, shapes, zoom), self.hatched()),
            "groups": ([Element("path", d=edges)] * bool(edges), self.edging()),
            "moving": ([Element("path", fill=it, d=d) for it, d in loose.items()], self.gutters()),
        }
        return [
            Element("g", children, "", id=f"{name}-{layer}", **paint)
            for layer, (children, paint) in layers.items()
            if children
        ]

    def faint_hatching(self, view: View, shapes: Shapes, zoom: float, **more: Any) -> list[Element]:
        if not view.faint:
            return []
        path = marks.hatched_path(view.faint, shapes, view.specks(self.zoom), zoom, 1)
        return [Element("path", (), "", d=path, fill_opacity=FAINT, **more)]

    def specks(self, view: View) -> Bools:
        return view.specks(self.zoom * (FINER_IN_PRINT if self.is_for_print else 1))

    def notes(self, view: View) -> list[Element]:
        """What lies on a picture at rest: numbered markers, callouts and the groups' names."""
        written = marks.overlay_elements(
            self.scene, self.overlay(view), self.scheme.ink, self.scheme.paper
        )
        return written + [self.badge(k + 1, x, y) for k, (x, y) in enumerate(self.markers(view))]

    def obstacles(self, view: View) -> Sequence[Box]:
        return [
            *self.outside,
            *(marker_box(*centre) for centre in self.markers(view)),
            *self.overlay(view).obstacles,
        ]

    def badge(self, count: int, x: float, y: float, size: float = 1) -> Element:
        return marks.badge(count, x / size, y / size, size, self.scheme.ink, self.scheme.paper)

    def gutters(self) -> dict[str, Any]:
        return {"stroke": self.scheme.paper, "stroke_width": self.scene.gutter * self.zoom}

    def hatched(self) -> dict[str, Any]:
        return {"fill": HATCHED} | self.gutters()

    def edging(self) -> dict[str, Any]:
        quiet = self.scene.coloured_by_group
        stroke, width = (self.scheme.edge, 0.8) if quiet else (self.scheme.ink, 1.4)
        return {"fill": "none", "stroke": stroke, "stroke_width": width}

    def lettering(self, haloed: bool) -> dict[str, Any]:
        haloed = haloed or bool(self.scene.style.textures)
        return {"text_anchor": "middle"} | (marks.halo_style() if haloed else {})

    def outline(self, kind: str) -> dict[str, Any]:
        if kind == "highlight":
            return {"stroke": self.scheme.ink, "stroke_width": 1.75}
        if kind not in ("zero", "missing"):
            return {}
        dashes = "2 2" if kind == "missing" else None
        return {"stroke": self.scheme.muted, "stroke_width": 0.75, "stroke_dasharray": dashes}

    def overlay(self, view: View) -> Overlay:
        return plan_overlay(self.scene, view, self.width)

    def markers(self, view: View) -> list[tuple[float, float]]:
        boxes = [(view.rooms[region] * self.zoom).tolist() for region in view.marked]
        return marker_centres(boxes, self.width, self.scene.height * self.zoom)
