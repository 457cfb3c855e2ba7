"""No two modules import each other. `lint-imports` checks the direction between packages."""

from graphlib import TopologicalSorter

import grimp


def test_there_is_no_cycle_between_modules():
    graph = grimp.build_graph("pcpwidget", exclude_type_checking_imports=True, cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) == len(imports) > 100
