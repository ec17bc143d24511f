"""What the lesson's panels ask, and then explain."""

from pidlab.kit import Step

DISTURBED_TEST = (
    Step(
        ask="This fit gives a gain margin near the intended 3.14. The next test's fit will look "
        "just as good. What will its margin be?",
        replies={
            "just as near to 3.14": "A close fit can be a fit to the drift.",
            "it may be far off, either way": "",
            "always a little lower": "A drift can err either way.",
        },
        to={"test": 2},
        do="Press “Run another test”.",
        then="The margin is {gain margin}, where the first gave {was gain margin}. Yet $r$ is "
        "even smaller: it tells how wrong a fit may be, and not how wrong this one is. Only the "
        "dotted line shows that, and a real test has no dotted line.",
        pin=False,
    ),
    Step(
        ask="Each test leaves a dot on the right. What shape will forty of them make?",
        replies={
            "a round cloud": "The two errors are not independent.",
            "a level row": "The dead time is misjudged too.",
            "a slanted streak": "",
        },
        to={"test": 40},
        then="A drift that lengthens the lag also shortens the dead time. Both mistakes raise "
        "SIMC's gain, $τ$/(2$kθ$), so the lower right end is the dangerous one.",
        adds=["fits", "test", "τ", "θ"],
        pin=False,
    ),
    Step(
        start={"test": 40},
        ask="What does a step three times as large do to the streak?",
        replies={
            "it shrinks to a third": "",
            "it stays as long as it was": "The drift is now small beside the signal.",
            "it grows three times longer": "The step does not make the drift any larger.",
        },
        to={"step": 6},
        then="The drift is the same, and the signal three times larger. That is the best cure, "
        "when you are allowed it.",
        adds=["step"],
        pin=False,
    ),
)
MARGIN_STUDY = (
    Step(
        ask="Each test will leave a dot, at its own $r$ and its true margin. Of ten thousand, how "
        "many will lie below the dotted line of the intended margin?",
        replies={
            "1 in 100": "The intended margin is what a perfect fit gives. It is no lower limit.",
            "1 in 10": "Any error at all goes one way or the other.",
            "half": "",
        },
        to={"tests": 10_000},
        do="Press “Run 10,000 tests”.",
        then="{below intended (%)} % of them: a drift is as likely to make you timid as bold. The "
        "cloud fans out as $r$ grows. Nearly all of it lies above the orange curve, its floor. "
        "That reaches instability at $r$ = {rmax}, which we call $r_max$.",
        reveals=["below intended (%)", "rmax", "floor", "mean − 3σ"],
        pin=False,
    ),
    Step(
        start={"tests": 2000},
        ask="Your turn, on a smaller cloud. Your own test has $r$ = 0.015, so it is one of the "
        "dots on the upright line, and you cannot know which. The new slider multiplies every "
        "controller's gain by $κ$.",
        to={"factor": 0.52},
        do="Lower $κ$ until the floor meets the intended margin on that line.",
        goal={"floor at your r (dB)": (9.6, 10.6)},
        then="With $κ$ = {factor}, even an unlucky test with this $r$ has about the intended "
        "margin. That is the whole method. The lucky tests pay for it, with more margin than "
        "they need.",
        adds=["factor", "floor at your r (dB)"],
        pin=False,
    ),
    Step(
        start={"tests": 2000},
        ask="What is a plant with a short dead time like to test?",
        replies={
            "easier": "It is easier to control, but not to measure.",
            "harder": "",
            "the same": "The error in $θ$ stays, and is now a larger share of it.",
        },
        to={"delay_ratio": 0.1},
        then="$r_max$ fell from {was rmax} to {rmax}. A short dead time is "
        "the hardest thing to measure, and the gain is inversely proportional to it.",
        adds=["delay_ratio"],
    ),
)
DRIFT_SPEED = (
    Step(
        start={"tests": 2000},
        ask="Nobody knows how slow their own drift is. Make it ten times slower. What does the "
        "floor do?",
        replies={
            "it drops a long way": "Over one short test, all slow drifts look alike.",
            "it rises a long way": "A slower drift is absorbed by the fit just as well.",
            "it hardly moves": "",
        },
        to={"slowness": "n = 100"},
        then="$r_max$ went from {was rmax} to {rmax}. So one set of curves serves for any slow "
        "drift. A drift as fast as the plant, n = 1, does less harm: try it.",
    ),
)
NOMOGRAMS = (
    Step(
        ask="The dot is a test with $r$ = 0.015, which may keep about half of SIMC's gain. How "
        "much may a test keep that is three times cleaner?",
        replies={
            "all of it": "Any residual leaves some doubt.",
            "most of it": "",
            "no more than before": "A smaller residual means a smaller doubt.",
        },
        to={"r": 0.005},
        then="$κ$ rose from {was κ} to {κ}. The curve gives it for every $r$. Even half a percent "
        "of error costs some gain.",
        reveals=["accept", "reject"],
        pin=False,
    ),
    Step(
        start={"charts": "Bode and Nyquist", "r": 0},
        ask="A perfect test needs no detuning. What does a poor one do to the Bode plot?",
        replies={
            "it lowers the gain": "",
            "it lifts the phase": "Only $K_c$ is changed, and $T_i$ stays.",
            "it does both of those": "A gain has no effect on the phase.",
        },
        to={"r": 0.02},
        then="The whole gain curve sank by the factor {κ}, and the phase stayed. So the gain "
        "margin grew by just what a wrong model may take away.",
        adds=["charts"],
    ),
    Step(
        ask="What happens to a test with this same error, on a plant with a shorter dead time?",
        replies={
            "it is rejected": "",
            "it keeps the same gain": "The curves depend on $θ$/$τ$.",
            "it keeps more gain": "A short dead time is harder to measure.",
        },
        to={"delay_ratio": 0.1},
        then="The limit is now {rmax}. In the new chart, the dot lies outside the green area of "
        "tests that pass. The test must be repeated.",
        adds=["delay_ratio"],
        reveals=["limits", "rmax", "θ/τ"],
        pin=False,
    ),
)
DETUNED_LOOPS = (
    Step(
        ask="Detuning has made every loop safe, and many of them slow. What does a larger test "
        "step do?",
        replies={
            "safer loops, as slow": "The factor $κ$ keeps the safety the same.",
            "faster loops, as safe": "",
            "faster loops, less safe": "The gain is raised only as far as the doubt has shrunk.",
        },
        to={"step": 6},
        then="All the tests pass, $κ$ is nearer to 1, and the two bundles draw together. The "
        "least margin is still {least margin (dB)} dB. Without $κ$, about half fall short as "
        "ever, but now only by a little.",
        pin=False,
    ),
)
OWN_RECORD = (
    Step(
        ask="This record is clean, so its plausible models lie on one line. Take a test with a "
        "draught in it. What settings will that give?",
        replies={
            "a lower gain": "",
            "the same settings": "More doubt needs more caution.",
            "no settings at all": "A wider band still bounds the plant.",
        },
        to={"record": "simulated: draughty heater"},
        do="In the menu of samples, choose “simulated: draughty heater”.",
        then="The models now fill a purple band. The gain that is safe on all of them went from "
        "{was recommended: Kc} to {recommended: Kc}. The new chart shows the loop that each of "
        "them would give.",
        reveals=["closed"],
        pin=False,
    ),
    Step(
        start={"opinion": "Bożek and Trybus", "record": "simulated: draughty heater"},
        ask="Bożek and Trybus reject this same record. Their fit has a short dead time, which "
        "lowers their limit on $r$. Keep only the record's first quarter. What is the verdict "
        "then?",
        replies={
            "it passes": "",
            "it fails by even more": "A short record is easy to fit, so its residual is small.",
            "it fails just as before": "The residual and the limit both change with the crop.",
        },
        to={"end": 25},
        do="Drag the right-hand dot to the left, or move “to” to 25.",
        then="$r$ went from {was fit: r} to {fit: r}, yet the fit is still wrong: its gain and "
        "its lag are now over a tenth too low. A short record fits well whatever its drift. Crop "
        "to remove a known accident, and never until the verdict suits you.",
        adds=["opinion", "start", "end", "factors"],
        pin=False,
    ),
    Step(
        ask="Your turn. The quiet record's model is well known, but the plant may change with the "
        "season. Ask for more safety.",
        to={"ms": 1.3},
        do="Get settings that keep $M_s$ at 1.35 or less, on the whole record.",
        goal={"ms": (1, 1.35), "start": (0, 2), "end": (98, 100)},
        then="The gain is now {recommended: Kc}. The band allows for what the record shows. The "
        "limit on $M_s$ is how you allow for what it does not.",
        adds=["ms"],
        pin=False,
    ),
)
