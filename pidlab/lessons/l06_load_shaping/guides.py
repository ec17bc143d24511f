"""What the lesson's panels ask, and then explain."""

from pidlab.kit import Step
from pidlab.lessons.l06_load_shaping.printed import B2

PLATEAU = (
    Step(
        ask="This controller cancels the plant's slow lag. Make the loop twice as fast. Is the "
        "load forgotten twice as soon?",
        guesses=["yes", "no, the tail is as long"],
        right=1,
        to={"tau_q": 0.2},
        then="The largest error fell from {was largest error} to {largest error}. But it halves "
        "in {time to halve}, hardly sooner than the {was time to halve} before. On the left, the "
        "flat top only sank.",
    ),
    Step(
        ask="Now move every lag of the loop to $τ_Q$, the slow one too. What becomes of the flat "
        "top?",
        guesses=["it sinks", "it narrows to a hump"],
        right=1,
        to={"design_kind": "shaped"},
        then="Slow loads no longer get through, and the tail has gone with them. The error halves "
        "in {time to halve}, in place of {was time to halve}.",
    ),
    Step(
        start={"charts": "Bode and Nyquist"},
        ask="What does shaping do to the open loop?",
        guesses=["far more gain at low frequencies", "less gain everywhere"],
        to={"design_kind": "shaped"},
        then="The slow lag is still in $L$, so the gain climbs steeply to the left. The phase "
        "dips towards −180° there, but it is back in time for the crossover.",
    ),
)
SHAPING = (
    Step(
        ask="Halve $τ_Q$, and the peak of |$Q$| will fall to about a quarter. Which price goes up "
        "steeply?",
        guesses=["$M_s$", "the noise gain", "both"],
        right=1,
        to={"tau_q": 0.2},
        then="$M_s$ only went from {was Ms} to {Ms}: without dead time, robustness sets no limit "
        "to the speed. "
        "Noise does. $C_∞$ went from {was C∞} to {C∞}.",
    ),
    Step(
        ask="Is a very slow design at least safe?",
        guesses=["yes", "no"],
        right=1,
        to={"tau_q": 5},
        then="To slow the plant's fast lag down that much, the controller drives $y$ far the wrong "
        "way: see the dive. In the shaded range it is even unstable by itself, which feedback "
        "hides.",
        pin=False,
    ),
    Step(
        start={"feedback": "loop cut", "tau_q": 1},
        ask="See what feedback hides. With the loop cut, the controller gets an error that lasts "
        "for $τ_Q$, and then none. At $τ_Q$ = 1, $u$ jumps, and comes to rest.",
        to={"tau_q": 5},
        then="With no error at all, $u$ keeps growing: the controller has a pole in the right "
        "half-plane. The same would happen if the sensor failed, or the actuator sat at a limit.",
    ),
)
TRAPS = (
    Step(
        ask="The same heater, with time in minutes: the lag is 1.17, and the same speed is $τ_Q$ "
        "= 0.167. Is it the same loop?",
        guesses=["of course", "no"],
        right=1,
        to={"plant": "0.17/(1.17s+1)", "tau_q": 0.167},
        then="$M_s$ went from {was Ms} to {Ms}. Since $a_1$ multiplies the frequency $s$, it "
        "is a time: “1” meant a second before and a minute now.",
        pin=False,
    ),
    Step(
        start={"plant": "0.17/(1.17s+1)", "tau_q": 0.167},
        ask="Let $a_1$ follow from the plant's own times. Does that mend it?",
        guesses=["yes", "no"],
        to={"a1_rule": "unit-free a₁"},
        then="$M_s$ is {Ms} again, in any unit.",
        pin=False,
    ),
    Step(
        start={"plant": "1/((20s+1)(s+1))"},
        ask="Back to the plant with two lags. Give it a dead time of a hundredth of its lag, "
        "which the design ignores. Does it matter?",
        guesses=["hardly", "a great deal"],
        right=1,
        to={"plant": "exp(-0.2s)/((20s+1)(s+1))", "dead_time": "run anyway"},
        then="$M_s$ went from {was Ms} to {Ms}, and its chart has a wall on the left. A dead time "
        "is small or large compared with $τ_Q$, and not with the plant's lag.",
        pin=False,
    ),
)
AGAINST_HORN = (
    Step(
        ask="On this plant the two are close. Take one whose inverse response is milder, and "
        "whose second lag is longer. Who gains?",
        guesses=["shaping", "Horn"],
        to={"plant": B2},
        do="In the menu beside the plant, choose “mild inverse response”.",
        then="Shaping moves that second lag too. Its ISE is {load shaping: ISE}, against "
        "{Horn (rebuilt): ISE}.",
        pin=False,
    ),
    Step(
        start={"plant": B2},
        ask="Both have the same knob. Make them faster. Are they equally robust?",
        guesses=["yes", "no"],
        right=1,
        to={"tau_q": 0.2},
        then="$M_s$ is {load shaping: Ms} against {Horn (rebuilt): Ms}. An inverse response "
        "limits the speed just as dead time does, and equal knobs are not equal robustness.",
        pin=False,
    ),
)
ISE_MAP = (
    Step(
        ask="Horn leaves the second lag where it is, and shaping moves it to $τ_Q$. Who wins when "
        "the two are equal?",
        guesses=["shaping", "Horn", "neither"],
        right=2,
        to={"tau_q": 0.5},
        then="The ratio is {RISE}: on the diagonal they are one controller. Below it, shaping "
        "makes the second lag faster, and wins. Click anywhere on the map.",
        pin=False,
    ),
)
HEATER = (
    Step(
        ask="Shaping has half of Horn's error, from twice the gain. Which controller suffers most "
        "from a noisier sensor?",
        guesses=["load shaping", "Horn", "AMIGO", "SIMC"],
        right=2,
        to={"noise": 0.1},
        then="Its jitter is {AMIGO: jitter of u}, against {load shaping: jitter of u} for "
        "shaping. Its gain is the lowest, but its derivative, with $N$ = 20, multiplies the noise.",
        pin=False,
    ),
    Step(
        ask="And which is the first to suffer from a dead time?",
        guesses=["load shaping", "Horn", "AMIGO", "SIMC"],
        to={"extra_delay": 5},
        then="Its $M_s$ is {load shaping: Ms}, against {Horn: Ms} for Horn. At 7 seconds it is "
        "unstable, while the other three carry on.",
        pin=False,
    ),
)
