"""What one redraw found, and how it is put in words and numbers."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import cast

from pidlab.core.loop import Loop
from pidlab.core.plant import Plant, brief
from pidlab.kit import markup
from pidlab.kit.markup import Cell, Html
from pidlab.kit.numbers import margins, settings
from pidlab.kit.styles import Style
from pidlab.methods.design import BY_HAND, Design
from pidlab.methods.parts.fragility import judged

Column = Mapping[str, float | str]


@dataclass(frozen=True)
class Result:
    """What a panel's `draw` returns.

    Parameters
    ----------
    loop : Loop or None
        It becomes `panel.loop`.
    numbers : mapping, optional
        The numbers beside the charts, by name; or several such mappings, by their headings.
        By default, the loop's settings and margins.
    design : Design, optional
        It becomes `panel.design`. By default, the loop's controller as tuned by hand.
    caption : str
        A sentence, after the one that describes the experiment.
    warnings : sequence of str, optional
        They take the caption's place. By default, the design's notes and whether it is fragile.
    model : Plant, optional
        What the design was made on, if not the plant itself.
    below : Html
        Such as a `table`, to stand under the charts.
    rivals : mapping of str to pair of Style and Loop
        Further loops for the Bode, Nyquist and sensitivity charts.
    quotable : mapping of str to mapping
        Further numbers for a guide to quote, such as those of `below`, by row.
    """

    loop: Loop | None
    numbers: Column | Mapping[str, Column] | None = None
    _: KW_ONLY
    design: Design | None = None
    caption: str = ""
    warnings: Sequence[str] | None = None
    model: Plant | None = None
    below: Html = field(default_factory=Html)
    rivals: Mapping[str, tuple[Style, Loop]] = field(default_factory=dict)
    quotable: Mapping[str, Column] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.loop and not self.design:
            object.__setattr__(self, "design", Design(BY_HAND, self.loop.controller))


def if_unstable(loop: Loop) -> list[str]:
    """The `warnings` about `loop` for a reader who has not met Ms."""
    return (
        [] if loop.is_stable else list(judged(Design(BY_HAND, loop.controller), loop.plant).notes)
    )


def sentence(result: Result, experiment: str, plant: Plant, *, pinned: bool) -> tuple[str, str]:
    """The words under the charts, and their tone."""
    warnings = result.warnings
    if warnings is None and result.design and result.loop:
        warnings = judged(result.design, result.loop.plant).notes
    sentences = list(warnings or (experiment, result.caption))
    if pinned:
        sentences.append("Grey: an earlier design, pinned.")
    if result.model and result.model != plant:
        sentences.append(f"Model: {brief(result.model)}.")
    return " ".join(filter(None, sentences)), "warning" if warnings else "caption"


def named_numbers(result: Result) -> dict[str, float | str]:
    """Each under "heading: name", and those of the first column under "name" too."""
    columns = number_columns(result)
    found = dict(next(iter(columns.values())))
    for heading, column in {**columns, **result.quotable}.items():
        found |= {f"{heading}: {name}": value for name, value in column.items()}
    return {markup.plain(name): value for name, value in found.items()}


def numbers_table(result: Result, pinned: Result | None) -> Html:
    columns = number_columns(result)
    names = next(iter(columns.values()))
    header = ["", *columns]
    rows: list[list[Cell]] = [
        [name, *(column.get(name, "") for column in columns.values())] for name in names
    ]
    if pinned:
        before = next(iter(number_columns(pinned).values()))
        header.append("pinned")
        for row, name in zip(rows, names, strict=True):
            row.append(markup.aside(before.get(name, "")))
    return markup.table(header if len(header) > 2 else [], rows) if rows else Html()


def number_columns(result: Result) -> Mapping[str, Column]:
    numbers = result.numbers
    if numbers is None:
        numbers = settings(result.loop.controller) | margins(result.loop) if result.loop else {}
    if any(isinstance(value, Mapping) for value in numbers.values()):
        return cast(Mapping[str, Column], numbers)
    return {"now": cast(Column, numbers)}
