"""The page to take away."""

import base64
import math
from collections.abc import Mapping
from datetime import date
from html import escape

from pidlab import PID, Loop, Plant
from pidlab.kit import Chart, Style, markup, numbers, picture, student_name, styles
from pidlab.lessons.l11_laboratory.outcome import JOB_WORDS, Outcome, show_job
from pidlab.lessons.l11_laboratory.relay_test import SETPOINT, cycle_numbers
from pidlab.lessons.l11_laboratory.step_test import model_numbers, show_fit
from pidlab.methods.design import BY_HAND
from pidlab.rig.live import Signals

_UNITS = "Times are in s, and Kc and Ku in % per °C."
_GAPS = (
    "A good step's gain is a little below that at low power, since the heater is not linear. "
    "A fit can trade a short lag for dead time, but gets their sum. "
    "A relay's Ku is far below the true one, since its hysteresis slows the swing."
)
_QUESTIONS = "Why this design? Where does the run leave its prediction, and what causes that?"
_STYLE = """
@page { margin: 12mm; }
body { max-width: 180mm; margin: auto; color: #22272e; font: 9.5pt/1.3 system-ui, sans-serif; }
h1 { margin: 0; font-size: 18pt; } h2 { margin: 0 0 3pt; font-size: 11pt; }
img { display: block; max-width: 100%; max-height: 80mm; margin: 8pt auto; }
[contenteditable] { min-height: 18mm; padding: 4pt; border: 1px solid #b8bec6; }
@media print { small { display: none; } }
article { display: flex; margin-bottom: 8pt; gap: 16pt; justify-content: space-between; }
p { margin: 4pt 0; } section > p { max-width: 95mm; font-size: 9pt; }
table { border-collapse: collapse; } th { font-weight: 400; text-align: left; }
td, thead th { padding-left: 8pt; text-align: right; } tr { border-top: 1px solid #e2e6ea; }
"""


def report(outcome: Outcome, truth: Plant | None) -> str:
    """As HTML that needs no other file, and prints on one sheet. It reveals the `truth`."""
    loop = outcome.loop
    design, run = loop.design, loop.record
    sections, columns = {}, []
    settings = numbers.settings(design.controller)
    if stepped := loop.step_test:
        sections["Model"] = _table(model_numbers(stepped))
        columns.append(_charts("Step test", stepped.record))
        show_fit(columns[0][0], stepped)
        settings["$M_s$ on the model"] = Loop(stepped.found.plants[0], design.controller).ms
    if relayed := loop.relay_test:
        sections["Relay test"] = _table(cycle_numbers(relayed.cycle))
        columns.append(_charts("Relay test", relayed.record))
    sections["My own settings" if design.method == BY_HAND else design.method] = _table(settings)
    columns.append(_charts("Closed loop", run))
    columns[-1][0].reference(run.t, run.r, styles.SETPOINT, "set point")
    if loop.orders.setpoint == SETPOINT:
        lowest = min(run.y[len(run.y) // 2 :].min(), SETPOINT - 4)  # the climb is not the news
        columns[-1][0].frame(y=(lowest - 1, max(run.y.max(), SETPOINT + 2) + 1))
        show_job(columns[-1][0], run.t[-1], loop.orders.kick_at)
    found = {"measured": outcome.judged()}
    if outcome.prediction:
        outcome.prediction.show(*columns[-1])
        found = {"predicted": outcome.prediction.figures, **found}
    rows = [[name, *(each[name] for each in found.values())] for name in found["measured"]]
    closed = {"The closed loop": markup.table(["", *found], rows).markup}
    if truth:
        closed["The heater that was hidden"] = f"{_revealed(truth)}<p>{_GAPS}</p>"
    for column in columns:
        for chart in column:
            chart.finish()
    image = base64.b64encode(picture(columns, "svg", "", width=3)).decode()
    byline = ", ".join(filter(None, [student_name(), date.today().isoformat()]))
    heater = f"a TCLab on {outcome.port}" if outcome.port else "a simulated heater"
    words = " ".join([*outcome.sentences(), *loop.notes, _UNITS])
    return (
        '<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>Laboratory report</title>'
        f"<style>{_STYLE}</style><h1>Tuning {escape(heater)}</h1><p>{escape(byline)}</p>"
        f"<p>{JOB_WORDS} <b>{outcome.verdict()}</b></p>"
        f'<img alt="The tests and the closed loop" src="data:image/svg+xml;base64,{image}">'
        f"{_row(sections)}{_row(closed)}<p>{escape(words)}</p>"
        "<h2>Your explanation <small>(type here, and then print)</small></h2>"
        f"<p>{_QUESTIONS}</p>"
        '<div contenteditable role="textbox" aria-label="Your explanation"></div></html>'
    )


def _row(sections: Mapping[str, str]) -> str:
    parts = (f"<section><h2>{escape(title)}</h2>{x}</section>" for title, x in sections.items())
    return f"<article>{''.join(parts)}</article>"


def _revealed(truth: Plant) -> str:
    loop, lags = Loop(truth, PID(1)), sorted(-1 / pole.real for pole in truth.poles)
    return _table(
        {
            "gain at low power": truth.gain,
            "$τ_1$, $τ_2$ and $θ$ (s)": f"{lags[1]:.0f}, {lags[0]:.0f} and {truth.delay:g}",
            "$K_u$": loop.gain_margin,
            "$T_u$": math.tau / loop.phase_crossover,
        }
    )


def _table(found: Mapping[str, float | str]) -> str:
    return markup.table([], found.items()).markup


def _charts(title: str, run: Signals) -> list[Chart]:
    output, power = Chart(title, "time (s)", "temperature (°C)"), Chart("", "time (s)", "power (%)")
    output.line(run.t, run.y, styles.RECORDED, "measured")
    power.line(run.t, run.u, Style("vermilion", width=1.5), "power")
    power.frame(y=(-5, 105))
    return [output, power]
