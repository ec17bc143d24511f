import inspect
import re
import subprocess
import sys
import tomllib
from importlib import import_module
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement

import pidlab
from pidlab import exercises, panels
from pidlab.site.parts import WHEELS
from tests.kit.driving import PANELS, RIGS
from tools.list_surface import names as public_names

ROOT = Path(__file__).parents[1]
PUBLIC = [
    "pidlab",
    *(
        f"pidlab.{x}"
        for x in ("methods", "identify", "export", "helpers", "exercises", "kit", "panels")
    ),
]


PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def test_the_conda_environment_pins_python_and_leaves_the_rest_to_pip():
    conda = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))["dependencies"]
    python = "python" + PROJECT["requires-python"].replace(">=", "=")
    assert conda == [python, "pip", {"pip": ["."]}]


def test_whatever_is_imported_is_declared():
    sources = "\n".join(path.read_text(encoding="utf-8") for path in ROOT.glob("pidlab/**/*.py"))
    imported = set(
        re.findall(r"^ *(?:from (\w+)\S* import |import (\w+)\S*(?: as \w+)?$)", sources, re.M)
    )
    modules = {"".join(names) for names in imported} - {"pidlab", *sys.stdlib_module_names}
    modules -= {"js", "pyodide"}  # the browser's own
    providers = packages_distributions()
    needed = {providers[module][0].lower().replace("_", "-") for module in modules}
    declared = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["rig"]
    assert "numpy" in needed
    assert needed <= {re.match(r"[\w-]+", line)[0] for line in declared}


@pytest.mark.parametrize(
    ("module", "unwanted"),
    [
        ("pidlab", {"ipywidgets", "bqplot", "control", "scipy.signal"}),
        ("pidlab.panels", {"control", "scipy.signal", "voila"}),
    ],
)
def test_importing_is_light(module, unwanted):
    script = f"import sys, {module}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert module in loaded
    assert not unwanted.intersection(loaded)


def public_callables(owner):
    for name in owner.__all__:
        thing = getattr(owner, name)
        if inspect.ismodule(thing):
            yield from public_callables(thing)
        elif thing is pidlab.helpers.Floats or thing is pidlab.Cause:
            continue
        elif callable(thing) and not (inspect.isclass(thing) and issubclass(thing, Exception)):
            yield thing
            members = vars(thing) if inspect.isclass(thing) else {}
            methods = (getattr(thing, name) for name in members if not name.startswith("_"))
            yield from filter(callable, methods)


@pytest.mark.parametrize(
    "thing", [x for owner in (pidlab, panels, exercises) for x in public_callables(owner)]
)
def test_every_public_argument_is_documented(thing):
    text = inspect.getdoc(thing)
    assert text
    if inspect.isclass(thing) and thing in (*PANELS, *RIGS, panels.GuidedWorkbench):
        knobs = re.findall(r"^(\w+)\n    .+: .+\.$", text, re.MULTILINE)
        assert knobs == list(thing().knobs)
        return
    if thing in (pidlab.ParallelForm, pidlab.SeriesForm, pidlab.StepResponse):
        return  # results, which only the library makes
    for name in inspect.signature(thing).parameters.keys() - {"self"}:
        assert re.search(rf"^(\*\*|(\w+, )*){name}(,.*| :.*)?$|`{name}`", text, re.M), name


@pytest.mark.parametrize("module", PUBLIC)
def test_every_public_name_is_in_the_manual(module):
    """As code, and with its members. A lesson's panel needs only its name: `help` has its knobs."""
    pages = "\n".join(path.read_text(encoding="utf-8") for path in ROOT.glob("docs/*.md"))
    known = set(re.findall(r"\w+", " ".join(re.findall(r"```.*?```|`.*?`", pages, re.DOTALL))))
    names = [name.partition(":")[2] for name, _ in public_names(import_module(module), module)]
    assert names
    missing = [name for name in names if name.rpartition(".")[2] not in known]
    assert not missing, " ".join(missing)


def test_the_tested_versions_are_allowed_capped_and_those_of_a_site():
    lines = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    tested = dict(line.split("==") for line in lines if not line.startswith("#"))
    declared = {(x := Requirement(line)).name: x.specifier for line in PROJECT["dependencies"]}
    assert {"anywidget", "ipykernel", "ipython", "ipywidgets"} <= tested.keys()
    for name, version in tested.items():
        assert WHEELS.get(name, version) == version
        if name in declared:
            assert version in declared[name]
            assert "<" in str(declared[name])


@pytest.mark.parametrize(
    "page", ["README.md", *sorted(f"docs/{p.name}" for p in ROOT.glob("docs/*.md"))]
)
def test_the_examples_in_the_docs_run_and_their_links_lead_somewhere(page, monkeypatch):
    monkeypatch.setattr("pidlab.methods.registry._OWN", {})
    monkeypatch.setattr("pidlab.exercises.registry._DEFINED", dict(exercises.registry.defined()))
    text = (ROOT / page).read_text(encoding="utf-8")
    exec("\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL)), {})
    targets = re.findall(
        r"\]\((?!https:)([^)#]+)", re.sub(r"```.*?```|`.*?`", "", text, flags=re.DOTALL)
    )
    assert [
        target for target in targets if not (ROOT / page).parent.joinpath(target).exists()
    ] == []
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#([^)]+)\)", text):
        linked = (
            (ROOT / page).parent.joinpath(target).read_text(encoding="utf-8") if target else text
        )
        headings = re.findall(r"^#+ (.*)", linked.lower(), re.MULTILINE)
        assert anchor in {re.sub(r"[^\w -]", "", x).replace(" ", "-") for x in headings}
