"""How a project differs from the one that its lock was made for."""

import json
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, fields, replace
from statistics import median

import numpy as np

from rectreport.common.phrases import listing
from rectreport.model.geography import Border, Geography
from rectreport.model.project import LayoutOptions, Project
from rectreport.model.rules import Rule, rules_of, worded
from rectreport.model.sizes import SMALLEST_AREA, placeholder
from rectreport.pipeline.lock.format import Lock, LockedPanel
from rectreport.pipeline.lock.storing import borders_digest
from rectreport.realising.fillers import values_digest
from rectreport.realising.memory import Memory

STEERING = ("keep", "apart", "place", "insets")
SETTINGS = tuple(key.name for key in fields(LayoutOptions) if key.name not in STEERING)
SEARCH_ONLY = ("effort", "seed")
"""These say how a layout was looked for, and nothing about what it must be."""
LEAST_SHARE_KEPT = 0.55
MOST_TRIED = 200
LEAP, MOST_LEAPS = 7, 3
SHARES_ROUNDED_BY = 0.011

Pairs = set[frozenset[str]]


@dataclass(frozen=True)
class Difference:
    """What a repair could follow."""

    added: frozenset[str]
    removed: frozenset[str]
    rebordered: frozenset[str] | None
    """Regions that gained or lost a border among the rest. None if they cannot be told."""
    new_rules: frozenset[Rule]
    old_rules: frozenset[Rule]
    insets: frozenset[str]
    """Regions whose inset is new, gone or in another corner."""

    def reasons(self, project: Project) -> list[str]:
        # A code alone, as in "11 removed", would be read as a count.
        names = {id: f"region {id}" for id in self.removed if id.isdecimal()}
        names |= {region.id: region.name for region in project.geography.regions}
        regions = [
            f"{listing(sorted(names.get(id, id) for id in ids))} {verb}"
            for ids, verb in ((self.added, "added"), (self.removed, "removed"))
            if ids
        ]
        reasons = [f"the regions changed ({'; '.join(regions)})"] if regions else []
        if self.rebordered is None or self.rebordered:
            also = ", positions or corners" if project.geography.kind == "graph" else ""
            reasons.append(f"the borders{also} changed")
        for rules, verb in ((self.new_rules, "added"), (self.old_rules, "removed")):
            if rules:
                reasons.append(f"{worded(project, sorted(rules))} {verb}")
        return reasons + ["layout.insets changed"] * bool(self.insets)

    def leaves_little(self, project: Project) -> bool:
        count = len(project.geography.regions)
        kept = count - len(self.added | self.insets)
        is_redrawn = self.rebordered is None and project.geography.kind == "graph"
        return is_redrawn or kept < max(2, LEAST_SHARE_KEPT * max(count, kept + len(self.removed)))


def differing_settings(lock: Lock, project: Project) -> list[str]:
    """The options that a repair cannot follow."""
    differences = []
    for key in SETTINGS:
        was, now = getattr(lock.fingerprint.layout, key), getattr(project.layout, key)
        unasked = (getattr(LayoutOptions(), key), lock.fingerprint.overridden.get(key))
        is_unasked = key in SEARCH_ONLY and key not in project.overridden and now in unasked
        if was != now and not is_unasked:
            differences.append(f"layout.{key} was {json.dumps(was)} and is now {json.dumps(now)}")
    return differences


def with_locked_settings(project: Project, lock: Lock) -> Project:
    settings = {key: getattr(lock.fingerprint.layout, key) for key in SETTINGS}
    overridden = lock.fingerprint.overridden
    return replace(project, layout=replace(project.layout, **settings), overridden=overridden)


def with_locked_parties(project: Project, lock: Lock) -> Project:
    """Parties' usual colours are in no lock, so it says which list they came from."""
    first, *others = (
        replace(it, party_list=lock.party_list) for it in project.presentation.colourings
    )
    look = replace(project.presentation, colour=first, other_colours=tuple(others))
    return replace(project, presentation=look)


def difference(lock: Lock, memory: Memory, project: Project) -> Difference:
    ids, was, now = set(project.geography.index), lock.fingerprint.layout, project.layout
    rules, old_rules = set(rules_of(now)), set(rules_of(was))
    return Difference(
        added=frozenset(ids - set(lock.regions)),
        removed=frozenset(set(lock.regions) - ids),
        rebordered=_rebordered(lock, memory, project.geography),
        new_rules=frozenset(rules - old_rules),
        old_rules=frozenset(rule for rule in old_rules - rules if ids.issuperset(rule.regions)),
        insets=frozenset(id for id in ids if was.insets.get(id) != now.insets.get(id)),
    )


