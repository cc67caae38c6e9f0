from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path

import grimp


def test_no_modules_import_each_other_in_a_circle():
    """Late imports count too. A circle raises CycleError, which lists its modules."""
    graph = grimp.build_graph("rectreport", exclude_type_checking_imports=True, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    order = list(TopologicalSorter(imports).static_order())
    assert order.index("rectreport.inputs.cells") < order.index("rectreport.inputs.project")


def test_the_benchmarks_import_only_what_exists():
    """Nothing else runs them, so a renamed function would go unnoticed."""
    names = [path.stem for path in (Path(__file__).parents[1] / "benchmarks").glob("*.py")]
    assert len([import_module(f"benchmarks.{name}") for name in names]) > 10
