"""The workbench's state as JSON, and as a link."""

import base64
import json
from urllib.parse import parse_qs

from pidlab.core.notation.parsing import check_limits
from pidlab.core.plant import Plant
from pidlab.kit import Snapshot
from pidlab.support.errors import PidlabError, number
from pidlab.support.page import current_page
from pidlab.support.versioned import read_versioned

FORMAT, VERSION = "pidlab-workbench", 1
MAX_BYTES = 100_000
_OWN_COMPUTER = "http://127.0.0.1:8866/voila/render/10-workbench.ipynb"


def dumps(state: Snapshot) -> str:
    plant: object = state.text
    if not _parses_to(state.text, state.plant):
        plant = {"num": state.plant.num, "den": state.plant.den, "delay": state.plant.delay}
    found = {"format": FORMAT, "version": VERSION, "plant": plant, "knobs": dict(state.knobs)}
    return json.dumps(found, indent=2, ensure_ascii=False, allow_nan=False)


def loads(source: str | bytes) -> Snapshot:
    found = read_versioned(source, "saved workbench", FORMAT, VERSION, MAX_BYTES)
    if not isinstance(knobs := found.get("knobs"), dict):
        raise PidlabError('The saved workbench is damaged: it has no "knobs".')
    plant = _plant(given := found.get("plant"))
    return Snapshot(plant, given if isinstance(given, str) else str(plant), knobs)


def link(text: str) -> str:
    """To the page that this kernel serves, or else to the course on the reader's own computer."""
    page = current_page().address or _OWN_COMPUTER
    compact = json.dumps(json.loads(text), separators=(",", ":"), ensure_ascii=False)
    return f"{page}?state={base64.urlsafe_b64encode(compact.encode()).decode().rstrip('=')}"


def linked() -> bytes | None:
    """The state in the address of this page."""
    if not (given := parse_qs(current_page().query).get("state")):
        return None
    try:
        return base64.urlsafe_b64decode(given[0] + "==")
    except ValueError:
        raise PidlabError("The saved workbench is damaged: a part is missing.") from None


def _plant(given: object) -> Plant:
    if isinstance(given, str):
        return Plant.parse(given)
    if not isinstance(given, dict) or given.keys() != {"num", "den", "delay"}:
        raise PidlabError('The saved workbench is damaged: it has no valid "plant".')
    plant = Plant(given["num"], given["den"], number("delay", given["delay"]))
    check_limits(plant.num, plant.den, plant.delay)
    return plant


def _parses_to(text: str, plant: Plant) -> bool:
    try:
        return Plant.parse(text) == plant
    except PidlabError:
        return False
