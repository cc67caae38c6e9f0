"""A project open in the editor: the page's orders, its history, what is on offer, and its lock."""

import json
import secrets
import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import Literal, NamedTuple, TypeVar

import numpy as np

from rectreport import search
from rectreport.common.feedback import Feedback
from rectreport.common.phrases import counted
from rectreport.editor import changes, tile_changes
from rectreport.editor.changes import Refusal, decisions_of, named
from rectreport.editor.history import EditStep, History, TileStep
from rectreport.errors import InputError, RectreportError
from rectreport.inputs.context import Place
from rectreport.inputs.settings.convert import convert
from rectreport.model.project import Project
from rectreport.model.rules import Edits, Rule, can_be_steered
from rectreport.pipeline import building, output
from rectreport.pipeline.lock.storing import lock_path, replacing
from rectreport.pipeline.lock.tiles import suit
from rectreport.pipeline.lock.use import Settled, settle
from rectreport.publish.file_changes import has_changed, project_stamps, stamps
from rectreport.render.scene.scene import build_scene

Action = Literal[
    "move", "send_back", "touch", "part", "others", "choose", "forget", "mend", "tidy",
    "foresee", "undo", "redo", "save",
]  # fmt: skip
FOR_RECTANGLES = ("send_back", "touch", "part", "others")
LONGEST_MOVE = 100.0

Item = TypeVar("Item")
OFFERED = 5


@dataclass(frozen=True)
class Order:
    action: Action
    revision: str
    """Of the state that the page was showing."""
    regions: tuple[int, ...] = ()
    """Their places in the project."""
    panel: int = 0
    by: tuple[float, float] = (0.0, 0.0)
    choice: int = 0
    """Which of the arrangements on offer, or of the decisions."""
    start: tuple[int, int] = (0, 0)
    end: tuple[int, int] = (0, 0)
    """On tiles, the cells that a move leads from and to, in place of `by`."""
    whole: bool = False
    """Whether all the regions' tiles go that way, and not just the one at `start`."""


def parse_order(content: bytes) -> Order:
    try:
        given = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise InputError(f"The request is not JSON: {error}.") from error
    errors: list[str] = []
    order: Order = convert(given, Order, Place("the request"), errors)
    if errors:
        raise InputError(errors[0])
    if not max(map(abs, order.by)) <= LONGEST_MOVE:
        raise InputError("the request: `by` is far outside the picture.")
    return order


class Outcome(NamedTuple):
    """What a drop leads to."""

    step: EditStep
    """The present one, if nothing would move."""
    what: str
    """What moves, and how well it obeys."""
    costs: list[str]


