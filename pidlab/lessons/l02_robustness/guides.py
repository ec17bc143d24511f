"""What the lesson's panels ask, and then explain."""

from pidlab.kit import Step

SINE_TEST = (
    Step(
        ask="The heater follows this slow sine easily, at twice its size. What happens to a "
        "faster one?",
        guesses=["larger and later", "smaller and later", "smaller and earlier"],
        right=1,
        to={"omega": 0.1},
        then="The gain fell from {was gain} to {gain}, and the phase from {was phase (°)}° to "
        "{phase (°)}°. Each frequency on the way has left a dot in the two charts on the right.",
        pin=False,
    ),
    Step(
        start={"omega": 0.1},
        ask="Half a period late is a phase of −180°. How much of the sine is left by then?",
        guesses=["all of it", "a third", "nothing"],
        right=1,
        to={"omega": 0.58},
        then="The gain is {gain}, so a controller with a gain of about 3 would bring it back to "
        "full size: lesson 1's ultimate gain. Go on to the slider's end to finish both curves.",
        pin=False,
    ),
)
NYQUIST_POINTS = (
    Step(
        ask="The spoke's length is the gain, and its angle the phase. Which way does its tip "
        "travel as the sine gets faster?",
        guesses=["clockwise and inwards", "clockwise and outwards", "anticlockwise"],
        to={"omega": 0.2},
        then="Later means turned clockwise, now by {phase (°)}°, and smaller means nearer to 0, "
        "now {gain}. The dots are the same measurements as before.",
        pin=False,
    ),
    Step(
        start={"omega": 0.2},
        ask="Where does the spoke point when the sine comes out half a period late?",
        guesses=["down", "left", "up"],
        right=1,
        to={"omega": 0.58},
        then="It lies on the negative real axis, {gain} long. If it reached as far as the cross "
        "at −1, the wave would come back at full size and keep itself going.",
        pin=False,
    ),
)
GAIN_MARGIN = (
    Step(
        ask="The water flow halves, so the plant's gain doubles. What happens to the Nyquist "
        "curve?",
        guesses=["it turns", "it swells", "it shifts to the left"],
        right=1,
        to={"gain_error": 2},
        then="Every point is twice as far from 0, so the curve passes nearer to −1, and $y$ "
        "rings. The gain could have grown {was gain margin} times; now {gain margin} is left.",
        pin=False,
    ),
    Step(
        start={"gain_error": 2},
        ask="What does $y$ do when the curve runs right through −1?",
        guesses=["it keeps swinging", "it settles more slowly", "it jumps away"],
        to={"gain_error": 3.14},
        then="The margin is used up, at {gain margin}. Any more, and the curve goes round −1: the "
        "loop is unstable.",
        pin=False,
    ),
)
PHASE_MARGIN = (
    Step(
        ask="The pipe gets longer by 3 s. What does that do to the Nyquist curve?",
        guesses=["it swells", "it shrinks", "it turns clockwise"],
        right=2,
        to={"extra_delay": 3},
        then="No point has changed its distance from 0. Each is just later. Where the curve "
        "crosses the grey circle, {phase margin (°)}° are left to −1, of the "
        "{was phase margin (°)}° before.",
        pin=False,
    ),
    Step(
        start={"extra_delay": 3},
        ask="In which Bode chart does the longer pipe show?",
        guesses=["the gain", "the phase", "both"],
        right=1,
        to={"charts": "Bode and Nyquist"},
        then="Only the phase has dropped below the model's. Point along a Bode curve: one cursor "
        "runs through all three charts. Every panel with a loop has these tabs.",
        pin=False,
    ),
)
ROBUSTNESS = (
    Step(
        ask="Twice the gain is inside its margin, and so is 3 s more dead time. What do they do "
        "together?",
        guesses=["a slower response", "some ringing", "instability"],
        right=2,
        to={"gain_error": 2, "extra_delay": 3},
        then="Swelling and turning add up, and −1 is now on the curve's other side. Each margin "
        "allows for one error alone. What counts is the distance from −1 in any direction.",
        pin=False,
    ),
    Step(
        ask="The lower chart is one over the black dot's distance from −1. Slide the dot along "
        "the curve. Where is that chart highest?",
        guesses=[
            "at the slowest waves",
            "where the dot touches the orange circle",
            "at the fastest waves",
        ],
        right=1,
        to={"omega": 0.38},
        do="Drag either black dot, or move $ω$, to 0.38.",
        then="The nearest point makes the peak, and its height is called $M_s$: here {Ms}. Where "
        "|$S$| is above 1, feedback makes a disturbance worse than no control at all.",
        pin=False,
    ),
)
STABILISING_GAINS = (
    Step(
        start={"kp": 0.83, "ki": 0.083},
        ask="Higher on the map means a stronger integral. How does the loop swing near the top "
        "edge?",
        guesses=["slowly", "quickly"],
        to={"ki": 0.35},
        then="Too much integral makes slow swings, and $M_s$ is {Ms}. The loop is stable and yet "
        "useless. Most of the stable region is like that.",
        pin=False,
    ),
    Step(
        start={"kp": 0.83, "ki": 0.083},
        ask="The load IAE is at least 1/$k_i$, so higher is better. How much of it can you "
        "remove, and still keep $M_s$ ≤ 2?",
        guesses=["next to nothing", "nearly half", "a factor of ten"],
        right=1,
        to={"kp": 1, "ki": 0.15},
        then="The load IAE went from {was load IAE} to {load IAE}, and $M_s$ from {was Ms} to "
        "{Ms}. Speed is bought with robustness. Drag the dot, and try to do better.",
    ),
    Step(
        start={"plant": "exp(-0.2s)/(s-1)"},
        ask="This plant falls over by itself, like a broom on a finger. What does a gentler "
        "controller do?",
        guesses=["a slower, safer loop", "an unstable loop"],
        right=1,
        to={"kp": 0.9},
        then="The green region has left the origin. This plant needs a least gain to hold it up, "
        "so too little is as unstable as too much.",
        pin=False,
    ),
)
GANG_OF_FOUR = (
    Step(
        ask="A stronger integral pushes |$S$| down at low frequencies. What happens to its peak?",
        guesses=["it falls too", "it stays", "it rises"],
        right=2,
        to={"ti": 5},
        then="$M_s$ rose from {was Ms} to {Ms}. Push |$S$| down in one place and it comes up in "
        "another, like a waterbed.",
    ),
    Step(
        ask="Some derivative will lower $M_s$. Which path gets worse by far the most?",
        guesses=["noise to output", "load to output", "noise to controller output"],
        right=2,
        to={"td": 1},
        then="$M_s$ fell from {was Ms} to {Ms}. But fast noise now reaches the heater with a gain "
        "of {noise gain}, where it was {was noise gain}.",
    ),
    Step(
        start={"td": 1},
        ask="A smaller $N$ smooths the derivative more. Does that undo its good?",
        guesses=["mostly", "hardly"],
        right=1,
        to={"n": 3},
        then="The noise gain fell from {was noise gain} to {noise gain}, and $M_s$ only rose from "
        "{was Ms} to {Ms}.",
    ),
)
PADE = (
    Step(
        ask="At a gain of 3 the true loop is just unstable. What does the approximation say?",
        guesses=["unstable too", "stable"],
        right=1,
        to={"kc": 3},
        then="It promises a gain margin of {Padé: gain margin}, on a loop that is running away. "
        "It understates the lateness, so it flatters.",
        pin=False,
    ),
    Step(
        ask="Does a higher order keep $y$ still during the dead time?",
        guesses=["yes", "no"],
        right=1,
        to={"order": 4},
        then="The margins now agree, {Padé: gain margin} and {exact: gain margin}. But in the "
        "close-up $y$ still wiggles before anything can have arrived.",
        pin=False,
    ),
)
