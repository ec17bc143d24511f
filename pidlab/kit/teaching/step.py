"""One step of a panel's guide."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from pidlab.core.notation.formatting import significant
from pidlab.kit.charts.loop_charts import VIEWS
from pidlab.kit.controls import Choice, Control, Slider
from pidlab.support.blame import own_caller
from pidlab.support.errors import PidlabError

PLANT, CHARTS = "plant", "charts"  # what a step can set besides the knobs
Settings = Mapping[str, float | str]
Numbers = Mapping[str, float | str]
MISSES = ("left", "right", "above", "below")  # where a click can lie, seen from the truth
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
    replies : mapping of str to str
        What to say to each wrong guess. It may stand in place of `guesses` and `right`: then it
        has every guess, in order, and "" for the right one.
    guess_on : str
        The name of a chart, if the guess is a click on it. `replies` is then for a click that
        lies "left", "right", "above" or "below" the truth.
    truth : pair of str
        The names of the panel's two numbers that are the true x and y, after the move.
    to : mapping
        Where the student is to move the knobs. "plant" takes a plant's text, and "charts" the
        name of a view, such as "Bode and Nyquist". A rig must then run to its end as well.
        With a guess and no move, the explanation follows the guess at once.
    then : str
        The explanation. {Ms} quotes the panel's number of that name after the move, {was Ms} the
        same before it, and {SIMC: Ms} one under a heading or in a row. Knobs can be quoted too.
    start : mapping
        Where the step begins, if that is not where the panel opens.
    goal : str or mapping
        For a task with many answers: the name of a number of the panel, which is true once the
        task is done; or the lowest and highest value of some numbers and knobs, by name.
        Any knob may then be moved, and `to` is only what *Show me* does.
    do : str
        The instruction. By default it is made from `to`.
    pin : bool
        Whether the start stays behind in grey.
    adds, reveals : sequence of str
        What is hidden until this step begins, and until it is explained. Name a knob, a chart,
        a curve, a number, the label of a choice's option, or anything that `Panel.shows` asks for.
    """

    ask: str
    guesses: Sequence[str] = ()
    right: int = 0
    to: Settings = field(default_factory=dict)
    then: str
    start: Settings = field(default_factory=dict)
    do: str = ""
    pin: bool = True
    goal: str | Mapping[str, tuple[float, float]] = ""
    replies: Mapping[str, str] = field(default_factory=dict)
    guess_on: str = ""
    truth: tuple[str, str] = ("", "")
    adds: Sequence[str] = ()
    reveals: Sequence[str] = ()

    def __post_init__(self) -> None:
        self._take_guesses_from_replies()
        if not (self.to or self.do or has_guess(self)):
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
        if isinstance(self.adds, str) or isinstance(self.reveals, str):
            raise PidlabError("adds and reveals are lists of names, as in ['kc'].")
        if self.guess_on and (self.guesses or len(self.truth) != 2 or not all(self.truth)):
            raise PidlabError("A guess on a chart has no guesses, and a truth of two names.")
        expected = MISSES if self.guess_on else self.guesses
        if unknown := [guess for guess in self.replies if guess not in expected]:
            raise PidlabError(f"A reply is to {unknown[0]!r}, not to {' or '.join(expected)}.")
        object.__setattr__(self, "_place", own_caller())

    def _take_guesses_from_replies(self) -> None:
        if not isinstance(self.replies, Mapping):
            raise PidlabError("replies gives each wrong guess its answer, as in {'no': 'But…'}.")
        if self.replies and not self.guesses and not self.guess_on:
            replies = list(self.replies.values())
            if replies.count("") != 1:
                raise PidlabError('Among the replies, the right guess alone has "".')
            object.__setattr__(self, "guesses", list(self.replies))
            object.__setattr__(self, "right", replies.index(""))


def has_guess(step: Step) -> bool:
    return bool(step.guesses or step.guess_on)


def written_at(step: Step) -> str:
    """The line at which a lecturer wrote it; "" for one of the course's own."""
    return str(vars(step)["_place"])


def mistake_in(step: Step, words: str) -> PidlabError:
    return PidlabError(f"{words} {written_at(step)}".strip())


def check_steps(
    steps: object,
    controls: Mapping[str, Control],
    views: Sequence[str],
    charts: Collection[str],
    *,
    has_rig: bool,
) -> None:
    if isinstance(steps, Step):
        raise mistake_in(steps, "steps is a list, so a single step needs a comma after it.")
    if not isinstance(steps, Sequence) or not all(isinstance(x, Step) for x in steps):
        raise PidlabError("steps is a list, in which each entry is a Step.")
    for step in steps:
        if not (step.to or step.goal or has_rig or has_guess(step)):
            raise mistake_in(step, "A step needs something to move, a goal, or a rig.")
        if step.guess_on and step.guess_on not in charts:
            words = f"A guess is on {step.guess_on!r}, and the panel's charts are"
            raise mistake_in(step, f"{words} {', '.join(charts)}.")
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

    if step.do or not step.to:
        return step.do
    words = ", and ".join(clause(*entry) for entry in step.to.items())
    return f"{words[0].upper()}{words[1:]}."


def quoted(step: Step, numbers: Numbers, name: str) -> float | str:
    if name not in numbers:
        raise mistake_in(step, f"A step quotes {{{name}}}; the panel has {', '.join(numbers)}.")
    return numbers[name]


def is_met(step: Step, numbers: Numbers) -> bool:
    """Whether the panel's `numbers` reach the step's goal."""
    if isinstance(step.goal, str):
        return bool(quoted(step, numbers, step.goal))
    return not unmet(step, numbers)


def unmet(step: Step, numbers: Numbers) -> list[str]:
    """The names that are still outside the bounds of the step's goal."""
    bounds = {} if isinstance(step.goal, str) else step.goal
    values = ((name, quoted(step, numbers, name), *ends) for name, ends in bounds.items())
    return [name for name, x, low, high in values if isinstance(x, str) or not low <= x <= high]


def filled_in(step: Step, text: str, before: Numbers, after: Numbers) -> str:
    """The step's explanation or one of its replies, with the figures that it quotes."""

    def quote(found: re.Match[str]) -> str:
        return _written(quoted(step, before if found[1] else after, found[2]))

    return _QUOTE.sub(quote, text)


def explains(step: Step, told: str) -> bool:
    """Whether `told`, perhaps from an old link, is this step's explanation with some figures."""
    first, *rest = _QUOTE.split(step.then)[::3]
    return told.startswith(first) and all(words in told for words in rest)


def quotes_of_the_start(step: Step, before: Numbers) -> dict[str, str]:
    text = " ".join([step.then, *step.replies.values()])
    names = (name for was, name in _QUOTE.findall(text) if was)
    return {name: _written(before[name]) for name in names if name in before}


def _written(value: float | str) -> str:
    return value if isinstance(value, str) else significant(value)
