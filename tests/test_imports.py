from graphlib import TopologicalSorter

import grimp


def test_no_modules_import_each_other_in_a_circle():
    """Late imports count too. A circle raises CycleError, which lists its modules."""
    graph = grimp.build_graph("rectreport", exclude_type_checking_imports=True, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    order = list(TopologicalSorter(imports).static_order())
    assert order.index("rectreport.inputs.cells") < order.index("rectreport.inputs.project")
