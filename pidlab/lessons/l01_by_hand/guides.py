"""What the lesson's panels ask, and then explain."""

from pidlab.kit import Step

SHOWER = (
    Step(
        ask="The water is cold. Bring it to 38 °C, and hold it there, even when someone flushes.",
        do="Turn the tap, or use the slider under the picture.",
        then="That scored {run: score}. A turn needs 1.5 s to come down this pipe. That is soon "
        "enough to steer by feel, which is the only way to answer a flush that you cannot see.",
    ),
    Step(
        start={"pipe": "long"},
        ask="This shower has another boiler, and a pipe three times as long. What will be hardest?",
        guesses=["finding hot water", "you feel each turn too late", "nothing changes"],
        right=1,
        do="Turn the tap, and try again. Go by what the person feels.",
        then="That scored {run: score}. What you feel is what you did 5 s ago. Whoever keeps "
        "turning until it feels right has by then filled the pipe with scalding water. Under "
        "“Show me”, a bather does just that.",
    ),
    Step(
        start={"pipe": "long"},
        ask="Controller P opens the tap in proportion to how much too cold it is now. Where will "
        "the water end up?",
        guesses=["at 38 °C", "too cold", "too hot"],
        right=1,
        to={"who": "P"},
        do="Choose “P”, and press Start.",
        then="P scored {run: score}. It is calm, and it stops short: as the water warms, P closes "
        "the tap again. It needs an error to hold the tap open at all.",
    ),
    Step(
        start={"pipe": "long", "who": "P"},
        ask="PI also keeps nudging the tap while any error lasts, as you did. Why might it do "
        "better than a newcomer?",
        guesses=["it is quicker", "it is more patient", "it can see into the pipe"],
        right=1,
        to={"who": "PI"},
        do="Choose “PI”, and press Start.",
        then="PI scored {run: score}. It feels only what you felt, but it turns slowly enough for "
        "the news to arrive. To beat it, you must already know where the tap belongs. Make it "
        "less patient, and it swings as a person does.",
    ),
)

PROPORTIONAL = (
    Step(
        ask="We ask for one degree more, and $y$ stops short of the dotted line. What will more "
        "gain do to that gap?",
        guesses=["close it", "shrink it", "widen it"],
        right=1,
        to={"kc": 2},
        then="The offset fell from {was offset} to {offset}, and it is still there. You have paid "
        "for it too: the overshoot grew from {was overshoot (%)} % to {overshoot (%)} %.",
    ),
    Step(
        start={"kc": 2},
        ask="More gain helped. What does still more do?",
        guesses=["the offset all but vanishes", "the swings grow without end"],
        right=1,
        to={"kc": 3.1},
        then="Each swing is larger than the last: the loop is unstable. This is the shower. "
        "Trying harder made it worse.",
        pin=False,
    ),
    Step(
        start={"kc": 3.1},
        ask="Somewhere between, the swings neither grow nor die. How long does one take?",
        guesses=["about 3 s", "about 11 s", "about 30 s"],
        right=1,
        to={"kc": 2.94},
        do="Lower $K_c$ until the swings stay level. The red mark is the spot.",
        then="Measure it yourself: click on one crest, and point at the next. Remember this gain "
        "and this time. The last part of the lesson explains both.",
        pin=False,
    ),
)
INTEGRAL = (
    Step(
        ask="With the integral, the offset has gone. $T_i$ is a time: what does a longer one do?",
        guesses=["$y$ arrives sooner", "$y$ creeps to the set point", "the offset comes back"],
        right=1,
        to={"ti": 30},
        then="A longer $T_i$ is a weaker integral. The error still goes, but slowly: the shaded "
        "area after a load, the IAE, grew from {was load IAE} to {load IAE}.",
    ),
    Step(
        ask="And what does a short $T_i$ do?",
        guesses=["$y$ arrives quickly and stays", "$y$ overshoots"],
        right=1,
        to={"ti": 4},
        then="See the curve I in the lower chart. It stores too much while it waits for the "
        "water, and only an error of the other sign can drain it. The overshoot is "
        "{overshoot (%)} %.",
    ),
)
DERIVATIVE = (
    Step(
        ask="This PI is too eager. What will a little derivative do to its overshoot?",
        guesses=["raise it", "nothing", "lower it"],
        right=2,
        to={"td": 1},
        then="It fell from {was overshoot (%)} % to {overshoot (%)} %. The curve D is negative "
        "while $y$ rises: it is a brake. In the first 3 s it does nothing, for it cannot see into "
        "the pipe.",
    ),
    Step(
        start={"td": 1},
        ask="What does three times as much do?",
        guesses=["$y$ rises more slowly", "$y$ swings more quickly"],
        right=1,
        to={"td": 3},
        then="A straight line is a poor forecast that far ahead, and the brake now comes at the "
        "wrong moments. Go on towards 4, and the loop is unstable.",
    ),
)
RETURNING_WAVE = (
    Step(
        ask="When $y$ is low, the controller pushes it up, so the echo opposes this slow swing. "
        "What does it do to a faster one?",
        guesses=["opposes it too", "pushes it on"],
        right=1,
        to={"period": 10.8},
        then="The push upwards now arrives {late by (periods)} periods late, just when $y$ is "
        "high anyway. Crest falls on crest, like a well-timed push on a playground swing.",
        pin=False,
    ),
    Step(
        start={"period": 10.8},
        ask="This echo is smaller than the swing, so the swing dies away. At what gain does it "
        "keep itself going?",
        guesses=["about 1", "about 3", "about 10"],
        right=1,
        to={"kc": 2.94},
        then="The echo is {echo ÷ swing} times the swing, and in step with it: each wave makes "
        "the next. These are the gain and the period that you found with P control.",
        pin=False,
    ),
)
DEAD_TIME = (
    Step(
        ask="Move the sensor halfway up the pipe. What happens to the highest stable gain?",
        guesses=["it halves", "it stays", "it nearly doubles"],
        right=2,
        to={"delay": 1.5},
        then="$K_u$ went from {was ultimate gain Ku} to {ultimate gain Ku}, and the same "
        "controller is now calm. Moving a sensor can do more than any tuning.",
    ),
    Step(
        start={"delay": 0},
        ask="The pipe has gone altogether. What does a very high gain do now?",
        guesses=["it swings", "it just gets faster"],
        right=1,
        to={"kc": 20},
        then="One lag can never make a wave more than a quarter of a period late, so no gain "
        "makes it swing. Dead time has no such limit. Drag the dot to the right, and see.",
    ),
)
