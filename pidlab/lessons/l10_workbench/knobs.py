"""The workbench's sliders, in groups of which one is open at a time."""

import math
from collections.abc import Set

from pidlab import PID, Plant
from pidlab.helpers import round_up, rounded
from pidlab.kit import Choice, Control, Group, Scenario, Slider
from pidlab.lessons.l10_workbench.bench import Hardware, with_errors
from pidlab.lessons.l10_workbench.by_hand import ByHand

ANY_NOISE, LIMITED = "any noise gain", "limit it"


class Tabs(Group):
    def __init__(self) -> None:
        self.tab = Choice(
            "the sliders that are shown",
            ["none", "model error", "hardware", "by hand", "speed"],
            labels={"model error": "errors", "speed": "weights"},
        )
        self.gain_error = Slider("× $k$", "true gain ÷ model's", 0.5, 2, 1, log=True)
        self.lag_error = Slider("× $τ$", "true lag ÷ model's", 0.5, 2, 1, log=True)
        self.delay_error = Slider("× $θ$", "true delay ÷ model's", 0.5, 2, 1, log=True)
        self.conditions = Choice(
            "of the time plots", ["ideal", "limits, noise, sampling"], refits=True
        )
        self.sample_time = Slider("$T_s$", "sample time", log=True)
        self.noise = Slider("$δ$", "sensor noise, ±", log=True)
        self.limit = Slider("$u_max$", "largest output, ±", log=True)
        self.hand = ByHand()
        self.k = Slider("$w$", "weight on speed", 0, 8, 6)
        self.highest_ms = Slider("$M_s$", "limit for a winner", 1.2, 4, 2, log=True)
        self.duration = Slider("$t_end$", "duration", log=True)

    def suit(self, plant: Plant) -> Scenario:
        start = self.hand.suit(plant)
        scenario = Scenario.suiting(start)
        short = min(scenario.load_time / 1000, plant.delay / 20 or math.inf)
        dt = round_up(max(short, scenario.load_time / 5000), (1, 2, 5, 10))
        self.sample_time.span(dt / 2, 50 * dt, dt)
        self.noise.span(0.0001, 0.1, 0.005)
        needed = max(abs(start.setpoint_step().u_peak), 1.3 * abs(scenario.load))
        held = (1 / abs(plant.gain) if plant.gain else 0) + abs(scenario.load)
        self.limit.around(rounded(max(needed, 1.15 * held), 2), 10)
        self.duration.span(scenario.load_time, 20 * scenario.load_time, 5 * scenario.load_time)
        return scenario

    @property
    def scaled_to_the_plant(self) -> list[Slider]:
        return [self.sample_time, self.noise, self.limit, self.duration, *self.hand.sliders[:3]]

    @property
    def _groups(self) -> dict[str, list[Control]]:
        hand = self.hand
        return {
            "model error": [self.gain_error, self.lag_error, self.delay_error],
            "hardware": [self.conditions, self.sample_time, self.noise, self.limit],
            "by hand": [hand.form, *hand.sliders, hand.beta, hand.n],
            "speed": [self.k, self.highest_ms, self.duration],
        }

    def follow(self, moved: Set[str]) -> None:
        """A slider that a program or a button moves comes into sight."""
        self.hand.follow(moved)
        for name, controls in self._groups.items():
            if "tab" not in moved and any(control.name in moved for control in controls):
                self.tab.value = name

    def show_open_tab(self) -> None:
        on_show = (self._groups | {"by hand": self.hand.on_show}).get(self.tab.value, [])
        for controls in self._groups.values():
            for control in controls:
                control.visible = control in on_show

    def actual(self, plant: Plant) -> Plant:
        gain, lag, delay = self.gain_error.value, self.lag_error.value, self.delay_error.value
        return plant if gain == lag == delay == 1 else with_errors(plant, gain, lag, delay)

    @property
    def hardware(self) -> Hardware:
        return Hardware(
            self.sample_time.value, self.noise.value, self.limit.value, self.duration.value
        )


class NoiseLimit(Group):
    def __init__(self) -> None:
        self.noise_rule = Choice(
            "whether the noise gain is limited", [ANY_NOISE, LIMITED], refits=True
        )
        self.noise_gain = Slider("|$C$(∞)|", "noise gain, at most", log=True)

    def suit(self, start: PID) -> None:
        usual = rounded(abs(start.kc), 1)
        self.noise_gain.span(usual / 5, 2000 * usual, 20 * usual)

    @property
    def value(self) -> float:
        self.noise_gain.visible = self.noise_rule.value == LIMITED
        return self.noise_gain.value if self.noise_gain.visible else math.inf
