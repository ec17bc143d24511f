"""What `pidlab tune` prints and draws."""

import json
from pathlib import Path

from pidlab.core.pid import PID
from pidlab.core.plant import brief
from pidlab.identify.fitting.fit import Fit
from pidlab.methods.detuning import Verdict
from pidlab.support.errors import PidlabError


def as_text(fit: Fit, verdict: Verdict) -> str:
    lines = [(role.capitalize(), column) for role, column in fit.record.columns.items()]
    lines += [
        ("Rows", f"{len(fit.record.t)}, from {fit.record.t[0]:g} s to {fit.record.t[-1]:g} s"),
        ("Model", f"{brief(fit.plant)}, in seconds"),
        ("Residual", f"RMS {fit.rms:.4g}, r = {fit.r:.3g}"),
        ("Verdict", verdict.advice),
        ("Settings", f"{verdict.design.controller} (standard form)" if verdict.design else "none"),
        *(("Warning", warning) for warning in verdict.warnings),
    ]
    return "\n".join(f"{name + ':':<10}{text}" for name, text in lines)


def as_json(fit: Fit, verdict: Verdict) -> str:
    lag, second = (*fit.lags, None, None)[:2]
    pid = verdict.design.controller if verdict.design else None
    result = {
        "columns": dict(fit.record.columns),
        "rows": len(fit.record.t),
        "model": {
            "kind": fit.model,
            "gain": fit.gain,
            "lag": lag,
            "lag2": second,
            "delay": fit.delay,
            "offset": fit.offset,
        },
        "rms": fit.rms,
        "r": fit.r,
        "r_max": verdict.r_max,
        "accepted": verdict.accepted,
        "advice": verdict.advice,
        "gain_factor": verdict.gain_factor,
        "controller": {"kc": pid.kc, "ti": pid.ti, "td": pid.td} if isinstance(pid, PID) else None,
        "warnings": list(verdict.warnings),
    }
    return json.dumps(result, indent=2, allow_nan=False)


def plot(fit: Fit, target: Path) -> None:
    from matplotlib.figure import Figure

    record = fit.record
    figure = Figure(figsize=(9, 6), layout="constrained")
    output, effort = figure.subplots(2, sharex=True, height_ratios=[3, 1])
    output.plot(record.t, record.y, color="#0072b2", linewidth=1.2, label="recorded")
    output.plot(record.t, fit.fitted, "--", color="#c2649a", linewidth=2, label="model")
    output.set_title(f"{brief(fit.plant)},  r = {fit.r:.3g}")
    figure.legend(loc="outside upper right", ncols=2)
    effort.step(
        [record.t[0], *record.t], [record.input_before, *record.u], where="post", color="#d55e00"
    )
    effort.set_xlabel("time (s)")
    for axes, role in ((output, "output"), (effort, "input")):
        # Without parse_math, a dollar sign in a column's name would be read as a formula.
        axes.set_ylabel(record.columns[role].partition(" (column")[0][:30], parse_math=False)
        axes.grid(color="#e2e6ea")
    try:
        figure.savefig(target, dpi=120)
    except OSError as error:
        raise PidlabError(f"Cannot write {target}: {error.strerror}.") from error
