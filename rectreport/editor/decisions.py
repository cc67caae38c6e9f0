"""What was decided in the editor, as a list in words from which one can be struck."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from rectreport.common.phrases import listing
from rectreport.model.project import Project
from rectreport.model.rules import Edits

WORDINGS = {
    "put": "{} stays put",
    "keep": "{} touch",
    "apart": "{} do not touch",
    "arranged": "{} stay as arranged",
}


@dataclass(frozen=True)
class Decision:
    text: str
    regions: tuple[str, ...]
    others: Edits
    """All that remains without it."""


def decisions_of(project: Project, edits: Edits) -> list[Decision]:
    decisions = []
    for kind, wording in WORDINGS.items():
        entries = getattr(edits, kind)
        for entry in entries:
            regions = (entry,) if kind == "put" else entry
            others = replace(edits, **{kind: tuple(it for it in entries if it != entry)})
            decisions.append(Decision(wording.format(named(project, regions)), regions, others))
    return decisions


def named(project: Project, ids: Iterable[str]) -> str:
    regions, index = project.geography.regions, project.geography.index
    names = [regions[index[id]].name or id for id in ids]
    return " and ".join(names) if len(names) == 2 else listing(names, most=3)