class Session:
    """Only `save` writes anything. A thread must hold `turn` to use it."""

    def __init__(self, path: Path, feedback: Feedback) -> None:
        self._path, self._feedback, self.lock = path, feedback, lock_path(path)
        self._saved: EditStep | None = None
        self._drops: dict[Order, Outcome] = {}
        """The last one foreseen, so that the drop gives what was shown, and at once."""
        self._rounds, self.turn = 0, threading.Lock()
        self.message = ""
        """What came of the last change."""
        self.offers: list[EditStep] = []
        self.trouble = ""
        """Why the project's files, as they now are, cannot be used."""
        self._open(None)

    @property
    def now(self) -> EditStep:
        return self.history.now

    @property
    def project(self) -> Project:
        return self.now.project

    @property
    def is_saved(self) -> bool:
        return self.now is self._saved

    def warm_up(self) -> None:
        if not isinstance(self.now, TileStep):
            search.warm_up(self.project, self.now.settled.memory, self._feedback)

    def follow_files(self) -> None:
        """Read the project again if its files have changed, keeping unsaved work."""
        if not has_changed(self._watched):
            return
        lock_stamp = {self.lock: self._watched[self.lock]}
        others = {path: stamp for path, stamp in self._watched.items() if path != self.lock}
        is_only_the_lock = self.lock.exists() and not (self.trouble or has_changed(others))
        try:
            if is_only_the_lock and self._outlasts_the_lock():
                return
            self._open(None if self.is_saved else self.now.lock_bytes())
        except RectreportError as error:
            self.trouble, self.revision = str(error), _fresh_mark()
            if has_changed(lock_stamp):
                self._saved = None
        outcome = "cannot be used" if self.trouble else "were read again. Undo starts from here"
        self.message = f"The project's files have changed, and {outcome}."

    def _outlasts_the_lock(self) -> bool:
        """Whether the history can stay, as it can when a build only adds tiles or colours."""
        self._watched |= stamps([self.lock])
        if not self.is_saved:
            self._saved = None
            return True
        settled = self._settled(building.read(self._path, Feedback()), None, Feedback())
        return not settled.is_new and EditStep.first(settled).lock_bytes() == self.now.lock_bytes()

    def obey(self, order: Order) -> str:
        """Says what came of it. On a RectreportError nothing has changed."""
        regions = self._regions_of(order)
        if order.action == "others":
            self.message = self._offer(regions)
        else:
            self.message, self.offers = self._change(order, regions), []
        self.revision = _fresh_mark()
        return self.message

    def foresee(self, order: Order) -> tuple[EditStep, str]:
        """What a drop would lead to, and that in words. Nothing changes."""
        regions = self._regions_of(order)
        step, what, costs = self._dropped(order, regions)
        if step is self.now:
            return step, f"Dropping {named(self.project, regions)} here changes nothing."
        return step, " ".join([f"This moves {what}.", *(costs or ["No border is lost."])])

    def _regions_of(self, order: Order) -> list[str]:
        if order.revision != self.revision:
            raise Refusal("The layout had changed meanwhile. This is how it is now; try again.")
        if isinstance(self.now, TileStep) and order.action in FOR_RECTANGLES:
            raise Refusal("That is for rectangles. Drag the tiles, or choose Tidy.")
        ids = list(self.project.geography.index)
        if order.action in ("move", "foresee", "send_back", "others", "tidy") and not order.regions:
            raise Refusal("Select a region first.")
        return list(dict.fromkeys(_item(ids, k, "region") for k in order.regions))

    def _open(self, unsaved: bytes | None) -> None:
        self._watched = project_stamps(self._path)
        project = building.read(self._path, self._feedback)
        self._watched = stamps(project.files) | self._watched
        settled = self._settled(project, unsaved, self._feedback)
        _guard_work(self._path, self.now.edits if unsaved else Edits(), settled)
        self.history = History([EditStep.first(settled)])
        self._saved = None if unsaved or settled.is_new else self.now
        self.offers, self.scene = [], build_scene(self.now.drawn)
        self.edition = self.revision = _fresh_mark()
        self.trouble = ""

    def _settled(self, project: Project, unsaved: bytes | None, feedback: Feedback) -> Settled:
        if not can_be_steered(project):
            raise InputError(
                f"{self._path}: a tree or an `exact` layout cannot be edited, since a move would "
                "change its contacts. Give the regions as a `graph` or `map`, without `exact`."
            )
        return settle(project, "use", feedback, lenient=True, unsaved=unsaved)

    def _change(self, order: Order, regions: list[str]) -> str:
        names, now = named(self.project, regions), self.now
        match order.action:
            case "undo":
                return self.history.undo()
            case "redo":
                return self.history.redo()
            case "save":
                return self._save()
            case "move":
                step, what, costs = self._dropped(order, regions)
                if step is now:
                    return f"Nothing changed: {what}."
                return self._add(step, f"Moved {what}.", costs)
            case "tidy":
                return self._tidy(order.panel, regions)
            case "send_back":
                step = now.then(changes.sent_back(now, regions), f"put {names} back", regions)
                return self._add(step, f"Put {names} back.")
            case "touch" | "part":
                if len(regions) != 2:
                    raise Refusal("Select exactly two regions first.")
                rule = Rule.between("keep" if order.action == "touch" else "apart", regions)
                outcome = f"{names} {'now touch' if rule.kind == 'keep' else 'are now apart'}."
                step = now.then(changes.ruled(now, rule), f"make {names} {order.action}")
                return self._add(step, outcome)
            case "mend":
                if isinstance(now, TileStep):
                    tiles = tile_changes.mended(now)
                    return self._add(tiles, "Mended.", tile_changes.costs(now, tiles, 0))
                return self._add(now.then(changes.mended(now), "mend the rules"), "Mended.")
            case "choose":
                return self._add(_item(self.offers, order.choice, "arrangement"), "Rearranged.")
        decision = _item(decisions_of(self.project, now.edits), order.choice, "decision")
        self.history.add(now.deciding(decision.others, f"forget that {decision.text}"))
        return f"Forgot that {decision.text}. Nothing has moved."

    def _dropped(self, order: Order, regions: list[str]) -> Outcome:
        if (order := replace(order, action="move")) not in self._drops:
            _item(self.project.panels, order.panel, "panel")
            if isinstance(now := self.now, TileStep):
                self._drops = {order: _tiles_dropped(now, order, regions)}
            else:
                self._drops = {order: _rectangles_dropped(now, order, regions)}
        return self._drops[order]

    def _tidy(self, panel: int, regions: list[str]) -> str:
        if not isinstance(now := self.now, TileStep):
            raise Refusal("Only tiles can be tidied.")
        _item(self.project.panels, panel, "panel")
        step, names = tile_changes.tidied(now, panel, regions), named(self.project, regions)
        if step is now:
            return f"Nothing changed: no tidier way was found to lay {names}."
        return self._add(step, f"Tidied {names}.", tile_changes.costs(now, step, panel))

    def _offer(self, regions: list[str]) -> str:
        self._rounds += 1
        deed = f"rearrange {named(self.project, regions)}"
        repairs = islice(changes.others(self.now, regions, self._rounds), OFFERED)
        if not (offers := [self.now.then(it, deed, regions) for it in repairs]):
            raise Refusal("No other arrangement was found. Select a larger area, or ask again.")
        self.offers = offers
        return f"Found {counted(len(offers), 'other arrangement')}."

    def _add(self, step: EditStep, outcome: str, costs: list[str] | None = None) -> str:
        """The outcome, and what it cost."""
        costs = changes.costs(self.now, step) if costs is None else costs
        self.history.add(step)
        return " ".join([outcome, *costs])

    def _save(self) -> str:
        if self.is_saved:
            return "There is nothing new to save."
        files = replacing(self.lock, self.now.lock_bytes(), self.project)
        try:
            copies = output.apply(files)
        except InputError as error:  # whose advice is for a build
            cause = getattr(error.__cause__, "strerror", error)
            raise InputError(
                f"{self.lock}: not saved: {cause}. Mend that and save again."
            ) from error
        if not self.trouble:  # else the new lock is a reason to try the files again
            self._watched |= stamps([self.lock])
        self._saved = self.now
        message = " ".join([f"Saved {self.lock}.", *copies])
        self._feedback.note(message)
        return message


