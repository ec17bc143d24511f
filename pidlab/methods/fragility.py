"""A design that is unstable, or close to it, says so."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from inspect import unwrap
from typing import ParamSpec

from pidlab.core.controller import Controller
from pidlab.core.errors import PidlabError, floating_point
from pidlab.core.formatting import significant
from pidlab.core.pid import PID
from pidlab.core.plant import Plant
from pidlab.methods.design import Design
from pidlab.methods.target_ms import ms_of

FRAGILE_MS = 2.5  # beyond this, 23° of phase or two thirds more gain may be too much
_OPENING = "The loop is "
Arguments = ParamSpec("Arguments")


def fragility(plant: Plant, controller: PID | Controller) -> tuple[str, ...]:
    """A sentence if the loop is unstable or fragile, and otherwise none."""
    ms = ms_of(plant, controller)
    if ms <= FRAGILE_MS:
        return ()
    if math.isinf(ms):
        verdict = f"{_OPENING}unstable: left alone, its signals never settle."
    else:
        verdict = (
            f"{_OPENING}fragile: with Ms = {significant(ms)}, a small error in the model may "
            "make it swing without end."
        )
    if isinstance(controller, PID) and controller.td:
        ideal = ms_of(plant, replace(controller, n=math.inf))
        if ideal <= FRAGILE_MS:
            verdict += f" The derivative's filter is the cause; without it, Ms is {ideal:.3g}."
    return (verdict,)


def judged(design: Design, plant: Plant) -> Design:
    """The design with the verdict for `plant`, in place of any earlier one."""
    try:
        verdict = fragility(plant, design.controller)
    except PidlabError:  # beyond what a Loop can analyse
        return design
    others = (note for note in design.notes if not note.startswith(_OPENING))
    return replace(design, notes=(*others, *verdict))


def tuning_rule(rule: Callable[Arguments, Design]) -> Callable[Arguments, Design]:
    """Judge what a rule returns, on its `true_plant` or else on its plant."""

    @wraps(rule)
    def judging(*arguments: Arguments.args, **options: Arguments.kwargs) -> Design:
        with floating_point():
            design = rule(*arguments, **options)
        plant = options.get("true_plant") or (arguments[0] if arguments else options["plant"])
        assert isinstance(plant, Plant)
        return judged(design, plant)

    return judging


def unjudged(rule: Callable[Arguments, Design]) -> Callable[Arguments, Design]:
    """The bare rule, for a search that tries many designs and judges only the last."""
    bare: Callable[Arguments, Design] = unwrap(rule)
    return bare
