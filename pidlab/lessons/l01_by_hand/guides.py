"""What the lesson's panels ask, and then explain."""

import math

from pidlab.kit import Step

TO_BEAT = 80  # the bather's score, with the short pipe

SHOWER = (
    Step(
        ask="The water is cold. Bring it to 38 °C, and hold it there, even when someone flushes.",
        do="Turn the tap, or use the slider under the picture.",
        then="This run scored {run: score}. A turn needs 1.5 s to come down this pipe. That is "
        "soon enough to steer by feel, which is the only way to answer a flush that you cannot "
        "see.",
    ),
    Step(
        start={"pipe": "long"},
        ask="This shower has another boiler, and a pipe three times as long. What will be hardest?",
        replies={
            "finding hot water": "The hot water is there, but you cannot feel it yet.",
            "feeling each turn late": "",
            "nothing will be any harder": "A longer pipe changes when you feel a turn, and that "
            "matters.",
        },
        do="Turn the tap, and try again. Go by what the person feels.",
        then="This run scored {run: score}. What you feel is what you did 5 s ago. Whoever keeps "
        "turning until it feels right has by then filled the pipe with scalding water. Under "
        "“Show me”, a bather does just that.",
    ),
    Step(
        start={"pipe": "long"},
        ask="Controller P opens the tap in proportion to how much too cold it is now. Where will "
        "the water end up?",
        replies={
            "at 38 °C": "At 38 °C the error would be zero, and P would close the tap.",
            "too hot": "P only opens the tap while the water is too cold.",
            "too cold": "",
        },
        to={"who": "P"},
        do="Choose “P”, and press Start.",
        then="P scored {run: score}. It is calm, and it stops short: as the water warms, P closes "
        "the tap again. It needs an error to hold the tap open at all.",
    ),
    Step(
        start={"pipe": "long", "who": "P"},
        ask="PI also keeps nudging the tap while any error lasts, as you did. Why might it do "
        "better than a newcomer?",
        replies={
            "it is more patient": "",
            "it reacts more quickly": "Quickness is what makes a person swing.",
            "it can see into the pipe": "It has only the one thermometer, at the end.",
        },
        to={"who": "PI"},
        do="Choose “PI”, and press Start.",
        then="PI scored {run: score}. It feels only what you felt, but it turns slowly enough for "
        "the news to arrive. To beat it, you must already know where the tap belongs. Make it "
        "less patient, and it swings as a person does.",
    ),
    Step(
        start={"who": "PI"},
        ask=f"The score to beat is {TO_BEAT}. With the short pipe, this PI is too patient to reach "
        f"it. Can you, by hand or with other settings?",
        to={"kc": 1.5, "ti": 2},
        do="Choose, set the sliders before the run, and press Start.",
        goal="run: beats it",
        then="This run scored {run: score}. Much of what is left is the wait for the pipe, which "
        "nobody can avoid. The rest of this lesson is about finding good settings without so many "
        "cold showers.",
    ),
)

