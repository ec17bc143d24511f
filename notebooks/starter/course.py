"""This course's own rule, panel and exercise. Every page of the course can use them."""

from pidlab import PID, Loop, Plant, identify, methods
from pidlab.exercises import Calculate, Dice, define
from pidlab.kit import Bode, Panel, Result, Slider, Step, TimeChart


def cohen_coon(plant: Plant) -> PID:
    """The PID of Cohen and Coon (Trans. ASME 75, 1953)."""
    k, tau, theta = identify.first_order(plant)
    r = theta / tau
    return PID(
        kc=(4 / 3 + r / 4) / (k * r),
        ti=theta * (32 + 6 * r) / (13 + 8 * r),
        td=4 * theta / (11 + 2 * r),
    )


methods.register("Cohen–Coon PID", cohen_coon)  # a row in the workbench


class CohenCoon(Panel):
    """Cohen and Coon's PID, and what backing off does to it."""

    example = "2exp(-3s)/(10s+1)"
    gain = Slider("× $K_c$", "share of the rule's gain", 0.2, 1.5, start=0.6)
    reset_time = Slider("× $T_i$", "multiple of its integral time", 0.5, 4, start=1, log=True)
    output, bode = TimeChart(), Bode()
    steps = (
        Step(
            ask="This is 0.6 of the rule's gain. What will the whole gain do to $M_s$?",
            guesses=["a little more", "far more"],
            right=1,
            to={"gain": 1},
            then="It went from {was Ms} to {Ms}. The rule was not made for robustness.",
        ),
    )

    def draw(self) -> Result:
        rule = cohen_coon(self.plant)
        pid = PID(self.gain.value * rule.kc, self.reset_time.value * rule.ti, rule.td)
        loop = Loop(self.plant, pid)
        self.output.show(loop)
        self.bode.show(loop)
        return Result(loop)


@define("cohen-coon-gain", "The Cohen–Coon gain", lesson="Cohen–Coon")
def cohen_coon_gain(dice: Dice) -> Calculate:
    k, tau, theta = dice.pick(0.5, 2, 4), dice.pick(8, 10, 20), dice.pick(2, 3, 4)
    plant = Plant([k], [tau, 1], delay=theta)
    kc = cohen_coon(plant).kc
    return Calculate(
        text="What gain $K_c$ does Cohen and Coon's PID rule give for this plant?",
        plant=plant,
        value=kc,
        slips={"You left out the plant's gain $k$.": k * kc},
        hints=["Begin with $r$ = $θ$/$τ$."],
        solution=f"$r$ = {theta}/{tau}, and $K_c$ = (4/3 + $r$/4)/({k}·$r$).",
    )
