"""A chart: two axes that hold still, and whatever the last redraw put between them."""

from collections.abc import Callable, Collection, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from pidlab.kit import styles
from pidlab.kit.charts.axis import Axis, Range
from pidlab.kit.charts.items import Drawing, Handle, Item, Line, Points, Targets, Wanted
from pidlab.kit.controls import Slider
from pidlab.kit.experiments.scenario import Scenario
from pidlab.kit.markup import plain
from pidlab.kit.parts import Part
from pidlab.kit.styles import Style
from pidlab.support.arrays import Floats
from pidlab.support.errors import PidlabError

T = TypeVar("T")
MARKERS = ("circle", "diamond", "square", "cross", "triangle-up", "triangle-down")


class Chart(Part):
    """A chart to declare in a panel, and to draw on in its `draw`. Each redraw starts it empty.

    Its axes are set when the panel opens, for a new plant and by *Fit axes*. They hold still
    while a slider moves.

    Parameters
    ----------
    title, x_label, y_label : str
        An axis without a label is not drawn.
    log : {"", "x", "y", "xy"}
        The logarithmic axes.
    height : int, optional
        In pixels. By default the charts of a column share its height.
    square : bool
        Whether it is as wide as it is high.
    """

    role = ""  # in the cursor that Bode and Nyquist charts share
    is_crowded = (
        False  # then it gets more width, and every curve is named even where space is short
    )

    def __init__(
        self,
        title: str,
        x_label: str,
        y_label: str,
        *,
        log: str = "",
        height: int | None = None,
        square: bool = False,
    ) -> None:
        self.title, self.height, self.square = title, height, square
        self.x, self.y = Axis(x_label, log="x" in log), Axis(y_label, log="y" in log)
        self.items: list[Item] = []
        self.drawings: list[Drawing] = []
        self.ghost: list[Line] | None = None  # what is pinned
        self.caption = ""  # of the experiment that it shows
        self.question: Callable[[float, float], None] | None = None  # it waits for a click
        self._refitting = True
        self._has_x = self._has_y = False
        self._room: Sequence[float] | None = None
        self._held: Any = None
        self._held_before_fit: Any = None

    def line(
        self,
        x: ArrayLike,
        y: ArrayLike,
        style: Style = styles.PLANT,
        label: str = "",
        *,
        name: str = "",
    ) -> None:
        """Draw a curve, which Pin leaves behind in grey.

        Parameters
        ----------
        x, y : array_like
            A NaN leaves a gap.
        style : Style
        label : str
            For the legend. $K_c$ is set as a symbol.
        name : str
            For exported data, if the legend is elsewhere.
        """
        name = name or plain(label) or self.y.label
        self.items.append(Line(*_arrays(x, y), style, label, name, pinnable=True))

    def reference(
        self, x: ArrayLike, y: ArrayLike, style: Style = styles.GUIDE, label: str = ""
    ) -> None:
        """Draw a line or a region to read the curves against. Pin leaves it alone.

        Parameters
        ----------
        x, y : array_like
            One y makes a level line.
        style : Style
            One with a `fill` makes a region.
        label : str
        """
        self.items.append(Line(*_arrays(x, y), style, label, plain(label)))

    def points(
        self,
        x: ArrayLike,
        y: ArrayLike,
        style: Style = styles.PLANT,
        label: str = "",
        *,
        marker: str = "circle",
        size: int = 64,
        outline: Style | None = None,
        name: str = "",
    ) -> None:
        """Draw markers.

        Parameters
        ----------
        x, y : array_like
        style, outline : Style
        label, name : str
            As for `line`.
        marker : {"circle", "diamond", "square", "cross", "triangle-up", "triangle-down"}
        size : int
            In square pixels.
        """
        if marker not in MARKERS:
            raise PidlabError(f"marker is one of {', '.join(MARKERS)}; not {marker!r}.")
        looks: dict[str, Any] = {"marker": marker, "size": size, "outline": outline}
        self.items.append(Points(*_arrays(x, y), style, label, name or plain(label), **looks))

    def labels(
        self,
        x: ArrayLike,
        y: ArrayLike,
        texts: Sequence[str],
        style: Style = styles.STANDARD,
        *,
        offset: tuple[int, int] = (0, 0),
        centred: bool = False,
        number: str = "",
    ) -> None:
        """Write words in the chart.

        Parameters
        ----------
        x, y : array_like
        texts : sequence of str
        style : Style
        offset : pair of int
            Pixels to the right and down.
        centred : bool
        number : str
            As for `arrow`.
        """
        self._annotate("labels", x, y, style, texts, number, offset=offset, centred=centred)

    def arrow(
        self,
        x: ArrayLike,
        y: ArrayLike,
        text: str,
        style: Style = styles.MEASURE,
        *,
        number: str = "",
    ) -> None:
        """Draw a measure between two points, with a head at each end.

        Parameters
        ----------
        x, y : pair of float
        text : str
        style : Style
        number : str
            The name of one of the panel's numbers. Pointing at that lights this up.
        """
        self._annotate("arrow", x, y, style, [text], number)

    def area(
        self,
        x: ArrayLike,
        y: ArrayLike,
        text: str = "",
        style: Style = styles.EXCESS,
        *,
        number: str = "",
    ) -> None:
        """Shade the polygon `x`, `y`. `text`, `style` and `number` are as for `arrow`."""
        self._annotate("area", x, y, style, [text], number)

    def event(self, x: float, text: str, *, number: str = "") -> None:
        """Draw an upright line at `x`. `text` and `number` are as for `arrow`."""
        self._annotate("event", x, np.nan, styles.GUIDE, [text], number)

    def hint(self, x: ArrayLike, y: ArrayLike, name: str) -> None:
        """Lay a curve `x`, `y` that is seen only while the reader points at the spot `name`.

        A spot's name is the first line of its note.
        """
        self._annotate("hint", x, y, styles.STANDARD, [], name)

    def show_numbers(self, names: Collection[str]) -> None:
        """Mark those of the panel's numbers, by their `names`, that this kind of chart knows."""

    def _annotate(
        self,
        kind: Any,
        x: ArrayLike,
        y: ArrayLike,
        style: Style,
        texts: Sequence[str],
        number: str,
        **placing: Any,
    ) -> None:
        words = [plain(text) for text in texts]
        self.drawings.append(
            Drawing(*_arrays(x, y), style, number=plain(number), kind=kind, texts=words, **placing)
        )

    def handle(
        self,
        x: float,
        y: float,
        moves: Slider | tuple[Slider, Slider] | Callable[[float, float], Wanted],
        label: str = "drag me",
        *,
        jumps: bool = False,
    ) -> None:
        """Draw the present design as a dot that can be dragged.

        Parameters
        ----------
        x, y : float
        moves : Slider, pair of Sliders, or callable
            The slider that follows x; those that follow x and y; or a function of x and y
            that returns new values, by control.
        label : str
        jumps : bool
            Whether a click anywhere in the chart moves it there.
        """

        def moved(x: float, y: float) -> Wanted:
            if isinstance(moves, Slider):
                return {moves: x}
            return moves(x, y) if callable(moves) else dict(zip(moves, (x, y), strict=True))

        axes = tuple(slider.name for slider in moves) if isinstance(moves, tuple) else ()
        acts: dict[str, Any] = {"moved": moved, "jumps": jumps, "axes": axes}
        self.items.append(Handle(*_arrays(x, y), styles.STANDARD, label, size=190, **acts))

    def limit(self, slider: Slider, text: str) -> None:
        """Draw an upright line at the value of `slider`, to drag. Its right side is shaded.

        Call `frame` first. The `text` says what lies beyond the line.
        """
        x, (low, high), end = slider.value, self.y.ends, self.x.high
        self.area([x, end, end, x], [low, low, high, high], style=styles.BEYOND)
        self.reference([x, x], [low, high], styles.STANDARD)
        self.labels(x, self.y.at_share(0.97), [text], offset=(14, 0))
        heights = tuple(self.y.at_share(share) for share in np.linspace(0.97, 0.03, 14))
        acts: dict[str, Any] = {"moved": lambda x, _: {slider: x}, "grips": heights}
        self.items.append(Handle(*_arrays(x, heights[0]), styles.STANDARD, size=190, **acts))

    def targets(
        self, x: ArrayLike, y: ArrayLike, notes: Sequence[str], clicked: Callable[[int], Wanted]
    ) -> None:
        """Lay unseen spots that can be pointed at, and clicked.

        Parameters
        ----------
        x, y : array_like
        notes : sequence of str
            What pointing at each tells. Spots with one note, in any charts, are marked together.
        clicked : callable
            Takes a spot's index, and returns new values, by control.
        """
        self.items.append(Targets(*_arrays(x, y), styles.PAPER, clicked=clicked, notes=notes))

    def ask(self, question: Callable[[float, float], None]) -> None:
        """Give the next click to a guide's `question`. A panel does this itself."""
        self.items = [item for item in self.items if not isinstance(item, Targets)]
        self.question = question

    def clicked_at(self, across: float, up: float) -> Wanted:
        """What a click at these shares, `across` and `up`, asks for. A panel does this itself."""
        if self.question:
            self.question(self.x.at_share(across), self.y.at_share(up))
            return {}
        for item in self.items:
            if isinstance(item, Targets) and item.x.size:
                away = np.hypot(self.x.shares(item.x) - across, self.y.shares(item.y) - up)
                return item.clicked(int(np.nanargmin(away)))
            if isinstance(item, Handle) and item.jumps:
                return item.moved(self.x.at_share(across), self.y.at_share(up))
        return {}

    def frame(
        self,
        x: Range | None = None,
        y: Range | None = None,
        *,
        include: Sequence[float] | None = None,
    ) -> None:
        """Say where the axes go when they are next set. An axis left out fits the curves.

        Parameters
        ----------
        x, y : pair of float, optional
        include : sequence of float, optional
            Values of y to make room for, beside the curves.
        """
        if not self._refitting:
            return
        if x is not None:
            self.x.show(*x)
            self._has_x = True
        if y is not None:
            self.y.show(*y)
            self._has_y = True
        if include is not None:
            self._room = include

    def held(self, make: Callable[[], T]) -> T:
        """Return what holds still with the axes, such as the experiment or the frequencies.

        Parameters
        ----------
        make : callable
            It is called when the axes are set, unless a pinned curve belongs to its last result.
        """
        if self._held is None:
            made, before = make(), self._held_before_fit
            # Fit axes may show more of an experiment, but must not change it.
            is_scenario = isinstance(before, Scenario) and isinstance(made, Scenario)
            self._held = before.as_long_as(made) if is_scenario else made
        found: T = self._held
        return found

    def refit(self) -> None:
        """Set the axes anew in this redraw, or else in the next."""
        self._refitting, self._has_x, self._has_y, self._room = True, False, False, None
        if self.ghost is None:
            self._held = self._held_before_fit = None

    def fit(self) -> None:
        """Refit, and keep the experiment. A panel does this itself."""
        experiment = self._held
        self.refit()
        self._held_before_fit = experiment

    def nearest(self, knobs: Floats, x: Floats, y: Floats, *, to: tuple[float, float]) -> float:
        """Which of `knobs` brings their curve `x`, `y` nearest on the screen `to` a point."""
        fine = np.geomspace(knobs[0], knobs[-1], 600)
        across, up = (
            np.interp(fine, knobs, axis.shares(values)) - axis.shares(np.array(target))
            for values, target, axis in zip((x, y), to, (self.x, self.y), strict=True)
        )
        return float(fine[np.nanargmin(np.hypot(across, up))])

    @property
    def overflows(self) -> bool:
        """Whether a curve has left an axis that was fitted to the curves."""
        low = -np.inf if self.y.log else self.y.low
        outside = (((item.y > self.y.high) | (item.y < low)).any() for item in self.items)
        return not self._has_y and any(outside)

    def begin(self, *, refit: bool) -> None:
        """Start a redraw, which sets the axes if `refit`. A panel does this itself."""
        self.items, self.drawings, self.caption, self.question = [], [], "", None
        if refit:
            self.refit()
        elif self._refitting:
            self._has_x, self._has_y, self._room = False, False, None

    def finish(self) -> None:
        """End a redraw, and fit any axis that waits for it. A panel does this itself."""
        if self._refitting and not self._has_x:
            self.x.span(np.concatenate([[], *(item.x for item in self.items)]))
        if self._refitting and not self._has_y:
            shown = (item.y for item in (*self.items, *(self.ghost or ())))
            self.y.fit(np.concatenate([self._room or [], *shown]))
        self._refitting = not self.items and not self._has_y

    def pin(self, pinned: bool) -> None:
        """Keep the present curves if `pinned`, or let them go. A panel does this itself."""
        curves = [item for item in self.items if isinstance(item, Line) and item.pinnable]
        self.ghost = curves if pinned else None


def _arrays(x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
    across, up = np.atleast_1d(np.asarray(x, float)), np.asarray(y, float)
    if across.ndim != 1 or up.shape not in ((), (1,), across.shape):
        raise PidlabError(f"x and y must be equally long, not {across.shape} and {up.shape}.")
    return across, np.broadcast_to(up, across.shape)


def joined(lines: Sequence[ArrayLike]) -> Floats:
    """Several `lines`, each a pair of x and y, as one pair with gaps between them."""
    gap = np.full((2, 1), np.nan)
    return np.hstack([np.empty((2, 0)), *(part for line in lines for part in (line, gap))])
