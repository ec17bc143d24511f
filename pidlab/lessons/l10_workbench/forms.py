"""One controller, written in each of the forms that industrial controllers ask for."""

from html import escape

from pidlab import PID, Design, PidlabError
from pidlab.helpers import significant
from pidlab.kit import Html, markup

Cell = str | Html | markup.Reason


def settings_table(design: Design, time_unit: str, input_unit: str, output_unit: str) -> Html:
    pid = design.controller
    if not isinstance(pid, PID):
        return markup.table([], [["not a PID", markup.Reason(str(pid))]])

    def cell(symbol: str, value: float, unit: str = "") -> Html:
        return markup.text(f"{symbol} = {significant(value, 4)} ") + Html(escape(unit))

    gain = f"{input_unit}/{_grouped(output_unit)}" if input_unit and output_unit else ""
    per_time = f"{_grouped(gain)}/{_grouped(time_unit)}" if time_unit else ""
    by_time = f"{_grouped(gain)}·{time_unit}".lstrip("·") if time_unit else ""

    def times(ti: float, td: float) -> list[Cell]:
        return [cell("$T_i$", ti, time_unit), cell("$T_d$", td, time_unit) if td else ""]

    kp, ki, kd, tf = pid.to_parallel()
    weights = f"$β$ = {significant(pid.beta)}"
    if pid.td:
        weights += f", $N$ = {pid.n:.4g}"
    standard = [cell("$K_c$", pid.kc, gain), *times(pid.ti, pid.td), weights]
    parallel: list[Cell] = [cell("$k_p$", kp, gain), cell("$k_i$", ki, per_time)]
    parallel += [cell("$k_d$", kd, by_time), cell("$T_f$", tf, time_unit)] if kd else ["", ""]
    try:
        kc, ti, td = pid.to_series()
        series = [
            cell("$K_c$", kc, gain),
            *times(ti, td),
            markup.Reason("equal but for the filter" if td else ""),
        ]
    except PidlabError as error:
        series = [markup.Reason(error.reason)]
    band = [cell("PB", pid.proportional_band, "%"), *times(pid.ti, pid.td)]
    rows: list[list[Cell]] = [
        ["standard", *standard],
        ["parallel", *parallel],
        ["series", *series],
        [
            "proportional band",
            *band,
            markup.Reason("if u and y are both in percent of their spans"),
        ],
    ]
    return markup.table([], rows)


def _grouped(unit: str) -> str:
    return f"({unit})" if "/" in unit or "·" in unit else unit
