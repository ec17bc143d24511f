"""The workbench's answer in a sentence, and why some methods have none."""

import math

from pidlab import PID
from pidlab.core.measures.noise_peak import is_loud
from pidlab.helpers import BY_HAND, significant
from pidlab.kit import Html, markup
from pidlab.lessons.l10_workbench.bench import SEARCHING, Bench, has_knob
from pidlab.methods.registry import all_methods

_WORTH_A_SEARCH = 25  # percent of the IAE that the best PID must save, to be preferred to a rule
_NOTICEABLE = 1.15
_MUCH_OVERSHOOT = 60  # percent


def headline(bench: Bench, highest_ms: float) -> Html:
    """`highest_ms` is as far as the target's slider goes."""
    if bench.advised:
        return _recommendation(bench, bench.advised)
    if any(row is SEARCHING for row in bench.rows.values()):
        return markup.text("No rule gives a design for this plant. Searching all settings…")
    least = min(row.least_ms for row in bench.rows.values())
    if least == math.inf:
        return markup.text(
            f"No {all_methods()[bench.baseline].terms} suits this plant within these limits."
        )
    words = (
        f"No design reaches $M_s$ = {bench.ms:g} on this plant. The least that can be had is "
        f"{least:g}"
    )
    if least > highest_ms:
        return markup.text(f"{words}, which is too fragile to use.")
    target = min(math.ceil(105 * least) / 100, highest_ms)  # at the very least it would be slow
    return markup.text(f"{words}, with a loop that crawls. ") + markup.action(
        f"Go to Ms = {target:g}", ms=target
    )


def recommended(bench: Bench) -> str:
    """The fastest rule that a standard PID can hold; or else the search's result."""
    fair = _fair_rows(bench)
    standard = [name for name in fair if not math.isnan(bench.figures(name)["kc"])]
    rules = [name for name in standard if has_knob(name) and all_methods()[name].is_a_rule]
    if rules and not bench.loss(rules[0]) > _WORTH_A_SEARCH:
        return rules[0]
    return next(iter(standard or fair), "")


def _fair_rows(bench: Bench) -> list[str]:
    """The fastest first. Equal designs keep the table's order."""
    names = [x for x in bench.names if x != BY_HAND and bench.keeps_the_rule(x)]
    quiet = [x for x in names if (loop := bench.rows[x].loop) and not is_loud(loop)]
    usable = names if bench.noise_limit < math.inf else quiet or names
    return sorted(usable, key=lambda name: float(f"{bench.figures(name)['load_iae']:.3g}"))


def _recommendation(bench: Bench, name: str) -> Html:
    own, others = bench.figures(name), [x for x in _fair_rows(bench) if x != name]
    symbols = {"kc": "$K_c$", "ti": "$T_i$", "td": "$T_d$"}
    settings = ", ".join(
        f"{s} = {significant(own[x])}" for x, s in symbols.items() if abs(own[x]) > 0
    )
    pid = design.controller if (design := bench.rows[name].design) else None
    if isinstance(pid, PID) and pid.td and pid.n != PID.n:
        settings += f", $N$ = {significant(pid.n)}"
    loss, prices = bench.loss(name), []
    if loss >= 1:
        prices.append(f"a load IAE {loss:.0f} % above the {bench.baseline}'s, which has no formula")
    ratios = {
        (what, rival): own[key] / bench.figures(rival)[key]
        for key, what in (("setpoint_iae", "set-point IAE"), ("noise_peak", "noise gain"))
        for rival in others
        if rival in bench.drawn  # so that the reader can see it
    }
    if ratios and (ratio := max(ratios.values())) > _NOTICEABLE:
        what, rival = max(ratios, key=ratios.__getitem__)
        prices.append(f"{significant(ratio, 2)} times the {what} of “{rival}”")
    loop = bench.rows[name].loop
    if loop and (overshoot := loop.setpoint_step().overshoot) > _MUCH_OVERSHOOT:
        prices.append(f"{overshoot:.0f} % overshoot on set points, unless you lower $β$")
    price = f"The price: {'; '.join(prices)}." if prices else "No other row is clearly better."
    advice = Html("<b>") + markup.text(f"For loads, take {name}") + Html("</b>")
    if bench.actual != bench.plant:
        advice = (
            Html("<b>")
            + markup.text(f"With these errors, {name} does best on loads")
            + Html("</b>")
        )
    words = markup.text(f"{': ' if settings else ''}{settings}. {price} ")
    return advice + words + markup.action("Take it away", take=name, lower="take away")
