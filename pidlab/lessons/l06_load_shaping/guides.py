"""What the lesson's panels ask, and then explain."""

import math

from pidlab.kit import Step
from pidlab.lessons.l06_load_shaping.printed import B2

PLATEAU = (
    Step(
        ask="This controller cancels the plant's slow lag. Make the loop twice as fast. What "
        "happens to the flat top on the left?",
        replies={
            "it gets narrower": "Its left edge is the cancelled lag, which has not moved.",
            "it only sinks": "",
            "it rises": "A faster loop lets less of every load through.",
        },
        to={"tau_q": 0.2},
        then="The largest error fell from {was largest error} to {largest error}. But it halves "
        "in {time to halve}, hardly sooner than the {was time to halve} before. On the left, the "
        "flat top only sank.",
    ),
    Step(
        ask="Now move every lag of the loop to $τ_Q$, the slow one too. What becomes of the flat "
        "top?",
        replies={
            "it sinks as a whole": "Its left edge was the slow lag, and that has now moved.",
            "it gets wider still": "The slow loads are the ones that gain.",
            "it narrows to a hump": "",
        },
        to={"design_kind": "shaped"},
        then="Slow loads no longer get through, and the tail has gone with them. The error halves "
        "in {time to halve}, in place of {was time to halve}.",
    ),
    Step(
        start={"charts": "Bode and Nyquist"},
        ask="What does shaping do to the open loop?",
        replies={
            "more gain at low frequencies": "",
            "less gain at all frequencies": "Slow loads are now fought harder.",
            "more phase at low frequencies": "The uncancelled lag costs phase.",
        },
        to={"design_kind": "shaped"},
        then="The slow lag is still in $L$, so the gain climbs steeply to the left. The phase "
        "dips towards −180° there, but it is back in time for the crossover.",
    ),
)
SHAPING = (
    Step(
        ask="Halve $τ_Q$, and the peak of |$Q$| will fall to about a quarter. Which price goes up "
        "steeply?",
        replies={
            "$M_s$": "Without dead time, speed costs little robustness.",
            "the noise gain": "",
            "both of them": "One of the two hardly moves.",
        },
        to={"tau_q": 0.2},
        then="$M_s$ only went from {was Ms} to {Ms}: without dead time, robustness sets no limit "
        "to the speed. "
        "Noise does. $C_∞$ went from {was C∞} to {C∞}.",
        reveals=["noise", "robustness"],
    ),
    Step(
        ask="What is a very slow design like?",
        replies={
            "slow but safe": "It must make the plant slower than it is, which takes force.",
            "slow, with an offset": "It keeps its integral.",
            "it drives $y$ the wrong way": "",
        },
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
        ask="The same heater, with time in minutes: the lag is 1.17, and the same speed is $τ_Q$ = "
        "0.167. What loop does the method give?",
        replies={
            "the very same loop": "It should, but $a_1$ = 1 has a unit.",
            "a slightly slower one": "The poles are the same. The rest is not.",
            "a far more fragile one": "",
        },
        to={"plant": "0.17/(1.17s+1)", "tau_q": 0.167},
        then="$M_s$ went from {was Ms} to {Ms}. Since $a_1$ multiplies the frequency $s$, it "
        "is a time: “1” meant a second before and a minute now.",
        pin=False,
    ),
    Step(
        start={"plant": "0.17/(1.17s+1)", "tau_q": 0.167},
        ask="Let $a_1$ follow from the plant's own times. What does that do?",
        replies={
            "it mends it": "",
            "it halves the harm": "With no fixed time left in the design, the unit cannot matter.",
            "it makes no difference": "$a_1$ was the only number with a hidden unit.",
        },
        to={"a1_rule": "unit-free a₁"},
        then="$M_s$ is {Ms} again, in any unit.",
        pin=False,
    ),
)
AGAINST_HORN = (
    Step(
        ask="On this plant the two are close. Take one whose inverse response is milder, and "
        "whose second lag is longer. Who gains?",
        replies={
            "shaping": "",
            "Horn's design": "It leaves that longer lag where it is.",
            "neither of them": "They differ in just what they do with that lag.",
        },
        to={"plant": B2},
        do="In the menu beside the plant, choose “mild inverse response”.",
        then="Shaping moves that second lag too. Its ISE is {load shaping: ISE}, against "
        "{Horn (rebuilt): ISE}.",
        pin=False,
    ),
    Step(
        start={"plant": B2},
        ask="Both have the same knob. Make them faster. How does their robustness compare?",
        replies={
            "it stays equal": "Equal knobs give equal poles, but not equal loops.",
            "shaping's is worse": "",
            "Horn's is worse": "Shaping moves one more pole, and pays for it.",
        },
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
        replies={
            "shaping": "It has nothing to move if the lag is there already.",
            "Horn's design": "Leaving the lag is then the same as moving it.",
            "neither": "",
        },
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
        replies={
            "load shaping": "Its gain is the highest, but it has almost no derivative.",
            "Horn": "It is a PI of modest gain.",
            "AMIGO": "",
            "SIMC": "It is a PI of low gain.",
        },
        to={"noise": 0.1},
        then="AMIGO's jitter is {AMIGO: jitter of u}, against {load shaping: jitter of u} for "
        "shaping. Its gain is the lowest, but its derivative, with $N$ = 20, multiplies the noise.",
        pin=False,
    ),
    Step(
        ask="And which is the first to suffer from a dead time?",
        replies={
            "load shaping": "",
            "Horn": "It has half the gain of shaping.",
            "AMIGO": "Its derivative helps against lateness.",
            "SIMC": "It is the gentlest of the four.",
        },
        to={"extra_delay": 5},
        then="Shaping's $M_s$ is {load shaping: Ms}, against {Horn: Ms} for Horn. At 7 seconds it "
        "is unstable, while the other three carry on.",
        pin=False,
    ),
)
PLACEMENT = (
    Step(
        ask="This loop has three poles at −1, and one at −0.1. After a load, the error lingers for "
        "half a minute. Which makes that tail?",
        replies={
            "the three at −1": "They are more, but their part has faded within ten seconds.",
            "the one at −0.1": "",
            "all four alike": "Each fades at its own rate, and the slowest is left last.",
        },
        then="As in the oven, it is the plant's own pole, under the controller's zero. Point at "
        "each cross to see its part. The two parts start equal and opposite, so that $y$ starts "
        "at 0. The negative one soon fades, and leaves the tail.",
    ),
    Step(
        ask="The new slider puts the three fast poles at −1/$τ_Q$. Tighten the tuning, and move "
        "them twice as far to the left. What happens to the tail?",
        replies={
            "it gets half as long": "Its length is set by the slow pole, which has not moved.",
            "it disappears": "The slow pole is still in the loop.",
            "it only gets lower": "",
        },
        to={"tau_q": 0.5},
        then="The load IAE fell from {was load IAE} to {load IAE}. But the error still takes "
        "{time to fall to a tenth} s to fall to a tenth of its peak, against "
        "{was time to fall to a tenth} before.",
        adds=["tau_q"],
    ),
    Step(
        ask="Put them back, and move the slow pole instead, onto the other three. What becomes of "
        "the tail?",
        replies={
            "it disappears": "",
            "it starts to swing": "The poles stay on the real axis, so nothing swings.",
            "it only gets lower": "This time the pole that makes it has moved.",
        },
        to={"slow": 1},
        do="Drag the black dot to −1.",
        then="The error is now a short pulse, which falls to a tenth in {time to fall to a tenth} "
        "s. The controller's zeros have left the plate's poles, so nothing is cancelled any more. "
        "The noise gain has gone from {was noise gain} to {noise gain}.",
        adds=["slow"],
        reveals=["noise gain"],
    ),
)
WITH_DELAY = (
    Step(
        ask="The sensor has a little noise, which makes the heater's power jitter. Make the loop "
        "twice as fast. What happens to the jitter?",
        replies={
            "it stays just as it is": "A faster loop needs more gain, and the gain multiplies the "
            "noise.",
            "it doubles": "The loop must outrun two lags, and each takes its own factor.",
            "it grows fivefold": "",
        },
        to={"tau_q": 0.5},
        then="The error is far smaller, but the noise gain went from {was noise gain} to "
        "{noise gain}. The jitter is now as large as the power that the load needs. That is the "
        "first limit on the speed.",
        pin=False,
    ),
    Step(
        ask="Back at $τ_Q$ = 1, let the sensor's signal come 0.4 s late, while the design does "
        "not know. That is a twenty-fifth of the plate's lag. What do the four poles do?",
        replies={
            "they hardly move": "Four poles in one place are very easily disturbed.",
            "they all move left": "Lateness never helps a loop like that.",
            "they scatter, and two ring": "",
        },
        to={"delay": 0.4},
        then="The poles have split into two pairs. The outer pair swings, and has moved towards "
        "the shaded, unstable side. $M_s$ went from {was Ms} to {Ms}. The error still looks mild, "
        "and the integral gain keeps its area the same. But the loop is no longer safe.",
        adds=["delay"],
    ),
    Step(
        start={"delay": 0.4},
        ask="Without dead time, a faster design cost only noise. What does halving $τ_Q$ do now?",
        replies={
            "the error falls further": "The dead time is now nearly as long as $τ_Q$.",
            "the loop goes unstable": "",
            "just some more ringing": "The ringing pair goes further than that.",
        },
        to={"tau_q": 0.5},
        then="The ringing pair has crossed into the right half-plane. The design still believes "
        "that all four poles are at −2.",
        pin=False,
    ),
    Step(
        start={"delay": 0.4},
        ask="Your turn. This plate has its 0.4 s of dead time. Get $M_s$ down to 1.8 or less, with "
        "a load IAE of at most 0.7.",
        to={"tau_q": 1.55},
        do="Move $τ_Q$.",
        goal={"delay": (0.4, math.inf), "Ms": (1, 1.8), "load IAE": (0, 0.7)},
        then="With $τ_Q$ = {tau_q} you have $M_s$ = {Ms}. So keep $τ_Q$ at about four times the "
        "dead time, or more.",
        pin=False,
    ),
)
