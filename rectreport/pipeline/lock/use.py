"""Where a project's layout comes from: its lock as it is, its lock repaired, or a search."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from rectreport import search
from rectreport.colour.categories import all_category_slots, category_slots
from rectreport.colour.neighbours import colour_slots
from rectreport.common.feedback import Feedback
from rectreport.common.phrases import counted, listing
from rectreport.errors import InputError
from rectreport.model.cartogram import Arrangement, Cartogram, ColourSlots
from rectreport.model.project import Project
from rectreport.model.rules import Edits, can_be_steered, worded
from rectreport.model.tiles import Tiling, is_laid_directly
from rectreport.pipeline.lock import changes, missing
from rectreport.pipeline.lock.changes import Difference
from rectreport.pipeline.lock.format import Lock, lock_if_sound, parse_lock
from rectreport.pipeline.lock.storing import lock_bytes, lock_path, recall
from rectreport.pipeline.lock.tiles import (
    closed_up,
    guard_edits,
    stored_tiles,
    suit,
    tile_entries,
    with_locked_method,
)
from rectreport.pipeline.output import path_from
from rectreport.realising.judging import failing_rules, refuse_contradictions
from rectreport.realising.memory import Memory
from rectreport.realising.panels import realise_project
from rectreport.tiles import tiled

LockOption = Literal["use", "ignore", "require", "replace"]
LockUse = LockOption | Literal["keep"]
"""`keep` is the watch's: as `require`, except that new categories' colours are remembered."""
Reusable = Arrangement | Cartogram | str | os.PathLike[str]


@dataclass(frozen=True)
class Settled:
    project: Project
    whole: Project
    """With the regions that lack data but keep their places."""
    memory: Memory
    """Of `whole`, for its present numbers."""
    is_new: bool
    """Whether the lock does not hold it yet."""
    lacks_categories: bool = False
    """Whether the lock was written before the project was coloured by category."""
    drawn: Cartogram | None = None
    """`whole` on the remembered layout, if that is at hand."""
    tiles: Mapping[str, Tiling] = field(default_factory=dict)
    """The lock's, by panel, if they are of this layout."""
    stored: bytes = b""
    """The lock as it is on disk, if that still holds the layout."""
    colours: ColourSlots = field(default_factory=ColourSlots)
    """The lock's."""
    locked_values: Mapping[str, str] = field(default_factory=dict)
    """By panel, the digest of the numbers that the lock was made for."""

    @cached_property
    def cartogram(self) -> Cartogram:
        if self.drawn and self.whole.geography is self.project.geography:
            return replace(self.drawn, project=self.project, colours=self.colours)
        arrangement = missing.as_sea(self.project, self.whole, self.memory.arrangement)
        return replace(realise_project(self.project, arrangement), colours=self.colours)

    def lock_bytes(self, with_tiles: Cartogram | None = None) -> bytes:
        """A lock that is not given its tiles gets them from the next build."""
        drawn = with_tiles or self.cartogram
        tiles = tile_entries(drawn, self.tiles, self.memory.edits)
        return lock_bytes(self.whole, self.memory, colour_slots(drawn), tiles)


def settle(
    project: Project,
    use: LockUse,
    feedback: Feedback,
    *,
    lenient: bool = False,
    unsaved: bytes | None = None,
) -> Settled:
    """With `lenient`, a lock that was made with other options is used with those.

    `unsaved` is a lock to use in place of the one on disk.
    """
    refuse_contradictions(project)
    if project.path is None or use == "ignore":
        return _afresh(missing.with_awaited(project, None), feedback)
    path = lock_path(project.path)
    if use == "replace":
        if old := lock_if_sound(path):
            return _giving_up(
                old, path, missing.with_awaited(project, old), feedback, from_scratch=True
            )
        return _afresh(missing.with_awaited(project, None), feedback, from_scratch=True)
    if not (unsaved or path.exists()):
        _refuse_if_required(use, f"{path} does not exist")
        return _afresh(missing.with_awaited(project, None), feedback)
    lock = parse_lock(path, unsaved)
    project = missing.with_awaited(project, lock)
    memory = recall(lock, path, project)
    settings = changes.differing_settings(lock, project)
    if settings and not lenient:
        return _for_other_settings(lock, path, project, use, settings, feedback)
    if settings:
        feedback.warn(
            f"{path}: {'; '.join(settings)}. This shows the locked layout; "
            "`rectreport build --relayout` finds one for the new options."
        )
    settled = from_lock(lock, path, memory, project, use, feedback)
    return settled if settled.is_new else replace(settled, stored=unsaved or path.read_bytes())


