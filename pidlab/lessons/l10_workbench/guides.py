"""What the lesson's panel asks, and then explains. Each step adds one thing."""

from pidlab.kit import Step

_TWO_RULES = "SIMC PID, DS-d PID"
_WITH_THE_BEST = f"{_TWO_RULES}, best PI, best PID"

WORKBENCH = (
    Step(
        start={"ticked": "DS-d PID, Ziegler–Nichols PID"},
        ask="Here the old rule of Ziegler and Nichols gets half the load IAE of DS-d, a modern "
        "rule for loads. What explains its lead?",
        replies={
            "it has a better formula": "Look at the column Ms before you compare the IAEs.",
            "it takes more risk than DS-d": "",
            "it gives up the set points": "Its overshoot is large, but that does not buy the lead.",
        },
        to={"ms": 2.35},
        do="Give DS-d the same $M_s$: move the target to 2.35.",
        then="Ziegler–Nichols has no knob, and stands at $M_s$ = {Ziegler–Nichols PID: ms}. "
        "Allowed as much, DS-d has a load IAE of {DS-d PID: loadiae} against its "
        "{Ziegler–Nichols PID: loadiae}. So from now on, all get the same $M_s$.",
        pin=False,
    ),
    Step(
        start={"ticked": _WITH_THE_BEST},
        ask="Now SIMC and DS-d both have $M_s$ = 1.6. A computer can search all PID settings with "
        "that $M_s$. How much can it take off DS-d's load IAE?",
        replies={
            "about a tenth": "",
            "about half": "A rule that is made for loads leaves less to gain than that.",
            "nothing": "A formula must serve many plants, so it is seldom the very best on one.",
        },
        then="The new row, “best PID”, has {best PID: loadiae} against {DS-d PID: loadiae}. It is "
        "our yardstick: DS-d is {DS-d PID: loss} % above it, and SIMC {SIMC PID: loss} %.",
        reveals=["best PID"],
    ),
    Step(
        start={"ticked": _WITH_THE_BEST},
        ask="Suppose that you do without the derivative. Where does the very best PI come in?",
        replies={
            "ahead of both rules": "No search can make up for the missing term on this plant.",
            "between the two rules": "SIMC's PID is cautious, but it still has a derivative.",
            "behind both rules": "",
        },
        to={"terms": "both"},
        then="The best PI has a load IAE of {best PI: loadiae}, against {SIMC PID: loadiae} for "
        "SIMC's PID. On this plant, the choice of PI or PID matters more than the choice of rule.",
        adds=["terms"],
        pin=False,
    ),
    Step(
        start={"ticked": _WITH_THE_BEST},
        ask="So far $M_s$ has been 1.6. Where does one more tenth of $M_s$ buy the most speed?",
        replies={
            "at a high $M_s$": "A bold loop is already near the limit that the dead time sets.",
            "the same everywhere": "The dead time sets a limit, and the gains shrink towards it.",
            "at a low $M_s$": "",
        },
        to={"view": "front"},
        then="The dashed black line is the front: the best that a PID can do at each $M_s$. It "
        "falls steeply at first, and then flattens. A rule's height above it is what its "
        "simplicity costs.",
        adds=["view"],
        pin=False,
    ),
    Step(
        start={
            "ticked": _WITH_THE_BEST,
            "view": "noise",
            "noise_rule": "limit it",
            "noise_gain": 40,
        },
        ask="The noise gain is how many times a controller magnifies fast noise. These PIDs have "
        "about 30. Allow only 10. SIMC's filter is fixed, so only its speed can change. What "
        "happens to SIMC's $M_s$?",
        replies={
            "it falls": "",
            "it stays": "SIMC has one knob, and it cannot keep both figures where they were.",
            "it rises": "Less noise gain means a gentler controller, which is further from −1.",
        },
        to={"noise_gain": 10},
        then="SIMC had to be slowed down, to $M_s$ = {SIMC PID: ms} and a load IAE of "
        "{SIMC PID: loadiae}. DS-d cannot be made that quiet at all. The best PID may choose its "
        "filter, so it filters more instead, and keeps {best PID: loadiae}.",
        adds=["noise_rule", "noise_gain", "noise"],
        pin=False,
    ),
    Step(
        start={"ticked": _WITH_THE_BEST, "tab": "model error"},
        ask="These three loops have the same $M_s$. Now the true dead time turns out to be twice "
        "the model's. Which suffers most?",
        replies={
            "all alike": "Equal $M_s$ is an equal distance from −1, but not in the same direction.",
            "the best PID": "",
            "SIMC": "SIMC is the slowest of the three, so it has the most time to spare.",
        },
        to={"delay_error": 2},
        do="Multiply the true dead time by 2, with the new slider.",
        then="SIMC now has $M_s$ = {SIMC PID: ms}, and the best PID {best PID: ms}. The search "
        "had used up every margin that it was not told to keep.",
        adds=["delay_error"],
        pin=False,
    ),
    Step(
        start={"ticked": "SIMC PID, load shaping, best PID"},
        ask="In place of DS-d, here is lesson 6's load shaping. SIMC sees every plant as lags and "
        "a dead time. What does it make of a mass on a spring?",
        replies={
            "an unstable loop": "Its knob is turned until the true loop has the target $M_s$.",
            "a very slow, ringing loop": "",
            "much the same as here": "Lags cannot ring, so its model misses the main thing.",
        },
        to={"plant": "2exp(-0.05s)/(0.25s^2+0.3s+1)"},
        do="In the menu at the top, choose “Mass on a spring”.",
        then="SIMC needs so low a gain that the spring rings on by itself. Its load IAE is "
        "{SIMC PID: loss} % above the best. Load shaping takes the two complex poles as they are, "
        "and is {load shaping: loss} % above. A rule can be no better than its model.",
        adds=["plant"],
        pin=False,
    ),
    Step(
        start={"ticked": "SIMC PID, best PID", "rows": "all"},
        ask="Here is the workbench's advice, and below the charts every method of the course. "
        "Suppose that you want $M_s$ = 1.4 or less.",
        do="Set the target, and then press “Take it away”.",
        goal="task: done",
        to={"ms": 1.4, "lower": "take away"},
        then="The advice is the fastest rule, or the best PID if no rule comes near it. Below the "
        "charts is that design in every form that a controller may ask for, and as code.",
        adds=["advice", "lower", "rows", "Kc", "Ti", "Td", "β"],
        pin=False,
    ),
)
