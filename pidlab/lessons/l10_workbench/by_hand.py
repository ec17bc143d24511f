"""The controller that the reader tunes, in the standard form or the parallel one."""

from collections.abc import Set
from dataclasses import replace

from pidlab import PID, Loop, Plant
from pidlab.helpers import rounded
from pidlab.kit import Choice, Control, Group, PidSliders, Slider

_STANDARD, _PARALLEL = {"kc", "ti", "td"}, {"kp", "ki", "kd"}
KNOBS = _STANDARD | _PARALLEL | {"beta", "n"}


class ByHand(Group):
    """The standard settings are the ones that count. The parallel ones follow, and set them."""

    def __init__(self) -> None:
        self.form = Choice("the form of the settings", ["standard", "parallel"])
        self.standard = PidSliders()
        self.kp = Slider("$k_p$", "proportional gain", log=True)
        self.ki = Slider("$k_i$", "integral gain", log=True)
        self.kd = Slider("$k_d$", "derivative gain")
        self.beta = Slider("$β$", "set-point weight", 0, 1, 1)
        self.n = Slider("$N$", "derivative's filter", 2, 100, PID.n, log=True)

    def suit(self, plant: Plant) -> Loop:
        start, standard = self.standard.suit(plant), self.standard
        self.kp.around(standard.kc.value, 8)
        self.ki.around(standard.kc.value / standard.ti.value, 30)
        self.kd.span(0, standard.kc.value * standard.td.high, 0)
        return start

    def follow(self, moved: Set[str]) -> None:
        kc, ti, td = self.sliders[:3]
        kp, ki, kd = self.kp, self.ki, self.kd
        if not moved or moved & _STANDARD:
            wanted = {kp: kc.value, ki: kc.value / ti.value, kd: kc.value * td.value}
            _put({slider: x for slider, x in wanted.items() if slider.name not in moved})
        if moved & _PARALLEL:
            _put({kc: kp.value, ti: kp.value / ki.value, td: kd.value / kp.value})

    @property
    def sliders(self) -> list[Slider]:
        return [self.standard.kc, self.standard.ti, self.standard.td, self.kp, self.ki, self.kd]

    @property
    def on_show(self) -> list[Control]:
        terms = self.sliders[:3] if self.form.value == "standard" else self.sliders[3:]
        return [self.form, *terms, self.beta, self.n]

    @property
    def value(self) -> PID:
        return replace(self.standard.value, beta=self.beta.value, n=self.n.value)


def _put(values: dict[Slider, float]) -> None:
    for slider, value in values.items():
        slider.value = rounded(value, 4) + 0.0  # never −0
        slider.admit(slider.value)
