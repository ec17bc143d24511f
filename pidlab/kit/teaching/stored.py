"""A plant and its knobs as versioned JSON: for a panel's links, and for what a tab remembers."""

import json
from typing import Any

from pidlab.core.notation.parsing import check_limits
from pidlab.core.plant import Plant
from pidlab.kit.state import Snapshot
from pidlab.support.errors import PidlabError, number

FORMAT, VERSION, MAX_BYTES = "pidlab-panel", 2, 100_000  # version 1 has no "progress"


def snapshot_text(name: str, version: int, snapshot: Snapshot, **more: object) -> str:
    """`snapshot` as JSON of the format `name` and this `version`, with `more` keys."""
    plant: object = snapshot.text
    if not _parses_to(snapshot.text, snapshot.plant):
        plant = {
            "num": snapshot.plant.num,
            "den": snapshot.plant.den,
            "delay": snapshot.plant.delay,
        }
    found = {"format": name, "version": version, "plant": plant, "knobs": dict(snapshot.knobs)}
    return json.dumps(found | more, indent=2, ensure_ascii=False, allow_nan=False)


def snapshot_in(found: dict[str, Any], what: str) -> Snapshot:
    """The snapshot in the object `found`. `what` names it in a refusal."""
    knobs, given = found.get("knobs"), found.get("plant")
    if not isinstance(knobs, dict):
        raise PidlabError(f'The {what} is damaged: it has no "knobs".')
    if isinstance(given, str):
        return Snapshot(Plant.parse(given), given, knobs)
    if not isinstance(given, dict) or given.keys() != {"num", "den", "delay"}:
        raise PidlabError(f'The {what} is damaged: it has no valid "plant".')
    plant = Plant(given["num"], given["den"], number("delay", given["delay"]))
    check_limits(plant.num, plant.den, plant.delay)
    return Snapshot(plant, str(plant), knobs)


def _parses_to(text: str, plant: Plant) -> bool:
    try:
        return Plant.parse(text) == plant
    except PidlabError:
        return False
