"""A task's solution as a way to get there: from the nearest rule to the limit that stops you."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from pidlab.core.notation.formatting import significant
from pidlab.core.pid import PID
from pidlab.exercises.assignments.search import excess_over
from pidlab.exercises.tune import Tune, Values
from pidlab.methods.search.catalogue import COURSE_METHODS
from pidlab.methods.search.comparison import tuned
from pidlab.support.errors import PidlabError
from pidlab.support.rounding import rounded

_USUAL_TARGETS = (1.2, 1.4, 1.6, 2.0)  # of Ms
_JUST_INSIDE = 0.99  # of a limit on Ms, so that rounding does not cross it
_AT_A_LIMIT = 0.04  # the share of room that is as good as none
_WORTH_SAYING = 1.05  # a change of a setting


class _Start(NamedTuple):
    words: str
    values: Values


@dataclass(frozen=True, kw_only=True, eq=False)
class ReasonedTune(Tune):
    """Its knobs are |Kc|, Ti and any Td, and it builds a Loop."""

    ms: float | None  # its limit

    def worked_solution(self) -> str:
        starts = [x for x in self._rules() if self._shortfall(x.values)[0] < math.inf]
        if not starts:
            opening = f"None of the course's rules suits this plant. {self._stops()}"
            return f"{opening} {super().worked_solution()}"
        words, values = min(starts, key=lambda start: self._shortfall(start.values))
        knobs = zip(self.knobs.values(), values, strict=True)
        settings = ", ".join(f"{knob.symbol} = {x:g}" for knob, x in knobs)
        opening = f"Of the course's {self._terms} rules, {words} gets nearest, with {settings}."
        if faults := self._faults(values):
            opening += f" It falls short: {faults}."
        elif not self.minimises:
            return f"{opening} That meets every requirement."
        else:
            last = self.requirements[-1]
            figure = last.measure(self.build(*values))
            opening += f" That meets every requirement, with {last.name} {significant(figure)}."
        answer = dict(zip(self.knobs, values, strict=True))
        is_enough = values == self._on_sliders(values) and self.mark(answer).score == 1
        onward = "It earns the whole mark." if is_enough else self._moves(values)
        return " ".join(filter(None, [opening, onward, self._stops(), super().worked_solution()]))

    @property
    def _terms(self) -> str:
        return "PI" if len(self.knobs) == 2 else "PID"

    def _rules(self) -> Iterator[_Start]:
        assert self.plant
        terms = self._terms
        targets = [x for x in _USUAL_TARGETS if x < (self.ms or math.inf)]
        targets += [rounded(_JUST_INSIDE * self.ms)] if self.ms else []
        for method in (x for x in COURSE_METHODS if x.terms == terms and not x.searches):
            for ms in targets if method.has_knob else targets[:1]:
                with suppress(PidlabError):
                    row = tuned(method, self.plant, ms)
                    if not (row.design and isinstance(pid := row.design.controller, PID)):
                        continue
                    values = tuple(map(rounded, (abs(pid.kc), pid.ti, pid.td)))[: len(terms)]
                    aim = f", tuned to $M_s$ = {ms:g}," * row.at_target
                    yield _Start(method.name + aim, values)

    def _moves(self, values: Values) -> str:
        moves = [
            f"{'raise' if best > start else 'lower'} {knob.symbol}"
            for knob, start, best in zip(
                self.knobs.values(), values, self.reference().values(), strict=True
            )
            if max(best / start, start / best) > _WORTH_SAYING
        ]
        listed = " and ".join(filter(None, [", ".join(moves[:-1]), *moves[-1:]]))
        return f"From there, {listed}." if moves else "A small change is enough."

    def _stops(self) -> str:
        if not self.minimises:
            return ""
        built, (*others, last) = self.build(*self.reference().values()), self.requirements
        tight = [f"{x.name} {x.limit}" for x in others if excess_over(x, built) > -_AT_A_LIMIT]
        if not tight:
            return f"No other requirement is near its limit where the {last.name} is least."
        return f"What keeps the {last.name} from falling further is {' and '.join(tight)}."
