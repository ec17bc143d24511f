"""A design project: a hidden plant to test, and a job to do on it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from typing import Any

from pidlab.core.loop import Loop
from pidlab.core.measures import of_runs
from pidlab.core.measures.of_runs import Changes
from pidlab.core.measures.requirement import Requirement
from pidlab.core.measures.table import MEASURES, Measure
from pidlab.core.notation.formatting import significant
from pidlab.core.pid import PID
from pidlab.core.sampled.noise import Noise
from pidlab.exercises.assignments.brief import Brief, Factors
from pidlab.exercises.assignments.search import REACH, Search, Solution, is_solved, solved_once
from pidlab.exercises.dice import Dice
from pidlab.exercises.question import Mark, Question
from pidlab.methods.search.starting_point import starting_pid
from pidlab.rig.apparatus import SECONDS, Apparatus, Demand, Job, Zone
from pidlab.rig.live import InputStep, Kick, Orders, Signals, run_through, without_noise
from pidlab.rig.simulation import Simulation
from pidlab.support.errors import PidlabError, number
from pidlab.support.rounding import round_up, rounded

LEEWAY = 0.2  # above the best, for the whole mark: a student must allow for their model's error
_REACHED = Demand(
    Measure(
        "step covered",
        of_run=lambda run: min(of_runs.way_covered(run), 100.0),
        sign="%",
        is_floor=True,
        meaning="how much of the way to the set point the output gets, before any load",
    ),
    95,
)


@dataclass(frozen=True)
class Attempt:
    """Settings on a hidden process, and the job that they do there."""

    apparatus: Apparatus
    process: Simulation
    pid: PID

    @cached_property
    def loop(self) -> Loop:
        return Loop(self.process.plant, self.pid)

    @cached_property
    def run(self) -> Signals:
        job = self.apparatus.job
        return run_through(self.process, job.orders(self.pid), job.load)

    @cached_property
    def changes(self) -> Changes:
        return self.apparatus.changes(without_noise(self.run, self.process))

    def figure(self, measure: Measure) -> float:
        if not self.loop.is_stable:
            return math.nan
        return measure.of_run(self.changes) if measure.of_run else measure.of(self.loop)


def requirements_of(apparatus: Apparatus) -> list[Requirement]:
    """Each measures an Attempt."""
    return [
        measure.limited(limit, _finder(measure), apparatus.units)
        for measure, limit, *_ in apparatus.job.demands
        if limit is not None
    ]


def _finder(measure: Measure) -> Callable[[Attempt], float]:
    return lambda attempt: attempt.figure(measure)


@dataclass(frozen=True, kw_only=True, eq=False)
class Project(Question):
    """One student's. Its `plant` stays None, since a card would show that."""

    kind = "Project"
    has_one_set = True
    apparatus: Apparatus
    process: Simulation
    test_noise: Noise  # of a step test, which is the student's own
    terms: str
    minimised: Measure | None
    gains: tuple[float, float]  # a range for |Kc| that gives nothing away
    find_best: Callable[[], tuple[PID, float]]  # with the least of the minimised figure; it is slow

    def settings_in(self, answer: Any) -> PID:
        if not isinstance(answer, dict) or not {"kc", "ti", "td"} <= answer.keys():
            raise PidlabError("The answer must give kc, ti and td.")
        pid = PID(*(number(key, answer[key]) for key in ("kc", "ti", "td")))
        if pid.td and self.terms == "PI":
            raise PidlabError("The project asks for a PI, and this has a derivative.")
        return pid

    def attempt(self, answer: Any) -> Attempt:
        return _attempt(self, self.settings_in(answer))

    def mark(self, answer: Any) -> Mark:
        attempt = self.attempt(answer)
        if not attempt.loop.is_stable:
            return Mark(0.0, _why_unstable(attempt))
        if missed := self._missed(attempt):
            return Mark(0.0, f"Missed: {'; '.join(x.missed_by(found) for x, found in missed)}.")
        if not self.minimised:
            return Mark(1.0, "Every requirement is met.")
        figure = attempt.figure(self.minimised)
        _, least = self.find_best()
        share = (1 + LEEWAY) * least / figure if figure else 1.0
        return Mark(
            min(math.floor(100 * share) / 100, 1.0),
            f"Every requirement is met. The {self.minimised.name} is {significant(figure)}, and "
            f"the best that our search found is {significant(least)}.",
        )

    def slip_in(self, answer: Any) -> str:
        if not (attempt := self.attempt(answer)).loop.is_stable:
            return _why_unstable(attempt)
        return f"Missed {' and '.join(each.name for each, _ in self._missed(attempt))}."

    def reference(self) -> dict[str, float]:
        return {key: rounded(getattr(self.find_best()[0], key)) for key in ("kc", "ti", "td")}

    def _missed(self, attempt: Attempt) -> list[tuple[Requirement, float]]:
        figures = ((each, each.measure(attempt)) for each in requirements_of(self.apparatus))
        return [(each, figure) for each, figure in figures if not figure <= each.at_most]


