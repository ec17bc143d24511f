"""What the lesson's panels ask, and then explain."""

from pidlab.kit import Step

WORKBENCH = (
    Step(
        start={"ticked": "DS-d PID, Ziegler–Nichols PID", "sort": "load_iae"},
        ask="On this plant, the old rule of Ziegler and Nichols gets half the load IAE of DS-d. "
        "Is it the better rule?",
        guesses=["yes", "no"],
        right=1,
        to={"ms": 2.35},
        then="It has no knob, and stands at $M_s$ = {Ziegler–Nichols PID: ms}. Allowed as much, "
        "DS-d has a load IAE of {DS-d PID: loadiae} against its {Ziegler–Nichols PID: loadiae}. "
        "The lead was only risk.",
        pin=False,
    ),
    Step(
        ask="Which matters more on this plant: the choice of rule, or the choice of PI or PID?",
        guesses=["the rule", "PI or PID"],
        right=1,
        to={"terms": "both", "view": "front"},
        then="Each black line is a front: the best that can be had at each $M_s$. The best PI has "
        "{best PI: loadiae} and the best PID {best PID: loadiae}. DS-d comes close to that, and "
        "no PI can. But a gentle rule, such as ART2, throws most of the lead away.",
        pin=False,
    ),
    Step(
        start={"view": "noise"},
        ask="The PIDs buy their speed with noise. Allow a noise gain of only 10. What happens to "
        "their $M_s$?",
        guesses=["it rises", "it stays", "it falls"],
        right=2,
        to={"noise_rule": "limit it", "noise_gain": 10},
        then="Each rule had to be slowed down: SIMC now has $M_s$ = {SIMC PID: ms} and an IAE of "
        "{SIMC PID: loadiae}, and DS-d cannot be made that quiet at all. The best PID filters "
        "more instead, and keeps {best PID: loadiae}.",
        pin=False,
    ),
    Step(
        ask="The ticked loops all have one $M_s$. Double the true dead time. Do they suffer alike?",
        guesses=["yes", "no"],
        right=1,
        to={"delay_error": 2},
        then="ART2 now has $M_s$ = {ART2 PID: ms}, and the best PID {best PID: ms}. Equal $M_s$ "
        "is an equal distance from −1, in whatever direction. It promises nothing about one "
        "particular error.",
        pin=False,
    ),
    Step(
        ask="The rules see every plant as lags and a dead time. What do they make of a mass on a "
        "spring?",
        guesses=["a fair design", "a very slow one"],
        right=1,
        to={"plant": "2exp(-0.05s)/(0.25s^2+0.3s+1)"},
        do="In the menu beside the plant, choose “Mass on a spring”.",
        then="SIMC's load IAE is {SIMC PID: loss} % above the best. Load shaping takes the two "
        "complex poles as they are, and is {load shaping: loss} % above. A rule can be no better "
        "than its model.",
        pin=False,
    ),
)
