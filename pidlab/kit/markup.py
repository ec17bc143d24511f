"""HTML for symbols and tables. All text is escaped, unless it is wrapped in `Html`."""

import base64
import json
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from html import escape

from pidlab.core.notation.formatting import significant
from pidlab.core.plant import Plant
from pidlab.kit.styles import carried_stylesheet

__all__ = [
    "Html",
    "Reason",
    "action",
    "aside",
    "download_link",
    "formula",
    "remark",
    "table",
    "text",
]

_SYMBOL = re.compile(r"\$([^$_]+)(?:_([^$]+))?\$")
_LATEX = (
    (r"\\left|\\right|\\,|\\!", ""),
    (r"\\cdot|\\times", "·"),
    (r"(?<![a-z\\])([esP])(?![a-z])", r"<i>\1</i>"),
    (r"-", "−"),
    (r"\^\{((?:[^{}]|\^\{[^{}]*\})*)\}", r"<sup>\1</sup>"),
    (r"\^\{([^{}]*)\}", r"<sup>\1</sup>"),
    (
        r"\\d?frac\{([^{}]*)\}\{([^{}]*)\}",
        r'<span class="pidlab-fraction"><span>\1</span><span>\2</span></span>',
    ),
)


@dataclass(frozen=True, repr=False)
class Html:
    """Markup that is trusted. It can be added to more, and shows itself in a notebook.

    Parameters
    ----------
    markup : str
    """

    markup: str = ""

    def __add__(self, other: "Html") -> "Html":
        return Html(self.markup + other.markup)

    def _repr_html_(self) -> str:
        return f'{carried_stylesheet()}<div class="pidlab pidlab-table">{self.markup}</div>'

    def __repr__(self) -> str:
        return "<HTML: show it in a notebook>"


@dataclass(frozen=True)
class Reason:
    """A sentence that fills the rest of a table's row.

    Parameters
    ----------
    text : str
    """

    text: str


Cell = float | str | Html | Reason


@lru_cache(maxsize=1024)
def symbols(label: str) -> str:
    """Escape a label, and set each $K_c$ in it as a symbol, without waiting for MathJax."""
    return _SYMBOL.sub(
        lambda match: f"<i>{match[1]}</i>" + (f"<sub>{match[2]}</sub>" if match[2] else ""),
        escape(_with_greek(label)),
    )


def _with_greek(label: str) -> str:
    """Whoever knows LaTeX writes $\\tau_c$ for $τ_c$."""

    def letter(command: re.Match[str]) -> str:
        case, name = "CAPITAL" if command[1].istitle() else "SMALL", command[1].upper()
        try:
            return unicodedata.lookup(f"GREEK {case} LETTER {name.replace('LAMBDA', 'LAMDA')}")
        except KeyError:
            return command[0]

    return _SYMBOL.sub(lambda symbol: re.sub(r"\\([A-Za-z]+)", letter, symbol[0]), label)


@lru_cache(maxsize=1024)
def plain(label: str) -> str:
    """The label for a sentence or a screen reader."""
    return _with_greek(label).replace("$", "").replace("_", "")


def text(value: float | str) -> Html:
    """`value` as in a table's cell: a number to three digits, or words with their symbols."""
    return Html(_content(value))


@lru_cache(maxsize=1024)
def formula(plant: Plant) -> Html:
    """`plant` as a fraction. MathJax would be too slow for one that follows a slider."""
    markup = escape(plant._repr_latex_().strip("$").removeprefix(r"\displaystyle"))
    for pattern, replacement in _LATEX:
        markup = re.sub(pattern, replacement, markup)
    return Html(
        f'<span class="pidlab-math" role="img" aria-label="{escape(str(plant))}">{markup}</span>'
    )


def aside(value: float | str) -> Html:
    """`value` in grey."""
    return Html(f'<span class="pidlab-aside">{_content(value)}</span>')


def remark(words: str, *, warning: bool = False) -> Html:
    """`words` as a small paragraph, marked if it is a `warning`."""
    classes = "pidlab-remarks pidlab-warning" if warning else "pidlab-remarks"
    return Html(f'<div class="{classes}">{escape(words)}</div>')


def action(label: str, **knobs: float | str) -> Html:
    """A button with a `label`, which sets these `knobs` of the panel that it stands in."""
    value = escape(json.dumps(knobs))
    return Html(
        f'<button type="button" data-do="set" data-value="{value}">{escape(label)}</button>'
    )


def download_link(name: str, media: str, contents: bytes, label: str) -> Html:
    """A button with a `label`, which saves `contents` of the type `media` as the file `name`."""
    data = base64.b64encode(contents).decode()
    target = f'download="{escape(name)}" href="data:{media};base64,{data}"'
    return Html(f'<a class="pidlab-link" {target}>{escape(label)}</a>')


def table(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> Html:
    """Return a table whose first column names the rows.

    Parameters
    ----------
    header : sequence of str
    rows : iterable of sequences
        Of numbers, words, Html or a Reason.
    """
    head = "".join(f'<th scope="col">{symbols(x)}</th>' if x else "<td></td>" for x in header)
    body = "".join(
        f'<tr><th scope="row">{_content(name)}</th>{"".join(map(_cell, cells))}</tr>'
        for name, *cells in rows
    )
    head = f"<thead><tr>{head}</tr></thead>" if any(header) else ""
    return Html(f'<div class="pidlab-scroll"><table>{head}<tbody>{body}</tbody></table></div>')


def _cell(cell: Cell) -> str:
    span = ' colspan="99"' if isinstance(cell, Reason) else ""
    return f"<td{span}>{_content(cell)}</td>"


def _content(cell: Cell) -> str:
    if isinstance(cell, Html):
        return cell.markup
    if isinstance(cell, Reason):
        return escape(cell.text)
    return symbols(cell) if isinstance(cell, str) else significant(cell)
