"""Which part of a signal's movement is excessive."""

import numpy as np

from pidlab import Loop, PidlabError, tv0, tv1
from pidlab.core.sampled.shape import one_pulse
from pidlab.helpers import Floats, rounded
from pidlab.kit import (
    Chart,
    Choice,
    Panel,
    Result,
    SampledTest,
    Slider,
    show_excess,
    styles,
    thinned,
)
from pidlab.lessons.l07_higher_order import printed
from pidlab.lessons.l07_higher_order.further import guides
from pidlab.lessons.l07_higher_order.study import CascadeStudy, family_choice


class ExcessMovement(Panel):
    """A signal and its pulse."""

    example = printed.EXAMPLE_1
    steps = guides.EXCESS
    signal = Choice("the signal", ["u", "y"], refits=True)
    family = family_choice()
    tau_c = Slider("$τ_c$", "closed-loop lag", log=True)
    noise = Slider("$δ$", "sensor noise, ±")
    sample_time = Slider("$T_s$", "sample time", log=True)
    duration = Slider("$t_end$", "duration")
    values = Chart("Signal", "time t", "value")
    travel = Chart("Distance travelled", "time t", "total variation")
    columns = ([values, travel],)

    def prepare(self) -> None:
        study = self._study = CascadeStudy(self.plant)
        study.suit_tau_c(self.tau_c)
        study.suit_noise(self.noise)
        self.noise.start_at(study.noise / 50)
        test = study.test(0)
        self.sample_time.span(test.sample_time, 50 * test.sample_time, test.sample_time)
        self.duration.span(test.duration / 12, 2 * test.duration, test.duration)

    def draw(self) -> Result:
        study, name, (_, tf, n) = self._study, self.signal.value, printed.EXAMPLE_1_CASCADE
        design = study.tuned(self.family.value, self.tau_c.value, rounded(tf * study.theta), n)
        loop = Loop(self.plant, design.controller)
        run = SampledTest(self.sample_time.value, self.duration.value, self.noise.value).run(loop)
        signal = getattr(run.response, name)
        if not np.isfinite(signal).all():
            raise PidlabError("The loop is so unstable that its signals overflow.")
        show_excess(self.values, run, "u" if name == "u" else "y")
        total, useful = _travel(signal), _travel(one_pulse(signal))
        self.values.title, self.values.y.label = f"The signal ${name}$", name
        end, gap = 0.995 * run.t[-1], [useful[-1], total[-1]]
        if total[-1] > 1.01 * useful[-1]:
            self.travel.arrow([end, end], gap, "", number="$TV_1$")
            words = ["the excess, $TV_1$"]
            self.travel.labels(end, np.mean(gap), words, offset=(-115, 0), number="$TV_1$")
        self.travel.line(run.t, total, styles.STANDARD, "by the signal")
        self.travel.reference(run.t, useful, styles.ESTIMATE, "by the pulse")
        found = {
            "total variation": total[-1],
            "$TV_0$": tv0(signal),
            "$TV_1$": tv1(signal),
            "IAE with noise": run.response.iae,
        }
        return Result(loop, found, design=design, model=study.model)


def _travel(signal: Floats) -> Floats:
    return thinned(np.abs(np.diff(signal, prepend=signal[0])).cumsum(), envelope=False)
