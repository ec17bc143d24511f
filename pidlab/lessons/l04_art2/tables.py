"""The ART2 paper's tables, recomputed."""

from collections.abc import Callable, Mapping, Sequence

from pidlab import Design, Loop, PidlabError
from pidlab.helpers import significant
from pidlab.kit import Html, numbers
from pidlab.lessons.l04_art2 import printed
from pidlab.lessons.recomputed import beside, recomputed
from pidlab.methods import art2, dsd

_TABLES: dict[str, tuple[str, Callable[..., Design], Mapping[float, Sequence[float]]]] = {
    "II": ("ART2 PI", art2.pi, printed.TABLE_II),
    "III": ("ART2 PID", art2.pid, printed.TABLE_III),
    "IV": ("DS-d PID", dsd.pid, printed.TABLE_IV),
    "V": ("ART2 PID at set levels of robustness", art2.pid, printed.TABLE_V),
    "VI": ("DS-d PID at set levels of robustness", dsd.pid, printed.TABLE_VI),
}


def art2_table(number: str) -> Html:
    """Return one of the ART2 paper's tables.

    Parameters
    ----------
    number : {"II", "III", "IV", "V", "VI"}
        Which table.
    """
    if number not in _TABLES:
        raise PidlabError(f"There is no table {number!r}; choose {', '.join(_TABLES)}.")
    title, tune, printed_rows = _TABLES[number]
    model = printed.FIRST_ORDER_MODEL if tune is art2.pi else printed.SECOND_ORDER_MODEL
    plants = {"$M_s$, model": model} if number in ("II", "III", "IV") else {}
    plants["$M_s$, plant"] = printed.PLANT
    rows = []
    for tau_c, row in printed_rows.items():
        controller = tune(model, tau_c).controller
        computed = numbers.settings(controller, beta=True)
        computed |= {name: Loop(plant, controller).ms for name, plant in plants.items()}
        cells = {
            name: beside(f"{value:.3f}", f"{was:.3f}")
            for (name, value), was in zip(computed.items(), row, strict=True)
            if value
        }
        rows.append([significant(tau_c), *cells.values()])
    knob = "$T_c$" if tune is dsd.pid else "$α$"
    return recomputed(f"Table {number}: {title}", [knob, *cells], rows)
