"""What the lesson's panels ask, and then explain."""

from pidlab.kit import Step

DISTURBED_TEST = (
    Step(
        ask="This fit gives a gain margin near the intended 3.14. The next test's fit will look "
        "just as good. Will its margin be as good too?",
        guesses=["yes", "not always"],
        right=1,
        to={"test": 2},
        do="Press “Run another test”.",
        then="It is {gain margin}, where the first gave {was gain margin}. Only the dotted line "
        "shows that something is wrong, and a real test has no dotted line.",
        pin=False,
    ),
    Step(
        ask="Each test leaves a dot on the right. What shape will forty of them make?",
        guesses=["a round cloud", "a slanted streak"],
        right=1,
        to={"test": 40},
        then="A drift that lengthens the lag also shortens the dead time. Both mistakes raise "
        "SIMC's gain, $τ$/(2$kθ$), so the lower right end is the dangerous one.",
        pin=False,
    ),
    Step(
        start={"test": 40},
        ask="What does a step three times as large do to the streak?",
        guesses=["nothing", "it shrinks to about a third"],
        right=1,
        to={"step": 6},
        then="The drift is the same, and the signal three times larger. That is the best cure, "
        "when you are allowed it.",
        pin=False,
    ),
)
MARGIN_STUDY = (
    Step(
        ask="Each dot is one test. Of ten thousand, how many give less than the intended margin?",
        guesses=["1 in 100", "1 in 10", "half"],
        right=2,
        to={"tests": 10_000},
        do="Press “Run 10,000 tests”.",
        then="{below intended (%)} % of them: a drift is as likely to make you timid as bold. The "
        "cloud fans out as $r$ grows, and its floor reaches instability at $r_max$ = {rmax}.",
        pin=False,
    ),
    Step(
        start={"tests": 2000},
        ask="Is a plant with a short dead time easier to test?",
        guesses=["easier", "harder"],
        right=1,
        to={"delay_ratio": 0.1},
        then="$r_max$ fell from {was rmax} to {rmax}. A short dead time is "
        "the hardest thing to measure, and the gain is inversely proportional to it.",
    ),
)
DRIFT_SPEED = (
    Step(
        start={"tests": 2000},
        ask="Nobody knows how slow their own drift is. Make it ten times slower. Does the floor "
        "move much?",
        guesses=["yes", "hardly"],
        right=1,
        to={"slowness": "n = 100"},
        then="$r_max$ went from {was rmax} to {rmax}. So one set of curves serves for any slow "
        "drift. A drift as fast as the plant, n = 1, does less harm: try it.",
    ),
)
NOMOGRAMS = (
    Step(
        ask="This test has a relative error of 1.5 %. How much of SIMC's gain may a test that is "
        "three times cleaner keep?",
        guesses=["all of it", "most of it", "the same"],
        right=1,
        to={"r": 0.005},
        then="$κ$ rose from {was κ} to {κ}. Even half a percent of error costs some gain.",
        pin=False,
    ),
    Step(
        start={"charts": "Bode and Nyquist", "r": 0},
        ask="A perfect test needs no detuning. What does a poor one do to the Bode plot?",
        guesses=["it lowers the gain curve", "it lifts the phase", "both"],
        to={"r": 0.02},
        then="The whole gain curve sank by the factor {κ}, and the phase stayed. So the gain "
        "margin grew by just what a wrong model may take away.",
    ),
    Step(
        ask="Would this same error pass on a plant with a shorter dead time?",
        guesses=["yes", "no"],
        right=1,
        to={"delay_ratio": 0.1},
        then="The limit is now {rmax}, and the dot has left the green area. The test must be "
        "repeated.",
        pin=False,
    ),
)
DETUNED_LOOPS = (
    Step(
        ask="Detuning has made every loop safe, and many of them slow. What does a larger test "
        "step do?",
        guesses=["safer loops", "faster loops, as safe"],
        right=1,
        to={"step": 6},
        then="All the tests pass, $κ$ is nearer to 1, and the two bundles draw together. The "
        "least margin is still {after: least margin (dB)} dB. A better test buys a faster loop.",
        pin=False,
    ),
)
OWN_RECORD = (
    Step(
        ask="The purple band, as thin as a line here, holds every model that this record allows. "
        "Take a test with a draught in it. Is it useless?",
        guesses=["yes", "no"],
        right=1,
        to={"record": "simulated: draughty heater"},
        do="In the menu of samples, choose “simulated: draughty heater”.",
        then="The band is wider, and the gain that is safe on all of it went from "
        "{was recommended: Kc} to {recommended: Kc}. Bożek and Trybus reject this record, with "
        "$r$ = {fit: r}: their button shows their own fit and verdict.",
        pin=False,
    ),
    Step(
        ask="Now Bożek and Trybus's view, in which the quiet record passes. Keep only its first "
        "quarter, before it has settled. Does the fit look worse?",
        guesses=["yes", "no"],
        right=1,
        start={"opinion": "Bożek and Trybus"},
        to={"end": 25},
        do="Drag the right-hand dot to the left, or move “to” to 25.",
        then="$r$ went from {was fit: r} to {fit: r}, and that is the danger. A short record "
        "absorbs any drift. Crop to remove a known accident, and never until the verdict suits "
        "you.",
        pin=False,
    ),
)
