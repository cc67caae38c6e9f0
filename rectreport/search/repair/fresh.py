"""A new layout that follows the rules: one found without them, then repaired where they fail."""

from collections.abc import Callable
from dataclasses import replace

from rectreport.model.cartogram import Cartogram
from rectreport.model.project import Project
from rectreport.search.repair.memory import Edits, Memory
from rectreport.search.repair.rules import refuse_contradictions, rules_of


def find_steered(
    project: Project,
    say: Callable[[str], None],
    progress: Callable[[float], None],
    *,
    afresh: bool = False,
) -> Cartogram:
    """Rules may still fail in the result, which is for the caller to say."""
    from rectreport.search.choose import find_cartogram

    rules = rules_of(project.layout)
    refuse_contradictions(project)
    if not rules or not can_be_repaired(project):
        return find_cartogram(project, say, progress, afresh=afresh)
    from rectreport.search.repair.plan import Request
    from rectreport.search.repair.repairing import Repairer

    # The search can keep borders by itself, but no ready layout was made for that.
    keeps = [project.layout.keep]
    if project.layout.keep and project.geography.builtin and not afresh:
        keeps.insert(0, ())
    for keep in keeps:
        plain = replace(project, layout=replace(project.layout, keep=keep, apart=(), place=()))
        found = replace(find_cartogram(plain, say, progress, afresh=afresh), project=project)
        repairer = Repairer(project, Memory.of(project, found.arrangement, Edits()), say)
        if repair := repairer.repaired(Request(new_rules=frozenset(rules))):
            found = repair.cartogram
            if not repair.broken:
                break
    return found


def can_be_repaired(project: Project) -> bool:
    """A repair may add sea and lose contacts, which a tree and an exact layout forbid."""
    return project.geography.kind != "tree" and not project.layout.exact
