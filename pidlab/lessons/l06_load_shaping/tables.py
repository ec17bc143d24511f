"""Leva and Seva's table of settings, recomputed."""

from pidlab.helpers import significant
from pidlab.kit import Html
from pidlab.lessons.l06_load_shaping.printed import INFERRED_HEATER, TABLE_2
from pidlab.lessons.recomputed import beside, recomputed
from pidlab.methods import horn, load_shaping


def load_shaping_table() -> Html:
    """Return the two analytical rows of Leva and Seva's Table 2, on the inferred heater."""
    rows = []
    for name, knob, design in (
        ("load shaping", "$τ_Q$ = 10", load_shaping.tune(INFERRED_HEATER, 10)),
        ("Horn", "$λ$ = 17", horn.tune(INFERRED_HEATER, 17)),
    ):
        was = TABLE_2[name]
        cells = [
            beside(significant(getattr(design.controller, setting)), f"{getattr(was, setting):g}")
            for setting in (("kc", "ti", "td", "n") if was.td else ("kc", "ti"))
        ]
        rows.append([f"{name}, {knob}", *cells])
    return recomputed(
        "Table 2, on the inferred heater", ["", "$K_c$", "$T_i$", "$T_d$", "$N$"], rows
    )
