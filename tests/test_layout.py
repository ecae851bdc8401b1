"""Imports point one way."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import rcfem

PACKAGE = Path(rcfem.__file__).parent
LAYERS = [
    ["version", "limits", "errors", "arrays", "roots", "compiled", "notebook", "results"],
    ["saving", "cores", "clauses"],
    ["model"],
    ["parts", "examples", "fem"],
    ["sections"],
    ["methods"],
    ["analysis"],
    ["comparison", "precast", "studies"],
    ["codes"],
    ["verification"],
    ["display"],
    ["plot", "exports"],
    ["reports"],
    ["app"],
    ["cli", "__main__"],
]


def imported(node):
    """What a module imports, inside functions and for its type annotations too."""
    if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("rcfem"):
        for alias in node.names:
            path = PACKAGE.parent.joinpath(*node.module.split("."), alias.name)
            is_module = path.is_dir() or path.with_suffix(".py").is_file()
            yield f"{node.module}.{alias.name}" if is_module else node.module
    for child in ast.iter_child_nodes(node):
        yield from imported(child)


GRAPH = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): set(
        imported(ast.parse(path.read_text("utf-8")))
    )
    for path in PACKAGE.rglob("*.py")
}
# The public names are loaded on first use. Their imports there are for type checkers alone.
GRAPH["rcfem"] &= {"rcfem.errors", "rcfem.version"}


def test_no_module_imports_from_a_later_layer():
    rank = {f"rcfem.{name}": i for i, layer in enumerate(LAYERS) for name in layer} | {"rcfem": 0}

    def layer(module):
        return rank[".".join(module.split(".")[:2])]

    assert [(a, b) for a, needs in GRAPH.items() for b in needs if layer(b) > layer(a)] == []


def test_there_is_no_cycle():
    assert set(TopologicalSorter(GRAPH).static_order()) == set(GRAPH)


def test_no_two_folders_import_each_other():
    def folder(module):
        path = PACKAGE.parent.joinpath(*module.split("."))
        return module if path.is_dir() else module.rpartition(".")[0]

    folders = {}
    for module, needs in GRAPH.items():
        if folder(module) != "rcfem":  # its own files are the lowest layer, and the public names
            folders.setdefault(folder(module), set()).update(map(folder, needs))
    order = TopologicalSorter({name: needs - {name} for name, needs in folders.items()})
    assert set(folders) <= set(order.static_order())


def test_the_tests_have_the_folders_of_the_package():
    tests = Path(__file__).parent
    for path in tests.rglob("test_*.py"):
        assert PACKAGE.joinpath(path.parent.relative_to(tests)).is_dir(), path
