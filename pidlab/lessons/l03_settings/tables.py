"""Skogestad's table, recomputed."""

from pidlab import Loop
from pidlab.helpers import significant
from pidlab.kit import Html, numbers
from pidlab.lessons.l03_settings.printed import ROBUSTNESS
from pidlab.lessons.recomputed import beside, recomputed
from pidlab.methods import simc


def simc_table() -> Html:
    """Return Skogestad's table of the margins that SIMC gives with τc = θ."""
    rows: dict[str, list[Html]] = {}
    for plant, printed in ROBUSTNESS.items():
        loop = Loop(plant, simc.pi(plant).controller)
        found = numbers.margins(loop) | {"delay margin ÷ $θ$": loop.delay_margin / loop.plant.delay}
        for (name, value), was in zip(found.items(), printed, strict=True):
            rows.setdefault(name, []).append(beside(f"{value:.3f}", significant(was)))
    header = ["", "one lag, $T_i$ = $τ$", "integrator"]
    return recomputed("SIMC's robustness", header, ([name, *cells] for name, cells in rows.items()))
