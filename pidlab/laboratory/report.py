"""The parts of a report: HTML that needs no other file, and runs no script."""

import base64
from collections.abc import Mapping, Sequence
from html import escape

from pidlab.kit import Chart, Signals, Style, markup, picture, styles
from pidlab.rig.apparatus import Apparatus

_STYLE = """
@page { margin: 12mm; }
body { max-width: 180mm; margin: auto; color: #22272e; font: 9.5pt/1.3 system-ui, sans-serif; }
h1 { margin: 0; font-size: 18pt; } h2 { margin: 0 0 3pt; font-size: 11pt; }
img { display: block; max-width: 100%; max-height: 80mm; margin: 8pt auto; }
article { display: flex; margin-bottom: 8pt; gap: 16pt; justify-content: space-between; }
p { margin: 4pt 0; } section > p { max-width: 95mm; font-size: 9pt; }
table { border-collapse: collapse; } th { font-weight: 400; text-align: left; }
td, thead th { padding-left: 8pt; text-align: right; } tr { border-top: 1px solid #e2e6ea; }
"""


def page(title: str, body: str, style: str = "") -> str:
    return (
        f'<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>{escape(title)}</title>'
        f"<style>{_STYLE}{style}</style>{body}</html>"
    )


def side_by_side(sections: Mapping[str, str]) -> str:
    """Markup, under plain headings."""
    parts = (f"<section><h2>{escape(title)}</h2>{x}</section>" for title, x in sections.items())
    return f"<article>{''.join(parts)}</article>"


def listed(found: Mapping[str, float | str]) -> str:
    return markup.table([], found.items()).markup


def charts_of(title: str, apparatus: Apparatus, run: Signals) -> list[Chart]:
    output = Chart(title, "time (s)", apparatus.output.label)
    input = Chart("", "time (s)", apparatus.input.label)
    output.line(run.t, run.y, styles.RECORDED, "measured")
    input.line(run.t, run.u, Style("vermilion", width=1.5), apparatus.input.name)
    low, high = apparatus.limits
    input.frame(y=(low - 0.05 * (high - low), high + 0.05 * (high - low)))
    return [output, input]


def image(columns: Sequence[Sequence[Chart]], description: str) -> str:
    for chart in (chart for column in columns for chart in column):
        chart.finish()
    data = base64.b64encode(picture(columns, "svg", "", width=3)).decode()
    return f'<img alt="{escape(description)}" src="data:image/svg+xml;base64,{data}">'