def from_lock(
    lock: Lock,
    path: Path,
    memory: Memory,
    asked: Project,
    use: LockUse | Literal["reuse"],
    feedback: Feedback,
) -> Settled:
    """A caller who asks to `reuse` a layout gets that one, mended only for other regions."""
    where = asked.path or "the project"
    project = changes.with_locked_settings(changes.with_locked_parties(asked, lock), lock)
    project = with_locked_method(project, lock)
    if asked.layout.shapes == "notched" != project.layout.shapes:
        feedback.warn(f"{where}: {path} has rectangles, so those are drawn and not notches.")
    if project.layout.shapes == "notched":
        refuse_contradictions(project)
    whole = missing.with_the_absent(project, lock, memory)
    difference = changes.difference(lock, memory, whole)
    reasons = difference.reasons(whole)
    if use == "reuse" and not (difference.added or difference.removed):
        reasons = []
    tiles = stored_tiles(lock, path, project) if project.panels[0].tile else {}
    is_outgrown = lock.sketch and not (search.needs_no_search(project) or suit(tiles, project))
    is_arranged = bool(tiles and lock.edits.tiled)  # which `guard_edits` speaks for
    if is_outgrown and use == "use" and not (project.presentation.live or is_arranged):
        reasons.append("it was made for one tile a region")
    elif is_outgrown and not is_arranged:
        feedback.warn(
            f"{where}: {path} was made for one tile a region, and suits nothing else well. Find a "
            "new layout, as by building with --relayout."
        )
    guard_edits(lock, path, project, tiles, feedback, is_rewritten=bool(reasons))
    # A repair lays the tiles again from its rectangles, unless they owe them nothing.
    keeps_tiles = is_arranged or bool(tiles and is_laid_directly(project))
    if reasons:
        _refuse_if_required(use, f"{path} does not fit: {'; '.join(reasons)}")
        repaired = None
        if (lock.sketch or can_be_steered(whole)) and not (
            is_outgrown or difference.leaves_little(whole)
        ):
            feedback.note(f"{path}: {'; '.join(reasons)}. Repairing the layout there.")
            repaired = _repaired(whole, memory, difference, feedback, is_seen=not keeps_tiles)
        if repaired is None and use == "reuse":
            raise InputError(
                f"{path} was found for other regions, and cannot be mended: {'; '.join(reasons)}. "
                "Leave `layout` out to find a new one."
            )
        if repaired is None:
            feedback.note(f"{path} does not fit: {'; '.join(reasons)}. Finding a new layout.")
            return _giving_up(lock, path, asked, feedback)
    else:
        repaired = Memory.of(
            whole, memory.as_stored(whole) or _followed(whole, memory), memory.edits
        )
    if waiting := whole.geography.regions[len(project.geography.regions) :]:
        feedback.warn(
            f"{where}: no data for {listing(region.name for region in waiting)}, so the "
            "locked layout has sea there until there is. To close it up, use the map's `exclude`."
        )
        lacking = dict.fromkeys([*(region.id for region in waiting), *project.lacking])
        project = replace(project, lacking=tuple(lacking))
    if blank := changes.gone_blank(lock, project):
        feedback.warn(
            f"{where}: values have gone blank since the lock was made: {listing(blank)}. "
            "Fill them in, or if that is meant, set `missing: placeholder` in the dataset."
        )
    if leaps := changes.leaps(lock, project):
        feedback.note(
            f"{where}: beside the rest, these are far from their size in the lock: "
            f"{listing(leaps)}. Check them for a slipped digit."
        )
    slots = lock.colours
    if not slots.regions and (reasons or waiting):
        slots = missing.colours_drawn(project, memory)
    if lock.fingerprint.by_category is None and not slots.categories:
        # The first locks stored no colours, and their categories took the palette in turn.
        slots = replace(slots, categories=category_slots(project, {}, customary=False))
    lacks = project.presentation.has_categories and lock.fingerprint.by_category is False
    # Parties turn up one by one during a count, and none may take another's colour.
    if project.presentation.live and not project.slips:
        lacks |= all_category_slots(project, slots.categories) != slots.categories
    settled = Settled(project, whole, repaired, bool(reasons), lacks, tiles=tiles, colours=slots)
    if reasons:
        kept = replace(settled, tiles=closed_up(lock, path, project, tiles) if keeps_tiles else {})
        settled = _steered(kept, difference, path, feedback)
    return replace(settled, locked_values={id: it.values for id, it in lock.panels.items()})


