"""What the lesson's panels ask, and then explain."""

from pidlab.kit import Step

_UNWEIGHTED: dict[str, float | str] = {"terms": "PID", "beta": 1}
SETPOINT_WEIGHT = (
    Step(
        start=_UNWEIGHTED,
        ask="The valve is asked for far more than 100 %. Let the P term see only a quarter of the "
        "set point. What happens to the load response?",
        guesses=["it gets slower", "it gets larger", "nothing"],
        right=2,
        to={"beta": 0.25},
        then="The peak of $u$ fell from {was peak u (%)} % to {peak u (%)} %, and the overshoot "
        "from {was overshoot (%)} % to {overshoot (%)} %. The right-hand chart has not moved at "
        "all.",
        pin=False,
    ),
    Step(
        start={"terms": "PID", "beta": 1, "charts": "Bode and Nyquist"},
        ask="Here is the same loop in frequency. Which margin does $β$ change?",
        guesses=["the gain margin", "the phase margin", "neither"],
        right=2,
        to={"beta": 0},
        then="Nothing moved, and $M_s$ is still {Ms}. A wave on its way round the loop never "
        "passes $β$.",
    ),
    Step(
        start=_UNWEIGHTED,
        ask="If $β$ is free, why not take 0?",
        guesses=["$y$ gets slow", "$y$ keeps an offset"],
        to={"beta": 0},
        then="The integral still sees the whole error, so $y$ does arrive. But $u$ has no jump to "
        "start it, and the set-point IAE is {set-point IAE} in place of {was set-point IAE}.",
        pin=False,
    ),
)
KNOB = (
    Step(
        ask="With $α$ = 0.5 the closed loop is twice as fast as the plant. What does 0.8 do?",
        guesses=["safer and slower", "safer and faster", "bolder and faster"],
        to={"tau_c": 0.8},
        then="$M_s$ fell from {was Ms} to {Ms}, and the load IAE grew from {was load IAE} to "
        "{load IAE}. The curve on the left shows that bargain for every $α$; you can drag its dot.",
    ),
    Step(
        ask="The design asks for a response that does not swing. Can it have that at any speed?",
        guesses=["yes", "no"],
        right=1,
        to={"tau_c": 0.25},
        then="It swings, and $M_s$ is {Ms}. The formulas treat the dead time only roughly, which "
        "will not do for so fast a loop. Hence the green range.",
    ),
)
TARGET = (
    Step(
        ask="Now name the robustness, and let the panel find $α$. Which way will it go for a "
        "safer loop?",
        guesses=["down", "up"],
        right=1,
        to={"ms": 1.3},
        then="It went from {was α} to {α}: the fastest design that is safe enough. The authors' "
        "short formula says {estimate: α}, which is close.",
        pin=False,
    ),
    Step(
        start={"terms": "PID", "ms": 2},
        ask="The authors' formula for the $α$ of a PID ignores the dead time. Will it meet a "
        "target of 2 on a plant with a long one?",
        guesses=["yes", "no"],
        right=1,
        to={"plant": "exp(-s)/((s+1)(0.15s+1))", "ms": 2},
        do="Type the plant exp(-s)/((s+1)(0.15s+1)), and press Enter.",
        then="Their formula gives $M_s$ = {estimate: Ms on the model}, well past the target. Our "
        "search stops at the fastest $α$ that they advise, with $M_s$ = {Ms on the model}. A "
        "fitted formula is a first guess.",
        pin=False,
    ),
)
FAMILIES = (
    Step(
        ask="Keep $α$, and give the plant much more dead time. What happens to $M_s$?",
        guesses=["it falls", "it stays", "it rises"],
        right=2,
        to={"delay_ratio": 1.5},
        then="The rule lowers the gain from {was k·Kc} to {k·Kc}, and yet $M_s$ goes from "
        "{was Ms} to {Ms}. So the least safe $α$ grows with $τ_o$, nearly along a straight line.",
        pin=False,
    ),
)
CONTEST = (
    Step(
        ask="All three have $M_s$ = 2, and only ART2 stays within the valve's range. Give the "
        "others a set-point weight too. Who then does best on the load?",
        guesses=["ART2", "DS-d", "SIMC"],
        right=1,
        to={"rival_beta": 0.2},
        then="Its load IAE is {DS-d: load IAE} against ART2's {ART2: load IAE}, as it was before. "
        "But its peak of $u$ fell from {was DS-d: peak u (%)} % to {DS-d: peak u (%)} %. ART2's "
        "gentleness was mostly $β$, which any controller can have. Even so, these two "
        "still ask a little more than the valve has.",
        pin=False,
    ),
    Step(
        ask="Equal $M_s$ does not mean equal loops. Where do their Nyquist curves agree?",
        guesses=["everywhere", "in their distance from −1"],
        right=1,
        to={"charts": "Sensitivity"},
        then="All three touch one circle, so their peaks of |$S$| are equally high. To the left "
        "of the peak DS-d lies lowest: that is its stronger integral, and its better load "
        "response.",
        pin=False,
    ),
    Step(
        start={"ms": 1.6},
        ask="With a PI, how do ART2 and DS-d differ?",
        guesses=["in the load response", "only in $β$"],
        right=1,
        to={"terms": "PI"},
        then="Both have $K_c$ = {ART2: Kc} and $T_i$ = {ART2: Ti}, so their load responses lie on "
        "top of each other. Choose ART2 when you want $β$ and the robustness settled for you, by "
        "one knob.",
        pin=False,
    ),
)
