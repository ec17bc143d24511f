"""Leads a student through a panel's steps, and notices what they do."""

import asyncio
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from pidlab.core.plant import Plant
from pidlab.kit.controls import Slider
from pidlab.kit.engine import Engine
from pidlab.kit.result import named_numbers
from pidlab.kit.state import fresh_snapshot
from pidlab.kit.teaching.step import CHARTS, PLANT, Numbers, Settings, Step, explanation, quoted
from pidlab.support.errors import PidlabError

_NEAR = 0.035  # of a track: a drag that comes as near stops at the step's value
_FRAMES, _FRAME_TIME = 16, 0.07


class Guide:
    """`opening` is where each step starts, apart from what its own `start` says."""

    def __init__(self, engine: Engine, steps: Sequence[Step], opening: Settings) -> None:
        self.steps, self._engine, self._opening = steps, engine, opening
        self.index, self.guess, self.explanation = 0, -1, ""
        self.finished: set[int] = set()
        self._start: dict[str, Any] | None = None  # the knobs, once the step has been set up
        self._before: Numbers = {}
        self._film: object = None
        self.rewound: list[str] = []  # what turning to this step moved: knobs, or the plant
        for step in steps:
            if not (step.to or step.goal or engine.rig):
                raise PidlabError("A step needs something to move, a goal, or a rig.")
            known = {PLANT, CHARTS, *engine.state.controls}
            if unknown := {*step.to, *step.start} - known:
                raise PidlabError(f"A step sets {min(unknown)!r}, and the panel has no such knob.")
        engine.adjust_drag = self._stop_at_target

    @property
    def step(self) -> Step:
        return self.steps[self.index]

    @property
    def is_asking(self) -> bool:
        return bool(self.step.guesses) and self.guess < 0 and not self._film

    @property
    def is_on_example(self) -> bool:
        plants = self._settings[PLANT], self.step.to.get(PLANT, self._settings[PLANT])
        return self._engine.state.plant in (Plant.parse(str(text)) for text in plants)

    @property
    def has_strayed(self) -> bool:
        """Whether the panel differs from the step's start in more than the step asks for."""
        state = self._engine.state
        if self._start is None or not self.is_on_example:
            return True
        others = () if self.step.goal else state.moved - self.step.to.keys()
        return any(state.knobs[name] != self._start[name] for name in others)

    @property
    def has_moved_on(self) -> bool:
        """Whether the explanation is about another state than the present one."""
        return not self._has_arrived or (self._start is not None and self.has_strayed)

    @property
    def has_run_in_vain(self) -> bool:
        """Whether a rig has come to its end with other settings than the step's."""
        return bool(self._engine.rig and self._engine.rig.is_over and not self._has_arrived)

    def turn_to(self, index: int, *, is_set_up: bool = False) -> None:
        """Change the words, and leave the panel as it is."""
        self.index, self.guess, self.explanation, self._film = index, -1, "", None
        self._start, self.rewound = self._engine.state.knobs if is_set_up else None, []
        self.notice()

    def go_to(self, index: int) -> None:
        """A plant of the student's own is not taken away for that."""
        state = self._engine.state
        stays, plant, knobs = not self.is_on_example, state.plant, state.knobs
        self.turn_to(index)
        if not stays:
            self.set_up()
            moved = [name for name, value in knobs.items() if state.knobs[name] != value]
            self.rewound = [PLANT] if state.plant != plant else moved

    def set_up(self) -> None:
        engine, settings = self._engine, self._settings
        self._start, self.explanation, self._film = None, "", None
        engine.restore(fresh_snapshot(str(settings[PLANT])), _knobs_in(settings))
        if CHARTS in settings:
            engine.switch(settings[CHARTS])
        self._start = engine.state.knobs
        self.notice()
        if not self.is_asking:
            self._pin()

    def take_guess(self, guess: int) -> None:
        self.guess = guess
        if self._is_at_start:
            self._pin()
        else:
            self.set_up()

    def show_me(self, *, at_once: bool) -> None:
        if not self._is_at_start:
            self.set_up()
        self._pin()
        frames = self._film = self._frames(1 if at_once else _FRAMES)
        self._play(frames)

    def notice(self) -> None:
        """After each redraw: remember the start's numbers, or explain if the move is made."""
        engine = self._engine
        if self.explanation or self.has_strayed or not engine.result:
            return
        numbers = engine.state.knobs | named_numbers(engine.result)
        if self._is_at_start:
            self._before = numbers
        elif self._has_arrived and not engine.background.busy:
            self.explanation, self._film = explanation(self.step, self._before, numbers), None
            self.finished.add(self.index)
            if any(chart.overflows for chart in engine.shown):
                engine.fit_axes()

    @property
    def _settings(self) -> Settings:
        return {**self._opening, **self.step.start}

    @property
    def _is_at_start(self) -> bool:
        engine, settings = self._engine, self._settings
        return (
            self._start is not None
            and all(engine.state.knobs[name] == self._start[name] for name in engine.state.moved)
            and engine.state.plant == Plant.parse(str(settings[PLANT]))
            and engine.view == settings.get(CHARTS, engine.views[0])
            and not (engine.rig and engine.rig.has_begun)
        )

    @property
    def _has_arrived(self) -> bool:
        engine, to = self._engine, self.step.to
        if self.step.goal:
            return bool(engine.result and quoted(named_numbers(engine.result), self.step.goal))
        return (
            _knobs_in(to).items() <= engine.state.knobs.items()
            and engine.view == to.get(CHARTS, engine.view)
            and (not engine.rig or engine.rig.is_over)
            and (PLANT not in to or engine.state.plant == Plant.parse(str(to[PLANT])))
        )

    def _pin(self) -> None:
        if self.step.pin and self._engine.pinned_knobs is None and not self._engine.rig:
            self._engine.pin(True)

    def _stop_at_target(self, knobs: dict[str, Any]) -> dict[str, Any]:
        """A drag would seldom land on the exact value, and the explanation is about that one."""
        self._film = None
        if self.explanation or self.is_asking or self.has_strayed or self.step.goal:
            return knobs
        for name in knobs.keys() & self.step.to.keys():
            if isinstance(slider := self._engine.state.controls[name], Slider):
                target = float(self.step.to[name])
                old, new = (
                    slider.share_of(x) - slider.share_of(target)
                    for x in (slider.value, knobs[name])
                )
                if abs(new) < _NEAR or old * new < 0:
                    knobs[name] = target
        return knobs

    def _frames(self, count: int) -> Iterator[None]:
        engine, to = self._engine, self.step.to
        while engine.background.busy and not engine.rig:  # the start's numbers are still to come
            yield
        if PLANT in to:
            engine.change_plant(str(to[PLANT]))
            yield
        if CHARTS in to:
            engine.switch(to[CHARTS])
            yield
        for name, value in _knobs_in(to).items():
            if isinstance(slider := engine.state.controls[name], Slider):
                first, last = slider.share_of(slider.value), slider.share_of(float(value))
                for frame in range(1, count):
                    engine.move({name: slider.at_share(first + (last - first) * frame / count)})
                    yield
            engine.move({name: value})
            yield
        if engine.rig:
            engine.rig.show_how(at_once=count == 1)
            engine.redraw()

    def _play(self, frames: Iterator[None]) -> None:
        for _ in frames if self._film is frames else ():
            with suppress(RuntimeError):  # outside a kernel there is no later
                later = asyncio.get_running_loop().call_later
                later(_FRAME_TIME, self._engine.guard, lambda: self._play(frames))
                return


def _knobs_in(settings: Settings) -> dict[str, float | str]:
    return {name: value for name, value in settings.items() if name not in (PLANT, CHARTS)}
