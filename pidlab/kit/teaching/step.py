"""One step of a panel's guide."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from pidlab.core.notation.formatting import significant
from pidlab.kit.controls import Choice, Control, Slider
from pidlab.support.errors import PidlabError

PLANT, CHARTS = "plant", "charts"  # what a step can set besides the knobs
Settings = Mapping[str, float | str]
Numbers = Mapping[str, float | str]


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


def quoted(numbers: Numbers, name: str) -> float | str:
    if name not in numbers:
        raise PidlabError(f"A step quotes {{{name}}}; the panel has {', '.join(numbers)}.")
    return numbers[name]


def explanation(step: Step, before: Numbers, after: Numbers) -> str:
    def quote(found: re.Match[str]) -> str:
        value = quoted(before if found[1] else after, found[2])
        return value if isinstance(value, str) else significant(value)

    return re.sub(r"\{(was )?([^{}]+)\}", quote, step.then)