def _steered(settled: Settled, difference: Difference, path: Path, feedback: Feedback) -> Settled:
    """Without the lock's tiles, if new rules ask for others and nobody has arranged them."""
    rules, options = sorted(difference.new_rules), settled.project.tiles
    if not (settled.tiles and options) or options.cells:
        return settled
    is_placed = difference.insets or any(rule.kind == "at" for rule in rules)
    if settled.memory.edits.tiled:
        if is_placed:
            feedback.warn(
                f"{path}: once tiles have been arranged in the editor, `insets` and `at` move "
                "none. Move them there, or build with --relayout."
            )
    elif is_placed or (rules and failing_rules(tiled(settled.cartogram, settled.tiles), rules)):
        feedback.note("The tiles are laid again, to follow that.")
        return replace(settled, tiles={})
    return settled


def _followed(project: Project, memory: Memory) -> Arrangement:
    from rectreport.realising.new_numbers import followed

    return followed(project, memory)


def _repaired(
    project: Project, memory: Memory, difference: Difference, feedback: Feedback, *, is_seen: bool
) -> Memory | None:
    """The rectangles are not seen if the tiles stay whatever becomes of them."""
    if memory.arrangement.is_sketch:
        edits = memory.edits.without(difference.removed)
        return Memory.of(project, search.sketched(project).arrangement, edits)
    unsettled = difference.rebordered
    if unsettled is None:
        unsettled = frozenset[str]().union(*changes.disputed_pairs(memory, project.geography))
    freed = [rule for rule in difference.old_rules if rule.kind in ("keep", "apart")]
    placed = {rule.regions[0] for rule in difference.new_rules if rule.kind == "at"}
    released = {rule.regions[0] for rule in difference.old_rules if rule not in freed}
    wish = search.Wish(
        unsettled=unsettled.union(*(rule.regions for rule in difference.old_rules)),
        released=(difference.insets | released) - placed - set(memory.edits.put),
        new_rules=difference.new_rules,
    )
    if (repair := search.repaired(project, memory, wish, feedback)) is None:
        return None
    if repair.dropped:
        lost = worded(project, repair.dropped)
        feedback.warn(f"{project.path or 'the project'}: the repair gave up the editor's {lost}.")
    names = [region.name for region in project.geography.regions if region.id in repair.changed]
    if is_seen and not repair.broken:
        feedback.note(
            f"Moved, or with other neighbours: {listing(names, most=12)}. The rest stayed put."
            if names
            else "Every region stayed put."
        )
    return repair.memory