PROPORTIONAL = (
    Step(
        ask="We ask for one degree more, and $y$ stops short of the dotted line. What will more "
        "gain do to that gap?",
        replies={
            "close it": "With no gap there would be no extra power, so some must stay.",
            "shrink it": "",
            "widen it": "More gain gives more power for the same gap.",
        },
        to={"kc": 2},
        then="The offset fell from {was offset} to {offset}, and it is still there. You have paid "
        "for it too: $y$ now passes its own final value by more. That overshoot grew from "
        "{was overshoot (%)} % to {overshoot (%)} %.",
        reveals=["overshoot (%)"],
    ),
    Step(
        start={"kc": 2},
        ask="More gain helped. What does still more do?",
        replies={
            "the offset all but vanishes": "It would, if the heater answered at once.",
            "the swings stay as they are": "Each push is harder, and it still arrives late.",
            "the swings grow larger and larger": "",
        },
        to={"kc": 3.1},
        then="Each swing is larger than the last: the loop is unstable. This is the shower. "
        "Trying harder made it worse.",
        pin=False,
    ),
    Step(
        start={"kc": 3.1},
        ask="At a gain of 2 the swings died away, and at 3.1 they grow. Where is the edge, at "
        "which they stay level?",
        replies={
            "just above 2": "At 2 they died away quickly, so the edge is a good way off.",
            "just below 3.1": "",
            "halfway between": "At 3.1 they grow only slowly, so the edge is close by.",
        },
        to={"kc": 2.94},
        do="Lower $K_c$ until the swings stay level. The red mark is the spot.",
        then="One swing takes about 11 s: click on a crest, and point at the next. Remember this "
        "gain and this time. The last part of the lesson explains both.",
        pin=False,
    ),
)
INTEGRAL = (
    Step(
        ask="With the integral, the offset has gone. $T_i$ is a time: what does a longer one do?",
        replies={
            "$y$ arrives sooner than before": "$T_i$ divides the integral, so a longer one is "
            "weaker.",
            "the offset comes back": "Any integral, however weak, goes on until the error is zero.",
            "$y$ creeps to the set point": "",
        },
        to={"ti": 30},
        then="A longer $T_i$ is a weaker integral. The error still goes, but slowly. The whole "
        "area of the error that a load of 1 causes, the IAE, grew from {was load IAE} to "
        "{load IAE}.",
    ),
    Step(
        ask="And what does a short $T_i$ do?",
        replies={
            "$y$ overshoots": "",
            "$y$ arrives quickly and stays": "The integral cannot stop the moment that $y$ "
            "arrives.",
            "$y$ stops short": "A stronger integral pushes more, not less.",
        },
        to={"ti": 4},
        then="See the curve I in the lower chart. It stores too much while it waits for the "
        "water, and only an error of the other sign can drain it. The overshoot is "
        "{overshoot (%)} %.",
    ),
)
DERIVATIVE = (
    Step(
        ask="This PI is too eager. What will a little derivative do to its overshoot?",
        replies={
            "raise it": "D opposes the movement of $y$. It does not add to the push.",
            "leave it alone": "D is zero at rest, but the overshoot is made on the move.",
            "lower it": "",
        },
        to={"td": 1},
        then="The overshoot fell from {was overshoot (%)} % to {overshoot (%)} %. D follows the "
        "tangent to see where $y$ will be $T_d$ later, and eases off early. In the lower chart it "
        "is a brake while $y$ rises.",
    ),
    Step(
        start={"td": 1},
        ask="What does three times as much do?",
        replies={
            "$y$ swings, and more quickly than before": "",
            "$y$ just rises more slowly": "A brake that acts through a pipe comes too late.",
            "the overshoot is gone for good": "A little D helps, but it too has a limit.",
        },
        to={"td": 3},
        then="A straight line is a poor forecast that far ahead, and the brake now comes at the "
        "wrong moments. Go on towards 4, and the loop is unstable.",
    ),
)
RETURNING_WAVE = (
    Step(
        ask="When $y$ is low, the controller pushes it up, so the echo opposes this slow swing. "
        "What does it do to a faster one?",
        replies={
            "it opposes that too": "The pipe takes as long as ever, and that is a larger share of "
            "a quick swing.",
            "it pushes it on, swing after swing": "",
            "it has no effect on it": "The echo is smaller, but its timing still matters.",
        },
        to={"period": 10.8},
        then="The push upwards now arrives {late by (periods)} periods late, just when $y$ is "
        "high anyway. Crest falls on crest, like a well-timed push on a playground swing.",
        pin=False,
    ),
    Step(
        start={"period": 10.8},
        ask="This echo feeds the swing. But it is the smaller of the two, so the swing still dies "
        "away. At what gain does it keep itself going?",
        replies={
            "about 1": "The tank weakens so quick a wave, and the gain must make up for that.",
            "about 3": "",
            "about 10": "You saw the loop run away well below that.",
        },
        to={"kc": 2.94},
        then="The echo is {echo ÷ swing} times the swing, and in step with it: each wave makes "
        "the next. These are the gain and the period that you found with P control.",
        adds=["kc"],
        pin=False,
    ),
)
DEAD_TIME = (
    Step(
        ask="Move the sensor halfway up the pipe. What happens to the highest stable gain?",
        replies={
            "it halves": "Less lateness makes the loop safer.",
            "it stays the same": "The limit comes from the lateness, and most of that is the pipe.",
            "it nearly doubles": "",
        },
        to={"delay": 1.5},
        then="$K_u$ went from {was ultimate gain Ku} to {ultimate gain Ku}, and the same "
        "controller is now calm. Moving a sensor can do more than any tuning.",
    ),
    Step(
        ask="Take the pipe away altogether. What does a very high gain do then?",
        replies={
            "it swings for ever": "A swing needs an echo that is half a period late.",
            "it swings, and then settles": "Even that needs more lateness than one lag has.",
            "it just gets faster": "",
        },
        to={"delay": 0, "kc": 20},
        then="One lag can never make a wave more than a quarter of a period late, so no gain "
        "makes it swing. Dead time has no such limit. The new chart shows which gains are stable. "
        "Drag its dot to the right, and see.",
        reveals=["limit"],
        adds=["kc"],
    ),
    Step(
        ask="Your turn. To keep the offset small, you need a gain of at least 3. The overshoot "
        "must stay under 25 %, and the sensor cannot be nearer than 1 s.",
        to={"delay": 1.05, "kc": 3.05},
        do="Drag the dot, or move the sliders, until all three hold.",
        goal={"kc": (3, math.inf), "delay": (1, math.inf), "overshoot (%)": (0, 25)},
        then="With $θ$ = {delay} and $K_c$ = {kc}, the overshoot is {overshoot (%)} %. With the "
        "sensor where it was, no tuning could have done that.",
        pin=False,
    ),
)
OPEN_LOOP = (
    Step(
        ask="The power goes up by one unit, and stays there. What will the thermometer do first?",
        replies={
            "jump at once": "The warm water has first to travel down the pipe.",
            "start to rise at once": "The water in the tank does, but the thermometer is further "
            "on.",
            "nothing, for a while": "",
        },
        do="Press Start.",
        then="For {dead time θ (s)} s it shows nothing, because the warmed water is still in the "
        "pipe. That wait is the dead time, $θ$.",
        reveals=["dead time θ (s)"],
    ),
    Step(
        ask="The temperature levelled off, 2 degrees higher. Now take a step of half the size. "
        "What changes?",
        replies={
            "only how far it rises": "",
            "how far, and for how long": "It has half as far to go, but it also goes half as fast.",
            "those, and the wait too": "The water takes as long as ever down the pipe.",
        },
        to={"size": 0.5},
        do="Move the step to 0.5, and press Start.",
        then="Each unit of power still gives {gain k} degrees: that is the gain, $k$. And the tank "
        "still makes 63 % of its rise in {lag τ (s)} s. That time is its lag, $τ$.",
        adds=["size"],
        reveals=["gain k", "lag τ (s)"],
    ),
)
