"""Several methods on one plant: their curves overlaid, and a row of numbers for each."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

import numpy as np

from pidlab.core.loop import Loop
from pidlab.core.plant import Plant
from pidlab.kit import markup, styles
from pidlab.kit.charts.time import TimeChart
from pidlab.kit.experiments.scenario import Run
from pidlab.kit.markup import Cell, Html, Reason
from pidlab.kit.result import Result
from pidlab.kit.styles import Style
from pidlab.methods.design import Design
from pidlab.methods.parts.fragility import judged
from pidlab.support.errors import PidlabError

R = TypeVar("R", bound=Run, covariant=True)


class Experiment(Protocol[R]):
    def run(self, loop: Loop) -> R: ...


@dataclass(frozen=True)
class Entrant(Generic[R]):
    """A method that gave a design."""

    name: str
    style: Style
    design: Design
    loop: Loop
    run: R


class Contest(Generic[R]):
    """Tune each method, and put its loop through one experiment.

    Parameters
    ----------
    plant : Plant
    experiment : Scenario, LoadStep or SampledTest
    tuners : mapping of str to callable
        Each returns a Design, or raises a PidlabError that the table then shows.
    looks : mapping of str to Style, optional
        For those that are not to have their method's usual style.

    Attributes
    ----------
    entrants : list
        Each has `name`, `style`, `design`, `loop` and `run`.
    """

    def __init__(
        self,
        plant: Plant,
        experiment: Experiment[R],
        tuners: Mapping[str, Callable[[], Design]],
        looks: Mapping[str, Style] | None = None,
    ) -> None:
        self._looks = {name: (looks or {}).get(name) or styles.of_method(name) for name in tuners}
        self._refusals: dict[str, PidlabError] = {}
        self.entrants: list[Entrant[R]] = []
        for name, tune in tuners.items():
            try:
                design = tune()
                loop = Loop(plant, design.controller)
                run = experiment.run(loop)
            except PidlabError as error:
                self._refusals[name] = error
            else:
                self.entrants.append(Entrant(name, self._looks[name], design, loop, run))
        if not self.entrants:
            raise next(iter(self._refusals.values()))

    def show(
        self,
        charts: Sequence[TimeChart],
        describe: Callable[[Entrant[R]], Mapping[str, float]],
        shows: Callable[[str], bool] = lambda _: True,
    ) -> Result:
        """Draw on the `charts`, over a table of the numbers that `describe` gives for each.

        The table is the legend, and has the rows and columns that a panel's `shows` lets through.
        The result's design is that of the first method that gave one.
        """
        # The most restless go first, or they would hide the others.
        for entrant in sorted(self.entrants, key=lambda e: -np.nansum(np.abs(np.diff(e.run.u)))):
            for chart in charts:
                chart.show(entrant.run, entrant.style, name=entrant.name)
        numbers = {entrant.name: describe(entrant) for entrant in self.entrants}
        first = self.entrants[0]
        headings = [heading for heading in numbers[first.name] if shows(heading)]
        rows: list[list[Cell]] = []
        for name, style in (each for each in self._looks.items() if shows(each[0])):
            label = Html(style.swatch()) + markup.text(name)
            if name in numbers:
                rows.append([label, *(numbers[name][heading] for heading in headings)])
            else:
                rows.append([label, Reason(self._refusals[name].reason)])
        warnings = [
            f"{entrant.name}: {note}"
            for entrant in self.entrants
            if shows(entrant.name)
            for note in judged(entrant.design, entrant.loop.plant).notes
        ]
        table = markup.table(["", *headings], rows)
        return Result(
            first.loop,
            {},
            design=first.design,
            warnings=warnings,
            below=table,
            rivals={entrant.name: (entrant.style, entrant.loop) for entrant in self.entrants},
            quotable=numbers,
        )
