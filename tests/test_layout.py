"""The rules of docs/architecture.md that `lint-imports` does not check."""

import ast
import graphlib
import re
from collections import Counter
from importlib import import_module
from pathlib import Path

import pytest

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
    of_others = {"_replace", "_asdict", "_make"}  # of named tuples
    reached = [(m, name) for m in SOURCES for _, name in imports(m) if is_private(name)]
    for module, nodes in NODES.items():
        if module == "pidlab.insides":
            continue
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


# The lessons are offered as examples, so they may use only what a lecturer's lesson can.
EXCEPTIONS = [
    # lessons, what they may import besides, and why
    (
        "l01 l03 l04 l05 l06 l07 l08",
        "identify.reduction",
        "they show the model that a rule is given",
    ),
    ("l02", "core.frequency.pi_region", "it draws the region that the best PI is searched in"),
    (
        "l01 l04 l05 l06 l07 l08",
        "methods.parts methods.search methods.design support.solver",
        "a paper's lesson draws the inner steps of its method",
    ),
    ("l06 l07", "core.pid core.sampled.shape", "it draws the parts of a controller or a measure"),
    ("l09", "core.sampled.discrete_pid exercises.plots", "its subject is the sampled controller"),
    (
        "l08",
        "identify.reading identify.record core.notation support.folders core.plant",
        "its last panel is the user interface of the file reader",
    ),
    (
        "l10",
        "methods core export.cautions identify.reading",
        "the workbench is the user interface of the comparison and the export",
    ),
    (
        "l07 l11",
        "laboratory rig core.measures exercises.registry",
        "they share the laboratory with projects, whose public face is a TOML file",
    ),
    ("l01 l10 l11", "support.versioned support.page", "they store work in pidlab's own formats"),
    ("l11", "kit.views.note kit.cards.progress_box", "its book is kept under the student's name"),
]


def private_imports_of_the_lessons():
    for module in (x for x in SOURCES if x.startswith("pidlab.lessons.")):
        for origin, name in imports(module):
            is_public = name in getattr(import_module(origin), "__all__", ())
            if not (is_public or origin.startswith("pidlab.lessons")):
                yield module.split(".")[2][:3], f"{origin.removeprefix('pidlab.')}.{name}"


def test_the_lessons_use_the_public_face_and_every_exception_is_needed():
    found, unexplained = (
        set(private_imports_of_the_lessons()),
        set(private_imports_of_the_lessons()),
    )
    for lessons, origins, why in EXCEPTIONS:
        for origin in origins.split():
            used = {x for x in found if x[0] in lessons.split() and x[1].startswith(f"{origin}.")}
            assert used, (origin, why)
            unexplained -= used
    assert unexplained == set()


def test_no_two_classes_have_one_name():
    names = (x.name for nodes in NODES.values() for x in nodes if isinstance(x, ast.ClassDef))
    assert [name for name, count in Counter(names).items() if count > 1] == []


def test_no_logic_reads_the_words_of_an_error():
    """But for tomllib's, which has no other way to give its line."""
    reading = r"\bin (str\(error\)|\w+\.reason)|(str\(error\)|\.reason)\.(starts|ends|partition)"
    found = {name for name, text in SOURCES.items() if re.search(reading, text)}
    assert found == {"pidlab.exercises.assignments.toml_file"}


@pytest.mark.parametrize("word", ["VOILA_", "QUERY_STRING", "from voila"])
def test_only_the_server_knows_of_voila(word):
    assert {name.split(".")[1] for name, text in SOURCES.items() if word in text} == {"server"}


def test_no_folder_is_a_heap():
    folders = {path.parent for path in PACKAGE.rglob("*.py")}
    sizes = {folder.name: len(list(folder.glob("[!_]*.py"))) for folder in folders}
    assert {name: size for name, size in sizes.items() if size > 15} == {}
