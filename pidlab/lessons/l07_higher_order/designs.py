"""The four families, each tuned to a target Ms and put through the lesson's one noisy test."""

import math
from functools import lru_cache, partial
from typing import NamedTuple

from pidlab import Design, Loop, Plant
from pidlab.helpers import Floats
from pidlab.kit import Trial, thinned
from pidlab.lessons.l07_higher_order import printed
from pidlab.lessons.l07_higher_order.study import NAMES, CascadeStudy
from pidlab.methods.search.target_ms import OutOfReachError, fastest, scan

TARGETS = (2.0, 1.9, 1.8, 1.7, 1.6, 1.5, 1.4)
_SHOWN_OF_U = 4  # the first of so many parts, in which the valve does its useful work


class Tested(NamedTuple):
    """With its signals as they are drawn. The whole run would take megabytes."""

    design: Design
    trial: Trial
    valve: tuple[Floats, Floats]
    level: tuple[Floats, Floats]


class OutOfReach(NamedTuple):
    least_ms: float


@lru_cache(maxsize=8)
def study_of(plant: Plant) -> CascadeStudy:
    return CascadeStudy(plant)


@lru_cache(maxsize=512)
def tuned(plant: Plant, family: str, ms: float, tf: float) -> Design | OutOfReach:
    study = study_of(plant)
    tune = partial(study.tuned, family, tf=tf, n=printed.EXAMPLE_1_CASCADE[2])
    try:
        return fastest(tune, scan(study.theta / 10, 100 * study.theta), plant, ms, "τc")
    except OutOfReachError as refusal:
        return OutOfReach(refusal.least)


@lru_cache(maxsize=256)
def tested(plant: Plant, family: str, ms: float, tf: float, noise: float) -> Tested | OutOfReach:
    if isinstance(design := tuned(plant, family, ms, tf), OutOfReach):
        return design
    test, loop = study_of(plant).test(noise), Loop(plant, design.controller)
    run = test.run(loop, remember=False)
    trial = Trial.of_run(loop, run, NAMES[family], ms, f"filter {tf:g}")
    t, u = (x[: len(x) // _SHOWN_OF_U] for x in (run.response.t, run.response.u))
    valve = thinned(t, envelope=False).copy(), thinned(u).copy()
    return Tested(design, trial._replace(knobs=(("tf", tf),)), valve, (run.t, run.y))


def placed(outcomes: list[Tested | OutOfReach]) -> list[Trial]:
    """Those that have a place on a chart."""
    return [x.trial for x in outcomes if isinstance(x, Tested) and x.trial.is_measured]


def least_ms(outcomes: list[Tested | OutOfReach]) -> float:
    """Where a family ends, or inf if that is not within these."""
    return min((x.least_ms for x in outcomes if isinstance(x, OutOfReach)), default=math.inf)
