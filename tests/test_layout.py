"""The rules of docs/architecture.md that `lint-imports` does not check."""

import ast
import graphlib
from pathlib import Path

import pytest

from pidlab import kit

PACKAGE = Path(__file__).parents[1] / "pidlab"
SOURCES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): (
        path.read_text(encoding="utf-8")
    )
    for path in PACKAGE.rglob("*.py")
}
NODES = {name: list(ast.walk(ast.parse(text))) for name, text in SOURCES.items()}


def imports(module):
    for node in NODES[module]:
        if isinstance(node, ast.ImportFrom) and node.module.startswith("pidlab"):
            yield from ((node.module, alias.name) for alias in node.names)


def is_private(name):
    return name.startswith("_") and not name.endswith("_")


def test_there_is_no_circle_of_imports():
    needs = {
        module: {f"{x}.{name}" if f"{x}.{name}" in SOURCES else x for x, name in imports(module)}
        for module in SOURCES
    }
    assert len(list(graphlib.TopologicalSorter(needs).static_order())) == len(SOURCES)


def test_no_private_name_is_reached_from_outside():
    of_others = {"_replace", "_asdict", "_view_count"}  # named tuples and ipywidgets
    reached = [(m, name) for m in SOURCES for _, name in imports(m) if is_private(name)]
    for module, nodes in NODES.items():
        own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
        reached += [
            (module, node.attr)
            for node in nodes
            if isinstance(node, ast.Attribute)
            and is_private(node.attr)
            and getattr(node.value, "id", "") not in ("self", "cls")
            and node.attr not in own | of_others
        ]
    assert reached == []


def test_the_lessons_use_only_the_public_kit():
    used = {x for m in SOURCES if ".lessons" in m for x in imports(m) if ".kit" in x[0]}
    assert len(used) > 20
    assert used - {("pidlab.kit", name) for name in kit.__all__} == set()


@pytest.mark.parametrize("word", ["VOILA_", "QUERY_STRING", "from voila"])
def test_only_the_server_knows_of_voila(word):
    assert {name.split(".")[1] for name, text in SOURCES.items() if word in text} == {"server"}


def test_no_folder_is_a_heap():
    folders = {path.parent for path in PACKAGE.rglob("*.py")}
    sizes = {folder.name: len(list(folder.glob("[!_]*.py"))) for folder in folders}
    assert {name: size for name, size in sizes.items() if size > 15} == {}
