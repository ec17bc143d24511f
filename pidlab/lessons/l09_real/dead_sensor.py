"""A sensor that fails, and three things that a controller can do about it."""

from collections.abc import Set

from pidlab import DiscretePID, PidlabError, simulate_pid
from pidlab.helpers import rounded
from pidlab.kit import Choice, Panel, Result, Slider, TimeChart, styles
from pidlab.lessons.examples import HEATER, name_axes
from pidlab.lessons.l09_real import guides
from pidlab.lessons.l09_real.study import BriskPiStudy

_VALID, _FALSE_READING = (-0.25, 3.0), -0.5


class DeadSensor(Panel):
    """The wire to the sensor breaks."""

    example = HEATER
    steps = guides.DEAD_SENSOR
    extras = ("tools",)
    has_loop_charts = False
    wire = Choice(
        "the sensor's wire",
        ["holds", "breaks"],
        labels={"holds": "wire intact", "breaks": "wire breaks"},
    )
    break_time = Slider("$t_break$", "when it breaks", log=True)
    defence = Choice(
        "on an impossible reading",
        ["believe", "hold", "off"],
        labels={"believe": "believe it", "hold": "keep the last u", "off": "switch off"},
    )
    output, effort = TimeChart("y"), TimeChart("u")
    columns = ([output, effort],)

    def prepare(self) -> None:
        if not self.plant.is_stable or not self.plant.gain:
            raise PidlabError("Switching off is safe only on a plant that then settles.")
        self._study = BriskPiStudy(self.plant, settlings=3)
        name_axes(self.plant, self.output, self.effort)
        duration = self._study.duration
        self.break_time.span(duration / 100, duration / 1.5, rounded(duration / 2.5, 1))

    def follow(self, moved: Set[str]) -> None:
        if "break_time" in moved and "wire" not in moved:
            self.wire.value = "breaks"

    def draw(self) -> Result:
        study, full, defence = self._study, 2 / self.plant.gain, self.defence.value
        controller = DiscretePID(
            study.pid,
            study.dt,
            (min(full, 0), max(full, 0)),
            valid=None if defence == "believe" else _VALID,
            fail_output=0 if defence == "off" else None,
        )
        breaks = self.defence.visible = self.wire.value == "breaks"
        fault = (_FALSE_READING, self.break_time.value, 2 * study.duration) if breaks else None
        seen = simulate_pid(self.plant, controller, study.duration, setpoint=1, sensor_fault=fault)

        run = study.from_rest(seen.t, seen.y, seen.u)
        self.output.show(run, label="true $y$")
        self.output.compare(
            study.from_rest(seen.t, seen.measured, seen.u), label="sensor's reading"
        )
        self.output.frame(y=(-0.75, 2.25))
        self.effort.show(run)
        self.effort.reference(run.span, full, styles.LIMIT, "full power")
        self.effort.frame(include=[0, 1.15 * full])
        if breaks:
            self.output.event(self.break_time.value, "the wire breaks")
            self.effort.event(self.break_time.value, "")
            self.output.handle(self.break_time.value, _FALSE_READING, self.break_time)
        final = {"$y$ at the end": round(seen.y[-1], 2), "$u$ at the end": round(seen.u[-1], 2)}
        return study.result({"now": final}, seen)
