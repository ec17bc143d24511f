"""The servo–regulation tradeoff at one Ms, and what each Ms can give."""

from collections.abc import Sequence, Set
from functools import partial

import numpy as np

from pidlab import Loop, PidlabError
from pidlab.helpers import BY_HAND, Floats
from pidlab.kit import Chart, Choice, Control, Panel, Result, Slider, TimeChart, styles
from pidlab.lessons.l05_lambda_gamma import guides
from pidlab.lessons.l05_lambda_gamma.study import EXAMPLES, LambdaGammaStudy, gamma_slider
from pidlab.methods import lambda_gamma
from pidlab.methods.parts.weighted_sensitivity import Problem
from pidlab.methods.search.equal_ms import INDICES, EqualMs, Point, equal_ms

_LEVELS = (1.2, 1.25, 1.3, 1.4, 1.5, 1.6, 1.8, 2.0, 2.3, 2.6, 3.0, 3.5, 4.0, 5.0)
_PICKS = {"Jmax": "max", "Javg": "avg"}
_LOOKS = {"max": (styles.WORST_CASE, "diamond"), "avg": (styles.AVERAGE, "square")}
_COUNT = 17
_IN_TIME = "in time"


class _Tradeoff:
    """The designs of one Ms. `deltas` holds Δs and Δr for each γ."""

    def __init__(self, curve: EqualMs) -> None:
        self.gammas, self._best = curve.gammas(_COUNT), curve.best_iae(_COUNT)
        self.deltas = np.transpose([self.place(curve.point(x)) for x in self.gammas.tolist()])
        self.optima = {index: curve.balanced(index, _COUNT) for index in INDICES}

    def place(self, point: Point) -> tuple[float, float]:
        return point.servo / self._best[0], point.load / self._best[1]


class BalancedTuning(Panel):
    """Δs against Δr with the two optima, and J* against Ms."""

    example, examples = EXAMPLES["one lag"], EXAMPLES
    steps = guides.BALANCE
    ms = Slider("$M_s$", "target")
    pick = Choice(
        "where γ comes from", [*_PICKS, BY_HAND], labels={"Jmax": "◆ Jmax", "Javg": "■ Javg"}
    )
    gamma = gamma_slider()
    tradeoff = Chart("Tradeoff", "Δs: set-point IAE ÷ best", "Δr: load IAE ÷ best")
    output, cost = TimeChart(), Chart("Against the best at any $M_s$", "Ms", "J*", log="y")
    beside = Choice("what stands beside the tradeoff", [_IN_TIME, "the price of Ms"], refits=True)

    @property
    def columns(self) -> Sequence[object]:  # type: ignore[override]
        return self.tradeoff, self.output if self.beside.value == _IN_TIME else self.cost

    def prepare(self) -> None:
        self._study = LambdaGammaStudy(self.plant, needs_delay=True)
        self._study.suit_gamma(self.gamma)
        usual = self._study.start.ms
        start = round(usual + 0.1, 1) if usual > 1.8 else 1.6
        self.ms.span(1.2, max(3, round(min(usual, 9) + 1)), start)
        self.pick.value = "Jmax"

    def follow(self, moved: Set[str]) -> None:
        if "gamma" in moved:
            self.pick.value = BY_HAND

    def draw(self) -> Result:
        study = self._study
        curve = equal_ms(study.problem, self.ms.value)
        tradeoff = self.background.result(curve, partial(_Tradeoff, curve))
        gamma = min(max(self.gamma.value, curve.first), curve.last)
        if tradeoff and self.pick.value in _PICKS:
            gamma = tradeoff.optima[_PICKS[self.pick.value]].gamma
        self.gamma.value = self.gamma.clamped(gamma)
        design = lambda_gamma.tune(study.model, curve.lam(gamma), gamma)
        loop = Loop(self.plant, design.controller)
        run = study.scenario.run(loop)
        self.output.show(run)

        servo, load = tradeoff.deltas.max(axis=1) if tradeoff else (2, 3)
        # Never closer than this, so that a small conflict looks small.
        self.tradeoff.frame(*((0.85, 1.15 * min(max(x, 1.6), 6)) for x in (servo, load)))
        self.tradeoff.reference([0, 9], [0, 9], label="even")
        deltas = tradeoff.place(curve.point(gamma)) if tradeoff else (np.nan, np.nan)
        if tradeoff:
            self._draw_tradeoff(tradeoff, deltas)
        found = {"$λ$": design.knobs["lam"], "$Δ_s$": deltas[0], "$Δ_r$": deltas[1]}
        caption = ""
        if self.beside.value != _IN_TIME:
            caption = (
                "Lower is better. On the right, each curve is the least J* that an Ms allows, and "
                "the dot is this design. Drag it to choose Ms."
            )
            cost = self._draw_costs(curve.point(gamma))
            found[f"$J_{_PICKS.get(self.pick.value, 'max')}$*"] = cost
        found |= study.numbers(loop, run)
        return Result(loop, found, design=design, caption=caption, model=study.model)

    def _draw_tradeoff(self, tradeoff: _Tradeoff, present: tuple[float, float]) -> None:
        chart, (servo, load) = self.tradeoff, tradeoff.deltas
        chart.line(servo, load)
        if max(np.ptp(servo[[0, -1]]), np.ptp(load[[0, -1]])) > 0.1:
            chart.labels(servo[[0, -1]], load[[0, -1]], ["regulator", "servo"], offset=(14, -12))
        for index, (style, marker) in _LOOKS.items():
            place = tradeoff.place(tradeoff.optima[index])
            chart.points(*place, style, f"$J_{index}$", marker=marker, size=420)

        def dragged(x: float, y: float) -> dict[Control, float | str]:
            """Onto the diamond or the square is as good as its button."""
            gamma = chart.nearest(tradeoff.gammas, servo, load, to=(x, y))
            way = np.log(tradeoff.gammas[-1] / tradeoff.gammas[0])
            for pick, index in _PICKS.items():
                if abs(np.log(gamma / tradeoff.optima[index].gamma)) < 0.04 * way:
                    return {self.pick: pick}
            return {self.gamma: gamma}

        chart.handle(*present, dragged)

    def _draw_costs(self, present: Point) -> float:
        """Draw the least J* at each Ms, and return that of the `present` design."""
        problem, height = self._study.problem, np.nan
        self.cost.frame((1.1, self.ms.high + 0.1), (1, 20))
        survey = self.background.each(problem, partial(_iaes_along, problem), _LEVELS) or []
        if not (reached := {ms: x for ms, x in zip(_LEVELS, survey, strict=False) if x}):
            return height
        best = np.min([least for _, least in reached.values()], axis=0)
        for index, (style, _) in _LOOKS.items():
            costs = [INDICES[index](*(iaes / best).T).min() for iaes, _ in reached.values()]
            self.cost.reference(list(reached), costs, style, f"least $J_{index}$*")
            if index == _PICKS.get(self.pick.value, "max"):
                height = float(INDICES[index](*(np.array([present.servo, present.load]) / best)))
                self.cost.handle(self.ms.value, height, self.ms, "")
        return height


def _iaes_along(problem: Problem, ms: float) -> tuple[Floats, tuple[float, float]] | None:
    """Both IAEs at a hundred designs of this Ms, and the least of each."""
    try:
        curve = equal_ms(problem, ms)
    except PidlabError:
        return None
    points = np.array([curve.point(gamma)[2:] for gamma in curve.gammas(9).tolist()])
    between = np.linspace(0, len(points) - 1, 100)
    iaes = np.transpose([np.interp(between, range(len(points)), row) for row in points.T])
    return iaes, curve.best_iae(9)
