"""What a panel keeps hidden until its guide needs it."""

from collections.abc import Callable, Set
from dataclasses import replace

from pidlab.kit.charts.chart import Chart
from pidlab.kit.markup import plain
from pidlab.kit.result import Result, number_columns

FURNITURE = ("plant", "charts", "tools")  # the plant's box, the tabs, and Pin and the files


class Arrivals:
    """Everything is known by its plain name, so one name can hide a curve and its button alike."""

    def __init__(self) -> None:
        self.waiting: Callable[[], Set[str]] = frozenset  # a guide says what is still to come
        self.shows_everything = False
        self.hidden: Set[str] = frozenset()  # in the present drawing
        self.met = set(FURNITURE)  # so that a rehearsal can find a misspelt name

    @property
    def is_outdated(self) -> bool:
        return self.hidden != self._wanted

    def update(self) -> None:
        self.hidden = self._wanted

    def shows(self, name: str) -> bool:
        self.met.add(name := plain(name))
        return name not in self.hidden

    def thin_out(self, chart: Chart) -> None:
        """After its axes are set, so that they hold still when a curve arrives."""
        if self.hidden:
            chart.items = [item for item in chart.items if self.shows(item.name)]
            chart.drawings = [each for each in chart.drawings if self.shows(each.number)]

    def numbers_of(self, result: Result) -> Result:
        if not self.hidden:
            return result
        kept = {
            heading: {name: value for name, value in column.items() if self.shows(name)}
            for heading, column in number_columns(result).items()
            if self.shows(heading)
        }
        return replace(result, numbers=kept)

    @property
    def _wanted(self) -> Set[str]:
        return frozenset() if self.shows_everything else self.waiting()