def gone_blank(lock: Lock, project: Project) -> list[str]:
    """The regions with no value where the lock had one, or where its series last had one."""
    found: dict[str, list[str]] = {}
    before: dict[str, LockedPanel] = {}
    for panel in project.panels:
        locked = lock.panels.get(panel.id) or before.get(panel.dataset)
        if locked is None:
            continue
        before[panel.dataset] = locked
        is_whole = panel.accepts_gaps or None not in panel.values
        if is_whole or locked.values == values_digest(project, panel):
            continue
        had = lock.regions.keys() - _without_value(lock, locked, panel.measure)
        for region, value in zip(project.geography.regions, panel.values, strict=True):
            if value is None and region.id in had:
                found.setdefault(region.name, []).append(panel.id)
    return [f"{name} ({listing(panels, 3)})" for name, panels in found.items()]


def leaps(lock: Lock, project: Project) -> list[str]:
    """The few regions that are far larger or smaller than in the lock, as by a lost digit."""
    found = []
    for panel in project.panels:
        if not (locked := lock.panels.get(panel.id)) or panel.measure != "area":
            continue
        shares = dict(zip(lock.regions, locked.shares, strict=False))
        ratios = {
            region: value / shares[region.id]
            for region, value in zip(project.geography.regions, panel.values, strict=True)
            if value and shares.get(region.id, 0) > SMALLEST_AREA
        }
        usual = median(ratios.values()) if ratios else 1
        changed = {region: it / usual for region, it in ratios.items() if not 0.5 < it / usual < 2}
        if 0 < len(changed) <= min(MOST_LEAPS, len(ratios) / 4):
            blank = placeholders(lock, locked)
            found += [
                f"{region.name} in {panel.id} ({'×' if it > 1 else '÷'} {max(it, 1 / it):,.0f})"
                for region, it in changed.items()
                if not 1 / LEAP < it < LEAP and region.id not in blank
            ]
    return found


def _without_value(lock: Lock, panel: LockedPanel, measure: str) -> Collection[str]:
    """Where a lock does not list them, they are those whose share is a placeholder's."""
    if panel.missing is not None:
        return panel.missing
    return placeholders(lock, panel) if panel.shares and measure == "area" else lock.regions.keys()


def placeholders(lock: Lock, panel: LockedPanel) -> Collection[str]:
    """The regions whose share is just what a zero or a blank would have."""
    shares = np.array(panel.shares)
    small = Counter(shares[shares < shares.max(initial=0)].tolist())
    for share in sorted(small, key=lambda it: (-small[it], it)):
        others = shares[shares != share]
        usual = placeholder(others, small[share])
        if abs(max(usual, SMALLEST_AREA) / share - 1) < SHARES_ROUNDED_BY:
            return [id for id, it in zip(lock.regions, shares, strict=True) if it == share]
    return ()


def disputed_pairs(memory: Memory, geography: Geography) -> Pairs:
    """The borders that the layout lacks, and its contacts that are not borders."""
    ids, contacts = memory.arrangement.regions, memory.arrangement.layout.contacts().tolist()
    drawn = {frozenset((ids[i], ids[j])) for i, j, _ in contacts if max(i, j) < len(ids)}
    return drawn ^ _pairs(geography)


def _rebordered(lock: Lock, memory: Memory, geography: Geography) -> frozenset[str] | None:
    is_same_set = geography.index.keys() == lock.regions.keys()
    if is_same_set and borders_digest(geography) == lock.fingerprint.borders:
        return frozenset()
    if lock.borders is None:
        changed = set(_one_changed_border(lock, memory, geography)) if is_same_set else set()
    else:
        then = {frozenset((id, other)) for id, *others in lock.borders for other in others}
        lasting = geography.index.keys() & lock.regions.keys()
        changed = set(filter(lasting.issuperset, then ^ _pairs(geography)))
    return frozenset[str]().union(*changed) if changed or not is_same_set else None


def _one_changed_border(lock: Lock, memory: Memory, now: Geography) -> Iterator[frozenset[str]]:
    """Format 1 has only a hash of the borders, against which the likely changes are tried."""
    pairs = _pairs(now)
    for pair in sorted(disputed_pairs(memory, now), key=sorted)[:MOST_TRIED]:
        borders = tuple(Border(min(it), max(it)) for it in pairs ^ {pair})
        if borders_digest(replace(now, borders=borders)) == lock.fingerprint.borders:
            yield pair


def _pairs(geography: Geography) -> Pairs:
    return {frozenset((border.first, border.second)) for border in geography.borders}
