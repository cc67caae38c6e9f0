"""What a watch has published of a live project, by which it knows a slip in the next table."""

from collections.abc import Iterator
from pathlib import Path

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.model.project import Panel, Project
from rectreport.pipeline.lock.changes import LEAP, MOST_LEAPS
from rectreport.pipeline.lock.format import lock_if_sound
from rectreport.realising.fillers import values_digest


class Night:
    def __init__(self, lock: Path) -> None:
        self._lock = lock
        self.last: Project | None = None
        """What was last published, if that was live."""
        self._settled: set[str] = set()
        """Its panels that are no count in progress: they have every number, as in the lock."""
        self._largest: dict[tuple[str, str], float] = {}
        """By dataset and region, its largest figure in a panel of the lock that had them all."""
        self._refused: tuple[object, str] | None = None
        """The figures that were last held back, and why."""

    def add(self, project: Project) -> None:
        self.last, self._refused = project if project.presentation.live else None, None
        self._settled = set()
        if not (lock := self.last and lock_if_sound(self._lock)):
            return
        for panel in (it for it in project.panels if it.id in lock.panels):
            locked = lock.panels[panel.id]
            total = locked.total if locked.total and not locked.missing else 0
            sizes = {id: it * total for id, it in zip(lock.regions, locked.shares, strict=False)}
            if None not in panel.values and locked.values == values_digest(project, panel):
                self._settled.add(panel.id)
                sizes = {id: panel.values[k] or 0 for id, k in project.geography.index.items()}
            for id, size in sizes.items():
                self._largest[panel.dataset, id] = max(
                    self._largest.get((panel.dataset, id), 0), size
                )

    def refuse_slips(self, project: Project) -> None:
        """Those that the last report had too are the desk's own choice."""
        figures = (
            [(it.figures, it.parts) for it in (*project.panels, *project.undrawn)],
            [(it.categories, it.category_rows) for it in project.presentation.colourings],
        )
        if self._refused and self._refused[0] == figures and project.presentation.live is None:
            raise InputError(self._refused[1])  # or they would be published as final
        if self.last is None or project.presentation.live is None:
            return
        ids, known = list(self.last.geography.index), set(self.last.slips)
        # A region may be called before any of its votes are counted.
        for panel in (*self.last.panels, *self.last.undrawn):
            pairs = zip(ids, panel.values, strict=True)
            known.update((f"blank {panel.id}", id) for id, value in pairs if value is None)
        new = [message for slip, message in project.slips.items() if slip not in known]
        if new := new or list(self._unlike_the_last(project, self.last)):
            message = (
                "held back, as this looks like a slip:\n"
                + "\n".join(dict.fromkeys(new))
                + "\nTo publish the table as it is, stop the watch and start it again."
            )
            self._refused = figures, message
            raise InputError(message)

    def _unlike_the_last(self, project: Project, last: Project) -> Iterator[str]:
        earlier = {it.id: it for it in (*last.panels, *last.undrawn)}
        datasets = {it.dataset for it in last.panels}
        for panel in (it for it in (*project.panels, *project.undrawn) if it.formula is None):
            if panel.id not in earlier and panel.dataset in datasets:
                yield (
                    f"{panel.dataset}: {quoted(panel.step)} would be a new panel, which open pages "
                    "cannot follow. Check the times in its table."
                )
            elif panel.id in earlier and project.geography.index == last.geography.index:
                for region, fault in self._odd_numbers(project, panel, earlier[panel.id]):
                    yield f"{panel.id}: {project.geography.regions[region].name} {fault}."

    def _odd_numbers(self, project: Project, now: Panel, was: Panel) -> Iterator[tuple[int, str]]:
        """A count grows by any amount, and is blanked as a whole after a rehearsal."""
        ids, parts = list(project.geography.index), {it.column: it.values for it in was.parts}
        changed = [k for k, value in enumerate(now.values) if value != was.values[k]]
        are_few = len(changed) <= min(MOST_LEAPS, len(ids) / 4)
        largest = [self._largest.get((now.dataset, id), 0) for id in ids]
        if not any(largest) and None not in was.values:
            # No lock has a dataset that is not drawn, so the largest region must do for them all.
            largest = [max(abs(it or 0) for it in was.values)] * len(ids)
        leapt = [k for k in changed if largest[k] and (now.values[k] or 0) > LEAP * largest[k]]
        for k in changed:
            value, before = now.values[k], was.values[k] or 0
            lost = [it for it in now.parts if it.values[k] is None and it.column in parts]
            lost = [it for it in lost if parts[it.column][k]]
            if value and value > LEAP * abs(before) and k in leapt and len(leapt) <= MOST_LEAPS:
                yield (
                    k,
                    f"has {value:,.12g}, where about {largest[k]:,.0f} at most was to be expected",
                )
            elif now.id in self._settled and are_few and (value or 0) * LEAP < before:
                said = "no number" if value is None else f"{value:,.12g}"
                yield k, f"has {said}, where it had {before:,.12g}"
            elif lost and value is not None and value < before:
                yield k, f"no longer has a number for {listing(it.label for it in lost)}"
