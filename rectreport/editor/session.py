"""A project open in the editor: the page's orders, its history, what is on offer, and its lock."""

import json
import secrets
import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import Literal, TypeVar

import numpy as np

from rectreport import search
from rectreport.common.feedback import Feedback
from rectreport.common.phrases import counted
from rectreport.editor import changes
from rectreport.editor.changes import Refusal, decisions_of, named
from rectreport.editor.history import EditStep, History
from rectreport.errors import InputError, RectreportError
from rectreport.inputs.context import Place
from rectreport.inputs.settings.convert import convert
from rectreport.model.project import Project
from rectreport.model.rules import Rule, can_be_steered
from rectreport.pipeline import building, output
from rectreport.pipeline.lock.storing import lock_path, replacing
from rectreport.pipeline.lock.use import settle
from rectreport.publish.file_changes import has_changed, project_stamps, stamps
from rectreport.render.scene.scene import build_scene

Action = Literal[
    "move", "send_back", "touch", "part", "others", "choose", "forget", "mend",
    "foresee", "undo", "redo", "save",
]  # fmt: skip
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


class Session:
    """Only `save` writes anything. A thread must hold `turn` to use it."""

    def __init__(self, path: Path, feedback: Feedback) -> None:
        self._path, self._feedback, self.lock = path, feedback, lock_path(path)
        self._saved: EditStep | None = None
        self._drops: dict[Order, tuple[EditStep, str]] = {}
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
        search.warm_up(self.project, self.now.settled.memory, self._feedback)

    def follow_files(self) -> None:
        """Read the project again if its files have changed, keeping unsaved work."""
        if not has_changed(self._watched):
            return
        lock_stamp = {self.lock: self._watched[self.lock]}
        try:
            self._open(None if self.is_saved else self.now.settled.lock_bytes())
        except RectreportError as error:
            self.trouble, self.revision = str(error), _fresh_mark()
            if has_changed(lock_stamp):
                self._saved = None
        outcome = "cannot be used" if self.trouble else "were read again. Undo starts from here"
        self.message = f"The project's files have changed, and {outcome}."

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
        step, how = self._dropped(order, regions)
        if step is self.now:
            return step, f"Dropping {named(self.project, regions)} here changes nothing."
        outcome = f"This moves {named(self.project, regions)}{how}."
        return step, " ".join([outcome, *(changes.costs(self.now, step) or ["No border is lost."])])

    def _regions_of(self, order: Order) -> list[str]:
        if order.revision != self.revision:
            raise Refusal("The layout had changed meanwhile. This is how it is now; try again.")
        ids = list(self.project.geography.index)
        if order.action in ("move", "foresee", "send_back", "others") and not order.regions:
            raise Refusal("Select a region first.")
        return list(dict.fromkeys(_item(ids, k, "region") for k in order.regions))

    def _open(self, unsaved: bytes | None) -> None:
        self._watched = project_stamps(self._path)
        project = building.read(self._path, self._feedback)
        self._watched = stamps(project.files) | self._watched
        if not can_be_steered(project):
            raise InputError(
                f"{self._path}: a tree or an `exact` layout cannot be edited, since a move would "
                "change its contacts. Give the regions as a `graph` or `map`, without `exact`."
            )
        settled = settle(project, "use", self._feedback, lenient=True, unsaved=unsaved)
        if unsaved and self.now.edits and not settled.memory.edits:
            raise InputError(f"{self._path}: this change would undo all your edits. Save first.")
        self.history = History([EditStep.first(settled)])
        self._saved = None if unsaved or settled.is_new else self.now
        self.offers, self.scene = [], build_scene(self.now.settled.cartogram)
        self.edition = self.revision = _fresh_mark()
        self.trouble = ""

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
                step, how = self._dropped(order, regions)
                if step is now:
                    return f"Nothing changed: {names} cannot go that way. Try dragging further."
                return self._add(step, f"Moved {names}{how}.")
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
                return self._add(now.then(changes.mended(now), "mend the rules"), "Mended.")
            case "choose":
                return self._add(_item(self.offers, order.choice, "arrangement"), "Rearranged.")
        decision = _item(decisions_of(self.project, now.edits), order.choice, "decision")
        self.history.add(now.deciding(decision.others, f"forget that {decision.text}"))
        return f"Forgot that {decision.text}. Nothing has moved."

    def _dropped(self, order: Order, regions: list[str]) -> tuple[EditStep, str]:
        """The step, which is the present one if nothing would move, and how well it obeys."""
        if (order := replace(order, action="move")) not in self._drops:
            _item(self.project.panels, order.panel, "panel")
            now, drag = self.now, search.Drag(tuple(regions), order.panel, np.array(order.by))
            step = now.then(
                changes.moved(now, drag), f"move {named(self.project, regions)}", regions
            )
            how = "" if changes.has_arrived(now, step, drag) else " as near as the layout allows"
            self._drops = {order: (step if changes.has_moved(now, step, drag) else now, how)}
        return self._drops[order]

    def _offer(self, regions: list[str]) -> str:
        self._rounds += 1
        deed = f"rearrange {named(self.project, regions)}"
        repairs = islice(changes.others(self.now, regions, self._rounds), OFFERED)
        if not (offers := [self.now.then(it, deed, regions) for it in repairs]):
            raise Refusal("No other arrangement was found. Select a larger area, or ask again.")
        self.offers = offers
        return f"Found {counted(len(offers), 'other arrangement')}."

    def _add(self, step: EditStep, outcome: str) -> str:
        """The outcome, and what it cost."""
        costs = changes.costs(self.now, step)
        self.history.add(step)
        return " ".join([outcome, *costs])

    def _save(self) -> str:
        if self.is_saved:
            return "There is nothing new to save."
        files = replacing(self.lock, self.now.settled.lock_bytes(), self.project)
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


def _item(items: Sequence[Item], place: int, noun: str) -> Item:
    if not 0 <= place < len(items):
        raise Refusal(f"There is no such {noun}.")
    return items[place]


def _fresh_mark() -> str:
    """Unlike any that a page could have from before, even from an earlier run."""
    return secrets.token_hex(8)
