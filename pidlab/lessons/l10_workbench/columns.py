"""The table's columns: their titles, their figures, and which of them are on show."""

import math
from collections.abc import Sequence

from pidlab.helpers import MEASURES, brief
from pidlab.kit import markup
from pidlab.lessons.l10_workbench.bench import Bench

_OWN = {"loss": "% over best", "model": "model"}
_KEYS = (
    *("kc", "ti", "td", "beta", "ms", "gain_margin", "phase_margin", "setpoint_iae", "load_iae"),
    *("loss", "tv", "noise_gain", "effort", "wobbling", "model"),
)
TITLES = {key: _OWN.get(key) or markup.plain(MEASURES[key].name) for key in _KEYS}
MAIN = ("kc", "ti", "td", "ms", "setpoint_iae", "load_iae")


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
    if key == "loss":
        return bench.loss(name)
    if MEASURES[key].needs_noise:
        return getattr(bench.trial(name), key, math.nan)
    return bench.figures(name)["noise_peak" if key == "noise_gain" else key]
