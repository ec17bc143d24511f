"""What the lesson's panels share: the four families, and their knobs."""

from pidlab import Design, Plant
from pidlab.helpers import rounded
from pidlab.identify.reduction.models import ramp_model
from pidlab.kit import Choice, Group, SampledTest, Slider, Style, styles
from pidlab.lessons.l07_higher_order import printed
from pidlab.methods import higher_order

NAMES = {"PI": "PI", "P": "P cascade", "PD": "PD cascade", "PDA": "PDA cascade"}
KEYS = {name: key for key, name in NAMES.items()}
FAMILIES = {
    key: Style(styles.of_method("SIMC" if key == "PI" else name).hue) for key, name in NAMES.items()
}
MARKERS = {"PI": "circle", "P": "diamond", "PD": "square", "PDA": "triangle-up"}
# In dead times. Every effort in the lesson is for this long, in which its slowest design settles.
DURATION = 120


def family_choice(start: str = "PDA") -> Choice:
    return Choice("the controller", list(NAMES), start, labels=NAMES)


class CascadeStudy:
    """Designs are made on an integrator model. Example 1's figures scale with its dead time."""

    def __init__(self, plant: Plant) -> None:
        self._plant, self.model = plant, ramp_model(plant)
        self.theta = self.model.delay
        self.tf = rounded(printed.EXAMPLE_1_CASCADE[1] * self.theta)
        self.noise = rounded(printed.EXAMPLE_1_NOISE * self.theta * abs(self.model.gain))

    def tuned(self, family: str, tau_c: float, tf: float, n: float) -> Design:
        if family == "PI":
            return higher_order.filtered_pi(self.model, tau_c, tf, round(n))
        return higher_order.cascade(self.model, tau_c, tf, round(n), family)

    def as_printed(
        self, family: str, knobs: tuple[float, float, int], theta: float = 1.0
    ) -> Design:
        """A tuning that the paper gives for the dead time `theta`, stretched to this plant's."""
        tau_c, tf, n = knobs
        return self.tuned(family, tau_c * self.theta / theta, tf * self.theta / theta, n)

    def test(self, noise: float) -> SampledTest:
        sample_time = rounded(printed.EXAMPLE_1_SAMPLE_TIME * self.theta)
        return SampledTest(sample_time, rounded(DURATION * self.theta), noise)

    def suit_tau_c(self, tau_c: Slider) -> None:
        tau_c.span(0.1 * self.theta, 2.5 * self.theta, printed.EXAMPLE_1_CASCADE[0] * self.theta)

    def suit_noise(self, noise: Slider) -> None:
        noise.span(0, 2 * self.noise, self.noise)


class TuningSliders(Group):
    def __init__(self) -> None:
        self.tau_c = Slider("$τ_c$", "closed-loop lag", log=True)
        self.tf = Slider("$T_f$", "filter lag", log=True)
        self.n = Slider("$n$", "filter order", 2, 5, printed.EXAMPLE_1_CASCADE[2], whole=True)

    def suit(self, study: CascadeStudy) -> None:
        study.suit_tau_c(self.tau_c)
        theta = study.theta
        self.tf.span(0.01 * theta, 0.6 * theta, printed.EXAMPLE_1_CASCADE[1] * theta)

    @property
    def values(self) -> dict[str, float]:
        return {"tau_c": self.tau_c.value, "tf": self.tf.value, "n": self.n.value}
