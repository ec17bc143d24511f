"""The page to take away."""

import math
from datetime import date
from html import escape

from pidlab import PID, Loop, Plant
from pidlab.helpers import BY_HAND
from pidlab.kit import markup, numbers, student_name, styles
from pidlab.laboratory.outcome import Outcome, column, predicted_figures, show_job
from pidlab.laboratory.report import charts_of, image, listed, page, side_by_side
from pidlab.laboratory.step_test import model_numbers, show_fit
from pidlab.lessons.l11_laboratory.heater import APPARATUS, SETPOINT
from pidlab.lessons.l11_laboratory.relay_test import cycle_numbers

_UNITS = "Times are in s, and Kc and Ku in % per °C."
_GAPS = (
    "A good step's gain is a little below that at low power, since the heater is not linear. "
    "A fit can trade a short lag for dead time, but gets their sum. "
    "A relay's Ku is far below the true one, since its hysteresis slows the swing."
)
_QUESTIONS = "Why this design? Where does the run leave its prediction, and what causes that?"
_STYLE = """
[contenteditable] { min-height: 18mm; padding: 4pt; border: 1px solid #b8bec6; }
@media print { small { display: none; } }
"""


def report(outcome: Outcome, truth: Plant | None, port: str) -> str:
    """As HTML that needs no other file, and prints on one sheet. It reveals the `truth`."""
    loop = outcome.loop
    design, run = loop.design, loop.record
    sections, columns = {}, []
    settings = numbers.settings(design.controller)
    if stepped := loop.step_test:
        sections["Model"] = listed(model_numbers(stepped, APPARATUS))
        columns.append(charts_of("Step test", APPARATUS, stepped.record))
        show_fit(columns[0][0], stepped)
        settings["$M_s$ on the model"] = Loop(stepped.found.plants[0], design.controller).ms
    if relayed := loop.relay_test:
        sections["Relay test"] = listed(cycle_numbers(relayed.cycle))
        columns.append(charts_of("Relay test", APPARATUS, relayed.record))
    sections["My own settings" if design.method == BY_HAND else design.method] = listed(settings)
    columns.append(charts_of("Closed loop", APPARATUS, run))
    columns[-1][0].reference(run.t, run.r, styles.SETPOINT, "set point")
    if loop.orders.setpoint == SETPOINT:
        lowest = min(run.y[len(run.y) // 2 :].min(), SETPOINT - 4)  # the climb is not the news
        columns[-1][0].frame(y=(lowest - 1, max(run.y.max(), SETPOINT + 2) + 1))
        show_job(columns[-1][0], APPARATUS, loop.orders.kick_at)
    found = {"measured": outcome.judged()}
    if outcome.prediction:
        outcome.prediction.show(*columns[-1])
        predicted = column(predicted_figures(outcome.prediction), is_judged=False)
        found = {"predicted": predicted, **found}
    rows = [[name, *(each[name] for each in found.values())] for name in found["measured"]]
    closed = {"The closed loop": markup.table(["", *found], rows).markup}
    if truth:
        closed["The heater that was hidden"] = f"{_revealed(truth)}<p>{_GAPS}</p>"
    byline = ", ".join(filter(None, [student_name(), date.today().isoformat()]))
    heater = f"a TCLab on {port}" if port else "a simulated heater"
    words = " ".join([*outcome.sentences(), *loop.notes, _UNITS])
    body = (
        f"<h1>Tuning {escape(heater)}</h1><p>{escape(byline)}</p>"
        f"<p>{APPARATUS.job.words} <b>{outcome.verdict()}</b></p>"
        f"{image(columns, 'The tests and the closed loop')}"
        f"{side_by_side(sections)}{side_by_side(closed)}<p>{escape(words)}</p>"
        "<h2>Your explanation <small>(type here, and then print)</small></h2>"
        f"<p>{_QUESTIONS}</p>"
        '<div contenteditable role="textbox" aria-label="Your explanation"></div>'
    )
    return page("Laboratory report", body, _STYLE)


def _revealed(truth: Plant) -> str:
    loop, lags = Loop(truth, PID(1)), sorted(-1 / pole.real for pole in truth.poles)
    return listed(
        {
            "gain at low power": truth.gain,
            "$τ_1$, $τ_2$ and $θ$ (s)": f"{lags[1]:.0f}, {lags[0]:.0f} and {truth.delay:g}",
            "$K_u$": loop.gain_margin,
            "$T_u$": math.tau / loop.phase_crossover,
        }
    )
