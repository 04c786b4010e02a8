"""import-linter holds the order of the folders. This holds that no modules import each other."""

import grimp
import networkx


def test_no_module_imports_itself_through_others():
    found = grimp.build_graph("fmea_graph", cache_dir=None)
    imports = networkx.DiGraph(
        (module, other)
        for module in found.modules
        for other in found.find_modules_directly_imported_by(module)
    )
    assert len(imports) > 400
    assert [c for c in networkx.strongly_connected_components(imports) if len(c) > 1] == []