def _why_unstable(attempt: Attempt) -> str:
    is_reversed = attempt.pid.kc * attempt.process.plant.gain < 0
    return f"The loop is unstable{', since Kc has the wrong sign' * is_reversed}."


@lru_cache(maxsize=4)
def _attempt(project: Project, pid: PID) -> Attempt:
    return Attempt(project.apparatus, project.process, pid)


@dataclass(frozen=True, eq=False, kw_only=True)
class ProjectBrief(Brief):
    """As the lecturer wrote it."""

    picture: str
    input_limits: tuple[float, float]
    rest: tuple[float, float]  # the input and the output
    setpoint: float
    load: float
    load_at: float
    duration: float

    def question(self, dice: Dice) -> Project:
        factors = self.factors(dice)
        size, reach = math.log10(abs(starting_pid(self.plant).kc)), math.log10(2 * REACH)
        return Project(
            text=self.text,
            apparatus=self._apparatus(factors),
            process=self._process(factors),
            test_noise=Noise(factors.gain * self.noise, seed=dice.pick(*range(1, 2**16))),
            terms=self.terms,
            minimised=MEASURES.get(self.minimise),
            gains=(10.0 ** math.floor(size - reach), 10.0 ** math.ceil(size + reach)),
            find_best=partial(self._best, factors),
        )

    @property
    def solution(self) -> Solution:
        """With the least of the figure that is minimised."""
        return solved_once(self.problem, self._solve)

    @property
    def problem(self) -> list[object]:
        job = self.input_limits, self.rest, self.setpoint, self.load, self.load_at, self.duration
        return [*super().problem, *job]

    def check_solvable(self, *, is_for_a_page: bool) -> None:
        """A page marks no project, so it is spared the long search for the best."""
        if is_for_a_page and not is_solved(self.problem):
            self._search.feasible()
        else:
            _ = self.solution

    def check_the_actuator(self) -> None:
        """Before the search, which could only say that it has found nothing."""
        (low, high), input, output = self.input_limits, self.input, self.output
        rise = self.setpoint - self.rest[1]
        holding = self.rest[0] + (rise / self.plant.gain if self.plant.is_stable else 0.0)
        for needed, when in ((holding, ""), (holding - self.load, " against the load")):
            is_at_rest = needed == self.rest[0]
            if not (low < needed < high or is_at_rest):
                raise PidlabError(
                    f"To hold the {output.name} at {output.amount(self.setpoint)}{when}, the "
                    f"{input.name} would have to stand at {input.amount(rounded(needed))}. It must "
                    f"stay between {low:g} and {input.amount(high)}, with room to move."
                )
        if rise:
            limit = high if rise * self.sign > 0 else low
            apparatus, push = self._apparatus(Factors()), InputStep(0, limit - self.rest[0])
            until = self.load_at if self.load else self.duration
            run = run_through(apparatus.simulating(self.plant), Orders(push, until, self.setpoint))
            if not (covered := of_runs.way_covered(apparatus.changes(run))) >= 100:
                raise PidlabError(
                    f"Even with the {input.name} at {input.amount(limit)} from the start, the "
                    f"{output.name} covers only {max(round(covered), 0)} % of the way to its set "
                    f"point in {until:g} s. Give it more time, or a smaller step."
                )

    def _best(self, factors: Factors) -> tuple[PID, float]:
        _, best, figures = self.solution
        least = (factors.figure(x, MEASURES[key]) for key, x in figures.items())
        return self.pid(factors.settings(best)), next(least, math.nan)

    @property
    def _search(self) -> Search:
        apparatus, process = self._apparatus(Factors()), self._process(Factors())
        build = lru_cache(maxsize=4)(lambda values: Attempt(apparatus, process, self.pid(values)))
        return Search(starting_pid(self.plant), self.terms, build, requirements_of(apparatus))

    def _solve(self) -> Solution:
        search = self._search
        if not self.minimise:
            example = search.feasible()
            return example, example, {}
        best = search.best(figure := _finder(MEASURES[self.minimise]))
        return best, best, {self.minimise: figure(search.build(best))}

    def _process(self, factors: Factors) -> Simulation:
        """Every student's job has the same noise, or it would not be equally hard."""
        process = self._apparatus(factors).simulating(factors.plant(self.plant))
        return replace(process, noise=Noise(factors.gain * self.noise))

    def _apparatus(self, factors: Factors) -> Apparatus:
        rise = abs(self.setpoint - self.rest[1])
        dip = abs(self.load * Loop(self.plant, starting_pid(self.plant)).load_step().y_peak)
        return Apparatus(
            self.picture,
            self.input,
            self.output,
            self.input_limits,
            self.rest,
            factors.time * self.sample_time,
            round_up(factors.gain * max(rise, dip)),
            self._job(factors),
        )

    def _job(self, factors: Factors) -> Job:
        rise = factors.gain * (self.setpoint - self.rest[1])
        limits = {
            key: rounded(factors.figure(limit, MEASURES[key])) for key, limit in self.limits.items()
        }
        demands = [_REACHED] * bool(rise) + [Demand(*each) for each in self.in_order(limits)]
        if self.minimise and self.minimise not in limits:
            demands.append(Demand(MEASURES[self.minimise]))
        setpoint, duration = self.rest[1] + rise, factors.time * self.duration
        load_at = factors.time * self.load_at if self.load else duration
        zones = []
        if "overshoot" in limits:
            zones.append(Zone(0, load_at, setpoint + rise * limits["overshoot"] / 100, rise > 0))
        if (most := limits.get("peak_error")) is not None:
            zones += [Zone(load_at, duration, setpoint + x * most, x > 0) for x in (1, -1)]
        words = " ".join(self._job_sentences(setpoint, load_at, duration))
        load = Kick("Load", self.load, math.inf) if self.load else None
        return Job(words, setpoint, duration, load, load_at, tuple(demands), tuple(zones))

    def _job_sentences(self, setpoint: float, load_at: float, duration: float) -> Iterator[str]:
        input, output, rest = self.input, self.output, self.rest[1]
        end = SECONDS.amount(duration)
        if setpoint == rest:
            yield f"The job: hold the {output.name} at {output.amount(rest)} for {end}."
        else:
            yield (
                f"The job: bring the {output.name} from {output.amount(rest)} to "
                f"{output.amount(setpoint)}, and hold it there until {end}."
            )
        if self.load:
            yield (
                f"From {SECONDS.amount(load_at)} on, a load acts as if the {input.name} were "
                f"{input.amount(abs(self.load))} {'higher' if self.load > 0 else 'lower'}."
            )