def _for_other_settings(
    lock: Lock, path: Path, project: Project, use: LockUse, settings: list[str], feedback: Feedback
) -> Settled:
    trouble = f"{path} does not fit: {'; '.join(settings)}"
    is_unasked = "shapes" not in project.overridden
    if is_unasked and lock.fingerprint.layout.shapes == "notched" != project.layout.shapes:
        trouble += " (to keep the notches, set `shapes: notched` under `layout:`)"
    _refuse_if_required(use, trouble)
    if lock.edits:
        raise InputError(
            f"{trouble}. A new layout would discard what was decided in the editor. "
            "Change the option back, or build with --relayout."
        )
    feedback.note(f"{trouble}. Finding a new layout.")
    return _giving_up(lock, path, project, feedback)


def _giving_up(
    lock: Lock, path: Path, project: Project, feedback: Feedback, from_scratch: bool = False
) -> Settled:
    """Categories keep their colours even so. Regions will have other neighbours to differ from."""
    if lock.edits:
        feedback.show_warning(
            f"{path}: a new layout will discard {counted(len(lock.edits), 'decision')} made in the "
            "editor. A copy of this lock is kept beside it."
        )
    project = changes.with_locked_parties(project, lock)
    colours = ColourSlots(categories=lock.colours.categories)
    return replace(_afresh(project, feedback, from_scratch), colours=colours)


def _afresh(project: Project, feedback: Feedback, from_scratch: bool = False) -> Settled:
    if search.needs_no_search(project):
        found = search.sketched(project)
    else:
        found = search.find_cartogram(project, feedback, afresh=from_scratch)
    memory = Memory.of(project, found.arrangement, Edits())
    return Settled(project, project, memory, is_new=True, drawn=found)


def _refuse_if_required(use: str, trouble: str) -> None:
    if use == "require":
        raise InputError(f"{trouble}. Build once without --locked, and commit the lock.")
    if use == "keep":
        raise InputError(
            f"{trouble}. --watch never changes the arrangement. Undo that change, or if it is "
            "meant, build once without --watch."
        )


def reused(
    project: Project, layout: Any, feedback: Feedback, *, with_rules: bool = False
) -> Settled:
    """`with_rules` gives the project the rules that the layout was found with."""
    if isinstance(layout, Arrangement) and not layout.lock:
        project = missing.with_awaited(project, None)
        return Settled(project, project, Memory.of(project, layout, Edits()), is_new=False)
    path, content = _source(layout)
    lock = parse_lock(path, content)
    project = missing.with_awaited(_with_rules(project, lock) if with_rules else project, lock)
    refuse_contradictions(project)
    return from_lock(lock, path, recall(lock, path, project), project, "reuse", feedback)


def _source(layout: Any) -> tuple[Path, bytes | None]:
    if isinstance(layout, str | os.PathLike):
        path = path_from(layout, "layout")
        path = lock_path(path) if path.suffix.lower() in (".yaml", ".yml") else path
        if not path.is_file():
            raise InputError(
                f"layout: there is no lock {path}. Build its project once, or save a figure as "
                "a project."
            )
        return path, None
    arrangement = layout.arrangement if isinstance(layout, Cartogram) else layout
    if not (isinstance(arrangement, Arrangement) and arrangement.lock):
        raise InputError(
            f"layout: expected an earlier figure, report or layout, or a lock's path, but found "
            f"{type(layout).__name__}."
        )
    return Path("the layout"), arrangement.lock


def _with_rules(project: Project, lock: Lock) -> Project:
    locked, ids = lock.fingerprint.layout, set(project.geography.index)
    options = replace(
        project.layout,
        keep=tuple(filter(ids.issuperset, locked.keep)),
        apart=tuple(filter(ids.issuperset, locked.apart)),
        place=tuple(it for it in locked.place if ids.issuperset(it.regions)),
        insets={id: corner for id, corner in locked.insets.items() if id in ids},
    )
    return replace(project, layout=options)
