"""What a release offered keeps working. `tools/list_surface.py` wrote the samples."""

import json
from pathlib import Path

import pytest

import pidlab.exercises
from pidlab import panels
from tools.list_surface import flags, parameters, surface

RELEASES = [
    json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("samples/surface-*.json"))
]


def released(part):
    entries = {json.dumps(entry): entry for each in RELEASES for entry in each[part].items()}
    return [pytest.param(*entry, id=entry[0]) for entry in entries.values()]


@pytest.mark.parametrize(("name", "before"), released("names"))
def test_a_name_can_be_imported_and_called_as_before(name, before):
    module, _, members = name.partition(":")
    thing = pidlab
    for member in (*module.split(".")[1:], *members.split(".")):
        thing = getattr(thing, member)
    if before is None:
        return
    now = parameters(thing)
    positional = [each for each in before if not each.startswith("*")]
    assert [each.strip("=") for each in now[: len(positional)]] == [
        each.strip("=") for each in positional
    ]
    assert {each.strip("*=") for each in before} <= {each.strip("*=") for each in now}
    assert {each.strip("*") for each in now if not each.endswith("=")} <= {
        each.strip("*") for each in before
    }


@pytest.mark.parametrize(("name", "before"), released("knobs"))
def test_a_panel_keeps_its_knobs(name, before):
    assert set(before) <= set(getattr(panels, name)().knobs)


@pytest.mark.parametrize(("command", "before"), released("flags"))
def test_a_command_keeps_its_flags(command, before):
    assert "--help" in before
    assert set(before) <= set(flags(command))


@pytest.mark.slow
def test_the_next_release_can_be_recorded():
    now = surface()
    assert "pidlab.kit:Chart.handle" in RELEASES[-1]["names"]
    assert all(now[part].keys() >= each[part].keys() for each in RELEASES for part in each)
