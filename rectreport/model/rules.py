"""What steers a layout: the project's rules, one relation each, and the editor's decisions."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from rectreport.common.phrases import listing
from rectreport.model.geography import Pair
from rectreport.model.project import BEARINGS, LayoutOptions, Project


@dataclass(frozen=True, order=True)
class Rule:
    kind: str
    """`keep`, `apart`, `at` or one of the bearings."""
    regions: tuple[str, ...]
    at: tuple[float, ...] = ()

    @classmethod
    def between(cls, kind: str, pair: Iterable[str]) -> "Rule":
        return cls(kind, tuple(sorted(pair)))

    @property
    def order(self) -> tuple[int, str, str]:
        """For a bearing: the axis, and the two regions from low to high along it."""
        side = BEARINGS.index(self.kind)
        low, high = self.regions if side < 2 else self.regions[::-1]
        return side & 1, low, high

    def worded(self, names: Mapping[str, str]) -> str:
        first, *others = (names.get(id, id) for id in self.regions)
        if self.kind == "at":
            return f"place {first} at [{self.at[0]:g}, {self.at[1]:g}]"
        if self.kind in BEARINGS:
            return f"place {first} {self.kind} {others[0]}"
        return f"{self.kind} {first}–{others[0]}"


@dataclass(frozen=True)
class Edits:
    """What was decided in the editor."""

    put: tuple[str, ...] = ()
    """Regions that were moved by hand."""
    keep: tuple[Pair, ...] = ()
    apart: tuple[Pair, ...] = ()
    arranged: tuple[tuple[str, ...], ...] = ()
    """The regions of each area for which another arrangement was chosen."""
    tiled: tuple[str, ...] = ()
    """Regions whose tiles were moved or tidied by hand."""

    def __len__(self) -> int:
        return sum(map(len, (self.put, self.keep, self.apart, self.arranged, self.tiled)))

    @property
    def rules(self) -> tuple[Rule, ...]:
        kinds = (("keep", self.keep), ("apart", self.apart))
        return tuple(Rule.between(kind, pair) for kind, pairs in kinds for pair in pairs)

    def without(self, regions: Collection[str] = (), rules: Collection[Rule] = ()) -> "Edits":
        """Less all that concerns `regions`, and less what was decided about the rules' pairs."""
        pairs = {frozenset(rule.regions) for rule in rules if rule.kind in ("keep", "apart")}
        keep, apart = (
            tuple(p for p in given if frozenset(p) not in pairs and set(p).isdisjoint(regions))
            for given in (self.keep, self.apart)
        )
        put, tiled, *areas = (
            tuple(id for id in ids if id not in regions)
            for ids in (self.put, self.tiled, *self.arranged)
        )
        return Edits(put, keep, apart, tuple(filter(None, areas)), tiled)


def rules_of(options: LayoutOptions) -> tuple[Rule, ...]:
    rules = [Rule.between("keep", pair) for pair in options.keep]
    rules += [Rule.between("apart", pair) for pair in options.apart]
    for placing in options.place:
        rules += [Rule(kind, (placing.region, other)) for kind, other in placing.bearings.items()]
        if placing.at:
            rules.append(Rule("at", (placing.region,), placing.at))
    return tuple(sorted(set(rules)))


def worded(project: Project, rules: Iterable[Rule]) -> str:
    names = {region.id: region.name for region in project.geography.regions}
    return listing([f"`{rule.worded(names)}`" for rule in rules], most=12)


def can_be_steered(project: Project) -> bool:
    """Steering may add sea and lose contacts, which a tree and an exact layout forbid."""
    return project.geography.kind != "tree" and not project.layout.exact
