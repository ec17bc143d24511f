"""The table's columns: their titles, their figures, and which of them are on show."""

import math
from collections.abc import Sequence

from pidlab.core.plant import brief
from pidlab.lessons.l10_workbench.bench import Bench

TITLES = {
    "kc": "Kc",
    "ti": "Ti",
    "td": "Td",
    "beta": "β",
    "ms": "Ms",
    "gain_margin": "gain margin",
    "phase_margin": "phase margin",
    "setpoint_iae": "set-point IAE",
    "load_iae": "load IAE",
    "loss": "% over best",
    "tv": "load TV",
    "noise_gain": "noise gain",
    "effort": "effort",
    "wobbling": "wobbling",
    "model": "model",
}
MAIN = ("kc", "ti", "td", "ms", "setpoint_iae", "load_iae")
_FROM_A_NOISY_TEST = ("effort", "wobbling")


def main_columns(bench: Bench, names: Sequence[str], also: Sequence[str]) -> list[str]:
    """Settings are never shown without a β that belongs to them."""
    wanted = {*MAIN, *also}
    if any(bench.figures(name)["beta"] < 1 for name in names):
        wanted.add("beta")
    if bench.noise_limit < math.inf:
        wanted.add("noise_gain")
    return [key for key in TITLES if key in wanted]


def figure(bench: Bench, name: str, key: str) -> float | str:
    """What stands in the row `name`, under the column `key`."""
    if key == "model":
        text = brief(model) if (model := bench.rows[name].model) else ""
        return "the plant itself" if text == brief(bench.plant) else text
    if key in _FROM_A_NOISY_TEST:
        return getattr(bench.trial(name), key, math.nan)
    if key == "loss":
        return bench.loss(name)
    return bench.figures(name)["noise_peak" if key == "noise_gain" else key]
