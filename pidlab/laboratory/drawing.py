"""The moving pictures: templates, whose blanks are words or CSS formulas of the signals."""

import math
from html import escape
from importlib.resources import files
from string import Template

from pidlab.kit import Html
from pidlab.rig.apparatus import Apparatus


def filled(picture: str, **blanks: object) -> Html:
    template = (files(__package__) / "drawings" / f"{picture}.svg").read_text(encoding="utf-8")
    return Html(Template(template).substitute({key: escape(str(x)) for key, x in blanks.items()}))


def drawing_of(apparatus: Apparatus, *, is_reversed: bool = False) -> Html:
    """It `is_reversed` if more input lowers the output, as by closing the valve."""
    (low, high), job, reach = apparatus.limits, apparatus.job, apparatus.reach
    share = _along("u", low, high)
    feed = _along("u", high, low) if is_reversed else share
    load = job.load.size if job.load else 0.0
    on, is_a_gain = _along("load", 0, load or 1), (load > 0) != is_reversed
    shared = {
        "digits": _decimals(reach / 10),
        "unit": apparatus.output.unit,
        "gauge": apparatus.input.name,
        "gauge_digits": _decimals((high - low) / 10),
        "gauge_unit": apparatus.input.unit,
    }
    if apparatus.picture == "plain":
        level = _along("y", job.setpoint - 1.5 * reach, job.setpoint + 1.5 * reach)
        return filled(
            "plain", share=share, level=level, on=on, name=apparatus.output.name, **shared
        )
    if apparatus.picture == "heater":
        coldest = min(apparatus.rest[1], job.setpoint) - reach * (apparatus.rest[0] > low)
        return filled(
            "heater",
            warm=_along("y", coldest, coldest + 2.4 * reach),
            share=share,
            glow=feed,
            on=on,
            load=job.load.label.lower() if job.load else "",
            air="#e8743b" if is_a_gain else "#2a8de0",
            **shared,
        )
    stream = on if is_a_gain or not load else f"(1 - {on})"  # a loss is a stream that dries up
    return filled(
        "tank",
        turns=f"(2.2 * {feed})",
        poured="(var(--turns) + var(--on))",
        stream=f"calc({stream})",
        rise=f"clamp(-1.8, (var(--y) - {job.setpoint:g}) / {reach / 1.1:g}, 3.3)",
        stream_name=("the load" if is_a_gain else "the load: this stops") if load else "",
        chute="",
        gauged="u",
        clock="s",
        **shared,
    )


def _along(signal: str, start: float, end: float) -> str:
    """From 0 at `start` to 1 at `end`."""
    return f"clamp(0, (var(--{signal}) - {start:g}) / {end - start:g}, 1)"


def _decimals(step: float) -> int:
    """Enough to show a change of a tenth of `step`."""
    return min(max(1 - math.floor(math.log10(step) + 0.3), 0), 8)
