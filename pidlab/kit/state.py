"""A panel's plant and knobs. A change is taken whole, or not at all."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from contextlib import contextmanager
from typing import Any, NamedTuple

from pidlab.core.plant import Plant, PlantLike, as_plant
from pidlab.kit.controls import Choice, Control, Slider
from pidlab.support.errors import PidlabError


class Snapshot(NamedTuple):
    """All that a panel's reader has chosen.

    Attributes
    ----------
    plant : Plant
    text : str
        The plant as it was typed.
    knobs : mapping
    """

    plant: Plant
    text: str
    knobs: Mapping[str, Any]


def fresh_snapshot(plant: PlantLike) -> Snapshot:
    found = as_plant(plant)
    return Snapshot(found, plant if isinstance(plant, str) else str(found), {})


class State:
    """`prepare` suits the controls to the plant, and `follow` moves those that depend on others."""

    def __init__(
        self,
        opening: Snapshot,
        controls: Mapping[str, Control],
        prepare: Callable[[], None],
        follow: Callable[[Set[str]], None],
    ) -> None:
        self.plant, self.text, self.controls = opening.plant, opening.text, controls
        self._prepare, self._follow = prepare, follow
        self._prepared = False
        self.moved: dict[str, Any] = {}  # to what, by the reader, since the last restore
        self._switched_by: dict[str, list[str]] = {}  # choices that `follow` set, for which knobs

    @property
    def knobs(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    @property
    def chosen(self) -> dict[str, Any]:
        """The knobs that stand where the reader put them, and not where the panel did."""
        return {name: x for name, x in self.moved.items() if self.controls[name].value == x}

    def count_as_moved(self, names: Iterable[str]) -> None:
        self.moved |= {name: self.controls[name].value for name in names}

    def change_plant(self, plant: PlantLike) -> None:
        wanted = fresh_snapshot(plant)
        with self._all_or_nothing():
            self.plant, self.text = wanted.plant, wanted.text
            self._prepare()

    def restore(self, snapshot: Snapshot) -> None:
        """A knob that the snapshot lacks takes its default."""
        with self._all_or_nothing(prepares=True):
            self.plant, self.text = snapshot.plant, snapshot.text
            self._assign({name: control.default for name, control in self.controls.items()})
            self._prepare()
            self._prepared = True
            self._take(snapshot.knobs, stretch=True)
        self.moved, self._switched_by = {}, {}
        self._follow(frozenset())

    def move(self, knobs: Mapping[str, object]) -> bool:
        """Take new values, and say whether the axes must change with them."""
        before = self.knobs
        with self._all_or_nothing():
            self._take(knobs, stretch=False)
        for name in knobs:  # choosing a rule again takes back the move that had switched it off
            for leader in self._switched_by.pop(name, ()):
                self.moved.pop(leader, None)
        self.count_as_moved(knobs)
        taken = self.knobs
        self._follow(knobs.keys())
        for name, control in self.controls.items():
            if isinstance(control, Choice) and control.value != taken[name]:
                self._switched_by[name] = list(knobs)
        return any(
            (control.reshapes or control.refits) and control.value != before[name]
            for name, control in self.controls.items()
        )

    def _take(self, knobs: Mapping[str, object], *, stretch: bool) -> None:
        if unknown := knobs.keys() - self.controls.keys():
            raise PidlabError(
                f"This panel has no knob {min(unknown)!r}; it has {', '.join(self.controls)}."
            )
        given = {self.controls[name]: value for name, value in knobs.items()}
        reshaping = {c: c.checked(x) for c, x in given.items() if c.reshapes and x != c.value}
        if reshaping:
            self._reshape(reshaping)
        for control, value in given.items():
            # A range that comes from the plant may have been wider when the value was saved.
            elastic = stretch and isinstance(value, float)
            if elastic and isinstance(control, Slider) and control.follows_plant:
                control.admit(float(value))  # type: ignore[arg-type]
            control.value = control.checked(value)

    def _reshape(self, choices: Mapping[Control, object]) -> None:
        sliders = [control for control in self.controls.values() if isinstance(control, Slider)]
        before = [(slider.low, slider.high, slider.value) for slider in sliders]
        for control, value in choices.items():
            control.value = value
        self._prepare()
        for slider, (low, high, value) in zip(sliders, before, strict=True):
            if (slider.low, slider.high) == (low, high):  # so it still has its meaning
                slider.value = value

    def _assign(self, values: Mapping[str, object]) -> None:
        for name, value in values.items():
            self.controls[name].value = value

    @contextmanager
    def _all_or_nothing(self, *, prepares: bool = False) -> Iterator[None]:
        plant, text, knobs, was_prepared = self.plant, self.text, self.knobs, self._prepared
        try:
            yield
        except Exception:
            reshaped = any(c.reshapes and c.value != knobs[n] for n, c in self.controls.items())
            must_prepare = was_prepared and (prepares or reshaped or plant != self.plant)
            self.plant, self.text = plant, text
            self._assign(knobs)
            if must_prepare:
                self._prepare()
                self._assign(knobs)
                self._follow(frozenset())
            raise