def _rectangles_dropped(now: EditStep, order: Order, regions: list[str]) -> Outcome:
    names = named(now.project, regions)
    drag = search.Drag(tuple(regions), order.panel, np.array(order.by))
    step = now.then(changes.moved(now, drag), f"move {names}", regions)
    if not changes.has_moved(now, step, drag):
        return Outcome(now, f"{names} cannot go that way. Try dragging further", [])
    how = "" if changes.has_arrived(now, step, drag) else " as near as the layout allows"
    return Outcome(step, names + how, changes.costs(now, step))


def _tiles_dropped(now: TileStep, order: Order, regions: list[str]) -> Outcome:
    whole = regions if order.whole else []
    step, what = tile_changes.moved(now, order.panel, order.start, order.end, whole)
    if step is now:
        return Outcome(now, "a region's own tiles are all alike", [])
    return Outcome(step, what, tile_changes.costs(now, step, order.panel))


def _guard_work(path: Path, unsaved: Edits, settled: Settled) -> None:
    """Stricter than a build, which can leave in the lock the tiles that it does not draw."""
    kept, keeps_tiles = settled.memory.edits, suit(settled.tiles, settled.project)
    if (unsaved and not kept) or (unsaved.tiled and not keeps_tiles):
        raise InputError(f"{path}: this change would undo all your edits. Save first.")
    if kept.tiled and not keeps_tiles:
        raise InputError(
            f"{path}: the tiles that were arranged in the editor do not suit the project as it is "
            "now, so saving would discard them. Put back its `tiles` or its numbers, or build "
            "with --relayout to start again."
        )


def _item(items: Sequence[Item], place: int, noun: str) -> Item:
    if not 0 <= place < len(items):
        raise Refusal(f"There is no such {noun}.")
    return items[place]


def _fresh_mark() -> str:
    """Unlike any that a page could have from before, even from an earlier run."""
    return secrets.token_hex(8)
