"""What the lesson's panels ask, and then explain."""

from pidlab.kit import Step

MULTIPLE_LAG = (
    Step(
        ask="The blue controller cancels all four lags, with three derivatives. Make it twice as "
        "fast. Which gets worse?",
        replies={
            "$M_s$": "With no dead time, the loop keeps its shape at any speed.",
            "the noise gain": "",
            "neither": "Speed is never free.",
        },
        to={"tau_c": 0.25},
        then="The load IAE halved, to {higher order: load IAE}, and $M_s$ is still "
        "{higher order: Ms}. But the noise gain went from {was higher order: noise gain} to "
        "{higher order: noise gain}.",
        pin=False,
    ),
    Step(
        ask="What do the extra derivatives buy, in frequency?",
        replies={
            "phase at high frequencies": "",
            "gain at low frequencies": "That is the integral's work.",
            "less noise": "A derivative magnifies noise.",
        },
        to={"charts": "Bode and Nyquist"},
        then="Each derivative gives back up to 90° that a lag took. The blue phase reaches −180° "
        "much later than the PID's, so the loop can cross over at a higher frequency.",
        pin=False,
    ),
)
EXCESS = (
    Step(
        ask="The lower chart adds up how far $u$ has travelled. If you took the noise away, how "
        "much of that would be wasted?",
        replies={
            "next to none": "",
            "about half": "The way back from the peak is needed too.",
            "nearly all": "Without noise, the valve only does its job.",
        },
        to={"noise": 0},
        then="Here $u$ travels {total variation}, out and back, and all of it is needed: the "
        "excess is {TV1}. That shape is called one pulse.",
        pin=False,
    ),
    Step(
        ask="Now take a really noisy sensor. Which grows more?",
        replies={
            "the IAE": "The plant smooths the noise, so $y$ hardly shows it.",
            "both alike": "The controller passes the noise straight to $u$.",
            "the travel of $u$": "",
        },
        to={"noise": 0.25},
        then="The IAE went from {was IAE with noise} to {IAE with noise}, and the excess from "
        "{was TV1} to {TV1}. The error hardly shows what the valve goes through.",
        pin=False,
    ),
    Step(
        start={"noise": 0.25},
        ask="Run the same test for twice as long. What happens to the excess?",
        replies={
            "it stays": "The noise goes on after the load has been dealt with.",
            "it halves": "It is a sum, and not an average.",
            "it doubles": "",
        },
        to={"duration": 240},
        then="From {was TV1} to {TV1}. With noise, this figure means nothing unless the duration "
        "and the sample time are stated with it.",
        pin=False,
    ),
)
SPEED_WEIGHT = (
    Step(
        ask="Huba's cascade is over 3 times faster than his PI, with over 10 times the effort, so "
        "at $w$ = 1 the PI wins. And if speed counts for much more?",
        replies={
            "still the PI": "A high enough power of the IAE outweighs any effort.",
            "the cascade wins": "",
            "they tie": "They tie at just one weight, and 6 is past it.",
        },
        to={"k": 6},
        then="The winner changes at $w$ = {tie at w: J(u)} for effort, and at {tie at w: J(y)} "
        "for wobbling. No formula can tell you which $w$ is yours.",
        pin=False,
    ),
)
FAN = (
    Step(
        ask="Both were designed on a ramp, as if the heater never settled. Which wins when speed "
        "counts?",
        replies={
            "the cascade, on both costs": "",
            "the PI, on both costs": "Over a few seconds, a slow heater is very like a ramp.",
            "one on each cost": "The cascade's lead in speed is too large for that.",
        },
        to={"k": 6},
        then="The cascade's IAE is {heater's cascade: IAE with noise}, against "
        "{heater's PI: IAE with noise}, and at this weight it wins on both costs, as it did in "
        "the laboratory. It also has an $M_s$ of {heater's cascade: Ms}.",
        pin=False,
    ),
    Step(
        ask="Take the noise away. Whose wobbling goes with it?",
        replies={
            "all of it": "One of the two rings by itself.",
            "the cascade's": "Its filter is the heavier one for its speed.",
            "only the PI's": "",
        },
        to={"noise": 0},
        then="The PI's is {heater's PI: wobbling}, and the cascade's {heater's cascade: wobbling}. "
        "This cascade rings by itself: its filter is heavier than the design allows for.",
        pin=False,
    ),
)
SPEED_CHARTS = (
    Step(
        ask="Each mark is a design; click one to see its signals. The black dot is Huba's "
        "cascade. Drop its acceleration term. What changes more?",
        replies={
            "the IAE": "The last derivative bought little speed.",
            "both alike": "The two axes have very different ranges.",
            "the effort": "",
        },
        to={"family": "PD"},
        then="The IAE went from {was this: IAE} to {this: IAE}, and the effort from "
        "{was this: effort} to {this: effort}. See how much calmer $u$ is. You can also drag the "
        "dot along its curve.",
        pin=False,
    ),
    Step(
        ask="The ring is on the design with the least $J$. If speed counts for little, "
        "where does it go?",
        replies={
            "down, along the front": "That is towards speed, which now counts for less.",
            "up, along the front": "",
            "off the front": "A design off the front is beaten at every weight.",
        },
        to={"k": 1},
        then="The dotted line of equal $J$ turned, and now touches a slow, quiet "
        "design. Whatever $w$ is, the winner is on the front: the designs that no other beats on "
        "both counts.",
        pin=False,
    ),
    Step(
        ask="On the left-hand chart, the plain P cascade has the least $J$. What does a better "
        "sensor do for the PDA cascade there?",
        replies={
            "it now wins": "Its rivals have the better sensor too.",
            "it gets faster": "The IAE comes from the load.",
            "it is calmer, and still loses": "",
        },
        to={"noise": 0.025},
        then="The PDA cascade's effort fell from {was this: effort} to {this: effort}, but so did "
        "its rivals'. It is on the right, in wobbling, that a quiet sensor lets the derivatives "
        "catch up. For effort on this plant, the A term is not worth its price.",
        pin=False,
    ),
    Step(
        start={"sweep": "sweep Tf", "tf": 0.2},
        ask="These curves follow the filter. A heavier one calms $u$. What does it do to $y$?",
        replies={
            "it always calms it": "Too much filter is too much lateness.",
            "it has no effect": "What moves the valve also moves $y$.",
            "it calms it, up to a point": "",
        },
        to={"tf": 0.4},
        then="The effort fell from {was this: effort} to {this: effort}, but the wobbling went "
        "from {was this: wobbling} to {this: wobbling}. A loop with too much filter swings by "
        "itself.",
        pin=False,
    ),
)
