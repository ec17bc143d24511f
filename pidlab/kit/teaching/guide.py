"""Leads a student through a panel's steps, and notices what they do."""

import asyncio
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np

from pidlab.core.plant import Plant
from pidlab.kit.controls import Control, Slider
from pidlab.kit.engine import Engine
from pidlab.kit.markup import plain
from pidlab.kit.result import named_numbers
from pidlab.kit.state import fresh_snapshot
from pidlab.kit.teaching.aim import Aim
from pidlab.kit.teaching.guess import Guess
from pidlab.kit.teaching.step import (
    CHARTS,
    PLANT,
    Numbers,
    Settings,
    Step,
    check_steps,
    filled_in,
    has_guess,
    is_met,
    quotes_of_the_start,
    unmet,
)

_FRAMES, _FRAME_TIME = 16, 0.07


class Guide:
    """`opening` is where each step starts, apart from what its own `start` says."""

    def __init__(
        self, engine: Engine, steps: Sequence[Step], opening: Settings, extras: Sequence[str]
    ) -> None:
        controls = engine.state.controls
        check_steps(steps, controls, engine.views, engine.named_charts, has_rig=bool(engine.rig))
        self.steps, self._engine, self._opening = steps, engine, opening
        self.index, self.guess, self.explanation = 0, Guess(steps[0]), ""
        self.is_withheld = False  # a clicker shows the move first, and its explanation next
        staged = (name for step in steps for name in (*step.adds, *step.reveals))
        self.staged = frozenset(map(plain, (*extras, *staged)))
        self.finished: set[int] = set()
        self._start: dict[str, Any] | None = None  # the knobs, once the step has been set up
        self._before: Numbers = {}
        self._animation: object = None
        self.rewound: list[str] = []  # what turning to this step moved: knobs, or the plant
        self.grip: object = None  # the browser's name for the drag that is going on
        self.held: set[str] = set()  # the sliders that this drag has brought to their marks
        self.is_in_hand = False  # a goal is judged where the hand lets go, not where it passes
        engine.adjust_drag, engine.marks = self._as_meant, lambda: self.marks
        engine.draw_guess, engine.arrivals.waiting = self._draw_guess, self._waiting

    @property
    def step(self) -> Step:
        return self.steps[self.index]

    @property
    def is_asking(self) -> bool:
        return has_guess(self.step) and not (
            self.guess.is_made or self._animation or self.explanation
        )

    @property
    def is_on_example(self) -> bool:
        state = self._engine.state
        if self._holds_own_work:
            return False
        plants = self._settings[PLANT], self.step.to.get(PLANT, self._settings[PLANT])
        return any(_is_like(state.plant, str(text)) for text in plants)

    @property
    def has_strayed(self) -> bool:
        """Whether the panel differs from the step's start in more than the step asks for."""
        return not self.is_on_example or self._strays(self._engine.state.chosen)

    @property
    def marks(self) -> Settings:
        """Where the knobs are to go, while that is to be shown."""
        is_shown = not (self.explanation or self.is_asking or self.step.goal) and self.is_on_example
        return self.step.to if is_shown else {}

    @property
    def is_nearly_there(self) -> bool:
        is_by_hand = bool(self._start and self.marks and not self._animation)
        return is_by_hand and self._aim(self._start).is_nearly_reached

    @property
    def is_passing_the_goal(self) -> bool:
        return self._awaits_letting_go and self._has_arrived

    @property
    def still_unmet(self) -> list[str]:
        """Of a goal with several parts."""
        engine, goal = self._engine, self.step.goal
        if isinstance(goal, str) or len(goal) < 2 or not engine.result:
            return []
        return unmet(self.step, named_numbers(engine.result) | engine.state.knobs)

    @property
    def progress(self) -> dict[str, Any]:
        """What a reload needs, to go on in the middle of the step."""
        return {
            **self.guess.stored,
            "start": self._start,
            "moved": sorted(self._engine.state.chosen),
            "before": quotes_of_the_start(self.step, self._before),
        }

    def resume(self, index: int, progress: object) -> None:
        """Turn to a step, with its `progress`. That may come from a link, so nothing is assumed."""
        self.turn_to(index)
        state = self._engine.state
        match progress:
            case {"start": start, "moved": [*names], "before": {**before}, **rest}:
                self.guess.restore(rest)
                if _are_values_of(start, state.controls):
                    self._start, self._before = start, {str(k): str(x) for k, x in before.items()}
                state.count_as_moved(name for name in state.controls if name in names)
        self._engine.redraw()  # with the mark, which would upset a drag if it came during one

    def steps_among(self, listed: object) -> set[int]:
        """The list comes from a browser, so nothing is assumed."""
        return {i for i in range(len(self.steps)) if isinstance(listed, list) and i in listed}

    def take_hold(self, grip: object) -> None:
        """A new drag begins, which may leave the mark where the last one stopped."""
        self.grip, self.held = grip, set()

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
        self.index, self.explanation, self._animation = index, "", None
        self.guess, self.is_withheld = Guess(self.step), False
        self._start, self.rewound = self._engine.state.knobs if is_set_up else None, []
        self._before, self.held, self.is_in_hand = {}, set(), False
        self.notice()

    def go_to(self, index: int) -> None:
        """A plant of the student's own is not taken away for that."""
        stays = not self.is_on_example
        self.turn_to(index)
        self._engine.layout.enlarge(None)  # the next question may be about another chart
        if stays:
            self._engine.redraw()
        else:
            self._rewind()

    def _rewind(self) -> None:
        """Set the step up, and note what that has moved."""
        state = self._engine.state
        plant, knobs = state.plant, state.knobs
        self.set_up()
        moved = [name for name, value in knobs.items() if state.knobs[name] != value]
        self.rewound = [PLANT] if state.plant != plant else moved

    def set_up(self) -> None:
        engine, settings = self._engine, self._settings
        self._start, self.explanation, self._animation, self.held = None, "", None, set()
        self.is_withheld = False
        engine.restore(fresh_snapshot(str(settings[PLANT])), _knobs_in(settings))
        if CHARTS in settings:
            engine.switch(settings[CHARTS])
        self._start = engine.state.knobs
        self.notice()
        if not self.is_asking:
            self._pin()

    def take_guess(self, choice: int = -1, place: tuple[float, float] | None = None) -> None:
        self.guess.choice, self.guess.place = choice, place
        if self._is_at_start:
            self.rewound = []
            self._pin()
            self._engine.redraw()  # with the mark
        else:
            self._rewind()
            self._engine.show_arrivals()

    def show_me(self, *, at_once: bool, withhold: bool = False) -> None:
        if not self._is_at_start:
            self.set_up()
        self._pin()
        self.is_withheld, self.is_in_hand = withhold, False
        frames = self._animation = self._frames(1 if at_once else _FRAMES)
        self._play(frames)

    def go_on(self) -> bool:
        """A clicker's key: the move, its explanation, the next step. False after the last."""
        can_be_shown = self.is_on_example and (self.step.to or not self.step.goal)
        if self.explanation and self.is_withheld:
            self.is_withheld = False
        elif not self.explanation and can_be_shown:
            self.show_me(at_once=bool(self._animation), withhold=True)
        elif self.index + 1 < len(self.steps):
            self.go_to(self.index + 1)
        else:
            return False
        return True

    def go_back(self) -> bool:
        """Its other key: to this step's question, or else to the step before."""
        index = self.index if self.explanation or self._animation else self.index - 1
        if index >= 0:
            self.go_to(index)
        return index >= 0

    def notice(self) -> None:
        """After each redraw: remember the start's numbers, or explain what is on screen."""
        engine = self._engine
        if engine.state.knobs != self._start:
            self.rewound = []  # the values that it would name are gone
        if self.has_strayed or not engine.result:
            return
        self._let_the_start_settle()
        numbers = engine.state.knobs | named_numbers(engine.result)
        if self._is_at_start:
            self._before = numbers
        is_due = not self._is_at_start if self._has_a_move else not self.is_asking
        if (
            is_due
            and not self._awaits_letting_go
            and self._has_arrived
            and not engine.background.busy
        ):
            step, is_news = self.step, not self.explanation
            self.explanation, self._animation = (
                filled_in(step, step.then, self._before, numbers),
                None,
            )
            self.guess.judge(self._before, numbers, engine.named_charts.get(step.guess_on))
            self.finished.add(self.index)
            if is_news and any(chart.overflows for chart in engine.shown):
                engine.fit_axes()

    @property
    def _awaits_letting_go(self) -> bool:
        return self.is_in_hand and bool(self.step.goal)

    @property
    def _holds_own_work(self) -> bool:
        return any(control.holds_own_work for control in self._engine.state.controls.values())

    @property
    def _has_a_move(self) -> bool:
        return bool(self.step.to or self.step.goal or self._engine.rig)

    def _waiting(self) -> frozenset[str]:
        """A knob that a link or a program has moved is not kept out of sight.

        Nothing waits for a reader who has brought a file, since the steps are not about that.
        """
        if not self.staged or self._holds_own_work:
            return frozenset()
        begun = self.steps[: self.index + 1]
        explained = begun if self.explanation else begun[:-1]
        settings, chosen = self._settings, self._engine.state.chosen
        arrived = [
            *(name for step in begun for name in (*step.adds, *step.to)),
            *(name for step in explained for name in step.reveals),
            *(name for name, value in chosen.items() if value != settings.get(name)),
            *([] if self.is_on_example else [PLANT]),
        ]
        return self.staged.difference(map(plain, arrived))

    def _draw_guess(self) -> None:
        if self.step.guess_on and self.is_on_example:
            chart = self._engine.named_charts[self.step.guess_on]
            self.guess.draw(chart)
            if self.is_asking:
                chart.ask(lambda x, y: self.take_guess(place=(x, y)))

    def _let_the_start_settle(self) -> None:
        """A panel may place a slider only when its slow work has ended."""
        state = self._engine.state
        if self._start and not state.moved and _is_like(state.plant, str(self._settings[PLANT])):
            sliders = (x for x in state.controls.values() if isinstance(x, Slider))
            self._start = self._start | {slider.name: slider.value for slider in sliders}

    @property
    def _settings(self) -> Settings:
        return {**self._opening, **self.step.start}

    @property
    def _is_at_start(self) -> bool:
        engine, settings = self._engine, self._settings
        return (
            engine.state.knobs == self._start
            and _is_like(engine.state.plant, str(settings[PLANT]))
            and engine.view == settings.get(CHARTS, engine.views[0])
            and not (engine.rig and engine.rig.has_begun)
        )

    @property
    def _has_arrived(self) -> bool:
        engine, to = self._engine, self.step.to
        if self.step.goal:
            numbers = named_numbers(engine.result) if engine.result else None
            if numbers is not None and not isinstance(self.step.goal, str):
                numbers |= engine.state.knobs
            return numbers is not None and is_met(self.step, numbers)
        # Before the guess there is no mark, and a drag that passes by must not give the answer.
        # Nor may “Show me” stop short.
        is_exact = not self.explanation and (self.is_asking or self._animation)
        aim = self._aim(to if is_exact else self._start)
        loop = engine.result.loop if engine.result else None
        plants = engine.state.plant, *([loop.plant] if loop else [])  # a slider may change it
        return (
            all(aim.is_reached(name) for name in _knobs_in(to))
            and engine.view == to.get(CHARTS, engine.view)
            and (not engine.rig or engine.rig.is_over)
            and (PLANT not in to or any(_is_like(plant, str(to[PLANT])) for plant in plants))
        )

    def _aim(self, start: Mapping[str, Any] | None) -> Aim:
        return Aim(self._engine.state.controls, start or self.step.to, _knobs_in(self.step.to))

    def _strays(self, chosen: Mapping[str, Any]) -> bool:
        if self._start is None:
            return True
        others = () if self.step.goal else chosen.keys() - self.step.to.keys()
        return any(chosen[name] != self._start[name] for name in others)

    def _pin(self) -> None:
        engine = self._engine
        if self.step.pin and self._has_a_move and engine.pinned_knobs is None and not engine.rig:
            engine.pin(True)

    def _as_meant(self, dragged: dict[str, Any]) -> dict[str, Any]:
        """A slider that reaches its mark stays there until the hand lets go."""
        self._animation, to = None, self.step.to
        if self.held and dragged.keys() & to.keys() <= self.held:
            return {}
        if self.explanation or self.step.goal or not self._start or not self.is_on_example:
            return dragged
        aim = self._aim(self._start)
        knobs = aim.without_drift(dragged)
        if self.is_asking or self._strays(self._engine.state.chosen | knobs):
            return knobs
        caught = aim.caught(knobs) | self.held
        self.held = caught if self.grip is not None else set()
        return knobs | {name: float(to[name]) for name in caught}

    def _frames(self, count: int) -> Iterator[None]:
        engine, to = self._engine, self.step.to
        while engine.background.busy:  # the start's numbers, or a rig's design, are still to come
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
        if engine.rig or not to:
            engine.redraw()

    def _play(self, frames: Iterator[None]) -> None:
        for _ in frames if self._animation is frames else ():
            with suppress(RuntimeError):  # outside a kernel there is no later
                later = asyncio.get_running_loop().call_later
                later(_FRAME_TIME, self._engine.guard, lambda: self._play(frames))
                return


def _knobs_in(settings: Settings) -> dict[str, float | str]:
    return {name: value for name, value in settings.items() if name not in (PLANT, CHARTS)}


@lru_cache(maxsize=64)  # it is asked many times in each redraw
def _is_like(plant: Plant, text: str) -> bool:
    """To within a percent in every coefficient."""
    ours, theirs = ((*x.num, x.delay, 0, *x.den) for x in (plant, Plant.parse(text)))
    return len(ours) == len(theirs) and np.allclose(ours, theirs, rtol=0.01, atol=0)


def _are_values_of(found: object, controls: Mapping[str, Control]) -> bool:
    if not isinstance(found, dict) or found.keys() != controls.keys():
        return False
    return all(
        math.isfinite(x) if isinstance(x, float | int) else not isinstance(controls[name], Slider)
        for name, x in found.items()
    )
