"""Several methods on one plant: their curves overlaid, and a row of numbers for each."""

from collections.abc import Callable, Mapping, Sequence
from typing import Protocol, TypeVar

from pidlab.core.arrays import Floats
from pidlab.core.errors import PidlabError
from pidlab.core.loop import Loop
from pidlab.core.plant import Plant
from pidlab.methods.design import Design
from pidlab.methods.fragility import judged
from pidlab.panels.kit import markup, theme
from pidlab.panels.kit.chart import Chart
from pidlab.panels.kit.markup import Cell, Html, Reason
from pidlab.panels.kit.panel import Result


class Curves(Protocol):
    @property
    def t(self) -> Floats: ...
    @property
    def y(self) -> Floats: ...
    @property
    def u(self) -> Floats: ...


R = TypeVar("R", bound=Curves, covariant=True)


class Experiment(Protocol[R]):
    @property
    def caption(self) -> str: ...
    def run(self, loop: Loop) -> R: ...


class Contest:
    """The table is the legend. `panel.design` is that of the first method that gives one."""

    def __init__(
        self,
        names: Sequence[str],
        output: Chart,
        effort: Chart,
        titles: Mapping[str, str] | None = None,
        behind: str = "",
    ) -> None:
        self._titles = titles or {}
        self._names = names
        self._curves = {
            name: [chart.curve(theme.METHODS[name], pin=True) for chart in (output, effort)]
            for name in sorted(names, key=lambda name: name != behind)
        }

    def hold(
        self,
        plant: Plant,
        scenario: Experiment[R],
        tuners: Mapping[str, Callable[[], Design]],
        describe: Callable[[str, Design, Loop, R], Mapping[str, float]],
    ) -> Result:
        rows: list[list[Cell]] = []
        entrants, refusals, warnings = [], [], []
        header: list[str] = []
        for name in self._names:
            output, effort = self._curves[name]
            label = Html(theme.METHODS[name].swatch() + self._titles.get(name, name))
            try:
                design = tuners[name]()
                loop = Loop(plant, design.controller)
                run = scenario.run(loop)
            except PidlabError as error:
                rows.append([label, Reason(str(error))])
                refusals.append(error)
                continue
            output.show(run.t, run.y)
            effort.show(run.t, run.u)
            figures = describe(name, design, loop, run)
            header = ["", *figures]
            rows.append([label, *figures.values()])
            entrants.append((design, loop))
            title = self._titles.get(name, name)
            warnings += [f"{title}: {note}" for note in judged(design, plant).notes]
        if not entrants:
            raise refusals[0]
        return Result(
            *entrants[0], scenario.caption, warnings=warnings, table=markup.table(header, rows)
        )
