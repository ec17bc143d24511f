"""What the lesson's panels ask, and then explain."""

import math

from pidlab.kit import Step

SINE_TEST = (
    Step(
        ask="The heater follows this slow sine easily, at twice its size. What happens to a "
        "faster one?",
        replies={
            "larger and later": "The tank has less time to warm before the sine turns.",
            "smaller and later": "",
            "smaller and earlier": "An effect cannot come before its cause.",
        },
        to={"omega": 0.1},
        then="The gain fell from {was gain} to {gain}, and the phase from {was phase (°)}° to "
        "{phase (°)}°. Each frequency on the way has left a dot in the two charts on the right.",
        pin=False,
    ),
    Step(
        start={"omega": 0.1},
        ask="Half a period late is a phase of −180°. How much of the sine is left by then?",
        replies={
            "all of it": "The lag weakens a wave as well as delaying it.",
            "nothing at all": "It is weaker, but far from gone, and that is the danger.",
            "a third": "",
        },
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
        replies={
            "clockwise and inwards": "",
            "clockwise and outwards": "A faster sine comes out smaller, so the spoke gets shorter.",
            "anticlockwise and inwards": "Being late is a negative angle, which is clockwise.",
        },
        to={"omega": 0.2},
        then="Later means turned clockwise, now by {phase (°)}°, and smaller means nearer to 0, "
        "now {gain}. The dots are the same measurements as before.",
        pin=False,
    ),
    Step(
        start={"omega": 0.2},
        ask="Which way from the origin is the dot, when the sine comes out half a period late?",
        replies={
            "down": "That is a quarter of a period late.",
            "left": "",
            "right": "That would be a whole period late, or not late at all.",
        },
        to={"omega": 0.58},
        then="The dot lies on the negative real axis, {gain} long. If it reached as far as the "
        "cross at −1, the wave would come back at full size and keep itself going.",
        pin=False,
    ),
)
GAIN_MARGIN = (
    Step(
        ask="Let the plant's gain double, and nothing else change. What happens to the Nyquist "
        "curve?",
        replies={
            "it turns clockwise": "Turning means lateness, and the gain changes no timing.",
            "it shifts to the left": "The gain multiplies each point, so the one at 0 stays.",
            "it swells in all directions": "",
        },
        to={"gain_error": 2},
        then="Every point is twice as far from 0, so the curve passes nearer to −1, and $y$ "
        "rings. The gain could have grown {was gain margin} times; now {gain margin} is left.",
        reveals=["gain margin"],
        pin=False,
    ),
    Step(
        start={"gain_error": 2},
        ask="What does $y$ do when the curve runs right through −1?",
        replies={
            "it swings on at the same size": "",
            "it settles more slowly": "That is so just before. At −1 the echo loses nothing.",
            "it jumps away at once": "The echo is exactly as large as the swing, and no larger.",
        },
        to={"gain_error": 3.14},
        then="The margin is used up, at {gain margin}. Any more, and the curve goes round −1: the "
        "loop is unstable.",
        pin=False,
    ),
)
PHASE_MARGIN = (
    Step(
        ask="The pipe gets longer by 3 s. What does that do to the Nyquist curve?",
        replies={
            "it swells outwards": "A pipe delays a wave, and leaves its size alone.",
            "it shrinks inwards": "A lag would weaken the wave, but a pipe does not.",
            "it turns clockwise round 0": "",
        },
        to={"extra_delay": 3},
        then="No point has changed its distance from 0. Each is just later. Where the curve "
        "crosses the grey circle, {phase margin (°)}° are left to −1, of the "
        "{was phase margin (°)}° before.",
        reveals=["phase margin (°)", "delay margin"],
        pin=False,
    ),
    Step(
        start={"extra_delay": 3},
        ask="In which Bode chart does the longer pipe show?",
        replies={
            "only the gain": "A pipe leaves the size of a wave alone.",
            "only the phase": "",
            "in both of them": "A lag shows in both, and a pipe in only one.",
        },
        to={"charts": "Bode and Nyquist"},
        then="Only the phase has dropped below the model's. Point along a Bode curve: one cursor "
        "runs through all three charts. In other panels, “Show everything” brings these tabs.",
        pin=False,
    ),
)
ROBUSTNESS = (
    Step(
        ask="Twice the gain is inside its margin, and so is 3 s more dead time. What do they do "
        "together?",
        replies={
            "a slower response": "Both errors bring the curve nearer to −1.",
            "some ringing, no more": "Each margin holds only while the other error is absent.",
            "instability": "",
        },
        to={"gain_error": 2, "extra_delay": 3},
        then="Swelling and turning add up, and −1 is now on the curve's other side. Each margin "
        "allows for one error alone. What counts is the distance from −1 in any direction.",
        pin=False,
    ),
    Step(
        ask="Back to Monday. The two margins were measured where the curve crosses the grey "
        "circle, and where it crosses the axis. Where does it come nearest to −1?",
        replies={
            "at the grey circle": "It is still closing in on −1 there.",
            "between the two": "",
            "at the axis": "It is already moving away from −1 there.",
        },
        to={"omega": 0.38},
        do="Drag the black dot along the curve, or move $ω$, to 0.38.",
        then="So both margins overstate the safety. The new chart shows one over the dot's "
        "distance from −1. The nearest point makes its peak, whose height is called $M_s$: here "
        "{Ms}.",
        reveals=["sensitivity", "Ms"],
        adds=["omega"],
        pin=False,
    ),
)
STABILISING_GAINS = (
    Step(
        start={"kp": 0.83, "ki": 0.083},
        ask="Higher on the map means a stronger integral. Too much gain made swings of 11 s in "
        "lesson 1. What swings does too much integral make?",
        replies={
            "slower ones": "",
            "quicker ones": "Quick swings come from too much $k_p$, at the right-hand edge.",
            "none at all": "At every edge of the map, the loop is about to swing for ever.",
        },
        to={"ki": 0.35},
        then="Too much integral makes slow swings, and $M_s$ is {Ms}. The loop is stable and yet "
        "useless. Most of the stable region is like that.",
        pin=False,
    ),
    Step(
        start={"kp": 0.83, "ki": 0.083},
        ask="A stronger integral shrinks the load IAE. By how much can you shrink it, and still "
        "keep $M_s$ ≤ 2?",
        replies={
            "next to nothing": "There is still room between this loop and $M_s$ = 2.",
            "nearly half": "",
            "nine tenths": "That would be far above the top of the map.",
        },
        to={"kp": 1, "ki": 0.15},
        then="The load IAE went from {was load IAE} to {load IAE}, and $M_s$ from {was Ms} to "
        "{Ms}. Speed is bought with robustness. Drag the dot, and try to do better.",
        adds=["kp"],
        reveals=["Ms ≤ 2", "Ms ≤ 1.4"],
    ),
    Step(
        start={"plant": "exp(-0.2s)/(s-1)"},
        ask="This plant falls over by itself, like a broom on a finger. What does a gentler "
        "controller do?",
        replies={
            "an unstable loop": "",
            "a loop with an offset": "The integral is still there. The trouble is worse.",
            "a slower, safer loop": "That holds only for a plant that can stand by itself.",
        },
        to={"kp": 0.9},
        then="The green region has left the origin. This plant needs a least gain to hold it up, "
        "so too little is as unstable as too much.",
        pin=False,
    ),
)
GANG_OF_FOUR = (
    Step(
        ask="Slow set points are followed well, so |$S$| is small on the left. A stronger "
        "integral pushes it lower still. What happens to its peak?",
        replies={
            "it falls too": "Feedback cannot lower |$S$| at every frequency at once.",
            "it stays": "The integral also adds lateness, near the peak.",
            "it rises": "",
        },
        to={"ti": 5},
        then="$M_s$ rose from {was Ms} to {Ms}. Push |$S$| down in one place and it comes up in "
        "another, like a waterbed.",
    ),
    Step(
        ask="Now the sensor is noisy, and a load arrives. Some "
        "derivative will lower $M_s$. What is its price?",
        replies={
            "a jittering power": "",
            "a jittering temperature": "The tank's lag smooths fast noise away.",
            "a larger error after a load": "A load is slow, and the derivative helps against it.",
        },
        to={"td": 1},
        then="$M_s$ fell from {was Ms} to {Ms}. But fast noise now reaches the heater with a gain "
        "of {noise gain}, where it was {was noise gain}. The new Bode chart shows that gain at "
        "every frequency.",
        adds=["td", "power"],
        reveals=["cs", "noise gain"],
        pin=False,
    ),
    Step(
        start={"td": 1},
        ask="A smaller $N$ smooths the derivative more. Does that undo its good?",
        replies={
            "it undoes most of it": "The filter acts on waves much faster than those that set "
            "$M_s$.",
            "it keeps most of it": "",
            "it makes $M_s$ better still": "A filter is a little more lateness.",
        },
        to={"n": 3},
        then="The noise gain fell from {was noise gain} to {noise gain}, and $M_s$ only rose from "
        "{was Ms} to {Ms}.",
        adds=["n"],
    ),
    Step(
        start={"td": 1, "n": 3},
        ask="Your turn. You want $K_c$ at least 1 and $T_i$ at most 10, for the loads. Keep $M_s$ "
        "under 1.65 all the same, and the noise gain under 5.",
        to={"kc": 1.02, "ti": 9.9, "td": 0.8, "n": 3},
        do="Move the sliders until all four hold.",
        goal={"kc": (1, math.inf), "ti": (0, 10), "Ms": (1, 1.65), "noise gain": (0, 5)},
        then="You have $M_s$ = {Ms} and a noise gain of {noise gain}. A modest derivative with a "
        "heavy filter buys robustness cheaply.",
        adds=["kc"],
        pin=False,
    ),
)
PADE = (
    Step(
        ask="At a gain of 3 the true loop is just unstable. What does the approximation say?",
        replies={
            "that it is unstable too": "The approximation is never as late as the true pipe.",
            "that it is stable": "",
            "that it is right at the edge": "At this frequency its error is already large.",
        },
        to={"kc": 3},
        then="The approximation promises a gain margin of {Padé: gain margin}, on a loop that is "
        "running away. It understates the lateness, so it flatters.",
        pin=False,
    ),
    Step(
        ask="What does $y$ do during the dead time, with an approximation of order 4?",
        replies={
            "it lies perfectly still": "No ratio of polynomials can wait and do nothing.",
            "it wiggles to and fro": "",
            "it rises early": "It moves early, but both ways.",
        },
        to={"order": 4},
        then="The margins now agree, {Padé: gain margin} and {exact: gain margin}. But in the "
        "close-up $y$ still wiggles before anything can have arrived.",
        pin=False,
    ),
)
