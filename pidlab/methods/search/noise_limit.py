"""The other half of a fair contest: slow a method down until it keeps a limit on noise."""

from collections.abc import Callable

import numpy as np

from pidlab.core.loop import Loop
from pidlab.core.measures.noise_peak import noise_peak
from pidlab.core.plant import Plant
from pidlab.methods.design import Design
from pidlab.methods.search.target_ms import ms_of
from pidlab.support.causes import Cause
from pidlab.support.errors import PidlabError
from pidlab.support.solver import find_edge

_FACTORS = np.geomspace(1, 1e4, 49).tolist()


def quietened(slowed: Callable[[float], Design], plant: Plant, ms: float, limit: float) -> Design:
    """The fastest design that keeps both limits. `slowed` takes a factor on the knob, from 1 up."""

    def keeps(factor: float) -> bool:
        try:
            controller = slowed(float(factor)).controller
            is_safe = ms_of(plant, controller) <= 1.001 * ms
            return is_safe and noise_peak(Loop(plant, controller)) <= limit
        except PidlabError:
            return False

    first = next((i for i, factor in enumerate(_FACTORS) if keeps(factor)), None)
    if first is None:
        raise PidlabError(
            f"No setting of its knob keeps both Ms and a noise gain of {limit:.3g}.",
            cause=Cause.TOO_NOISY,
        )
    design = slowed(float(find_edge(keeps, _FACTORS[first], _FACTORS[max(first - 1, 0)], 14)))
    return design.noted("It was slowed down to keep the limit on the noise gain.")
