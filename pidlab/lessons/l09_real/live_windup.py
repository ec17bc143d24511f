"""Windup as it happens, with one cure at a time and a switch for manual."""

import math
from typing import cast

import numpy as np

from pidlab import PID, Loop, Plant
from pidlab.core.sampled.discrete_pid import AntiWindup
from pidlab.kit import (
    Chart,
    Choice,
    Orders,
    Panel,
    Result,
    Rig,
    Signals,
    Simulation,
    Station,
    styles,
    widgets,
)
from pidlab.lessons import water_heater
from pidlab.lessons.l09_real import guides

# Lesson 1's heater, in percent of its power.
_HEATER = Simulation(Plant([0.5], [10, 1], 3), 0.1, rest=(0, 20))
_PI, _WANTED, _DURATION = PID(3.3, 8), 62.0, 120.0
_NEEDED = (_WANTED - _HEATER.rest[1]) / _HEATER.plant.gain
_HANDOVER, _LEAST_IN_MANUAL = 50.0, 15.0
_NEAR_ENOUGH = 4.0  # percent; with more power, the water is too hot for long enough to unwind it


class LiveWindup(Panel):
    """A heater that starts from cold, with its controller's integral on show."""

    example = str(_HEATER.plant)
    has_loop_charts = False
    steps = guides.LIVE
    extras = ("tools",)
    cure = Choice(
        "what protects the integral",
        ["none", "clamping", "back-calculation"],
        labels={"none": "no cure"},
    )
    mode = Choice("who sets the power", ["automatic", "manual"])
    rig = Rig(
        water_heater.WITH_INTEGRAL,
        Chart("Temperature", "time (s)", "°C"),
        Chart("Power", "time (s)", "%"),
        "Power",
        speeds=(6, 1, 20),
    )

    def arrange(self, layout: widgets.Layout) -> None:
        layout.title.value = (
            f"<b>A simulated heater,</b> to be brought from cold to {_WANTED:g} °C."
        )

    def draw(self) -> Result:
        rig, cure = self.rig, cast(AntiWindup, self.cure.value)
        station = Station(_PI, cure, math.inf if self.mode.value == "manual" else 0)
        operator = Station(_PI, cure, _HANDOVER, _NEEDED)
        run = rig.operate(_HEATER, Orders(station, _DURATION, _WANTED), stand_in=operator)
        rig.output.frame(y=(15, 75))
        self._show_integral(run)
        found = {
            "fullest integral (%)": max(rig.more["integral"], default=0.0),
            "overshoot (°C)": round(max(run.y.max(initial=0) - _WANTED, 0), 1),
        }
        bump = self._bump(run)
        is_done = rig.is_over and bump is not None
        task: dict[str, float | str] = {"bump": f"{bump or 0:.0f}"}
        task |= {f"handed over with {x}": is_done and cure == x for x in self.cure.options}
        return Result(
            Loop(_HEATER.plant, _PI),
            found if rig.has_begun and not rig.is_running else dict.fromkeys(found, "–"),
            caption=f"{_PI}. Holding {_WANTED:g} °C takes {_NEEDED:g} % of the power.",
            warnings=[],
            quotable={"run": task},
        )

    def _show_integral(self, run: Signals) -> None:
        """The column's whole course, once the run has stopped."""
        chart, integral = self.rig.input, np.asarray(self.rig.more["integral"])
        is_drawn = integral.size > 1 and not self.rig.is_running
        chart.frame(y=(-5, max(105, 1.08 * integral.max()) if is_drawn else 105))
        if is_drawn:
            chart.reference((0, _DURATION), 100, styles.LIMIT)
            chart.reference(run.t, integral, styles.INTEGRAL, "integral")

    def _bump(self, run: Signals) -> float | None:
        """How far the power jumped at the switch to automatic, if the task was done as set."""
        switches = np.flatnonzero(np.diff(self.rig.more["manual"]) < 0)
        late = switches[run.t[switches] >= _LEAST_IN_MANUAL]
        if not late.size or abs(run.u[late[0]] - _NEEDED) > _NEAR_ENOUGH:
            return None
        return float(abs(run.u[late[0] + 1] - run.u[late[0]]))
