"""The page to take away."""

import base64
from collections.abc import Mapping, Sequence
from datetime import date
from html import escape

from pidlab import Design, Loop
from pidlab.kit import Chart, Style, markup, numbers, picture, student_name, styles
from pidlab.lessons.l11_laboratory.book import Findings
from pidlab.lessons.l11_laboratory.prediction import Prediction
from pidlab.lessons.l11_laboratory.relay_test import cycle_numbers
from pidlab.lessons.l11_laboratory.step_test import model_numbers, show_fit
from pidlab.rig.live import Signals

_STYLE = """
@page { margin: 14mm; }
body { max-width: 180mm; margin: auto; color: #22272e; font: 10.5pt/1.35 system-ui, sans-serif; }
h1 { margin: 0; font-size: 18pt; } h2 { margin: 0 0 3pt; font-size: 11pt; }
img { display: block; max-width: 100%; max-height: 125mm; margin: 8pt auto; }
main { display: flex; gap: 16pt; justify-content: space-between; }
table { border-collapse: collapse; } th { font-weight: 400; text-align: left; }
td, thead th { padding-left: 8pt; text-align: right; } tr { border-top: 1px solid #e2e6ea; }
"""


def report(
    heater: str,
    findings: Findings,
    design: Design,
    run: Signals,
    prediction: Prediction | None,
    notes: Sequence[str],
) -> str:
    """As HTML that needs no other file, and prints on one sheet."""
    sections, columns = {}, []
    settings = numbers.settings(design.controller)
    if stepped := findings.step_test:
        sections["Model"] = _table(model_numbers(stepped))
        columns.append(_charts("Step test", stepped.record))
        show_fit(columns[0][0], stepped)
        settings["$M_s$ on the model"] = Loop(stepped.found.plants[0], design.controller).ms
    if (relayed := findings.relay_test) and (not stepped or "ku" in design.knobs):
        sections["Relay test"] = _table(cycle_numbers(relayed.cycle))
        columns = columns or [_charts("Relay test", relayed.record)]
    sections[f"Settings: {design.method}"] = _table(settings)
    columns.append(_charts("Closed loop", run))
    columns[-1][0].reference(run.t, run.r, styles.SETPOINT, "set point")
    outcome = ""
    if prediction:
        prediction.show(*columns[-1])
        found = prediction.numbers(run)
        rows = [[name, *(each[name] for each in found.values())] for name in found["predicted"]]
        outcome = markup.table(["", *found], rows).markup
    for column in columns:
        for chart in column:
            chart.finish()
    image = base64.b64encode(picture(columns, "svg", "")).decode()
    byline = ", ".join(filter(None, [student_name(), date.today().isoformat()]))
    parts = "".join(f"<section><h2>{escape(x)}</h2>{y}</section>" for x, y in sections.items())
    return (
        '<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>Laboratory report</title>'
        f"<style>{_STYLE}</style><h1>Tuning {escape(heater)}</h1><p>{escape(byline)}</p>"
        f'<img alt="The test and the closed loop" src="data:image/svg+xml;base64,{image}">'
        f"<main>{parts}</main><br><h2>The closed loop</h2>{outcome}"
        f"<p>{escape(' '.join(notes))}</p><p>Times are in seconds, and Kc and Ku in % per "
        "°C.</p></html>"
    )


def _table(found: Mapping[str, float]) -> str:
    return markup.table([], found.items()).markup


def _charts(title: str, run: Signals) -> list[Chart]:
    output, power = Chart(title, "time (s)", "temperature (°C)"), Chart("", "time (s)", "power (%)")
    output.line(run.t, run.y, styles.RECORDED, "measured")
    power.line(run.t, run.u, Style("vermilion", width=1.5), "power")
    power.frame(y=(-5, 105))
    return [output, power]
