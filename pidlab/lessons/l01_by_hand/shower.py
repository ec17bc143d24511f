"""Feel a dead time, with your own hand on the tap."""

from collections.abc import Sequence
from functools import cache, partial
from importlib.resources import files
from typing import ClassVar

from pidlab import PID, Loop, Plant
from pidlab.kit import (
    Chart,
    Choice,
    Html,
    Kick,
    Orders,
    Panel,
    Result,
    Rig,
    Signals,
    Simulation,
    Slider,
    Step,
    Style,
    run_through,
    styles,
    widgets,
)
from pidlab.lessons.l01_by_hand import guides, shower_runs

# The dead time, and where the tap gives the first cold water. It differs, so memory is no help.
_PIPES = {"short": (1.5, 25.0), "long": (5.0, 5.0)}
_COLD, _WANTED, _DURATION, _FLUSH_AT = 19.0, 38.0, 50.0, 20.0
_GAIN = 0.4  # °C for each percent of the tap
_FLUSH = Kick("Flush", 30, _DURATION - _FLUSH_AT)
_BATHER = PID(0.8, 1.0)  # keeps turning for as long as it feels wrong
_WHY = {
    "you": "You felt each turn {:g} s late. Can P or PI do better?",
    "P": "P stops short, for it needs an error to hold the tap open at all.",
    "PI": "PI keeps turning while any error lasts. With less patience, it swings.",
}
_STYLES = {
    "you": Style("grey", width=2),
    "a bather": Style("grey", "dashed", 2),
    "P": styles.PROPORTIONAL,
    "PI": styles.INTEGRAL,
}


@cache
def _shower(pipe: str) -> Simulation:
    delay, tap = _PIPES[pipe]
    return Simulation(Plant([_GAIN], [1.5, 1], delay), 0.05, rest=(tap, _COLD))


@cache
def _untouched(pipe: str) -> Signals:
    return run_through(_shower(pipe), Orders(None, _DURATION, _WANTED, _FLUSH_AT), _FLUSH)


def _score(run: Signals, pipe: str) -> str:
    """100 for no error at all, and 0 for leaving the tap alone."""
    return f"{max(100 * (1 - run.iae / _untouched(pipe).iae), 0):.0f}"


class Shower(Panel):
    """A shower that runs in real time: by hand, and under P and PI control."""

    example = str(_shower("short").plant)
    has_loop_charts = False
    steps: ClassVar[Sequence[Step]] = guides.SHOWER

    pipe = Choice("the pipe", list(_PIPES), labels={x: f"{x} pipe" for x in _PIPES})
    who = Choice("who turns the tap", ["you", "P", "PI"])
    kc = Slider("$K_c$", "how hard it pushes", 0.2, 8, 1, log=True)
    ti = Slider("$T_i$", "its patience (s)", 0.5, 20, 3, log=True)
    rig = Rig(
        Html((files(__package__) / "shower.svg").read_text(encoding="utf-8")),
        Chart("What you feel", "time (s)", "°C"),
        Chart("The tap", "time (s)", "% hot"),
        "Tap",
        kick=_FLUSH,
        shades=True,
    )

    def arrange(self, layout: widgets.Layout) -> None:
        layout.title.value = (
            f"<b>A simulated shower.</b> Keep it at {_WANTED:g} °C for {_DURATION:g} s. "
            "Someone will flush."
        )
        self._runs: dict[tuple[str, str], Signals] = {}  # the last fair one, by pipe and by whom
        self._note = widgets.TabNote(
            "shower", lambda text: layout.guard(partial(self._reopen, text))
        )
        layout.head.children = [*layout.head.children, self._note]

    def _reopen(self, text: str) -> None:
        self._runs = shower_runs.loads(text) | self._runs
        self.set()

    def draw(self) -> Result:
        rig, pipe, who = self.rig, self.pipe.value, self.who.value
        self.kc.visible, self.ti.visible = who != "you", who == "PI"
        driver = {"P": PID(self.kc.value), "PI": PID(self.kc.value, self.ti.value)}.get(who)
        orders, who = Orders(driver, _DURATION, _WANTED, _FLUSH_AT), self._whose_run()
        run = rig.operate(_shower(pipe), orders, name=who, stand_in=_BATHER)
        rig.output.frame(y=(12, 68))
        if rig.is_over and rig.is_undisturbed:
            self._runs[pipe, who] = run
            self._note.text = shower_runs.dumps(self._runs)
        for name, style in _STYLES.items():
            if (other := self._runs.get((pipe, name))) and name != who:
                rig.output.reference(other.t, other.y, style, name)
                rig.input.reference(other.t, other.u, style)
        return Result(
            Loop(_shower(pipe).plant, driver) if driver else None,
            {x: self._scores(x) for x in _PIPES},
            caption=self._caption(run),
            warnings=[],
            quotable={"run": {"score": _score(run, pipe), "beats it": self._beats_it(run)}},
        )

    def _beats_it(self, run: Signals) -> bool:
        is_fair = self.rig.is_over and self.rig.is_undisturbed and self.pipe.value == "short"
        return is_fair and int(_score(run, "short")) > guides.TO_BEAT

    def _whose_run(self) -> str:
        return "a bather" if self.rig.is_shown_how and self.who.value == "you" else self.who.value

    def _scores(self, pipe: str) -> dict[str, str]:
        tried = {who for _, who in self._runs}
        return {
            "your score" if who == "you" else f"{who}'s score": _score(self._runs[pipe, who], pipe)
            if (pipe, who) in self._runs
            else "–"
            for who in _STYLES
            if who in tried or who in self.who.options
        }

    def _caption(self, run: Signals) -> str:
        rule = "Shading is discomfort: none at all would score 100, and an untouched tap scores 0."
        if not self.rig.is_over:  # the same all along, or on a phone the tap would move
            return f"Turn the tap. {rule}" if self.who.value == "you" else rule
        score = _score(run, self.pipe.value)
        if not self.rig.is_undisturbed:
            return f"This run scored {score}. You changed it on the way, so it is not listed."
        return f"This run scored {score}. {rule}"


class OpenShower(Shower):
    """The shower without its guide, and low enough to fit under the front page's title."""

    steps = ()

    def arrange(self, layout: widgets.Layout) -> None:
        super().arrange(layout)
        layout.widget.add_class("pidlab-low")

    def _caption(self, run: Signals) -> str:
        if not (self.rig.is_over and self.rig.is_undisturbed):
            return super()._caption(run)
        is_first = all(pipe == "short" for pipe, _ in self._runs)
        advice = "Now try the long pipe." if is_first else ""
        pipe, who = self.pipe.value, self.who.value
        why = _WHY[who].format(_PIPES[pipe][0])
        return f"This run scored {_score(run, pipe)} of 100. {why} {advice}".strip()
