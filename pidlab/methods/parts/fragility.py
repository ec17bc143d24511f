"""A design that is unstable, or close to it, says so."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import update_wrapper
from inspect import unwrap
from typing import Concatenate, ParamSpec, Protocol

from pidlab.core.controller import Controller
from pidlab.core.notation.formatting import significant
from pidlab.core.pid import PID
from pidlab.core.plant import Plant, PlantLike, as_plant
from pidlab.methods.design import Design
from pidlab.methods.search.target_ms import ms_of
from pidlab.support.causes import Cause, Caution, cause_of
from pidlab.support.errors import PidlabError, floating_point

FRAGILE_MS = 2.5  # beyond this, 23° of phase or two thirds more gain may be too much
_VERDICTS = (Cause.UNSTABLE_LOOP, Cause.FRAGILE_LOOP)
Arguments = ParamSpec("Arguments")


def fragility(plant: Plant, controller: PID | Controller) -> tuple[str, ...]:
    """A sentence if the loop is unstable or fragile, and otherwise none."""
    ms = ms_of(plant, controller)
    if ms <= FRAGILE_MS:
        return ()
    if math.isinf(ms):
        verdict = "The loop is unstable: left alone, its signals never settle."
    else:
        verdict = (
            f"The loop is fragile: with Ms = {significant(ms)}, a small error in the model may "
            "make it swing without end."
        )
    if isinstance(controller, PID) and controller.td:
        ideal = ms_of(plant, replace(controller, n=math.inf))
        if ideal <= FRAGILE_MS:
            verdict += f" Without the derivative's filter, Ms would be {ideal:.3g}."
    return (Caution(verdict, Cause.UNSTABLE_LOOP if math.isinf(ms) else Cause.FRAGILE_LOOP),)


def other_notes(design: Design) -> list[str]:
    """All but the verdict on its loop."""
    return [note for note in design.notes if cause_of(note) not in _VERDICTS]


def judged(design: Design, plant: Plant) -> Design:
    """The design with the verdict for `plant`, in place of any earlier one."""
    try:
        verdict = fragility(plant, design.controller)
    except PidlabError:  # beyond what a Loop can analyse
        return design
    return replace(design, notes=(*other_notes(design), *verdict))


class Rule(Protocol[Arguments]):
    def __call__(
        self, plant: PlantLike, *arguments: Arguments.args, **options: Arguments.kwargs
    ) -> Design: ...


BareRule = Callable[Concatenate[Plant, Arguments], Design]


def tuning_rule(rule: BareRule[Arguments]) -> Rule[Arguments]:
    """Let a rule take a plant in any form, and judge its design on its `true_plant` or plant."""

    def judging(
        plant: PlantLike, *arguments: Arguments.args, **options: Arguments.kwargs
    ) -> Design:
        model = true_plant = as_plant(plant)
        if options.get("true_plant") is not None:
            true_plant = options["true_plant"] = as_plant(options["true_plant"])
        with floating_point():
            design = rule(model, *arguments, **options)
        return judged(design, true_plant)

    update_wrapper(judging, rule)
    return judging


def unjudged(rule: Rule[Arguments]) -> BareRule[Arguments]:
    """The bare rule, for a search that tries many designs and judges only the last."""
    bare: BareRule[Arguments] = unwrap(rule)
    return bare
