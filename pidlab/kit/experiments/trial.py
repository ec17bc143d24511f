"""One design's speed, and its excessive movement under a noisy test."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pidlab.core.loop import Loop
from pidlab.core.notation.formatting import significant
from pidlab.kit.experiments.sampled import SampledRun, SampledTest

_SETTLINGS = 1.5  # after that many settling times, the tail of the pulse hides no wobbling
_RUNAWAY = 100


class Trial(NamedTuple):
    """One design of a family, and how it did.

    Attributes
    ----------
    family : str
    knob : float
    setting : str
        The knob in words.
    ms, iae : float
        The IAE is for a load of one, to the end of time and without noise.
    effort, wobbling : float
        TV₁ of u and of y. They are NaN if the test ends before the loop has settled,
        and inf if sampling makes it unstable.
    knobs : tuple of pairs
        Whatever else is needed to return to this design.
    """

    family: str
    knob: float
    setting: str
    ms: float
    iae: float
    effort: float
    wobbling: float
    knobs: tuple[tuple[str, float], ...] = ()

    @classmethod
    def of(
        cls,
        loop: Loop,
        test: SampledTest,
        family: str,
        knob: float,
        setting: str,
        *,
        remember: bool = False,
    ) -> "Trial":
        """Put `loop` through `test`. `remember` that run if it is also to be drawn."""
        run = test.run(loop, remember=remember) if time_to_settle(loop) <= test.duration else None
        return cls.of_run(loop, run, family, knob, setting)

    @classmethod
    def of_run(
        cls, loop: Loop, run: SampledRun | None, family: str, knob: float, setting: str
    ) -> "Trial":
        """The same for a `loop` whose `run` is at hand."""
        iae = loop.load_step().iae if loop.is_stable else math.inf
        effort = wobbling = math.nan
        if run and time_to_settle(loop) <= run.span[1]:
            effort, wobbling = run.effort, run.wobbling
            signals = run.response
            expected = abs(loop.load_step().y_peak) + np.ptp(signals.measured - signals.y)
            if not np.ptp(signals.y) < _RUNAWAY * expected:  # it is sampled too slowly
                effort = wobbling = math.inf
        return cls(family, knob, setting, loop.ms, iae, effort, wobbling)

    @property
    def is_measured(self) -> bool:
        """Whether it has a place on the charts."""
        return math.isfinite(self.iae + self.effort + self.wobbling)

    @property
    def note(self) -> str:
        """What pointing at it tells."""
        return f"{self.family}, {self.setting}\n{_in_words(*self[3:7])}"


@lru_cache(maxsize=512)  # a chart asks for all its dots at every move of a slider
def _in_words(*figures: float) -> str:
    ms, iae, effort, wobbling = map(significant, figures)
    return f"Ms {ms}, IAE {iae}\neffort {effort}, wobbling {wobbling}"


def time_to_settle(loop: Loop) -> float:
    """How long a noisy test of `loop` must last."""
    return _SETTLINGS * loop.load_step().settling_time if loop.is_stable else math.inf
