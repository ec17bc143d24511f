"""What the lesson's panels share: the simulated heater's tests, and the nomogram."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from pidlab import Loop, PidlabError, Plant
from pidlab.helpers import Floats
from pidlab.identify.reduction.lags import LagModel, poles_as_lags
from pidlab.identify.reduction.models import fitted_lags
from pidlab.kit import Chart, Group, Slider, joined, styles
from pidlab.lessons.l08_step_test import printed
from pidlab.methods import detuning
from pidlab.methods.parts import disturbed_tests
from pidlab.methods.parts.disturbed_tests import Tests
from pidlab.methods.parts.nomograms import LARGEST_R, nomogram

TEST_COUNT = 40
_SEED = 11
# The deviation of white noise, held for 0.1 lags, that gives the load a deviation of 1.
_WHITE = float(np.sqrt(2 * printed.DISTURBANCE_SLOWNESS / 0.1))


def studied_model(plant: Plant) -> LagModel:
    model = poles_as_lags(fitted_lags(plant, 1))
    if not 0.02 <= model.delay / model.lags[0] <= 1:
        raise PidlabError(
            "The study covers plants whose dead time is from 0.02 to 1 times their lag."
        )
    return model


class TestSliders(Group):
    """A series of step tests on a one-lag model, under a drifting load."""

    def __init__(self) -> None:
        self.step = Slider("$Δu$", "size of the step", 1, 10, printed.STEP)
        self.disturbance = Slider("$σ_d$", "size of the drift", 0, 0.8, 0.3)

    def run(self, model: LagModel) -> tuple[Floats, Tests]:
        """The responses and their fits, with gain and time in units of the model's."""
        return _heater_tests(model.delay / model.lags[0], self.disturbance.value / self.step.value)


@lru_cache(maxsize=8)
def _heater_tests(ratio: float, disturbance: float) -> tuple[Floats, Tests]:
    random = np.random.default_rng(_SEED)
    y = disturbed_tests.responses(
        ratio, 1, _WHITE * disturbance, TEST_COUNT, random, printed.DISTURBANCE_SLOWNESS
    )
    return y, disturbed_tests.evaluate(y, ratio, 1)


def loop_from_test(model: LagModel, tests: Tests, index: int, factor: float = 1.0) -> Loop:
    """SIMC on one test's fit, with its gain times `factor`, round the true model."""
    gain, lag, delay = (float(values[index]) for values in tests[:3])
    unit = model.lags[0]
    pid = detuning.simc_settings(model.gain * gain / factor, (unit * lag,), unit * delay)
    return Loop(model.to_plant(), pid)


class NomogramChart(Chart):
    def __init__(self, height: int | None = None) -> None:
        super().__init__("Gain factor", "relative error r", "factor κ on the gain", height=height)

    def show(self, ratio: float, terms: str, others: Sequence[float] = ()) -> None:
        """κ against r: a strong curve for one ratio of delay to lag, and faint ones for others."""
        if others:
            lines = [_curve(each, terms, 0, 1) for each in others]
            x, y = joined(lines)
            self.reference(x, y, label="$θ$/$τ$")
            x, y = np.transpose([line[:, -1] for line in lines])
            self.labels(
                x,
                y,
                [f"{each:g}" for each in others],
                styles.GUIDE,
                offset=(-8, 12),
                number="$θ$/$τ$",
            )
        x, y = _curve(ratio, terms, 0, 1)
        self.line(x, y, label="accept")
        x, y = _curve(ratio, terms, 1, max(2, LARGEST_R[terms] / nomogram(ratio, terms).r_max))
        self.reference(x, y, styles.LIMIT, "reject")


def _curve(ratio: float, terms: str, start: float, end: float) -> Floats:
    """From `start` to `end` times the largest r that is accepted."""
    found = nomogram(ratio, terms)
    r = np.linspace(start * found.r_max, end * found.r_max, 30)
    return np.array([r, [found.gain_factor(x) for x in r]])
