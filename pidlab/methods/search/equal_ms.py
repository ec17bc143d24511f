"""The λ-γ designs that share one Ms, from the regulator (γ = λ) to the servo (γ = |τ₁|)."""

import math
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from pidlab.core.loop import Loop
from pidlab.methods.design import Design
from pidlab.methods.parts.weighted_sensitivity import Problem
from pidlab.methods.search.target_ms import checked_ms, endless_scan, fastest, ms_of
from pidlab.support.arrays import Floats
from pidlab.support.causes import Cause
from pidlab.support.errors import PidlabError
from pidlab.support.solver import find_edge, find_minimum, find_root

_FARTHEST = 100.0  # times the regulator's γ: where the curve of a very slow plant is cut off
_FASTEST = 0.01  # times θ: the smallest λ
INDICES: dict[str, Callable[[Any, Any], Any]] = {
    "max": np.maximum,
    "avg": lambda servo, load: (servo + load) / 2,
}


class Point(NamedTuple):
    lam: float
    gamma: float
    servo: float  # the IAE of a set-point step
    load: float


class EqualMs:
    def __init__(self, problem: Problem, ms: float) -> None:
        self.problem, self.ms, self._theta = problem, checked_ms(ms), problem.plant.delay
        if not self._theta:
            raise PidlabError(
                "Without dead time, Ms sets no limit on the speed.",
                in_python="Choose lam and gamma yourself.",
                cause=Cause.NO_DEAD_TIME,
                about=problem.plant,
            )
        self._points: dict[float, Point] = {}
        self.lam = lru_cache(maxsize=512)(self._lam)
        slowest = problem.servo_gamma

        def diagonal(lam: float) -> Design:
            return Design(
                "", problem.controller(lam, (min(lam, slowest),) * problem.order), {"lam": lam}
            )

        # Once λ passes |τ₁| no γ is left to choose, and the only design is the servo's.
        knobs = endless_scan(_FASTEST * 10 * self._theta, 100 * self._theta, problem.plant)
        self.regulator = fastest(diagonal, knobs, problem.plant, ms, "λ = γ").knobs["lam"]
        self.first = min(self.regulator, slowest)

    @cached_property
    def last(self) -> float:
        """The largest γ. Before |τ₁|, the target may come to need a λ below 0, or none may do."""
        inside, outside = self.first, min(self.problem.servo_gamma, _FARTHEST * self.first)
        if inside == outside or self._crosses(outside):
            return outside
        ends = math.log(inside), math.log(outside)
        return max(inside, math.exp(find_edge(lambda x: self._crosses(math.exp(x)), *ends, 12)))

    def gammas(self, count: int) -> Floats:
        return np.geomspace(self.first, self.last, count if self.last > self.first else 1)

    def point(self, gamma: float) -> Point:
        if gamma not in self._points:
            lam = self.lam(gamma)
            loop = Loop(
                self.problem.plant, self.problem.controller(lam, (gamma,) * self.problem.order)
            )
            self._points[gamma] = Point(lam, gamma, loop.setpoint_step().iae, loop.load_step().iae)
        return self._points[gamma]

    def best_iae(self, count: int) -> tuple[float, float]:
        """The least set-point and load IAE on the curve, its uncut servo end included."""
        points = [self.point(gamma) for gamma in self.gammas(count).tolist()]
        slowest = self.problem.servo_gamma
        if self.last == _FARTHEST * self.first and (self.problem.order == 1 or slowest < math.inf):
            points += [self.point(slowest)] if self._crosses(slowest) else []
        return min(p.servo for p in points), min(p.load for p in points)

    def balanced(self, index: str, count: int = 17) -> Point:
        """The point at which the index of the two IAEs, each over its best, is least."""
        servo, load = self.best_iae(count)

        def cost(gamma: float) -> float:
            point = self.point(gamma)
            return float(INDICES[index](point.servo / servo, point.load / load))

        gammas = self.gammas(count).tolist()
        best = gammas.index(min(gammas, key=cost))
        low, high = gammas[max(best - 1, 0)], gammas[min(best + 1, len(gammas) - 1)]
        return self.point(min(gammas[best], find_minimum(cost, low, high, 12), key=cost))

    def _spare(self, lam: float, gamma: float) -> float:
        controller = self.problem.controller(lam, (gamma,) * self.problem.order)
        return 1 / ms_of(self.problem.plant, controller) - 1 / self.ms - 1e-6

    def _crosses(self, gamma: float) -> bool:
        return self._spare(_FASTEST * self._theta, gamma) < 0 <= self._spare(self.regulator, gamma)

    def _lam(self, gamma: float) -> float:
        if gamma <= self.first:
            return self.regulator
        return find_root(
            lambda lam: self._spare(lam, gamma), _FASTEST * self._theta, self.regulator, 1e-6
        )


@lru_cache(maxsize=64)
def equal_ms(problem: Problem, ms: float) -> EqualMs:
    return EqualMs(problem, ms)
