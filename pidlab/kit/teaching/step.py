"""One step of a panel's guide."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from pidlab.core.notation.formatting import significant
from pidlab.kit.charts.loop_charts import VIEWS
from pidlab.kit.controls import Choice, Control, Slider
from pidlab.support.blame import own_caller
from pidlab.support.errors import PidlabError

PLANT, CHARTS = "plant", "charts"  # what a step can set besides the knobs
Settings = Mapping[str, float | str]
Numbers = Mapping[str, float | str]
_VIEWS = {view.casefold(): view for view in VIEWS}
_QUOTE = re.compile(r"\{(was )?([^{}]+)\}")


@dataclass(frozen=True, kw_only=True)
class Step:
    """A guess, a move, and only then the explanation.

    Parameters
    ----------
    ask : str
        The question. Here and below, $K_c$ is set as a symbol.
    guesses : sequence of str
        The answers to choose from.
    right : int
        The index of the right one.
    to : mapping
        Where the student is to move the knobs. "plant" takes a plant's text, and "charts" the
        name of a view, such as "Bode and Nyquist". A rig must then run to its end as well.
    then : str
        The explanation. {Ms} quotes the panel's number of that name after the move, {was Ms} the
        same before it, and {SIMC: Ms} one under a heading or in a row. Knobs can be quoted too.
    start : mapping
        Where the step begins, if that is not where the panel opens.
    goal : str
        For a task with many answers: the name of a number of the panel, which is true once the
        task is done. Any knob may then be moved, and `to` is only what *Show me* does.
    do : str
        The instruction. By default it is made from `to`.
    pin : bool
        Whether the start stays behind in grey.
    """

    ask: str
    guesses: Sequence[str] = ()
    right: int = 0
    to: Settings = field(default_factory=dict)
    then: str
    start: Settings = field(default_factory=dict)
    do: str = ""
    pin: bool = True
    goal: str = ""

    def __post_init__(self) -> None:
        if not self.to and not self.do:
            raise PidlabError("A step needs something to move, such as to={'kc': 2}.")
        if isinstance(self.guesses, str) or self.right not in range(len(self.guesses) or 1):
            raise PidlabError("guesses is a list of answers, and right the index of one of them.")
        if not all(isinstance(x, str) for x in (self.ask, self.then, self.do, *self.guesses)):
            raise PidlabError("ask, then, do and each guess are one text. Look for a stray comma.")
        for name in ("to", "start"):
            if not isinstance(settings := getattr(self, name), Mapping):
                raise PidlabError(f"{name} gives knobs their values, as in {{'kc': 2}}.")
            if CHARTS in settings:
                view = _VIEWS.get(str(settings[CHARTS]).casefold(), settings[CHARTS])
                object.__setattr__(self, name, {**settings, CHARTS: view})
        object.__setattr__(self, "_place", own_caller())


def written_at(step: Step) -> str:
    """The line at which a lecturer wrote it; "" for one of the course's own."""
    return str(vars(step)["_place"])


def mistake_in(step: Step, words: str) -> PidlabError:
    return PidlabError(f"{words} {written_at(step)}".strip())


def check_steps(
    steps: object, controls: Mapping[str, Control], views: Sequence[str], *, has_rig: bool
) -> None:
    if isinstance(steps, Step):
        raise mistake_in(steps, "steps is a list, so a single step needs a comma after it.")
    if not isinstance(steps, Sequence) or not all(isinstance(x, Step) for x in steps):
        raise PidlabError("steps is a list, in which each entry is a Step.")
    for step in steps:
        if not (step.to or step.goal or has_rig):
            raise mistake_in(step, "A step needs something to move, a goal, or a rig.")
        for name, value in (*step.start.items(), *step.to.items()):
            if name == CHARTS and value not in views:
                raise mistake_in(step, f"The charts are {' or '.join(views)}, not {value!r}.")
            if name not in (PLANT, CHARTS, *controls):
                words = f"A step sets {name!r}, and the panel has no such knob"
                raise mistake_in(step, f"{words}; it has {', '.join(controls)}.")
            if isinstance(controls.get(name), Slider) and isinstance(value, str):
                raise mistake_in(step, f"{name} is a slider, and takes a number, not {value!r}.")
            if isinstance(choice := controls.get(name), Choice) and value not in choice.options:
                raise mistake_in(step, f"{name} is {' or '.join(choice.options)}, not {value!r}.")


def instruction(step: Step, controls: Mapping[str, Control]) -> str:
    def clause(name: str, value: float | str) -> str:
        if isinstance(control := controls.get(name), Slider):
            return f"move {control.symbol} to {value:g}"
        if isinstance(control, Choice):
            return f"choose “{control.labels[str(value)]}”"
        return {PLANT: f"type the plant {value}", CHARTS: f"open the charts “{value}”"}.get(
            name, f"choose “{value}”"
        )

    if step.do:
        return step.do
    words = ", and ".join(clause(*entry) for entry in step.to.items())
    return f"{words[0].upper()}{words[1:]}."


def quoted(step: Step, numbers: Numbers, name: str) -> float | str:
    if name not in numbers:
        raise mistake_in(step, f"A step quotes {{{name}}}; the panel has {', '.join(numbers)}.")
    return numbers[name]


def explanation(step: Step, before: Numbers, after: Numbers) -> str:
    def quote(found: re.Match[str]) -> str:
        return _written(quoted(step, before if found[1] else after, found[2]))

    return _QUOTE.sub(quote, step.then)


def quotes_of_the_start(step: Step, before: Numbers) -> dict[str, str]:
    names = (name for was, name in _QUOTE.findall(step.then) if was)
    return {name: _written(before[name]) for name in names if name in before}


def _written(value: float | str) -> str:
    return value if isinstance(value, str) else significant(value)
