"""What `pidlab tune` prints and draws."""

import json
from pathlib import Path

from pidlab.core.pid import PID
from pidlab.core.plant import brief
from pidlab.identify.fitting.fit import Fit
from pidlab.identify.record import Record, origin_of
from pidlab.methods.design import Design
from pidlab.methods.detuning import Verdict
from pidlab.methods.recommendation import Recommendation
from pidlab.support.errors import PidlabError


def as_text(found: Recommendation, fit: Fit, verdict: Verdict) -> str:
    record = fit.record
    lines = [
        ("Settings", _settings_in_words(found, record)),
        ("Advice", found.advice),
        ("Model", f"{brief(found.plants[0])}, in seconds"),
        *((role.capitalize(), column) for role, column in record.columns.items()),
        ("Rows", f"{len(record.t)}, from {record.t[0]:g} s to {record.t[-1]:g} s"),
        *(("Warning", warning) for warning in found.warnings),
    ]
    second = [
        ("Fit", f"{brief(fit.plant)}, with RMS {fit.rms:.4g} and r = {fit.r:.3g}"),
        ("Verdict", verdict.advice),
        ("Detuned", f"{verdict.design.controller}{_unit(record)}" if verdict.design else "none"),
        *(("Warning", warning) for warning in verdict.warnings if warning not in found.warnings),
    ]
    first, other = (
        "\n".join(f"{name + ':':<10}{text}" for name, text in x) for x in (lines, second)
    )
    return f"{first}\n\nA second opinion, by Bożek and Trybus's method:\n{other}"


def _settings_in_words(found: Recommendation, record: Record) -> str:
    if not found.design or not isinstance(pid := found.design.controller, PID):
        return "none"
    kp, ki, *_ = pid.to_parallel()
    parallel = f"Kp = {kp:.4g}, Ki = {ki:.4g} per second (parallel form)"
    return f"{pid} s{_unit(record)} (standard form)\n{'':<10}or {parallel}"


def _unit(record: Record) -> str:
    return ", with the file's times assumed to be seconds" if record.assumes_seconds else ""


def as_json(found: Recommendation, fit: Fit, verdict: Verdict) -> str:
    settings = _settings(found.design)
    result = {
        "settings": settings and settings | {"model": _model(found)},
        "settings_advice": found.advice,
        "parallel": _parallel(found.design),
        "columns": dict(fit.record.columns),
        "rows": len(fit.record.t),
        "model": _model(fit),
        "rms": fit.rms,
        "r": fit.r,
        "r_max": verdict.r_max,
        "accepted": verdict.accepted,
        "advice": verdict.advice,
        "gain_factor": verdict.gain_factor,
        "controller": _settings(verdict.design),
        "warnings": list(dict.fromkeys([*verdict.warnings, *found.warnings])),
    }
    return json.dumps(result, indent=2, allow_nan=False)


def _settings(design: Design | None) -> dict[str, object] | None:
    pid = design.controller if design else None
    return {"kc": pid.kc, "ti": pid.ti, "td": pid.td} if isinstance(pid, PID) else None


def _parallel(design: Design | None) -> dict[str, float] | None:
    pid = design.controller if design else None
    return (
        dict(zip(("kp", "ki", "kd"), pid.to_parallel(), strict=False))
        if isinstance(pid, PID)
        else None
    )


def _model(found: Fit | Recommendation) -> dict[str, object]:
    lag, second = (*found.lags, None, None)[:2]
    return {
        "kind": found.model,
        "gain": found.gain,
        "lag": lag,
        "lag2": second,
        "delay": found.delay,
        "offset": found.offset,
    }


def plot(found: Recommendation, fit: Fit, target: Path) -> None:
    from matplotlib.figure import Figure

    record = fit.record
    figure = Figure(figsize=(9, 6), layout="constrained")
    output, effort = figure.subplots(2, sharex=True, height_ratios=[3, 1])
    output.plot(record.t, record.y, color="#0072b2", linewidth=1.2, label="recorded")
    band = found.fitted.min(axis=0), found.fitted.max(axis=0)
    output.fill_between(found.t, *band, color="#c2649a", alpha=0.25, label="plausible models")
    output.plot(found.t, found.fitted[0], "--", color="#c2649a", linewidth=2, label="model")
    output.set_title(brief(found.plants[0]))
    figure.legend(loc="outside upper right", ncols=3)
    effort.step(
        [record.t[0], *record.t], [record.input_before, *record.u], where="post", color="#d55e00"
    )
    effort.set_xlabel("time (s)")
    for axes, role in ((output, "output"), (effort, "input")):
        # Without parse_math, a dollar sign in a column's name would be read as a formula.
        axes.set_ylabel((origin_of(record, role).name or role)[:30], parse_math=False)
        axes.grid(color="#e2e6ea")
    try:
        figure.savefig(target, dpi=120)
    except OSError as error:
        raise PidlabError(f"Cannot write {target}: {error.strerror}.") from error
